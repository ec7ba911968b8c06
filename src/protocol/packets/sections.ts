import type { GameVersion } from '../versions/game-version';
import { Cursor, ProtocolError } from '../wire/varint';

export interface WorldShape {
  readonly minY: number;
  readonly height: number;
  readonly hasSkyLight: boolean;
  /** The server has not said where the world starts, so there is no telling which section holds a block. */
  readonly isGuessed?: boolean;
}

/** Gives the block state at a position within its chunk. */
export type StateReader = (x: number, y: number, z: number) => number | undefined;

/** The blocks or biomes of a section: numbers of so many bits, which index the palette if there is one. */
interface PalettedContainer {
  readonly bits: number;
  readonly palette?: readonly number[];
  readonly data: Buffer;
}

const BLOCKS = { cells: 4096, minBits: 4, maxPaletteBits: 8 };
const BIOMES = { cells: 64, minBits: 1, maxPaletteBits: 3 };
const LIGHT_BYTES = 2048;
const ALL_AIR: StateReader = () => 0;

/** Before 1.16, a number can run on from one long into the next. */
function longsFor(version: GameVersion, cells: number, bits: number): number {
  return bits && Math.ceil(version.since('1.16') ? cells / Math.floor(64 / bits) : (cells * bits) / 64);
}

function readContainer(version: GameVersion, cursor: Cursor, kind: typeof BLOCKS): PalettedContainer {
  const written = cursor.byte();
  const bits = written === 0 ? 0 : Math.max(kind.minBits, written);
  const hasPalette = bits <= kind.maxPaletteBits;
  // Before 1.13, a section with no palette still gives its length.
  const length = bits === 0 ? 1 : hasPalette || !version.since('1.13') ? cursor.varInt() : 0;
  const palette = Array.from({ length: Math.min(length, kind.cells) }, () => cursor.varInt());
  const expected = longsFor(version, kind.cells, bits);
  const longs = version.since('1.21.5') ? expected : cursor.varInt();
  if (kind === BLOCKS && bits > 0 && longs !== expected)
    throw new ProtocolError('a section has the wrong size');
  const start = cursor.take(longs * 8);
  return {
    bits,
    palette: hasPalette ? palette : undefined,
    data: cursor.bytes.subarray(start, cursor.offset),
  };
}

function skipHeightmaps(version: GameVersion, cursor: Cursor): void {
  if (!version.since('1.21.5')) {
    const type = version.since('1.20.2') ? 'anonymousNbt' : 'nbt';
    return void cursor.take(version.codec('play', 'toClient').read(cursor.bytes, cursor.offset, type).size);
  }
  for (let count = cursor.varInt(); count > 0; count--) {
    cursor.varInt();
    cursor.take(cursor.varInt() * 8);
  }
}

/** The sections of map_chunk, and which of them are there: before 1.18, empty ones are left out. */
function sectionsOf(version: GameVersion, body: Buffer): { cursor: Cursor; has(section: number): boolean } {
  if (!version.since('1.18')) {
    const { chunkData, bitMap } = version.codec('play', 'toClient').decode(body);
    // In 1.17 the mask is a list of longs, each as its high half and its low half.
    const words: number[] = Array.isArray(bitMap) ? bitMap.flatMap(([high, low]) => [low, high]) : [bitMap];
    return {
      cursor: new Cursor(chunkData),
      has: (section) => (((words[section >> 5] ?? 0) >> section) & 1) === 1,
    };
  }
  const cursor = new Cursor(body);
  cursor.varInt();
  cursor.take(8);
  skipHeightmaps(version, cursor);
  const start = cursor.take(cursor.varInt());
  return { cursor: new Cursor(body, start, cursor.offset), has: () => true };
}

/** Decoding a whole column, light included, takes milliseconds; this steps over all but one section. */
export function readSection(
  version: GameVersion,
  body: Buffer,
  index: number,
  shape: WorldShape,
): StateReader {
  const { cursor, has } = sectionsOf(version, body);
  if (!has(index)) return ALL_AIR;
  for (let section = 0; ; section++) {
    if (!has(section)) continue;
    // Counts of its blocks and fluids.
    cursor.take(version.since('26.1') ? 4 : version.since('1.14') ? 2 : 0);
    const blocks = readContainer(version, cursor, BLOCKS);
    if (section === index) return stateReader(version, { ...blocks, data: Buffer.from(blocks.data) });
    if (version.since('1.18')) readContainer(version, cursor, BIOMES);
    if (!version.since('1.14')) cursor.take(LIGHT_BYTES * (shape.hasSkyLight ? 2 : 1));
  }
}

function stateReader(version: GameVersion, { bits, palette, data }: PalettedContainer): StateReader {
  if (bits === 0) return () => palette?.[0];
  const perLong = Math.floor(64 / bits);
  const isPadded = version.since('1.16');
  // A long is written with its high half first.
  const wordAt = (index: number): number => data.readInt32BE((index ^ 1) * 4);
  return (x, y, z) => {
    const cell = ((y & 15) << 8) | (z << 4) | x;
    const bit = isPadded ? Math.floor(cell / perLong) * 64 + (cell % perLong) * bits : cell * bits;
    const [word, shift] = [bit >> 5, bit & 31];
    const high = shift + bits > 32 ? wordAt(word + 1) << (32 - shift) : 0;
    const value = ((wordAt(word) >>> shift) | high) & (2 ** bits - 1);
    return palette ? palette[value] : value;
  };
}
