import { randomUUID } from 'node:crypto';
import { constants, existsSync, statSync } from 'node:fs';
import { access, mkdir, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  discard,
  removeFile,
  renameFile,
  replaceFile,
  type StagedFile,
  stageFile,
  syncFolder,
} from '../durable';
import { listPieces } from '../formats/json-pieces';
import { readBytes } from '../formats/text';
import { acquireLock, LockHeldError } from '../lock';
import { causeOf, type Problem, Report } from '../problems';
import type { ServerFolder } from '../server-folder';
import { forEach, runInSlices, type Steps } from '../../permissions/steps';
import { SaveError } from '../store';
import { kindOf, parentOf } from './names';

/** One file's part in a save. Undefined means that the file does not exist. */
export interface FileWrite {
  readonly path: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
}

/** A file was edited by hand between our reading it and our replacing it. */
export class StaleFileError extends Error {}

const LOCK_PATIENCE_MS = 30_000;
const REVISION_BYTES = 44;
const MAX_NAMED = 5;
const MAX_JOURNAL_BYTES = 500 * 2 ** 20;

export function sameBytes(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

export function isStorePath(path: string): boolean {
  return (
    kindOf(path) !== undefined && !path.split(/[/\\]/).some((part) => part === '' || part.startsWith('.'))
  );
}

/**
 * Makes a save of several files all or nothing. The new files are staged first, so that a full disk or a
 * read-only folder stops the save before anything changes. The journal then commits it: from there on,
 * readers see the save as done, and the next writer finishes it if this one dies.
 */
export class Journal {
  private readonly file: string;
  private readonly revisionFile: string;
  private purpose = 'change';

  constructor(private readonly folder: ServerFolder) {
    this.file = join(folder.state, 'journal.json');
    this.revisionFile = join(folder.state, 'revision');
  }

  /** Changes at the start and the end of every save, so that other processes know when to look. */
  revision(): string {
    return this.read(this.revisionFile)?.toString('latin1', 0, REVISION_BYTES) ?? '';
  }

  /** The writes of a committed save that have not reached their files yet. A later hand edit stands. */
  *pending(): Steps<FileWrite[]> {
    const pending: FileWrite[] = [];
    for (const write of (yield* this.writes()) ?? []) {
      if (this.isUntouched(write)) pending.push(write);
      yield;
    }
    return pending;
  }

  /** A journal that cannot be read finishes nothing. Each file is whole by itself, so they count as they are. */
  *damage(): Steps<Problem[]> {
    const report = new Report(this.folder.nameOf(this.file));
    if (!(yield* this.writes())) {
      report.warn(
        1,
        'is damaged, so the rule files count as they are. If a save was cut short, the last change may be half made: check it, or restore a backup',
      );
    }
    return report.problems;
  }

  /** Runs `work` with the write lock, after finishing any save that a dead process had committed. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    const release = await acquireLock(this.folder.locks, 'write', LOCK_PATIENCE_MS).catch(
      (error: unknown) => {
        if (error instanceof LockHeldError)
          throw new SaveError(`Process ${error.pid} is still saving to this folder.`);
        throw new SaveError(`${this.folder.nameOf(this.folder.state)} cannot be written: ${causeOf(error)}.`);
      },
    );
    try {
      if (this.isOpen()) await this.finishPending();
      return await work();
    } finally {
      release();
    }
  }

  /** Whether a committed save has not been closed yet. */
  isOpen(): boolean {
    return existsSync(this.file);
  }

  wasRestore(revision: string): boolean {
    return revision.startsWith('restore');
  }

  /** Needs the write lock. Returns the new revision. */
  async commit(writes: readonly FileWrite[], purpose: 'change' | 'restore' = 'change'): Promise<string> {
    this.purpose = purpose;
    const staged = new Map<FileWrite, StagedFile>();
    try {
      for (const write of writes) await this.stage(write, staged);
      await this.touchRevision();
      await this.swapIn(writes, staged);
    } catch (error) {
      for (const file of staged.values()) await discard(file);
      throw error;
    }
    // The change is saved whatever happens now, and the next writer closes a journal that is left.
    return this.close().catch(() => this.revision());
  }

  private async stage(write: FileWrite, staged: Map<FileWrite, StagedFile>): Promise<void> {
    const path = this.pathOf(write);
    await this.saving(path, async () => {
      // Renaming would get round a file that someone made read-only on purpose.
      if (write.before) await access(path, constants.W_OK);
      if (write.after) staged.set(write, await stageFile(path, write.after));
      else await access(dirname(path), constants.W_OK);
    });
  }

  private async swapIn(
    writes: readonly FileWrite[],
    staged: ReadonlyMap<FileWrite, StagedFile>,
  ): Promise<void> {
    const done: FileWrite[] = [];
    try {
      if (writes.length > 1)
        await this.saving(this.file, async () =>
          replaceFile(this.file, await runInSlices(this.encode(writes))),
        );
      for (const write of writes) {
        if (!this.isUntouched(write)) throw new StaleFileError(write.path);
        const file = staged.get(write);
        const path = this.pathOf(write);
        await this.saving(path, () => (file ? renameFile(file.temporary, file.target) : removeFile(path)));
        done.push(write);
      }
      await this.settle(writes);
    } catch (error) {
      try {
        await this.install(done.map(({ path, before, after }) => ({ path, before: after, after: before })));
        await this.removeJournal();
      } catch (failure) {
        throw this.halfSaved(writes, failure as Error);
      } finally {
        await this.touchRevision().catch(() => undefined);
      }
      throw error;
    }
  }

  /** For a save that could be neither finished nor taken back. It goes by what is on disk. */
  private halfSaved(writes: readonly FileWrite[], { message }: Error): SaveError {
    const changed = writes.filter((write) => !this.isUntouched(write));
    if (changed.length === 0 && !this.isOpen()) return new SaveError(message);
    const names = changed.slice(0, MAX_NAMED).map((write) => this.folder.nameOf(this.pathOf(write)));
    if (changed.length > MAX_NAMED) names.push(`and ${changed.length - MAX_NAMED} more`);
    const rest = changed.length < writes.length ? ' The rest is written with the next save.' : '';
    return new SaveError(
      `The save failed, and could not be taken back: ${message} The change is in force, and is not in the history. Files changed: ${names.join(', ') || 'none yet'}.${rest}`,
      true,
    );
  }

  private async install(writes: readonly FileWrite[]): Promise<void> {
    for (const write of writes) {
      const path = this.pathOf(write);
      await this.saving(path, () => (write.after ? replaceFile(path, write.after) : removeFile(path)));
    }
    await this.settle(writes);
  }

  /** Makes the renames durable, and removes the folders that deletions left empty. */
  private async settle(writes: readonly FileWrite[]): Promise<void> {
    const folders = new Set<string>();
    await runInSlices(forEach(writes, (write) => folders.add(dirname(this.pathOf(write)))));
    for (const folder of folders) {
      await this.saving(folder, () => syncFolder(folder));
    }
    for (const { path } of writes.filter(({ after }) => !after)) {
      for (let folder = parentOf(path); folder.includes('/'); folder = parentOf(folder)) {
        await rmdir(join(this.folder.permissions, folder)).catch(() => undefined);
      }
    }
  }

  private async finishPending(): Promise<void> {
    if (await runInSlices(this.writes())) await this.install(await runInSlices(this.pending()));
    else await this.saving(this.file, () => renameFile(this.file, `${this.file}.damaged-${Date.now()}`));
    await this.close();
  }

  private async close(): Promise<string> {
    await this.removeJournal();
    return this.touchRevision();
  }

  private async removeJournal(): Promise<void> {
    if (this.isOpen())
      await this.saving(this.file, () => removeFile(this.file).then(() => syncFolder(this.folder.state)));
  }

  /** Written in place and always of one length, so that it needs no new space on a full disk. */
  private async touchRevision(): Promise<string> {
    const revision = `${this.purpose.padEnd(8)}${randomUUID()}`;
    await this.saving(this.revisionFile, async () => {
      await mkdir(this.folder.state, { recursive: true });
      await writeFile(this.revisionFile, revision, { flag: constants.O_WRONLY | constants.O_CREAT });
    });
    return revision;
  }

  private async saving(path: string, step: () => Promise<unknown>): Promise<void> {
    try {
      await step();
    } catch (error) {
      throw new SaveError(`${this.folder.nameOf(path)} cannot be written: ${causeOf(error)}.`);
    }
  }

  private *encode(writes: readonly FileWrite[]): Steps<Buffer> {
    const base64 = (bytes: Buffer | undefined): string | null => bytes?.toString('base64') ?? null;
    const pieces = yield* listPieces(writes, ({ path, before, after }) => [
      path,
      base64(before),
      base64(after),
    ]);
    return Buffer.concat([Buffer.from('['), ...pieces, Buffer.from(']')]);
  }

  /** Undefined if the journal is damaged. */
  private *writes(): Steps<FileWrite[] | undefined> {
    if (!this.isOpen()) return [];
    if (statSync(this.file, { throwIfNoEntry: false })?.isFile() === false) return undefined;
    const bytes = this.read(this.file);
    const decode = (base64: unknown): Buffer | undefined => {
      if (base64 === null) return undefined;
      if (typeof base64 !== 'string' || /[^A-Za-z0-9+/=]/.test(base64)) throw new TypeError('not base64');
      return Buffer.from(base64, 'base64');
    };
    try {
      const entries = JSON.parse(bytes?.toString() ?? '[]') as [string, unknown, unknown][];
      if (!Array.isArray(entries)) return undefined;
      const writes: FileWrite[] = [];
      yield* forEach(entries, ([path, before, after]) => {
        if (!isStorePath(path)) throw new TypeError('not in the store');
        writes.push({ path, before: decode(before), after: decode(after) });
      });
      return writes;
    } catch {
      return undefined;
    }
  }

  private isUntouched(write: FileWrite): boolean {
    return sameBytes(this.read(this.pathOf(write)), write.before);
  }

  private read(path: string): Buffer | undefined {
    return readBytes(path, this.folder.nameOf(path), MAX_JOURNAL_BYTES);
  }

  private pathOf({ path }: FileWrite): string {
    return join(this.folder.permissions, path);
  }
}
