import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { HISTORY_LENGTH, type HistoryEntry } from '../../permissions/history';
import { renameFile, replaceFile } from '../durable';
import { readBytes } from '../formats/text';
import { causeOf, type Problem, Report } from '../problems';
import type { ServerFolder } from '../server-folder';
import { isHistoryEntry } from '../shapes';
import { stampOf } from './scan';

const FORMAT = 1;
const MAX_BYTES = 8 * 2 ** 20;

function lineOf(entry: HistoryEntry): string {
  return `${JSON.stringify({ format: FORMAT, ...entry })}\n`;
}

/** A line that is damaged, or that a later format wrote, gives nothing. */
function entryIn(line: string): HistoryEntry[] {
  try {
    const { format, ...entry } = JSON.parse(line) as Record<string, unknown>;
    return format === FORMAT && isHistoryEntry(entry) ? [entry] : [];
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
    const stamp = stampOf(this.path);
    if (this.known?.stamp !== stamp) {
      const [older = '', newer = ''] = [this.oldPath, this.path].map((path) => this.read(path));
      const lines = `${older}\n${newer}`.split('\n');
      const entries: HistoryEntry[] = [];
      while (lines.length > 0 && entries.length < HISTORY_LENGTH)
        entries.unshift(...entryIn(lines.pop() as string));
      this.known = { stamp, entries, endsWhole: newer === '' || newer.endsWith('\n') };
    }
    return this.known.entries;
  }

  /** Every entry in the files, and not only the latest. */
  all(): HistoryEntry[] {
    return [this.oldPath, this.path].flatMap((path) => this.read(path).split('\n').flatMap(entryIn));
  }

  /** The lines that are left out. */
  warnings(): Problem[] {
    return [this.oldPath, this.path].flatMap((path) => {
      const report = new Report(this.folder.nameOf(path));
      for (const [index, line] of this.read(path).split('\n').entries()) {
        if (line.trim() && entryIn(line).length === 0)
          report.warn(index + 1, 'this entry is damaged, so it cannot be listed or undone');
      }
      return report.problems;
    });
  }

  /** Needs the write lock. The change itself is saved by now, so a failure is only something to tell. */
  async add(edit: Omit<HistoryEntry, 'id' | 'at'>): Promise<string[]> {
    try {
      const before = this.entries();
      const entry = { id: (before.at(-1)?.id ?? 0) + 1, at: Date.now(), ...edit };
      const start = this.known?.endsWhole ? '' : '\n';
      if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) > MAX_BYTES)
        await renameFile(this.path, this.oldPath);
      const file = await open(this.path, 'a');
      await file
        .appendFile(start + lineOf(entry))
        .then(() => file.datasync())
        .finally(() => file.close());
      this.known = {
        stamp: stampOf(this.path),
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

  private read(path: string): string {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return '';
    return (readBytes(path, this.folder.nameOf(path), Infinity)?.toString() ?? '').replace(/^\uFEFF/, '');
  }
}
