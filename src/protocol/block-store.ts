import loadChunkColumn from 'prismarine-chunk';
import { Vec3 } from 'vec3';
import { type Block, Catalog } from './catalog';
import type { Frame } from './frames';
import type { Fields, GameVersion } from './game-version';

export interface WorldShape {
  readonly minY: number;
  readonly height: number;
  readonly hasSkyLight: boolean;
}

interface Column {
  /** The whole column, then any packets that replaced sections of it, with their section masks. */
  packets: { body: () => Buffer; mask: number }[];
  /** Block states that have changed since, by `cellKey`. */
  changes?: Map<number, number>;
}

interface DecodedColumn {
  load(data: Buffer, mask: unknown, hasSkyLight: boolean, isWhole: boolean): void;
  getBlockStateId(position: Vec3): number;
}

type ColumnClass = new (options: { minY: number; worldHeight: number }) => DecodedColumn;

const DECODED_COLUMNS_KEPT = 4;
const columnClasses = new WeakMap<GameVersion, ColumnClass>();

function columnKey(chunkX: number, chunkZ: number): number {
  return chunkX * 2 ** 23 + chunkZ;
}

function cellKey(x: number, y: number, z: number): number {
  return (y << 8) | ((z & 15) << 4) | (x & 15);
}

/** The blocks that one client has been sent. Chunks stay compressed until a check needs one. */
export class BlockStore {
  private readonly columns = new Map<number, Column>();
  private readonly decoded = new Map<Column, DecodedColumn | undefined>();
  shape: WorldShape = { minY: 0, height: 256, hasSkyLight: true };

  constructor(private readonly version: GameVersion) {}

  static prepare(version: GameVersion): ColumnClass {
    const columnClass =
      columnClasses.get(version) ?? (loadChunkColumn(version.name) as unknown as ColumnClass);
    columnClasses.set(version, columnClass);
    return columnClass;
  }

  clear(): void {
    this.columns.clear();
    this.decoded.clear();
  }

  load(frame: Frame): void {
    const fields = frame.fields();
    const key = columnKey(fields.int(), fields.int());
    const old = this.columns.get(key);
    if (old) this.decoded.delete(old);
    if (this.version.since('1.17') || fields.byte() !== 0) {
      this.columns.set(key, { packets: [{ body: frame.detach(), mask: -1 }] });
    } else if (old) {
      const mask: number = this.decode(frame.body()).bitMap;
      old.packets = [
        ...old.packets.filter((packet) => (packet.mask & ~mask) !== 0),
        { body: frame.detach(), mask },
      ];
      for (const cell of old.changes?.keys() ?? []) if ((mask >> (cell >> 12)) & 1) old.changes?.delete(cell);
    }
  }

  unload(chunkX: number, chunkZ: number): void {
    const column = this.columns.get(columnKey(chunkX, chunkZ));
    if (column) this.decoded.delete(column);
    this.columns.delete(columnKey(chunkX, chunkZ));
  }

  set(x: number, y: number, z: number, state: number): void {
    const column = this.columns.get(columnKey(x >> 4, z >> 4));
    if (column) (column.changes ??= new Map()).set(cellKey(x, y, z), state);
  }

  isLoaded({ x, z }: Vec3): boolean {
    return this.columns.has(columnKey(Math.floor(x) >> 4, Math.floor(z) >> 4));
  }

  /** Undefined where the chunk is not loaded or cannot be read, and for a block that the game does not have. */
  readonly at = ({ x, y, z }: Vec3): Block | undefined => {
    const column = this.columns.get(columnKey(x >> 4, z >> 4));
    if (!column) return undefined;
    const isOutside = y < this.shape.minY || y >= this.shape.minY + this.shape.height;
    const state = isOutside
      ? 0
      : (column.changes?.get(cellKey(x, y, z)) ??
        this.open(column)?.getBlockStateId(new Vec3(x & 15, y, z & 15)));
    return state === undefined ? undefined : Catalog.of(this.version).block(state);
  };

  private open(column: Column): DecodedColumn | undefined {
    const decoded = this.decoded.has(column) ? this.decoded.get(column) : this.read(column);
    this.decoded.delete(column);
    this.decoded.set(column, decoded);
    if (this.decoded.size > DECODED_COLUMNS_KEPT)
      this.decoded.delete(this.decoded.keys().next().value as Column);
    return decoded;
  }

  private read({ packets }: Column): DecodedColumn | undefined {
    const { minY, height, hasSkyLight } = this.shape;
    const decoded = new (BlockStore.prepare(this.version))({ minY, worldHeight: height });
    try {
      for (const { body } of packets) {
        const { chunkData, bitMap, groundUp } = this.decode(body());
        decoded.load(chunkData, bitMap, hasSkyLight, groundUp);
      }
      return decoded;
    } catch {
      return undefined;
    }
  }

  private decode(body: Buffer): Fields {
    return this.version.codec('play', 'toClient').decode(body);
  }
}
