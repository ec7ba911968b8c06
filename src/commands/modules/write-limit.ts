import type { Draft } from '../../permissions/changes/draft';
import type { Steps } from '../../permissions/steps';
import { CommandError } from '../reply';

const BURST = 20;
const INTERVAL_MS = 6_000;

/** Modules let any player write to the store, so each gets 20 changes at once, and then 10 a minute. */
export class WriteLimit {
  /** When each player's changes so far are paid off. It outlasts a logout. */
  private readonly paidOffAt = new Map<string, number>();

  /** Runs a command's steps, and throws if they write when the player has to wait. */
  *over<T>(player: string, draft: Draft, steps: Steps<T>): Steps<T> {
    const answer = yield* steps;
    const wait = (this.paidOffAt.get(player) ?? 0) - Date.now() - (BURST - 1) * INTERVAL_MS;
    if (wait > 0 && draft.changes.length > 0)
      throw new CommandError(`You are making changes too fast. Try again in ${Math.ceil(wait / 1000)} s.`);
    return answer;
  }

  count(player: string): void {
    const now = Date.now();
    for (const [other, at] of this.paidOffAt) if (at < now) this.paidOffAt.delete(other);
    this.paidOffAt.set(player, (this.paidOffAt.get(player) ?? now) + INTERVAL_MS);
  }
}
