import type { Change } from './changes';

/** How many entries a store keeps at hand. */
export const HISTORY_LENGTH = 2000;

/** Who made an edit, and how. An edit with no origin, such as the record of a join, stays out of the history. */
export interface Origin {
  /** A player's name, `console`, or `hand edit`. */
  readonly by: string;
  readonly uuid?: string;
  /** As it was typed. Commands that ran as one have a line each. */
  readonly command: string;
  /** The id of the entry that this one reverses. */
  readonly undoes?: number;
}

export interface HistoryEntry extends Origin {
  readonly id: number;
  /** In milliseconds since 1970. */
  readonly at: number;
  /** On a network, the server whose worlds or areas it is about. No other can undo it. */
  readonly server?: string;
  readonly changes: readonly Change[];
  /** Each takes back the change at the same index. */
  readonly inverses: readonly Change[];
}

/** For each entry that stands reversed, the entry that reversed it. Undoing an undo puts the first back. */
export function reversals(history: readonly HistoryEntry[]): Map<number, HistoryEntry> {
  const reversed = new Map<number, HistoryEntry>();
  for (const entry of history.toReversed()) {
    if (entry.undoes !== undefined && !reversed.has(entry.id) && !reversed.has(entry.undoes))
      reversed.set(entry.undoes, entry);
  }
  return reversed;
}
