import { readFileSync, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { HISTORY_LENGTH, type HistoryEntry } from '../../permissions/history';
import { replaceFile } from '../durable';
import { causeOf } from '../problems';
import type { ServerFolder } from '../server-folder';

const FORMAT = 1;
const MAX_BYTES = 8 * 2 ** 20;

function lineOf(entry: HistoryEntry): string {
  return `${JSON.stringify({ format: FORMAT, ...entry })}\n`;
}

/** A line that a crash cut short, or that a later format wrote, gives nothing. */
function entryIn(line: string): HistoryEntry[] {
  try {
    const { format, ...entry } = JSON.parse(line) as HistoryEntry & { format: unknown };
    const isWhole =
      Number.isSafeInteger(entry.id) &&
      Number.isSafeInteger(entry.at) &&
      typeof entry.by === 'string' &&
      typeof entry.command === 'string' &&
      entry.changes.length === entry.inverses.length;
    return format === FORMAT && isWhole ? [entry] : [];
  } catch {
    return [];
  }
}

/** The history, one JSON entry a line. When the file grows large it becomes history.old.jsonl. */
export class HistoryFile {
  private readonly path: string;
  private readonly oldPath: string;
  private known: { stamp: string; entries: readonly HistoryEntry[]; endsWhole: boolean } | undefined;

  constructor(private readonly folder: ServerFolder) {
    this.path = join(folder.state, 'history.jsonl');
    this.oldPath = join(folder.state, 'history.old.jsonl');
  }

  entries(): readonly HistoryEntry[] {
    const stamp = this.stamp();
    if (this.known?.stamp !== stamp) {
      const [older = '', newer = ''] = [this.oldPath, this.path].map((path) => this.read(path));
      const entries = `${older}\n${newer}`
        .split('\n')
        .filter(Boolean)
        .slice(-HISTORY_LENGTH)
        .flatMap(entryIn);
      this.known = { stamp, entries, endsWhole: newer === '' || newer.endsWith('\n') };
    }
    return this.known.entries;
  }

  /** Every entry in the files, and not only the latest. */
  all(): HistoryEntry[] {
    return [this.oldPath, this.path].flatMap((path) => this.read(path).split('\n').flatMap(entryIn));
  }

  /** Needs the write lock. The change itself is saved by now, so a failure is only something to tell. */
  async add(edit: Omit<HistoryEntry, 'id' | 'at'>): Promise<string[]> {
    try {
      const before = this.entries();
      const entry = { id: (before.at(-1)?.id ?? 0) + 1, at: Date.now(), ...edit };
      const start = this.known?.endsWhole ? '' : '\n';
      if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) > MAX_BYTES)
        await rename(this.path, this.oldPath);
      const file = await open(this.path, 'a');
      await file
        .appendFile(start + lineOf(entry))
        .then(() => file.datasync())
        .finally(() => file.close());
      this.known = {
        stamp: this.stamp(),
        entries: [...before, entry].slice(-HISTORY_LENGTH),
        endsWhole: true,
      };
      return [];
    } catch (error) {
      return [
        `The change is saved, but cannot be undone: ${this.folder.nameOf(this.path)} cannot be written: ${causeOf(error)}.`,
      ];
    }
  }

  /** Needs the write lock. */
  async replace(entries: readonly HistoryEntry[]): Promise<void> {
    await replaceFile(this.oldPath, '');
    await replaceFile(this.path, entries.map(lineOf).join(''));
  }

  private stamp(): string {
    const stats = statSync(this.path, { throwIfNoEntry: false });
    return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
  }

  private read(path: string): string {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : '';
  }
}
