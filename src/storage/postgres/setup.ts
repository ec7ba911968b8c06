import { Model } from '../../permissions/model';
import { SERVER_ZONE_ID } from '../../permissions/zones';
import { STARTER_TEXTS } from '../flatfile/stored-file';
import { parseProperties } from '../formats/properties';
import { Report } from '../problems';
import { SaveError } from '../store';
import type { Connection, Query } from './connection';
import { announce, readState } from './log';
import { rowsOfModel } from './row-edits';
import { SCHEMA_VERSION, schemaVersion, upgradeSchema } from './schema';
import { writeRows } from './writing';

/** The system groups start as they do in files. */
function starterModel(): Model {
  const model = new Model();
  for (const [name, text] of STARTER_TEXTS) {
    const where = { zone: SERVER_ZONE_ID, subject: { kind: 'group', name } } as const;
    model.apply({ op: 'rule-set', ...where, exists: true });
    for (const { key, value } of parseProperties(text, new Report(name)))
      model.apply({ op: 'rule', ...where, node: key, value });
  }
  return model;
}

async function isEnrolled(query: Query, server: string): Promise<boolean> {
  return (
    (await query(`SELECT 1 FROM zonewarden_zones WHERE kind = 'server' AND server = $1`, [server])).length > 0
  );
}

/** Makes or upgrades the tables, and gives a new server its zone. Writes nothing if all that is done. */
export async function prepareDatabase(connection: Connection, label: string, server: string): Promise<void> {
  const { query } = connection;
  if ((await schemaVersion(query, label)) === SCHEMA_VERSION && (await isEnrolled(query, server))) return;
  const [{ encoding } = { encoding: '' }] = await query<{ encoding: string }>(
    `SELECT current_setting('server_encoding') AS encoding`,
  );
  if (encoding !== 'UTF8')
    throw new SaveError(`The database ${label} is in ${encoding}. Create it with ENCODING 'UTF8'.`);
  await connection.transaction('write', async () => {
    const isNew = (await upgradeSchema(query, label)) === 0;
    const state = isNew
      ? { seq: 0, maxZoneId: SERVER_ZONE_ID, hasData: false }
      : await readState(query, true);
    if (isNew) await writeRows(query, rowsOfModel(starterModel(), server));
    // Below zero, so that the ids in a store that is copied in are always free.
    await query(
      `INSERT INTO zonewarden_zones (id, kind, server) SELECT least(min(id), 0) - 1, 'server', $1 FROM zonewarden_zones
       ON CONFLICT (server) WHERE kind = 'server' DO NOTHING`,
      [server],
    );
    await announce(query, state, { kind: 'reset' });
  });
}

/** For those who only read. A mistyped database would look like a network with no rules, where all is allowed. */
export async function requireTables({ query }: Connection, label: string): Promise<void> {
  const version = await schemaVersion(query, label);
  if (version === SCHEMA_VERSION) return;
  const fault = version === 0 ? "has none of Zonewarden's tables" : 'has the tables of an older Zonewarden';
  throw new SaveError(
    `The database ${label} ${fault}. "zonewarden start" or "zonewarden exec" sets them up.`,
  );
}
