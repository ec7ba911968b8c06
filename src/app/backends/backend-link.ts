import type { Backend } from '../../backend/backend';
import type { LoginOptions } from '../../gateway/login/login-handler';
import type { Profile } from '../../protocol/login/authentication';
import type { GameVersion } from '../../protocol/versions/game-version';
import type { Workspace } from '../workspace';

/** A backend, and what running in front of it takes. */
export interface BackendLink extends Pick<LoginOptions, 'forwarding'> {
  readonly backend: Backend;
  /** Called before a player is connected to it. */
  prepareFor?(profile: Profile): Promise<void>;
  /** Called for each player when ops.json has changed. */
  setOpLevel?(profile: Profile): void;
  /** Takes what the admin types for the backend, where its answers come in its own log. */
  type?(line: string): void;
  /** Ends what was started beside the backend. */
  close?(): void;
}

export interface BackendHooks {
  log(text: string): void;
  stop(): void;
}

/** A backend that has been checked, and has not written or started anything yet. */
export interface BackendPlan {
  readonly version: GameVersion;
  start(workspace: Workspace, hooks: BackendHooks): Promise<BackendLink>;
}
