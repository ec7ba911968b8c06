// An entry is one line of JSON. An import's can be megabytes long, so it is written and read in pieces.
import type { HistoryEntry } from '../../permissions/changes/history';
import { parseJson } from '../change-json';
import { listPieces } from '../formats/json-pieces';
import { asHistoryEntry } from '../shapes';
import type { Steps } from '../../permissions/steps';

const FORMAT = 1;
const TAIL_BYTES = 32 * 1024;
const [CHANGES, INVERSES] = [',"changes":[', '],"inverses":['];
const END = ']}';

export function linesIn(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0; start < bytes.length;) {
    const lineEnd = bytes.indexOf(0x0a, start);
    const end = lineEnd < 0 ? bytes.length : lineEnd;
    lines.push(bytes.subarray(start, end));
    start = end + 1;
  }
  return lines;
}

export function* lineOf({ changes, inverses, ...head }: HistoryEntry): Steps<Buffer> {
  return Buffer.concat([
    Buffer.from(JSON.stringify({ format: FORMAT, ...head }).slice(0, -1) + CHANGES),
    ...(yield* listPieces(changes)),
    Buffer.from(INVERSES),
    ...(yield* listPieces(inverses)),
    Buffer.from(`${END}\n`),
  ]);
}

/** A line that is damaged, or that a later format wrote, gives nothing. */
export function* entryIn(line: Buffer): Steps<HistoryEntry | undefined> {
  // One that another process is still writing is not worth parsing.
  if (!line.subarray(-TAIL_BYTES).toString().trimEnd().endsWith('}')) return undefined;
  try {
    const { format, ...entry } = (yield* parseJson(line.toString())) as Record<string, unknown>;
    return format === FORMAT ? yield* asHistoryEntry(entry) : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
