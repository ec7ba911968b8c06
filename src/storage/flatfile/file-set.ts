import { type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { KEYS } from '../../permissions/nodes';
import type { Registry } from '../../permissions/registry';
import { ALL, GUESTS, OPS, SYSTEM_GROUPS } from '../../permissions/subjects';
import { appendLines, formatEntry } from '../formats/properties';
import { decodeText, encodeText, readBytes, type TextFile } from '../formats/text';
import { causeOf, DataError, isError, type Problem, Report } from '../problems';
import type { ServerFolder } from '../server-folder';
import { type FileWrite, sameBytes } from './journal';
import { parentOf } from './names';
import { type CurrentFiles, subjectFileHeader } from './plan';
import { type FileRecord, readRecord } from './records';
import { listStore, stampOf } from './scan';

export interface StoredFile extends TextFile {
  readonly record: FileRecord;
  readonly warnings: readonly Problem[];
  /** Not on disk: it stands in for a file until something is saved to it. */
  readonly virtual?: boolean;
}

const STARTING_PREFIXES: ReadonlyMap<string, string | undefined> = new Map([
  [ALL, undefined],
  [GUESTS, '[GUEST]'],
  [OPS, '[&cOP&f]'],
]);

function starterText(name: string, prefix: string | undefined): string {
  const lines = [
    formatEntry(KEYS.group, 'true'),
    formatEntry(KEYS.priority, String(SYSTEM_GROUPS.get(name))),
  ];
  if (prefix) lines.push(formatEntry(KEYS.prefix, prefix));
  return appendLines(subjectFileHeader({ kind: 'group', name }), lines);
}

/** The last good content of every file in the store, and the errors of those that are broken now. */
export class FileSet implements CurrentFiles {
  readonly good = new Map<string, StoredFile>();
  readonly broken = new Map<string, readonly Problem[]>();
  folders: readonly string[] = [];
  private readonly stamps = new Map<string, string>();
  private readonly spellings = new Map<string, string>();

  constructor(
    private readonly folder: ServerFolder,
    private readonly registry: Registry,
  ) {}

  readonly nameOf = (path: string): string => this.folder.nameOf(join(this.folder.permissions, path));

  textOf(path: string): string | undefined {
    return this.good.get(path)?.text;
  }

  spellingOf(path: string): string | undefined {
    return this.spellings.get(path.toLowerCase());
  }

  /** The bytes that the file had when it was last good. */
  bytesOf(path: string): Buffer | undefined {
    const file = this.good.get(path);
    return file && !file.virtual ? encodeText(file) : undefined;
  }

  *records(): Iterable<[string, FileRecord]> {
    for (const [path, { record }] of this.good) yield [path, record];
  }

  errors(): Problem[] {
    return [...this.broken.values()].flat();
  }

  /** Makes the next `readChanges` read every file, whatever its stamp says. */
  forgetStamps(): void {
    this.stamps.clear();
  }

  /** Brings the set up to date with the disk, as if `pending` were done. Returns whether any rule may differ. */
  readChanges(pending: readonly FileWrite[]): boolean {
    const { files, folders, unreadable } = listStore(this.folder.permissions);
    const overlay = new Map(pending.map(({ path, after }) => [path, after]));
    for (const [path, after] of overlay) {
      if (after) files.set(path, `pending ${after.toString('base64')}`);
      else files.delete(path);
    }
    let changed = false;
    for (const [path, stamp] of files) {
      if (this.stamps.get(path) === stamp) continue;
      this.stamps.set(path, stamp);
      changed = this.load(path, overlay.get(path)) || changed;
    }
    const isHidden = (path: string): boolean =>
      [...unreadable.keys()].some((folder) => path.startsWith(folder));
    for (const path of [...this.good.keys(), ...this.broken.keys()]) {
      if (files.has(path) || this.good.get(path)?.virtual || isHidden(path)) continue;
      changed = this.forget(path) || changed;
    }
    for (const [path, error] of unreadable) {
      this.broken.set(path, DataError.at(this.nameOf(path), 1, `cannot be read: ${causeOf(error)}`).problems);
    }
    this.folders = folders;
    this.spellings.clear();
    for (const path of [...folders, ...files.keys()]) this.spellings.set(path.toLowerCase(), path);
    return this.addStarters() || changed;
  }

  /** Takes note of a finished save. */
  saved({ path, after }: FileWrite): void {
    if (!after) {
      this.forget(path);
      for (let part = path; part && !this.stat(part); part = parentOf(part))
        this.spellings.delete(part.toLowerCase());
      return;
    }
    this.load(path, after);
    // With no stamp, the next look compares the content, so an edit made right after the save is not missed.
    this.stamps.delete(path);
    for (let part = path; part; part = parentOf(part)) this.spellings.set(part.toLowerCase(), part);
  }

  /** Whether one file on disk may differ from what the set holds. */
  differsOnDisk(path: string): boolean {
    if (this.stamps.get(path) === stampOf(this.stat(path))) return false;
    try {
      return !sameBytes(readBytes(join(this.folder.permissions, path), path), this.bytesOf(path));
    } catch {
      return true;
    }
  }

  /** Throws a DataError if the bytes are not a good file for this path. */
  parse(path: string, bytes: Buffer): StoredFile {
    const report = new Report(this.nameOf(path));
    const file = decodeText(bytes, report.file);
    const record = readRecord(path, file.text, report, this.registry);
    if (!record || report.failed) throw new DataError(report.problems.filter(isError));
    return { ...file, record, warnings: report.problems };
  }

  private load(path: string, given?: Buffer): boolean {
    try {
      const bytes = given ?? readBytes(join(this.folder.permissions, path), this.nameOf(path));
      if (!bytes) throw DataError.at(this.nameOf(path), 1, 'cannot be read: it is a link to nothing');
      const isSame = sameBytes(bytes, this.bytesOf(path));
      if (!isSame) this.good.set(path, this.parse(path, bytes));
      this.broken.delete(path);
      return !isSame;
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.broken.set(path, error.problems);
      return false;
    }
  }

  private forget(path: string): boolean {
    this.stamps.delete(path);
    this.broken.delete(path);
    return this.good.delete(path);
  }

  /** A system group with no file has its starting priority and prefix. */
  private addStarters(): boolean {
    let changed = false;
    for (const [name, prefix] of STARTING_PREFIXES) {
      const path = `${this.spellingOf('groups') ?? 'groups'}/${name}.txt`;
      const real = this.spellingOf(path);
      if (real && real !== path && this.good.get(path)?.virtual) changed = this.good.delete(path);
      if (real || this.good.has(path)) continue;
      this.good.set(path, { ...this.parse(path, Buffer.from(starterText(name, prefix))), virtual: true });
      changed = true;
    }
    return changed;
  }

  private stat(path: string): Stats | undefined {
    try {
      return statSync(join(this.folder.permissions, path));
    } catch {
      return undefined;
    }
  }
}
