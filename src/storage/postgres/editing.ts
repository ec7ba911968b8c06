import type { Draft, Rehearsal } from '../../permissions/draft';
import type { Registry } from '../../permissions/registry';
import type { Lookup } from '../../permissions/subject-directory';
import { SaveError } from '../store';
import { writeEdit, type Written } from './commit';
import { OutageError } from './connection';
import { type Follower, isUnavailable } from './follower';
import { readState, wasCommitted } from './log';
import { findsMoreThan } from './reading';
import { isNarrow } from './roster';
import { tryEdit } from './trial';

/** More would stall the game for seconds. */
const MAX_PLAYERS_AT_ONCE = 100_000;

type Edit<T> = (draft: Draft) => T;

/** Runs an edit again and again, until it asks for no one who is not loaded. */
async function rehearse<T>(
  { replica, link }: Follower,
  edit: Edit<T>,
  load: (missing: Lookup[]) => Promise<void>,
): Promise<Rehearsal<T>> {
  // On a busy network, each load could outdate the one before, so they are made together.
  for (const broad: Lookup[] = []; ;) {
    const trial = tryEdit(replica, edit);
    if (!trial.missing) return trial.rehearsal;
    const fresh = trial.missing.filter((lookup) => !isNarrow(lookup));
    if (fresh.length > 0 && (await findsMoreThan((await link.ready()).query, fresh, MAX_PLAYERS_AT_ONCE)))
      throw new SaveError(
        `That would read more than ${MAX_PLAYERS_AT_ONCE} players at once, which would stall the game.`,
      );
    await load([...broad, ...trial.missing]);
    broad.push(...fresh);
  }
}

/** For a connection that was lost during COMMIT. Taking the lock waits for that transaction to end. */
async function didCommit({ link }: Follower, { position }: Written): Promise<boolean> {
  try {
    const { query } = await link.ready();
    await readState(query, true);
    return await wasCommitted(query, position);
  } catch (error) {
    throw new SaveError(
      `${(error as Error).message} It went away while it was saving, so this change may or may not be kept. Look when it is back.`,
      true,
    );
  }
}

/** An edit that changes something runs again under the lock, so it builds on every edit before it, from whichever gateway. */
export async function runEdit<T>(
  follower: Follower,
  registry: Registry,
  server: string,
  edit: Edit<T>,
): Promise<Rehearsal<T>> {
  const { replica } = follower;
  // What only reads is answered from memory while the database is away.
  await follower.sync().catch((error: unknown) => {
    if (!isUnavailable(error)) throw error;
  });
  let rehearsal = await rehearse(follower, edit, (missing) => follower.sync(missing));
  if (rehearsal.changes.length === 0) return rehearsal;
  let written: Written | undefined;
  try {
    await follower.locked(async (query, state) => {
      rehearsal = await rehearse(follower, edit, (missing) => replica.advance(query, state, missing));
      if (rehearsal.changes.length > 0)
        written = await writeEdit(query, { replica, registry, server }, state, rehearsal);
    });
  } catch (error) {
    if (!written || !(error instanceof OutageError) || !(await didCommit(follower, written))) throw error;
  }
  if (written) replica.committed(written.position, rehearsal.changes, written.entry);
  return rehearsal;
}
