import { readCompound, readList, readTag, type Tag } from './snbt';
import { Mismatch, type StringReader } from './string-reader';

// Each reader stops exactly where vanilla's would, or does not match: the next word may be a command.

export type Syntax = 'brigadier' | 'legacy';

export interface Reading {
  /** The argument as rules compare it, where that differs from its text. */
  readonly value?: string;
  /** Data that the command may put into the world, or show to a player. */
  readonly data?: readonly Tag[];
  /** The last key of an NBT path. */
  readonly key?: string;
}

type Reader = (reader: StringReader) => Reading;

/** A server turns every kind of white space in a player's line into a plain space, so a word holds none. */
const TOKEN = /[^\s\p{C}]+/uy;
const ID = /#?[a-z\d_./-]*:[a-z\d_./-]+|#?[a-z\d_./-]+/y;
const FLOAT = String.raw`-?(?:\d+\.?\d*|\.\d+)`;
/** What Java's parseDouble takes, but for NaN and Infinity, which the game refuses. */
const JAVA_DOUBLE = String.raw`[-+]?(?:0[xX](?:[\da-fA-F]+(?:\.[\da-fA-F]*)?|\.[\da-fA-F]+)[pP][-+]?\d+|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[fFdD]?`;

/** `:wither` and `wither` are `minecraft:wither`. Before 1.13 a namespace of one letter is ignored too. */
export function fullId(id: string, syntax?: Syntax): string {
  const path = id.toLowerCase().replace(syntax === 'legacy' ? /^.?:/ : /^:/, '');
  return path.includes(':') || path.startsWith('#') ? path : `minecraft:${path}`;
}

function matching(source: string): Reader {
  const pattern = new RegExp(source, 'uy');
  return (reader) => (reader.expect(pattern), {});
}

function skipSelector(reader: StringReader): Reading {
  reader.expect(/@[aeprns]/y);
  if (!reader.accept(/\[/y)) return {};
  for (let depth = 1; depth > 0;) {
    if (reader.accept(/[[{]/y)) depth++;
    else if (reader.accept(/[\]}]/y)) depth--;
    else if (!reader.accept(/[ ,=!#:/;()]+/y)) reader.string();
  }
  return {};
}

/** A score holder or a profile runs to the next space, quotes and all. */
function readName(reader: StringReader): Reading {
  return reader.peek() === '@' ? skipSelector(reader) : (reader.expect(TOKEN), {});
}

/** A block or an item: its id, its properties or components, and its NBT. */
function readThing(reader: StringReader): Reading {
  const value = reader.accept(/\*/y) ?? fullId(reader.expect(ID));
  const component = (): Tag[] => {
    reader.accept(/! */y);
    if (!reader.accept(ID)) reader.string();
    return reader.accept(/ *[=~] */y) ? [readTag(reader)] : [];
  };
  const data = reader.accept(/\[/y) ? readList(reader, / *\]/y, component, / *[,|] */y).flat() : [];
  return { value, data: reader.peek() === '{' ? [...data, readCompound(reader)] : data };
}

/** A command that writes to a path creates what its filters describe, so they are data too. */
function readPath(reader: StringReader): Reading {
  const data: Tag[] = [];
  let key: string | undefined;
  do {
    if (reader.accept(/\.|\[(?:-?\d+)?\]/y)) continue;
    if (reader.peek() === '{') data.push(readCompound(reader));
    else if (reader.accept(/\[/y)) {
      data.push(readCompound(reader));
      reader.expect(/\]/y);
    }
    // Versions differ on whether an apostrophe opens a quote here, so it is never taken.
    else key = reader.peek() === '"' ? reader.string() : reader.expect(/[^\s\p{C}"'[\].{}]+/uy);
  } while (!reader.atEnd && reader.peek() !== ' ');
  return { data, key };
}

const readId: Reader = (reader) => ({ value: fullId(reader.expect(ID)) });
const readData: Reader = (reader) => ({ data: [readTag(reader)] });
const readToken: Reader = (reader) => (reader.expect(TOKEN), {});

const BRIGADIER: Readonly<Record<string, Reader>> = {
  entity: (reader) => (reader.peek() === '@' ? skipSelector(reader) : { value: reader.string() }),
  profile: readName,
  holder: readName,
  int: matching(String.raw`-?\d+`),
  float: matching(FLOAT),
  bool: matching('true|false'),
  coordinate: matching(`[~^](?:${FLOAT})?|${FLOAT}`),
  angle: matching(`~(?:${FLOAT})?|${FLOAT}`),
  time: matching(`${FLOAT}[dst]?`),
  range: matching(String.raw`[-\d.]+`),
  operator: matching('><|[-+*/%<>]?=|[<>]'),
  word: matching(String.raw`[\w.+\-]+`),
  token: readToken,
  string: (reader) => ({ value: reader.string() }),
  /** The rest of the line, as free text or as plain words. */
  message: matching(String.raw`\P{Cc}+`),
  words: matching(String.raw`[^\p{C}"'{}\\]+`),
  id: readId,
  item: readThing,
  block: readThing,
  /** Only compared with what is there. */
  filter: (reader) => ({ value: readThing(reader).value }),
  'nbt-filter': (reader) => (readCompound(reader), {}),
  nbt: (reader) => ({ data: [readCompound(reader)] }),
  tag: readData,
  text: readData,
  /** A loot table, a dialog or the like, by its id or written out. */
  inline: (reader) => (/[[{]/.test(reader.peek()) ? readData(reader) : readId(reader)),
  path: readPath,
};

const LEGACY: Readonly<Record<string, Reader>> = {
  ...BRIGADIER,
  entity: readToken,
  holder: readToken,
  int: matching(String.raw`[\-+]?\d+`),
  float: matching(JAVA_DOUBLE),
  coordinate: matching(`~(?:${JAVA_DOUBLE})?|${JAVA_DOUBLE}`),
  angle: matching(`~(?:${JAVA_DOUBLE})?|${JAVA_DOUBLE}`),
  id: (reader) => ({ value: fullId(reader.expect(/[\w.:/-]+/y), 'legacy') }),
};

/** Throws a Mismatch unless the argument is there, and ends at a space or at the end. */
export function readArgument(syntax: Syntax, type: string, reader: StringReader): Reading {
  const read = (syntax === 'legacy' ? LEGACY : BRIGADIER)[type];
  if (!read) throw new Error(`commands.yaml has an argument of the unknown type <${type}>`);
  const reading = read(reader);
  if (!reader.atEnd && reader.peek() !== ' ') throw new Mismatch();
  return reading;
}
