import { type StringReader, TooComplex } from './string-reader';

/** NBT as text, or JSON. Numbers stay text, and a key that comes twice keeps both values. */
export type Tag = string | readonly Tag[] | Compound;

export interface Compound {
  readonly entries: readonly (readonly [key: string, value: Tag])[];
}

const MAX_DEPTH = 64;
const [SPACES, COMMA, COLON] = [/ */y, / *, */y, / *: */y];
const [OPEN_COMPOUND, OPEN_LIST, OPEN_CALL] = [/\{/y, /\[(?:[BIL];)?/y, /(?:bool|uuid)\(/y];
const [CLOSE_COMPOUND, CLOSE_LIST, CLOSE_CALL] = [/ *\}/y, / *\]/y, / *\)/y];

/** Items with commas between them, up to `close`. */
export function readList<T>(reader: StringReader, close: RegExp, item: () => T, separator = COMMA): T[] {
  const items: T[] = [];
  if (reader.peek() === ' ') reader.accept(SPACES);
  while (reader.accept(close) === undefined) {
    items.push(item());
    if (reader.accept(separator) !== undefined) continue;
    reader.expect(close);
    break;
  }
  return items;
}

export function readCompound(reader: StringReader, depth = 0): Compound {
  reader.expect(OPEN_COMPOUND);
  const entries = readList(reader, CLOSE_COMPOUND, () => {
    const key = reader.string();
    reader.expect(COLON);
    return [key, readTag(reader, depth + 1)] as const;
  });
  return { entries };
}

export function readTag(reader: StringReader, depth = 0): Tag {
  if (depth > MAX_DEPTH) throw new TooComplex();
  if (reader.peek() === '{') return readCompound(reader, depth);
  const item = (): Tag => readTag(reader, depth + 1);
  if (reader.accept(OPEN_LIST)) return readList(reader, CLOSE_LIST, item);
  return reader.accept(OPEN_CALL) ? readList(reader, CLOSE_CALL, item) : reader.string();
}
