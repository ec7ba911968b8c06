import type { Vec3 } from 'vec3';
import type { Action } from '../packets/actions';
import type { ChatMessage } from '../packets/chat';
import type { Matches } from './client-output';
import type { DeclaredCommands } from '../packets/command-tree';
import type { Entity } from '../view/entities';
import type { Text } from '../packets/text';

/** `refresh` means: ask the backend what the player holds, then ask again. */
export type Verdict = 'pass' | 'drop' | 'refresh';

/** The gateway's side of a relay. It sees no packets and no versions. */
export interface RelayListener {
  /** `canRefresh` is false when refreshing has been tried for this action. */
  decide(action: Action, canRefresh: boolean): Verdict;
  /** An action has gone through, and the view shows it. */
  passed(action: Action): void;
  leavingWorld(): void;
  enteredWorld(cause: 'join' | 'respawn' | 'travel'): void;
  teleported(): void;
  /** The player's health has gone down, and the view says whether they are dead. */
  hurt(): void;
  chunkLoaded(): void;
  spawned(entity: Entity): void;
  mayEditSign(at: Vec3): boolean;
  /** The game mode or the operator level has changed. */
  standingChanged(): void;
  /** What to show for a chat message, or nothing to leave it as it is. */
  heard(chatMessage: ChatMessage): Text | undefined;
  /** The backend has set these players' entries in the tab list. */
  namesListed(backendUuids: readonly string[]): void;
  teamsChanged(): void;
  commandsDeclared(tree: DeclaredCommands): void;
  /** The backend's completions as the client should get them, or nothing to leave them as they are. */
  completed(matches: Matches): Matches | undefined;
  failed(error: unknown): void;
}
