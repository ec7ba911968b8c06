import { KEYS } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { ALL, GUESTS, OPS, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import { appendLines, formatEntry } from '../formats/properties';
import { encodeText, type TextFile } from '../formats/text';
import { DataError, isError, type Problem, Report } from '../problems';
import type { Steps } from '../../permissions/steps';
import { subjectFileHeader } from './plan';
import { type FileRecord, readRecord } from './records';

export interface StoredFile extends TextFile {
  readonly record: FileRecord;
  readonly warnings: readonly Problem[];
  /** Set when the text is not what is on disk: a system group's defaults, a part of permissions.json, a merge. */
  readonly origin?: 'starter' | 'json' | 'merge';
  /** For a merge, what is on disk. */
  readonly diskBytes?: Buffer;
  /** For a part of permissions.json, where each line came from. */
  readonly jsonLines?: readonly number[];
}

export function plainFile(text: string): TextFile {
  return { text, charset: 'utf-8', bom: false };
}

export function bytesOnDisk(file: StoredFile | undefined): Buffer | undefined {
  return !file || file.origin ? file?.diskBytes : encodeText(file);
}

/** Throws a DataError if the text is not a good file for this path. `name` is the file's name in messages. */
export function* parseFile(
  path: string,
  name: string,
  file: TextFile,
  registry: Registry,
  jsonLines?: readonly number[],
): Steps<StoredFile> {
  const report = new Report(name);
  const record = yield* readRecord(path, file.text, report, registry);
  const problems = report.problems.map((problem) => ({
    ...problem,
    line: sourceLine({ jsonLines }, problem.line),
  }));
  if (!record || report.failed) throw new DataError(problems.filter(isError));
  return { text: file.text, charset: file.charset, bom: file.bom, record, warnings: problems, jsonLines };
}

export function sourceLine({ jsonLines }: Pick<StoredFile, 'jsonLines'>, line: number): number {
  return jsonLines ? (jsonLines[line - 1] ?? jsonLines[0] ?? 1) : line;
}

function starterText(name: string, prefix?: string): [string, string] {
  const lines = [
    formatEntry(KEYS.group, 'true'),
    formatEntry(KEYS.priority, String(SYSTEM_GROUPS.get(name))),
  ];
  if (prefix) lines.push(formatEntry(KEYS.prefix, prefix));
  return [name, appendLines(subjectFileHeader({ kind: 'group', name }), lines)];
}

/** What a system group has while it has no file. */
export const STARTER_TEXTS: ReadonlyMap<string, string> = new Map([
  starterText(ALL),
  starterText(GUESTS, '[GUEST]'),
  starterText(OPS, '[&cOP&f]'),
]);
