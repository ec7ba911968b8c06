import { CommandError } from '../commands/reply';
import type { Player, Surroundings } from './player';

const QUIET_MS = 5 * 60_000;
const MAX_KINDS = 50;
const NUMBERS = /[\da-f]*\d[\w.-]*|[\da-f-]{8,}/g;

/** By gateway, then by kind of failure: when it was last logged, and how often it has come since. */
const logged = new WeakMap<Surroundings, Map<string, { at: number; repeats: number }>>();

/**
 * For work that no one waits for. Its failure goes to the console, but each kind only once in five minutes,
 * since an effect repeats for every player and a ban for every mob.
 */
export function inBackground({ name, surroundings }: Player, what: string, work: Promise<unknown>): void {
  work.catch((error: Error) => {
    const kinds = logged.get(surroundings) ?? new Map<string, { at: number; repeats: number }>();
    logged.set(surroundings, kinds);
    const cause = String(error.message).replaceAll(name, '').replace(NUMBERS, '');
    const isNew = !kinds.has(`${what} ${cause}`);
    const kind = isNew && kinds.size >= MAX_KINDS ? what : `${what} ${cause}`;
    const last = kinds.get(kind);
    if (last && Date.now() - last.at < QUIET_MS) return void last.repeats++;
    kinds.set(kind, { at: Date.now(), repeats: 0 });
    const count = last?.repeats ? ` (and ${last.repeats} more like it)` : '';
    surroundings.log(
      `Could not ${what} for ${name}${count}: ${error instanceof CommandError ? error.message : error.stack}`,
    );
  });
}
