import type { HistoryEntry } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import { KEYS } from '../../permissions/nodes/nodes';
import type { Archive } from '../registrar';
import { runAtOnce } from '../../permissions/steps';
import type { ServerFolder } from '../server-folder';
import type { DatabaseAddress } from './address';
import { isAboutOwnZones } from './commit';
import { Connection, type Query } from './connection';
import { announce, readState } from './log';
import { modelOfZones, place } from './placing';
import { readArchive, readGroups, readHistory, readPlayers, readZones } from './reading';
import { rowsOfModel } from './row-edits';
import { prepareDatabase, requireTables } from './setup';
import { LastSighting } from './soundness';
import { writeArchive, writeHistory, writeRows } from './writing';

const PATIENCE_MS = 30 * 60 * 1000;

/** All that a store holds. */
export interface Contents {
  readonly model: Model;
  readonly history: readonly HistoryEntry[];
  readonly archive: Archive;
}

async function connected<T>(
  address: DatabaseAddress,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await Connection.open(address, PATIENCE_MS);
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

/** Makes the tables if there are none, and has this folder take them as they are. Rejects if they are half there. */
export function acceptDatabase(
  folder: ServerFolder,
  address: DatabaseAddress,
  server: string,
): Promise<void> {
  return connected(address, async (connection) => {
    await prepareDatabase(connection, address.label, server);
    const { now, createdAt } = await readState(connection.query);
    await new LastSighting(folder, address).record(Math.max(now, createdAt));
  });
}

/** The whole database at one moment, as one server sees it. */
export function readDatabase(address: DatabaseAddress, server: string): Promise<Contents> {
  return connected(address, async (connection) => {
    const { query } = connection;
    await requireTables(connection, address.label);
    return connection.transaction('snapshot', async () => {
      const model = runAtOnce(modelOfZones(await readZones(query), server));
      model.maxZoneId = (await readState(query)).maxZoneId;
      runAtOnce(place(model, await readGroups(query)));
      runAtOnce(place(model, await readPlayers(query, [{ by: 'all', text: '' }])));
      return { model, history: await readHistory(query, 0, null), archive: await readArchive(query) };
    });
  });
}

/** The game mode to go back to, on leaving a zone that sets one, is kept for each server. */
async function localizeGameModes(query: Query, server: string): Promise<void> {
  await query(
    `WITH sets AS (
       INSERT INTO zonewarden_rule_sets SELECT r.subject, z.id FROM zonewarden_rules r, zonewarden_zones z
       WHERE r.key = $1 AND r.zone = 1 AND z.kind = 'server' AND z.server = $2 RETURNING subject, zone)
     UPDATE zonewarden_rules r SET zone = sets.zone FROM sets WHERE r.subject = sets.subject AND r.key = $1 AND r.zone = 1`,
    [KEYS.gameModeBefore, server],
  );
}

/** Makes the database hold one server's store and nothing else. False if it has data, and may not be overwritten. */
export function fillDatabase(
  address: DatabaseAddress,
  server: string,
  { model, history, archive }: Contents,
  overwrite: boolean,
): Promise<boolean> {
  const rows = rowsOfModel(model, server);
  const entries = history.map((entry) => ({
    ...entry,
    server: entry.server ?? (isAboutOwnZones(model, entry.changes) ? server : undefined),
  }));
  return connected(address, async (connection) => {
    const { query } = connection;
    await prepareDatabase(connection, address.label, server);
    return connection.transaction('write', async () => {
      const state = await readState(query, true);
      if (state.hasData && !overwrite) return false;
      // Not TRUNCATE, which would show a running gateway's snapshot empty tables.
      for (const table of ['rules', 'rule_sets', 'subjects']) await query(`DELETE FROM zonewarden_${table}`);
      await query(`DELETE FROM zonewarden_zones WHERE kind IN ('world', 'area')`);
      await writeRows(query, rows);
      await localizeGameModes(query, server);
      await writeHistory(query, entries);
      await writeArchive(query, archive);
      await query('ANALYZE zonewarden_subjects, zonewarden_rule_sets, zonewarden_rules');
      await announce(query, { ...state, maxZoneId: model.maxZoneId, hasData: true }, { kind: 'reset' });
      return true;
    });
  });
}
