import loadChunkColumn from 'prismarine-chunk';
import { Vec3 } from 'vec3';
import type { GameVersion } from './game-version';
import { Cursor } from './varint';

export interface WorldShape {
  readonly minY: number;
  readonly height: number;
  readonly hasSkyLight: boolean;
}

/** Gives the block state at a position within its chunk. */
export type StateReader = (x: number, y: number, z: number) => number | undefined;

interface DecodedColumn {
  load(data: Buffer, mask: unknown, hasSkyLight: boolean, isWhole: boolean): void;
  getBlockStateId(position: Vec3): number;
}

type ColumnClass = new (options: { minY: number; worldHeight: number }) => DecodedColumn;

const BLOCKS = { cells: 4096, minBits: 4, maxPaletteBits: 8 };
const BIOMES = { cells: 64, minBits: 1, maxPaletteBits: 3 };
const columnClasses = new WeakMap<GameVersion, ColumnClass>();

/** Loading takes a while, so it is best done before a player waits for it. */
export function columnClassOf(version: GameVersion): ColumnClass {
  const columnClass = columnClasses.get(version) ?? (loadChunkColumn(version.name) as unknown as ColumnClass);
  columnClasses.set(version, columnClass);
  return columnClass;
}

/** Before 1.18, whose many layouts prismarine-chunk knows. Later packets replace sections of the first. */
export function readOldColumn(
  version: GameVersion,
  bodies: readonly Buffer[],
  { minY, height, hasSkyLight }: WorldShape,
): StateReader {
  const column = new (columnClassOf(version))({ minY, worldHeight: height });
  for (const body of bodies) {
    const { chunkData, bitMap, groundUp } = version.codec('play', 'toClient').decode(body);
    column.load(chunkData, bitMap, hasSkyLight, groundUp);
  }
  return (x, y, z) => column.getBlockStateId(new Vec3(x, y, z));
}

function readContainer(
  version: GameVersion,
  cursor: Cursor,
  kind: typeof BLOCKS,
): { bits: number; palette?: number[]; data: Buffer } {
  const written = cursor.byte();
  const bits = written === 0 ? 0 : Math.max(kind.minBits, written);
  const paletteLength =
    bits === 0 ? 1 : bits <= kind.maxPaletteBits ? Math.min(cursor.varInt(), kind.cells) : undefined;
  const palette =
    paletteLength === undefined ? undefined : Array.from({ length: paletteLength }, () => cursor.varInt());
  const longs = !version.since('1.21.5')
    ? cursor.varInt()
    : bits && Math.ceil(kind.cells / Math.floor(64 / bits));
  const start = cursor.take(longs * 8);
  return { bits, palette, data: cursor.bytes.subarray(start, cursor.offset) };
}

function skipHeightmaps(version: GameVersion, cursor: Cursor): void {
  if (!version.since('1.21.5')) {
    cursor.take(
      version
        .codec('play', 'toClient')
        .read(cursor.bytes, cursor.offset, version.since('1.20.2') ? 'anonymousNbt' : 'nbt').size,
    );
    return;
  }
  for (let count = cursor.varInt(); count > 0; count--) {
    cursor.varInt();
    cursor.take(cursor.varInt() * 8);
  }
}

/** From 1.18. Decoding a whole column, light included, takes milliseconds; this steps over all but one section. */
export function readSection(version: GameVersion, body: Buffer, index: number): StateReader {
  const cursor = new Cursor(body);
  cursor.varInt();
  cursor.take(8);
  skipHeightmaps(version, cursor);
  const length = cursor.varInt();
  const sections = new Cursor(body, cursor.offset, cursor.offset + length);
  for (let section = 0; ; section++) {
    sections.take(version.since('26.1') ? 4 : 2);
    const { bits, palette, data } = readContainer(version, sections, BLOCKS);
    if (section === index) return stateReader(bits, palette, Buffer.from(data));
    readContainer(version, sections, BIOMES);
  }
}

function stateReader(bits: number, palette: readonly number[] | undefined, data: Buffer): StateReader {
  const perLong = Math.floor(64 / bits);
  return (x, y, z) => {
    if (bits === 0) return palette?.[0];
    const cell = ((y & 15) << 8) | (z << 4) | x;
    const long = data.readBigUInt64BE(Math.floor(cell / perLong) * 8);
    const value = Number(BigInt.asUintN(bits, long >> BigInt((cell % perLong) * bits)));
    return palette ? palette[value] : value;
  };
}
