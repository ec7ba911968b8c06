import { type StringReader, TooComplex } from './string-reader';

/** NBT as text, or JSON. Numbers stay text, and a key that comes twice keeps both values. */
export type Tag = string | readonly Tag[] | Compound;

export interface Compound {
  readonly entries: readonly (readonly [key: string, value: Tag])[];
}

const MAX_DEPTH = 64;

/** Items with commas between them, up to `close`. */
export function readList<T>(reader: StringReader, close: RegExp, item: () => T, separator = / *, */y): T[] {
  const items: T[] = [];
  reader.accept(/ */y);
  while (reader.accept(close) === undefined) {
    items.push(item());
    if (reader.accept(separator) !== undefined) continue;
    reader.expect(close);
    break;
  }
  return items;
}

export function readCompound(reader: StringReader, depth = 0): Compound {
  reader.expect(/\{/y);
  const entries = readList(reader, / *\}/y, () => {
    const key = reader.string();
    reader.expect(/ *: */y);
    return [key, readTag(reader, depth + 1)] as const;
  });
  return { entries };
}

export function readTag(reader: StringReader, depth = 0): Tag {
  if (depth > MAX_DEPTH) throw new TooComplex();
  if (reader.peek() === '{') return readCompound(reader, depth);
  const item = (): Tag => readTag(reader, depth + 1);
  if (reader.accept(/\[(?:[BIL];)?/y)) return readList(reader, / *\]/y, item);
  return reader.accept(/(?:bool|uuid)\(/y) ? readList(reader, / *\)/y, item) : reader.string();
}
