import type { Change } from '../permissions/changes/changes';
import type { Draft } from '../permissions/changes/draft';
import type { HistoryEntry } from '../permissions/changes/history';
import type { Model } from '../permissions/model';
import type { PlayerIdentity, Subject, Zone } from '../permissions/types';
import type { Problem } from './problems';

export interface StoreListener {
  /** The model changed, or was replaced. `changes` are given if they are all that happened. */
  changed?(changes?: readonly Change[]): void;
  /** Something that operators should hear about. */
  notice?(text: string): void;
}

export interface Saved<T> {
  readonly result: T;
  readonly changes: readonly Change[];
  /** What the sender should know about how the change was saved. */
  readonly notices: readonly string[];
}

/** A change that was not saved. The model and the store are as they were. */
export class SaveError extends Error {
  override readonly name = 'SaveError';

  /** `isInDoubt` is the exception: the store may have kept some of the change, and the message says what. */
  constructor(
    message: string,
    readonly isInDoubt: boolean = false,
  ) {
    super(message);
  }
}

/** One who only reads does not set up a database, or enrol in it. */
export type Access = 'read' | 'write';

export interface HeldPlayer {
  readonly release: () => void;
  readonly isLoaded: () => boolean;
}

/** What a store adds that loads players only as they are needed. Inside `transact`, that happens by itself. */
export interface OnDemand {
  /** Loads players, and keeps them current until the function that it gives is called. Rejects if it cannot. */
  hold(players: readonly PlayerIdentity[]): Promise<() => void>;
  /** The same for a caller that cannot await. It blocks the thread if the player is not loaded. */
  holdNow(player: PlayerIdentity): HeldPlayer;
  /** From here on, `holdNow` waits no longer than this, and does not throw: the player is loaded later. */
  limitBlocking(ms: number): void;
  /** Runs `look` while every player is in the model. */
  withEveryone<T>(look: () => T): Promise<T>;
  /** The players who set a key network-wide. */
  playersWith(key: string): Promise<{ name: string; value: string }[]>;
}

export interface Store {
  /** Replaced when the store is edited from outside, so do not hold on to it. */
  readonly model: Model;
  /** Runs `edit`, perhaps more than once, and resolves when its changes are durable and in the model. */
  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>>;
  /** The latest edits that had an origin, oldest first. Inside `transact` it is as current as the model. */
  history(): readonly HistoryEntry[];
  /** For moving between stores: puts these entries in place of the history. */
  replaceHistory(entries: readonly HistoryEntry[]): Promise<void>;
  /** Reads everything again, and returns the errors that keep parts of it at their last good state. */
  reload(): Promise<readonly Problem[]>;
  /** Follows edits from outside, until `close`. */
  watch(): void;
  listen(listener: StoreListener): void;
  /** Where a rule is kept, for people. */
  sourceOf(zone: Zone, subject: Subject, key: string): { file: string; line: number } | undefined;
  /** What was made of the data as a whole, such as a zone that was renumbered. */
  notices(): readonly Problem[];
  /** Undefined if every player is always in the model. */
  readonly onDemand?: OnDemand;
  /** What is broken now, and is held at its last good state. */
  errors(): readonly Problem[];
  /** Writes what is held only in another form, such as permissions.json. Returns what to tell the sender. */
  flush(): Promise<readonly string[]>;
  backUp(): Promise<void>;
  close(): Promise<void>;
}
