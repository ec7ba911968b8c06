import { randomUUID } from 'node:crypto';
import type { Change } from '../../permissions/changes/changes';
import { runInSlices } from '../../permissions/steps';
import type { Query } from './connection';
import { parseEach } from './reading';
import { CHANNEL } from './schema';
import { LostStoreError, WHAT_IS_MISSING } from './soundness';

/** A gateway that is further behind than this reads everything again. */
const EVENTS_KEPT = 1_000;

/** What one transaction did. */
export type LogEvent =
  | { readonly kind: 'edit'; readonly server: string; readonly changes: readonly Change[] }
  | { readonly kind: 'archive' }
  | { readonly kind: 'reset' };

/** A place in the log. The token tells it from the same number in a database that was restored from a backup. */
export interface Position {
  readonly seq: number;
  readonly token: string;
}

export interface State extends Position {
  readonly maxZoneId: number;
  readonly hasData: boolean;
  /** When the tables were first made, and when this was read: seconds by the database's clock. */
  readonly createdAt: number;
  readonly now: number;
}

/**
 * Rejects if the database is not whole. With `lock`, no one else can write until this transaction ends, so
 * sequence numbers have no gaps.
 */
export async function readState(query: Query, lock: boolean = false): Promise<State> {
  const [state] = await query<State & { missing: string | null }>(
    `SELECT seq::float8, token, max_zone_id::float8 AS "maxZoneId", has_data AS "hasData", ${WHAT_IS_MISSING} AS missing,
       (SELECT extract(epoch FROM min(applied_at))::float8 FROM zonewarden_migrations) AS "createdAt",
       extract(epoch FROM now())::float8 AS now
     FROM zonewarden_state ${lock ? 'FOR UPDATE' : ''}`,
  );
  if (!state || state.missing) throw LostStoreError.incomplete(state?.missing ?? 'zonewarden_state is empty');
  return state;
}

/** Undefined if the log does not lead from that position to the present. */
export async function eventsSince(query: Query, { seq, token }: Position): Promise<LogEvent[] | undefined> {
  const [first, ...rest] = await query<{ token: string; event: string }>(
    'SELECT token, CASE WHEN seq > $1 THEN event::text END AS event FROM zonewarden_log WHERE seq >= $1 ORDER BY seq',
    [seq],
  );
  return first?.token === token ? runInSlices(parseEach(rest.map(({ event }) => event))) : undefined;
}

export async function wasCommitted(query: Query, { seq, token }: Position): Promise<boolean> {
  return (await query('SELECT 1 FROM zonewarden_log WHERE seq = $1 AND token = $2', [seq, token])).length > 0;
}

/** Needs the lock. `state` is as the event leaves it. The others hear of it when the transaction commits. */
export async function announce(
  query: Query,
  state: Pick<State, 'seq' | 'maxZoneId' | 'hasData'>,
  event: LogEvent,
): Promise<Position> {
  const next = { seq: state.seq + 1, token: randomUUID() };
  await query(
    `WITH moved AS (UPDATE zonewarden_state SET seq = $1, token = $2, max_zone_id = $3, has_data = $4),
       added AS (INSERT INTO zonewarden_log VALUES ($1, $2, $5)),
       pruned AS (DELETE FROM zonewarden_log WHERE seq <= $1::bigint - ${EVENTS_KEPT})
     SELECT pg_notify('${CHANNEL}', $1::bigint::text)`,
    [next.seq, next.token, state.maxZoneId, state.hasData, JSON.stringify(event)],
  );
  return next;
}
