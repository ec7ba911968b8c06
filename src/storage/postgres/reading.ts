import type { HistoryEntry } from '../../permissions/changes/history';
import type { Lookup } from '../../permissions/subjects/subject-directory';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { AreaDefinition, SubjectRef } from '../../permissions/types';
import { type Archive, ARCHIVE_FORMAT, EMPTY_ARCHIVE } from '../registrar';
import { parseJson } from '../change-json';
import { asHistoryEntry, isArchive } from '../shapes';
import { runInSlices, type Steps } from '../../permissions/steps';
import { SaveError } from '../store';
import type { Query } from './connection';

export type ZoneRow = { readonly id: number; readonly server: string } & (
  | { readonly kind: 'server' }
  | { readonly kind: 'world'; readonly definition: { readonly dimId: string } }
  | { readonly kind: 'area'; readonly definition: AreaDefinition }
);

export interface SubjectRow {
  readonly kind: SubjectRef['kind'];
  readonly uuid: string | null;
  readonly name: string | null;
  readonly sets: [zone: number, rules: [node: string, value: string][] | null][] | null;
}

const SUBJECTS = `SELECT s.kind, s.uuid, s.name,
  (SELECT json_agg(json_build_array(rs.zone,
     (SELECT json_agg(json_build_array(r.node, r.value) ORDER BY r.key) FROM zonewarden_rules r
      WHERE r.subject = rs.subject AND r.zone = rs.zone)) ORDER BY rs.zone)
   FROM zonewarden_rule_sets rs WHERE rs.subject = s.key) AS sets
  FROM zonewarden_subjects s`;

/** How each kind of lookup finds subjects' keys. */
const KEYS_BY: Record<Exclude<Lookup['by'], 'all'>, (parameter: string) => string> = {
  uuid: (list) => `SELECT unnest(${list}::text[]) COLLATE "C"`,
  name: (list) => `SELECT key FROM zonewarden_subjects WHERE player_name_key = ANY(${list}::text[])`,
  group: (list) => `SELECT subject FROM zonewarden_rules WHERE group_keys && ${list}::text[]`,
  prefix: (list) => `SELECT subject FROM zonewarden_rules WHERE key ^@ ANY(${list}::text[])`,
  zone: (list) => `SELECT subject FROM zonewarden_rule_sets WHERE zone = ANY(${list}::bigint[])`,
};

/** PostgreSQL's text cannot hold a zero, and the driver would mend half a surrogate pair without a word. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Cs}]/u.test(text);
}

export function refOfRow({ kind, uuid, name }: SubjectRow): SubjectRef {
  return kind === 'group'
    ? { kind, name: name ?? '' }
    : { kind, uuid: uuid ?? undefined, name: name ?? undefined };
}

/** Outer zones first. */
export function readZones(query: Query): Promise<ZoneRow[]> {
  return query(`SELECT id::float8, kind, server, definition FROM zonewarden_zones WHERE kind <> 'network'
    ORDER BY kind = 'area', kind = 'world', id`);
}

/** For JSON that can be large. The driver would parse all that has arrived in one turn of the event loop. */
export function* parseEach<T>(texts: readonly string[]): Steps<T[]> {
  const values: T[] = [];
  for (const text of texts) {
    yield;
    values.push((yield* parseJson(text)) as T);
  }
  return values;
}

export async function readGroups(query: Query): Promise<SubjectRow[]> {
  const rows = await query<{ text: string }>(
    `SELECT row_to_json(g)::text AS text FROM (${SUBJECTS} WHERE s.kind = 'group' ORDER BY s.position) g`,
  );
  return runInSlices(parseEach(rows.map(({ text }) => text)));
}

function playersWanted(lookups: readonly Lookup[]): { condition: string; values: string[][] } {
  if (lookups.some(({ by }) => by === 'all')) return { condition: `s.kind = 'player'`, values: [] };
  const values: string[][] = [];
  const parts = Object.entries(KEYS_BY).flatMap(([kind, keysOf]) => {
    const texts = lookups.filter(({ by, text }) => by === kind && isStorable(text)).map(({ text }) => text);
    const list = kind === 'uuid' ? texts.map((uuid) => subjectKey({ kind: 'player', uuid })) : texts;
    return list.length > 0 || kind === 'uuid' ? [keysOf(`$${values.push(list)}`)] : [];
  });
  const condition = `s.key = ANY(ARRAY(
    WITH found AS (SELECT key, player_name_key FROM zonewarden_subjects
      WHERE kind = 'player' AND key = ANY(ARRAY(${parts.join(' UNION ALL ')})))
    SELECT key FROM found UNION ALL
    SELECT key FROM zonewarden_subjects WHERE player_name_key = ANY(ARRAY(SELECT player_name_key FROM found))))`;
  return { condition, values };
}

/** In one statement. Players who share a name come together, as their order decides who answers to it. */
export async function readPlayers(query: Query, lookups: readonly Lookup[]): Promise<SubjectRow[]> {
  if (lookups.length === 0) return [];
  const { condition, values } = playersWanted(lookups);
  return query(`${SUBJECTS} WHERE ${condition} ORDER BY s.position`, values);
}

export async function findsMoreThan(
  query: Query,
  lookups: readonly Lookup[],
  limit: number,
): Promise<boolean> {
  const { condition, values } = playersWanted(lookups);
  const beyond = `SELECT 1 FROM zonewarden_subjects s WHERE ${condition} OFFSET ${limit} LIMIT 1`;
  return (await query(beyond, values)).length > 0;
}

export function readPlayersWith(query: Query, key: string): Promise<{ name: string; value: string }[]> {
  return query(
    `SELECT coalesce(s.name, s.uuid) AS name, r.value FROM zonewarden_rules r
     JOIN zonewarden_subjects s ON s.key = r.subject WHERE s.kind = 'player' AND r.zone = 1 AND r.key = $1`,
    [key],
  );
}

/** The newest entries after an id, oldest first. */
export async function readHistory(
  query: Query,
  after: number,
  limit: number | null,
): Promise<HistoryEntry[]> {
  const rows = await query<{ id: number; entry: string }>(
    'SELECT h.id::float8, entry::text FROM zonewarden_history h WHERE h.id > $1 ORDER BY h.id DESC LIMIT $2',
    [after, limit],
  );
  // A damaged entry still takes up its id.
  const damaged = { at: 0, by: 'unknown', command: '(a damaged entry)', changes: [], inverses: [] };
  function* check(): Steps<HistoryEntry[]> {
    const entries: HistoryEntry[] = [];
    for (const { id, entry } of rows.toReversed()) {
      const [parsed] = yield* parseEach([entry]);
      entries.push((yield* asHistoryEntry(parsed)) ?? { id, ...damaged });
      yield;
    }
    return entries;
  }
  return runInSlices(check());
}

export async function readArchive(query: Query): Promise<Archive> {
  const [row] = await query<{ archive: Archive | null }>('SELECT archive FROM zonewarden_state');
  const archive = row?.archive ?? EMPTY_ARCHIVE;
  if (archive.format > ARCHIVE_FORMAT)
    throw new SaveError('A newer Zonewarden wrote the presets in the database. Upgrade this one.');
  if (!isArchive(archive))
    throw new SaveError('The presets in the table zonewarden_state are damaged. Restore the database.');
  return archive;
}
