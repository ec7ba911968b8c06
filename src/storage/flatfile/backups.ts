import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGzip, gunzipSync } from 'node:zlib';
import { removeFile, replaceFile } from '../durable';
import { causeOf, DataError } from '../problems';
import type { ServerFolder } from '../server-folder';
import { isStorePath } from './journal';

const BACKUPS_KEPT = 8;
const UNDO_COPIES_KEPT = 3;
const EXTENSION = '.jsonl.gz';
const BEFORE_RESTORE = '-before-restore';
const MAX_BACKUP_BYTES = 500 * 2 ** 20;
const CHUNK_LENGTH = 64 * 1024;

export interface Backup {
  readonly name: string;
  readonly madeAt: Date;
  readonly bytes: number;
  /** A copy of whatever a restore replaced, which may be broken. */
  readonly isBeforeRestore: boolean;
}

/** Copies of the whole store, each one gzipped file with a line of `[path, base64]` for each store file. */
export class Backups {
  private readonly path: string;

  constructor(private readonly folder: ServerFolder) {
    this.path = join(folder.state, 'backups');
  }

  /** Newest first. */
  list(): Backup[] {
    if (!statSync(this.path, { throwIfNoEntry: false })?.isDirectory()) return [];
    const names = readdirSync(this.path).filter((name) => name.endsWith(EXTENSION) && !name.startsWith('.'));
    return names
      .sort()
      .reverse()
      .flatMap((file) => {
        const stats = statSync(join(this.path, file), { throwIfNoEntry: false });
        if (!stats?.isFile()) return [];
        const { mtime: madeAt, size: bytes } = stats;
        const name = file.slice(0, -EXTENSION.length);
        return { name, madeAt, bytes, isBeforeRestore: name.endsWith(BEFORE_RESTORE) };
      });
  }

  newest(): Backup | undefined {
    return this.list().find(({ isBeforeRestore }) => !isBeforeRestore);
  }

  /** Does nothing for an empty store, or one that is the same as the newest backup. */
  async add(files: Iterable<[path: string, bytes: Buffer]>, isBeforeRestore = false): Promise<void> {
    const hash = createHash('sha256');
    let isEmpty = true;
    // In pieces, so that other work gets its turn.
    function* chunks(): Iterable<string> {
      let chunk = '';
      for (const [path, bytes] of files) {
        isEmpty = false;
        chunk += `${JSON.stringify([path, bytes.toString('base64')])}\n`;
        if (chunk.length < CHUNK_LENGTH) continue;
        hash.update(chunk);
        yield chunk;
        chunk = '';
      }
      hash.update(chunk);
      yield chunk;
    }
    const archive = await buffer(Readable.from(chunks(), { highWaterMark: 1 }).compose(createGzip()));
    const digest = hash.digest('hex').slice(0, 8);
    const newest = isBeforeRestore ? undefined : this.newest();
    // One that has been cut short is no copy.
    if (isEmpty || (newest?.name.endsWith(digest) && newest.bytes === archive.length)) return;
    const time = new Date().toISOString().replace(/[:.]/g, '-');
    await replaceFile(
      join(this.path, `${time}-${digest}${isBeforeRestore ? BEFORE_RESTORE : ''}${EXTENSION}`),
      archive,
    );
    await this.rotate();
  }

  read({ name }: Backup): Map<string, Buffer> {
    const path = join(this.path, name + EXTENSION);
    try {
      const lines = gunzipSync(readFileSync(path), { maxOutputLength: MAX_BACKUP_BYTES })
        .toString()
        .trimEnd()
        .split('\n');
      const entries = lines.map((line) => JSON.parse(line) as [string, string]);
      if (!entries.every(([file]) => isStorePath(file))) throw new Error('it names a file outside the store');
      return new Map(entries.map(([file, base64]) => [file, Buffer.from(base64, 'base64')]));
    } catch (error) {
      throw DataError.at(this.folder.nameOf(path), 1, `this backup is damaged: ${causeOf(error)}`);
    }
  }

  /** The largest stays, so that restarts after most of the store was lost cannot push out the last full copy. */
  private async rotate(): Promise<void> {
    const all = this.list();
    const regular = all.filter(({ isBeforeRestore }) => !isBeforeRestore);
    const largest = regular.reduce<Backup | undefined>(
      (best, next) => (!best || next.bytes > best.bytes ? next : best),
      undefined,
    );
    const old = [
      ...regular.slice(BACKUPS_KEPT),
      ...all.filter(({ isBeforeRestore }) => isBeforeRestore).slice(UNDO_COPIES_KEPT),
    ];
    for (const backup of old)
      if (backup !== largest) await removeFile(join(this.path, backup.name + EXTENSION));
  }
}
