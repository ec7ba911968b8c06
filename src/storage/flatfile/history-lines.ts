// An entry is one line of JSON. An import's can be megabytes long, so it is written and read in pieces.
import type { Change } from '../../permissions/changes/changes';
import type { HistoryEntry } from '../../permissions/changes/history';
import { arePaired, isChangeList, isHistoryEntry } from '../shapes';
import type { Steps } from '../../permissions/steps';

const FORMAT = 1;
const CHANGES_PER_PIECE = 200;
const PIECE_BYTES = 32 * 1024;
// JSON escapes the quotes in a string, so no text that a user wrote can hold one of these.
const [CHANGES, INVERSES, NEXT_CHANGE] = [',"changes":[', '],"inverses":[', ',{"op":'];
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
  const pieces = [Buffer.from(JSON.stringify({ format: FORMAT, ...head }).slice(0, -1))];
  for (const [opening, list] of [
    [CHANGES, changes],
    [INVERSES, inverses],
  ] as const) {
    pieces.push(Buffer.from(opening));
    for (let start = 0; start < list.length; start += CHANGES_PER_PIECE) {
      const items = JSON.stringify(list.slice(start, start + CHANGES_PER_PIECE)).slice(1, -1);
      pieces.push(Buffer.from(start === 0 ? items : `,${items}`));
      yield;
    }
  }
  return Buffer.concat([...pieces, Buffer.from(`${END}\n`)]);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function wholeEntryIn(text: string): HistoryEntry | undefined {
  const { format, ...entry } = (parsed(text) ?? {}) as Record<string, unknown>;
  return format === FORMAT && isHistoryEntry(entry) ? entry : undefined;
}

function* changesIn(items: Buffer): Steps<Change[] | undefined> {
  const changes: Change[] = [];
  for (let start = 0; start < items.length;) {
    const comma = items.indexOf(NEXT_CHANGE, start + PIECE_BYTES);
    const end = comma < 0 ? items.length : comma;
    const piece = parsed(`[${items.toString('utf8', start, end)}]`);
    if (!isChangeList(piece)) return undefined;
    for (const change of piece) changes.push(change);
    start = end + 1;
    yield;
  }
  return changes;
}

/** Only for a line that is laid out as `lineOf` does it. */
function* entryInPieces(line: Buffer): Steps<HistoryEntry | undefined> {
  const [first, second] = [line.indexOf(CHANGES), line.indexOf(INVERSES)];
  if (first < 0 || second < first || line.subarray(-END.length).toString() !== END) return undefined;
  const head = wholeEntryIn(line.toString('utf8', 0, first) + CHANGES + INVERSES + END);
  const changes = yield* changesIn(line.subarray(first + CHANGES.length, second));
  const inverses = yield* changesIn(line.subarray(second + INVERSES.length, -END.length));
  const entry = head && changes && inverses && { ...head, changes, inverses };
  return entry && arePaired(entry) ? entry : undefined;
}

/** A line that is damaged, or that a later format wrote, gives nothing. */
export function* entryIn(line: Buffer): Steps<HistoryEntry | undefined> {
  if (line.length <= PIECE_BYTES) return wholeEntryIn(line.toString());
  // One that another process is still writing is not worth parsing.
  if (!line.subarray(-PIECE_BYTES).toString().trimEnd().endsWith('}')) return undefined;
  return (yield* entryInPieces(line)) ?? wholeEntryIn(line.toString());
}
