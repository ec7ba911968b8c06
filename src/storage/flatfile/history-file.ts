import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { HISTORY_LENGTH, type HistoryEntry } from '../../permissions/changes/history';
import { renameFile, replaceFile } from '../durable';
import { readBytes } from '../formats/text';
import { causeOf, type Problem, Report } from '../problems';
import type { ServerFolder } from '../server-folder';
import { runAtOnce, runInSlices, type Steps } from '../../permissions/steps';
import { entryIn, lineOf, linesIn } from './history-lines';
import { inodeOf, stampOf } from './scan';

const MAX_BYTES = 8 * 2 ** 20;
const ENDING_BYTES = 4096;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

/** The history as of one state of its file. */
interface Known {
  readonly stamp: string;
  readonly entries: readonly HistoryEntry[];
  /** The file's length and last bytes, by which it is known again when lines have been added. */
  readonly length: number;
  readonly ending: Buffer;
}

function endingOf(bytes: Buffer): Buffer {
  return Buffer.from(bytes.subarray(-ENDING_BYTES));
}

function endsWhole({ ending }: Known): boolean {
  return ending.length === 0 || ending.toString('latin1').endsWith('\n');
}

function hasOnlyGrown(known: Known, stamp: string, bytes: Buffer): boolean {
  const { length, ending } = known;
  return (
    inodeOf(stamp) === inodeOf(known.stamp) &&
    length > 0 &&
    bytes.length > length &&
    endsWhole(known) &&
    bytes.subarray(length - ending.length, length).equals(ending)
  );
}

/** The history, one JSON entry a line. When the file grows large it becomes history.old.jsonl. */
export class HistoryFile {
  private readonly path: string;
  private readonly oldPath: string;
  private known?: Known;

  constructor(private readonly folder: ServerFolder) {
    this.path = join(folder.state, 'history.jsonl');
    this.oldPath = join(folder.state, 'history.old.jsonl');
  }

  entries(): readonly HistoryEntry[] {
    return runAtOnce(this.current()).entries;
  }

  /** Reads what other processes have added, so that `entries` need not. A failure is left for that to meet. */
  async catchUp(): Promise<void> {
    await runInSlices(this.current()).catch(() => undefined);
  }

  /** Every entry in the files, and not only the latest. */
  all(): HistoryEntry[] {
    return [this.oldPath, this.path].flatMap((path) =>
      linesIn(this.read(path)).flatMap((line) => runAtOnce(entryIn(line)) ?? []),
    );
  }

  /** The lines that are left out. */
  warnings(): Problem[] {
    return [this.oldPath, this.path].flatMap((path) => {
      const report = new Report(this.folder.nameOf(path));
      for (const [index, line] of linesIn(this.read(path)).entries()) {
        if (line.toString().trim() && !runAtOnce(entryIn(line)))
          report.warn(index + 1, 'this entry is damaged, so it cannot be listed or undone');
      }
      return report.problems;
    });
  }

  /** Needs the write lock. The change itself is saved by now, so a failure is only something to tell. */
  async add(edit: Omit<HistoryEntry, 'id' | 'at'>): Promise<string[]> {
    try {
      const before = await runInSlices(this.current());
      const entry = { id: (before.entries.at(-1)?.id ?? 0) + 1, at: Date.now(), ...edit };
      const line = await runInSlices(lineOf(entry));
      const added = endsWhole(before) ? line : Buffer.concat([Buffer.from('\n'), line]);
      const isFull = before.length > MAX_BYTES;
      if (isFull) await renameFile(this.path, this.oldPath);
      const file = await open(this.path, 'a');
      await file
        .appendFile(added)
        .then(() => file.datasync())
        .finally(() => file.close());
      this.known = {
        stamp: stampOf(this.path),
        entries: [...before.entries, entry].slice(-HISTORY_LENGTH),
        length: (isFull ? 0 : before.length) + added.length,
        ending: endingOf(added),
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
    await replaceFile(this.path, Buffer.concat(entries.map((entry) => runAtOnce(lineOf(entry)))));
  }

  private *current(): Steps<Known> {
    const [{ known }, stamp] = [this, stampOf(this.path)];
    if (known?.stamp === stamp) return known;
    const bytes = this.read(this.path);
    yield;
    const kept = known && hasOnlyGrown(known, stamp, bytes) ? known : undefined;
    const texts = kept ? [bytes.subarray(kept.length)] : [this.read(this.oldPath), bytes];
    const newestFirst: HistoryEntry[] = [];
    for (const text of texts.toReversed()) {
      yield;
      for (const line of linesIn(text).reverse()) {
        if (newestFirst.length === HISTORY_LENGTH) break;
        const entry = yield* entryIn(line);
        if (entry) newestFirst.push(entry);
        yield;
      }
    }
    const entries = [...(kept?.entries ?? []), ...newestFirst.reverse()].slice(-HISTORY_LENGTH);
    return (this.known = { stamp, entries, length: bytes.length, ending: endingOf(bytes) });
  }

  private read(path: string): Buffer {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    const bytes = (isFile && readBytes(path, this.folder.nameOf(path), Infinity)) || Buffer.alloc(0);
    return bytes.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK)
      ? bytes.subarray(BYTE_ORDER_MARK.length)
      : bytes;
  }
}
