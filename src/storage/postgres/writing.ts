import type { HistoryEntry } from '../../permissions/changes/history';
import type { Archive } from '../registrar';
import type { Query } from './connection';
import type { RowEdits } from './row-edits';

const ROWS_A_STATEMENT = 10_000;

/** `statement` gets one array for each column, so that no text ever becomes part of the SQL. */
async function inBatches(query: Query, statement: string, rows: readonly unknown[][]): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_A_STATEMENT) {
    const batch = rows.slice(start, start + ROWS_A_STATEMENT);
    await query(
      statement,
      batch[0]?.map((_, column) => batch.map((row) => row[column])),
    );
  }
}

/** In an order that the foreign keys accept. */
const STATEMENTS: Record<keyof RowEdits, string> = {
  goneSubjects: 'DELETE FROM zonewarden_subjects WHERE key = ANY($1::text[])',
  goneSets: `DELETE FROM zonewarden_rule_sets rs USING unnest($1::text[], $2::bigint[]) AS gone (subject, zone)
    WHERE rs.subject = gone.subject AND rs.zone = gone.zone`,
  goneRules: `DELETE FROM zonewarden_rules r USING unnest($1::text[], $2::bigint[], $3::text[]) AS gone (subject, zone, key)
    WHERE r.subject = gone.subject AND r.zone = gone.zone AND r.key = gone.key`,
  goneZones: 'DELETE FROM zonewarden_zones WHERE id = ANY($1::bigint[])',
  zones: `INSERT INTO zonewarden_zones SELECT * FROM unnest($1::bigint[], $2::text[], $3::text[], $4::json[])
    ON CONFLICT (id) DO UPDATE SET definition = excluded.definition`,
  subjects: `INSERT INTO zonewarden_subjects (key, kind, uuid, name, player_name_key)
    SELECT * FROM unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::text[])
    ON CONFLICT (key) DO UPDATE SET name = excluded.name, player_name_key = excluded.player_name_key`,
  sets: 'INSERT INTO zonewarden_rule_sets SELECT * FROM unnest($1::text[], $2::bigint[])',
  rules: `INSERT INTO zonewarden_rules SELECT subject, zone, key, node, value, string_to_array(groups, ',')
    FROM unnest($1::text[], $2::bigint[], $3::text[], $4::text[], $5::text[], $6::text[])
      AS fresh (subject, zone, key, node, value, groups)
    ON CONFLICT (subject, zone, key)
    DO UPDATE SET node = excluded.node, value = excluded.value, group_keys = excluded.group_keys`,
};

export async function writeRows(query: Query, edits: RowEdits): Promise<void> {
  for (const [part, statement] of Object.entries(STATEMENTS))
    await inBatches(query, statement, edits[part as keyof RowEdits]);
}

export function addHistory(query: Query, entries: readonly HistoryEntry[]): Promise<void> {
  const rows = entries.map((entry) => [entry.id, JSON.stringify(entry)]);
  return inBatches(
    query,
    'INSERT INTO zonewarden_history SELECT * FROM unnest($1::bigint[], $2::json[])',
    rows,
  );
}

export async function writeHistory(query: Query, entries: readonly HistoryEntry[]): Promise<void> {
  await query('DELETE FROM zonewarden_history');
  await addHistory(query, entries);
}

export async function writeArchive(query: Query, archive: Archive): Promise<void> {
  await query('UPDATE zonewarden_state SET archive = $1', [JSON.stringify(archive)]);
}
