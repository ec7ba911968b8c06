import type { Draft } from '../../permissions/changes/draft';
import type { Steps } from '../../permissions/steps';
import { CommandError } from '../reply';

const BURST = 20;
const INTERVAL_MS = 6_000;

/** Modules let any player write to the store, so each gets 20 changes at once, and then 10 a minute. */
export class WriteLimit {
  /** When each player's changes so far are paid off. It outlasts a logout. */
  private readonly paidOffAt = new Map<string, number>();
  private readonly lastInLine = new Map<string, Promise<unknown>>();

  /** Runs a command's steps, and throws if they write when the player has to wait. */
  *over<T>(player: string, draft: Draft, steps: Steps<T>): Steps<T> {
    const answer = yield* steps;
    const wait = (this.paidOffAt.get(player) ?? 0) - Date.now() - (BURST - 1) * INTERVAL_MS;
    if (wait > 0 && draft.changes.length > 0)
      throw new CommandError(`You are making changes too fast. Try again in ${Math.ceil(wait / 1000)} s.`);
    return answer;
  }

  /** Saves one player's edits in turn, so that each is counted before the next is checked. */
  counting<T extends { changes: readonly unknown[] }>(player: string, save: () => Promise<T>): Promise<T> {
    const counted = (this.lastInLine.get(player) ?? Promise.resolve()).then(async () => {
      const saved = await save();
      if (saved.changes.length > 0) this.count(player);
      return saved;
    });
    const forget = (): unknown => this.lastInLine.get(player) === settled && this.lastInLine.delete(player);
    const settled: Promise<unknown> = counted.then(forget, forget);
    this.lastInLine.set(player, settled);
    return counted;
  }

  private count(player: string): void {
    const now = Date.now();
    for (const [other, at] of this.paidOffAt) if (at < now) this.paidOffAt.delete(other);
    this.paidOffAt.set(player, (this.paidOffAt.get(player) ?? now) + INTERVAL_MS);
  }
}
