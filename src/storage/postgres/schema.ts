import { SaveError } from '../store';
import type { Query } from './connection';
import { LostStoreError, TABLES } from './soundness';

export const CHANNEL = 'zonewarden';
/** Any number will do, as long as every version takes the same. */
const MIGRATION_LOCK = 0x7a6f6e65;

/** Version N is the first N of these. One that has been released is never edited. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE zonewarden_state (
     only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
     seq bigint NOT NULL DEFAULT 0,
     token text NOT NULL DEFAULT '',
     max_zone_id bigint NOT NULL DEFAULT 1,
     has_data boolean NOT NULL DEFAULT false,
     archive json
   );
   CREATE TABLE zonewarden_zones (
     id bigint PRIMARY KEY,
     kind text NOT NULL CHECK (kind IN ('network', 'server', 'world', 'area')),
     server text,
     definition json
   );
   CREATE UNIQUE INDEX ON zonewarden_zones (server) WHERE kind = 'server';
   CREATE TABLE zonewarden_subjects (
     key text COLLATE "C" PRIMARY KEY,
     kind text NOT NULL CHECK (kind IN ('group', 'player')),
     uuid text,
     name text,
     player_name_key text COLLATE "C",
     position bigint GENERATED ALWAYS AS IDENTITY
   );
   CREATE INDEX ON zonewarden_subjects (player_name_key);
   CREATE INDEX ON zonewarden_subjects (key) WHERE kind = 'group';
   CREATE TABLE zonewarden_rule_sets (
     subject text COLLATE "C" REFERENCES zonewarden_subjects ON DELETE CASCADE,
     zone bigint REFERENCES zonewarden_zones,
     PRIMARY KEY (subject, zone)
   );
   CREATE INDEX ON zonewarden_rule_sets (zone);
   CREATE TABLE zonewarden_rules (
     subject text COLLATE "C",
     zone bigint,
     key text COLLATE "C",
     node text NOT NULL,
     value text NOT NULL,
     group_keys text[],
     PRIMARY KEY (subject, zone, key),
     FOREIGN KEY (subject, zone) REFERENCES zonewarden_rule_sets ON DELETE CASCADE
   );
   CREATE INDEX ON zonewarden_rules USING gin (group_keys) WHERE group_keys IS NOT NULL;
   CREATE TABLE zonewarden_history (id bigint PRIMARY KEY, entry json NOT NULL);
   CREATE TABLE zonewarden_log (seq bigint PRIMARY KEY, token text NOT NULL, event json NOT NULL);
   INSERT INTO zonewarden_state DEFAULT VALUES;
   INSERT INTO zonewarden_zones (id, kind) VALUES (1, 'network');`,
];

export const SCHEMA_VERSION = MIGRATIONS.length;

/** Zero for a database that Zonewarden has never used. */
export async function schemaVersion(query: Query, label: string): Promise<number> {
  const tables = await query<{ name: string }>(
    'SELECT tablename AS name FROM pg_tables WHERE tablename = ANY($1) AND schemaname = ANY(current_schemas(false))',
    [TABLES],
  );
  const others = tables.filter(({ name }) => name !== 'zonewarden_migrations');
  const [row] =
    others.length < tables.length
      ? await query<{ version: number | null }>('SELECT max(version) AS version FROM zonewarden_migrations')
      : [];
  const version = row?.version ?? 0;
  if (version === 0 && others.length > 0) throw LostStoreError.incomplete('its tables have no version');
  if (version <= SCHEMA_VERSION) return version;
  throw new SaveError(
    `The tables in ${label} are at version ${version}, and this Zonewarden knows only ${SCHEMA_VERSION}. Upgrade it.`,
  );
}

/** Needs a transaction. Returns the version that it found. */
export async function upgradeSchema(query: Query, label: string): Promise<number> {
  await query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  await query(`CREATE TABLE IF NOT EXISTS zonewarden_migrations (
    version integer PRIMARY KEY, applied_at timestamptz NOT NULL DEFAULT now())`);
  const found = await schemaVersion(query, label);
  for (const [index, statements] of MIGRATIONS.slice(found).entries()) {
    await query(statements);
    await query('INSERT INTO zonewarden_migrations (version) VALUES ($1)', [found + index + 1]);
  }
  return found;
}
