import type { Steps } from '../permissions/steps';

const PIECE_LENGTH = 32 * 1024;
// JSON escapes the quotes in a string, so no text that a user wrote can hold one of these.
const LIST_START = /"(changes|inverses)":\[(?=\{"op":)/g;
const NEXT_CHANGE = ',{"op":';

/** Takes each list of changes out of the text, but for its last, and parses it a piece at a time. */
function* parseInPieces(text: string): Steps<unknown> {
  const starts = [...text.matchAll(LIST_START)];
  const lists = new Map<string, unknown[]>();
  let [rest, copied] = ['', 0];
  for (const [index, { 0: opening, 1: key = '', index: at }] of starts.entries()) {
    const end = text.lastIndexOf(NEXT_CHANGE, starts[index + 1]?.index);
    let start = at + opening.length;
    if (end < start) continue;
    if (lists.has(key)) throw new SyntaxError('two lists have one name');
    rest += `${text.slice(copied, start)}null`;
    copied = end;
    const list: unknown[] = [];
    while (start < end) {
      yield;
      const next = start + PIECE_LENGTH < end ? text.indexOf(NEXT_CHANGE, start + PIECE_LENGTH) : end;
      for (const change of JSON.parse(`[${text.slice(start, next)}]`) as unknown[]) list.push(change);
      start = next + 1;
    }
    lists.set(key, list);
  }
  const whole = JSON.parse(rest + text.slice(copied)) as Record<string, unknown[] | undefined>;
  for (const [key, list] of lists) {
    if (whole[key]?.[0] !== null) throw new SyntaxError('a list is not at the top');
    whole[key] = list.concat(whole[key].slice(1));
  }
  return whole;
}

/** Gives what `JSON.parse` does, in steps if the text holds long lists of changes, as an import's does. */
export function* parseJson(text: string): Steps<unknown> {
  try {
    if (text.length > PIECE_LENGTH) return yield* parseInPieces(text);
  } catch {
    // It is laid out in some other way, or is damaged.
  }
  return JSON.parse(text);
}
