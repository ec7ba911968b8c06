import type { ServerFolder } from '../server-folder';
import { SaveError } from '../store';
import { ACCEPT_LOSS, StoreMarker } from '../store-marker';
import type { DatabaseAddress } from './address';

export const TABLES = [
  'history',
  'log',
  'migrations',
  'rule_sets',
  'rules',
  'state',
  'subjects',
  'zones',
].map((name) => `zonewarden_${name}`);
/** A primary key for each table, and three foreign keys. */
const KEYS = TABLES.length + 3;
const NEVER_EMPTY = TABLES.filter((table) => table !== 'zonewarden_history');

/**
 * An expression for what is missing, or null. A restore fills each table in one statement and makes the keys last,
 * so until it is done, a key is missing or a table is empty.
 */
export const WHAT_IS_MISSING = `CASE
  ${NEVER_EMPTY.map((table) => `WHEN NOT EXISTS (SELECT FROM ${table}) THEN '${table} is empty'`).join(' ')}
  WHEN (SELECT count(*) FROM pg_constraint WHERE contype IN ('p', 'f')
    AND conrelid IN (${TABLES.map((table) => `'${table}'::regclass`).join(', ')})) < ${KEYS}
  THEN 'its tables lack some of their keys' END`;

/** The database answers, but what it holds cannot be the rules. */
export class LostStoreError extends SaveError {
  static incomplete(cause: string): LostStoreError {
    return new LostStoreError(
      `The database is not whole: ${cause}. Finish restoring it. If the loss was meant, drop Zonewarden's tables and run "zonewarden accept-loss".`,
    );
  }

  static emptied(cause: string): LostStoreError {
    return new LostStoreError(`The database has lost its rules: ${cause}. Restore it. ${ACCEPT_LOSS}`);
  }
}

/**
 * When a folder last saw its database whole, by the database's clock. A restore brings the tables' time of
 * creation with it, so tables that are younger than this were made afresh, and are empty.
 */
export class LastSighting {
  private readonly marker: StoreMarker;
  private at = 0;

  constructor(folder: ServerFolder, address: DatabaseAddress) {
    this.marker = new StoreMarker(folder, address.identity);
  }

  get isRecorded(): boolean {
    return this.recorded() > 0;
  }

  /** Throws if the tables are not the ones that were seen before. */
  check({ createdAt, now }: { createdAt: number; now: number }): void {
    const seenAt = createdAt > this.at ? Math.max(this.at, this.recorded()) : this.at;
    if (seenAt > 0 && createdAt > seenAt) throw LostStoreError.emptied('its tables have been made afresh');
    this.at = Math.max(now, createdAt);
  }

  record(at: number = this.at): Promise<void> {
    return this.marker.write({ seenAt: at });
  }

  private recorded(): number {
    return this.marker.read()?.seenAt ?? 0;
  }
}
