import type { Backend } from '../backend/backend';
import type { Commands } from '../commands/commands';
import type { Game, OnlinePlayer, Sender } from '../commands/context';
import type { Profile } from '../protocol/login/authentication';
import type { DebugFeed } from './debug-feed';

/** What the program around the gateway provides. */
export interface ServicesFor<Player> {
  readonly commands: Commands;
  readonly backend: Backend;
  readonly console: Sender;
  log(text: string): void;
  /** Whether the backend is told each player's own address. */
  readonly forwardsAddresses?: boolean;
  /** Throws a Refusal for a player whom the bans or the whitelist keep out. */
  checkLists?(profile: Profile, address: string): void;
  /** Has a player's rules at hand until `left` settles. If it rejects, they are not let in. */
  load?(profile: Profile, left: Promise<unknown>): Promise<void>;
  /** Records a player who has proved who they are. If it rejects, they are not let in. */
  admit(profile: Profile): Promise<{ isNew: boolean }>;
  bypassesLimit?(profile: Profile): boolean;
  crossed?(player: Player, zone: string, entered: boolean): void;
  /** Called once a player stands in a world, and their rights are known. */
  welcome?(player: Player): void;
}

/** What one player's guards can see of the others. */
export interface ContextFor<Player extends OnlinePlayer> extends ServicesFor<Player>, Game {
  readonly debug: DebugFeed;
  players(): readonly Player[];
  /** Shows everyone a player's new name in the tab list. */
  renamed(player: Player): void;
}
