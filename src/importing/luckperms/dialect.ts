import type { GROUP_SUFFIXES } from '../importer';
import type { Holder } from './holders';

/** A world, or none in particular, during the time up to a moment. */
export interface Moment {
  readonly world: string | undefined;
  readonly until: number;
}

/** What the plugin answered for one holder. */
export interface Answers {
  /** The nodes and wildcards that bear on the holder. */
  named(): string[];
  /** Undefined where nothing is set. A wildcard stands for whatever under it has no node of its own. */
  of(key: string): boolean | undefined;
}

/** Where a plugin whose data is put in LuckPerms' terms differs from it. */
export interface Dialect {
  readonly plugin: keyof typeof GROUP_SUFFIXES;
  /** The groups of a player who has none. */
  readonly defaults: readonly string[];
  answers(groups: ReadonlyMap<string, Holder>, holder: Holder, moment: Moment): Answers;
}
