import { join } from 'node:path';
import type { Registry } from '../../permissions/nodes/registry';
import { readBytes, type TextFile } from '../formats/text';
import type { Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { forEach, type Steps } from '../../permissions/steps';
import { Census, JSON_PATH } from './census';
import { type FileWrite, sameBytes } from './journal';
import { parentOf } from './names';
import type { CurrentFiles } from './plan';
import { MISSING, stampOf } from './scan';
import { StaleEdits, type Version } from './stale-edits';
import { bytesOnDisk, parseFile, plainFile, sourceLine, STARTER_TEXTS, type StoredFile } from './stored-file';

/** How the disk differs from a file set. Looking changes nothing, so a look at a half-saved file can be dropped. */
export interface Survey {
  /** Of every file and folder. */
  readonly stamps: Map<string, string>;
  readonly folders: Set<string>;
  /** The files that hold rules. */
  readonly paths: readonly string[];
  readonly changed: Map<string, StoredFile>;
  readonly broken: Map<string, readonly Problem[]>;
  readonly gone: string[];
}

/** A write, with the file that its bytes are read back as. */
export interface PlannedWrite extends FileWrite {
  readonly file?: StoredFile;
}

function versionOf(file: StoredFile | undefined): Version | undefined {
  return file?.record.kind === 'subject' ? { text: file.text, rules: file.record.rules } : undefined;
}

/** The last good content of every file in the store, and the errors of those that are broken now. */
export class FileSet implements CurrentFiles {
  readonly good = new Map<string, StoredFile>();
  readonly staleEdits = new StaleEdits();
  /** Files whose text is a merge that has not been written back yet. */
  readonly merged = new Set<string>();
  broken: ReadonlyMap<string, readonly Problem[]> = new Map();
  readonly census = new Census();
  /** Of every file and folder, as last seen. */
  stamps = new Map<string, string>();
  folders = new Set<string>();
  private readonly spellings = new Map<string, string>();
  private readonly root: string;
  private readonly storeName: string;

  constructor(
    folder: ServerFolder,
    private readonly registry: Registry,
  ) {
    this.root = folder.permissions;
    this.storeName = folder.nameOf(this.root);
  }

  get readsJson(): boolean {
    return this.good.get('server.xml')?.origin === 'json';
  }

  pathOf(path: string): string {
    // Only a path that leaves the folder needs the cost of normalizing.
    return path === '' || path === JSON_PATH ? join(this.root, path) : `${this.root}/${path}`;
  }

  /** A path as messages show it. */
  nameOf(path: string): string {
    return path === JSON_PATH ? `${this.storeName}.json` : `${this.storeName}/${path}`;
  }

  /** Where people find a line of a file, which for a part of permissions.json is in the JSON. */
  readonly locate = (path: string, line = 1): { file: string; line: number } => {
    const file = this.good.get(path);
    return {
      file: this.nameOf(file?.origin === 'json' ? JSON_PATH : path),
      line: sourceLine(file ?? {}, line),
    };
  };

  textOf(path: string): string | undefined {
    return this.good.get(path)?.text;
  }

  spellingOf(path: string): string | undefined {
    return this.spellings.get(path.toLowerCase());
  }

  /** The files that the next save has to write, whatever it changes. */
  unsaved(): string[] {
    return this.readsJson ? [...this.good.keys()] : [...this.merged];
  }

  /** Takes in a survey. Returns what to tell people about edits that had to be merged. */
  *accept({ stamps, folders, changed, broken, gone }: Survey, mergeStaleEdits: boolean): Steps<string[]> {
    [this.stamps, this.folders, this.broken] = [stamps, folders, broken];
    yield* forEach(gone, (path) => this.forget(path));
    const notes: string[][] = [];
    for (const [path, file] of changed) {
      notes.push(yield* this.takeEdit(path, file, mergeStaleEdits));
      yield;
    }
    this.spellings.clear();
    yield* forEach(stamps.keys(), (path) => this.spellings.set(path.toLowerCase(), path));
    yield* forEach(this.good, ([path, { origin }]) => {
      if (origin === 'json') this.noteSpelling(path);
      if (origin === 'starter') this.good.delete(path);
    });
    yield* this.addStarters();
    return notes.flat();
  }

  /** Takes note of a finished save. */
  *saved(writes: readonly PlannedWrite[]): Steps<void> {
    for (const write of writes) {
      yield* this.savedOne(write);
      yield;
    }
  }

  private *savedOne({ path, file }: PlannedWrite): Steps<void> {
    if (file) {
      yield* this.put(path, file);
      this.noteSpelling(path);
      // With no stamp, the next look compares the content, so an edit made right after the save is not missed.
      this.stamps.set(path, '');
    } else {
      this.forget(path);
    }
    for (let part = file ? parentOf(path) : path; ; part = parentOf(part)) {
      this.restamp(part);
      if (part === '') break;
    }
  }

  hasKnownStamp(path: string): boolean {
    return (this.stamps.get(path) ?? MISSING) === stampOf(this.pathOf(path));
  }

  /** Whether a file or folder on disk may differ from what the set holds. */
  differsOnDisk(path: string): boolean {
    const stamp = stampOf(this.pathOf(path));
    if ((this.stamps.get(path) ?? MISSING) === stamp) return false;
    try {
      const known = bytesOnDisk(this.good.get(path));
      if (!known || this.broken.has(path) || !sameBytes(readBytes(this.pathOf(path), path), known))
        return true;
    } catch {
      return true;
    }
    this.stamps.set(path, stamp);
    return false;
  }

  /** Throws a DataError if the text is not a good file for this path. */
  parse(path: string, file: TextFile): Steps<StoredFile> {
    return parseFile(path, this.nameOf(path), file, this.registry);
  }

  private *takeEdit(path: string, file: StoredFile, mergeStaleEdits: boolean): Steps<string[]> {
    const version = mergeStaleEdits ? versionOf(file) : undefined;
    const merge = version && (yield* this.staleEdits.merge(path, version));
    yield* this.put(path, file);
    if (!merge) return [];
    this.good.set(path, {
      ...(yield* this.parse(path, { ...file, text: merge.text })),
      origin: 'merge',
      diskBytes: bytesOnDisk(file),
    });
    this.merged.add(path);
    return merge.notes.map((note) => `${this.nameOf(path)} ${note}`);
  }

  private *put(path: string, file: StoredFile): Steps<void> {
    const old = this.good.get(path);
    const [before, after] = [versionOf(old), versionOf(file)];
    if (before && after && bytesOnDisk(old)) yield* this.staleEdits.observe(path, before, after);
    this.census.count(path, old, -1);
    this.census.count(path, file, 1);
    this.good.set(path, file);
    this.merged.delete(path);
  }

  private forget(path: string): void {
    this.census.count(path, this.good.get(path), -1);
    this.good.delete(path);
    this.merged.delete(path);
    this.staleEdits.forget(path);
  }

  private noteSpelling(path: string): void {
    for (let part = path; part; part = parentOf(part)) this.spellings.set(part.toLowerCase(), part);
  }

  /** For a folder that a save touched, or a file that it removed. */
  private restamp(path: string): void {
    const stamp = stampOf(this.pathOf(path));
    if (stamp !== MISSING) {
      this.stamps.set(path, stamp);
      this.folders.add(path);
      return;
    }
    this.stamps.delete(path);
    this.folders.delete(path);
    this.spellings.delete(path.toLowerCase());
  }

  /** A system group with no file has its starting priority and prefix. */
  private *addStarters(): Steps<void> {
    for (const [name, text] of STARTER_TEXTS) {
      const path = `${this.spellingOf('groups') ?? 'groups'}/${name}.txt`;
      if (!this.good.has(this.spellingOf(path) ?? path))
        this.good.set(path, { ...(yield* this.parse(path, plainFile(text))), origin: 'starter' });
    }
  }
}
