import type { Vec3 } from 'vec3';
import { type Block, Catalog } from '../versions/catalog';
import { bodyOf, type Frame } from '../wire/frames';
import type { GameVersion } from '../versions/game-version';
import { readSection, type StateReader, type WorldShape } from '../packets/sections';
import { holdChunk, type PooledChunk, releaseChunk } from './chunk-pool';

interface Column {
  /** The whole column, then any packets that replaced sections of it, with their section masks. */
  packets: { chunk: PooledChunk; mask: number }[];
  /** Block states that have changed since, by `cellKey`. */
  changes?: Map<number, number>;
  /** Cells that the server may have changed without our having heard yet. */
  doubted?: Set<number>;
}

interface Opened {
  readonly column: Column;
  readonly section: number;
  readonly read: StateReader | undefined;
}

const SECTIONS_KEPT = 12;
const WHOLE = -1;

function columnKey(chunkX: number, chunkZ: number): number {
  return chunkX * 2 ** 23 + chunkZ;
}

function cellKey(x: number, y: number, z: number): number {
  return (y << 8) | ((z & 15) << 4) | (x & 15);
}

function release(packets: Column['packets'] = []): void {
  for (const { chunk } of packets) releaseChunk(chunk);
}

/** The blocks that one client has been sent. Chunks stay compressed until a check needs one. */
export class BlockStore {
  private readonly columns = new Map<number, Column>();
  /** Newest first. */
  private opened: Opened[] = [];
  shape: WorldShape = { minY: 0, height: 256, hasSkyLight: true };

  constructor(private readonly version: GameVersion) {}

  /** Has to be called when the player leaves, too. */
  clear(): void {
    for (const column of this.columns.values()) release(column.packets);
    this.columns.clear();
    this.opened = [];
  }

  load(frame: Frame): void {
    const fields = frame.fields();
    const key = columnKey(fields.int(), fields.int());
    const old = this.close(key);
    if (this.version.since('1.17') || fields.byte() !== 0) {
      this.columns.set(key, { packets: [{ chunk: holdChunk(key, frame.payload), mask: WHOLE }] });
      release(old?.packets);
    } else if (old) {
      const mask: number = this.version.codec('play', 'toClient').decode(frame.body()).bitMap;
      release(old.packets.filter((packet) => (packet.mask & ~mask) === 0));
      old.packets = [
        ...old.packets.filter((packet) => (packet.mask & ~mask) !== 0),
        { chunk: holdChunk(key, frame.payload), mask },
      ];
      for (const cell of old.changes?.keys() ?? []) if ((mask >> (cell >> 12)) & 1) old.changes?.delete(cell);
    }
  }

  unload(chunkX: number, chunkZ: number): void {
    release(this.close(columnKey(chunkX, chunkZ))?.packets);
    this.columns.delete(columnKey(chunkX, chunkZ));
  }

  set(x: number, y: number, z: number, state: number): void {
    const column = this.columns.get(columnKey(x >> 4, z >> 4));
    if (column) (column.changes ??= new Map()).set(cellKey(x, y, z), state);
    column?.doubted?.delete(cellKey(x, y, z));
  }

  /** Until the server next says what is there. */
  doubt({ x, y, z }: Vec3): void {
    const column = this.columns.get(columnKey(x >> 4, z >> 4));
    if (column) (column.doubted ??= new Set()).add(cellKey(x, y, z));
  }

  isDoubted({ x, y, z }: Vec3): boolean {
    return this.columns.get(columnKey(x >> 4, z >> 4))?.doubted?.has(cellKey(x, y, z)) ?? false;
  }

  isLoaded({ x, z }: Vec3): boolean {
    return this.columns.has(columnKey(Math.floor(x) >> 4, Math.floor(z) >> 4));
  }

  /** Undefined where the chunk is not loaded or cannot be read, and for a block that the game does not have. */
  readonly at = (cell: Vec3): Block | undefined => this.find(cell, this.open);

  /**
   * Like `at`, for one search that goes to and fro among many sections: it unpacks each once. `mayOpen` is asked
   * before each, and the blocks of one that it turns down are unknown.
   */
  reader(mayOpen: () => boolean): (cell: Vec3) => Block | undefined {
    const held = new Map<Column, Map<number, StateReader | undefined>>();
    const open = (column: Column, y: number): StateReader | undefined => {
      const sections = held.get(column) ?? new Map<number, StateReader | undefined>();
      if (!sections.has(y >> 4))
        held.set(column, sections.set(y >> 4, mayOpen() ? this.open(column, y) : undefined));
      return sections.get(y >> 4);
    };
    return (cell) => this.find(cell, open);
  }

  private find({ x, y, z }: Vec3, open: BlockStore['open']): Block | undefined {
    const column = this.columns.get(columnKey(x >> 4, z >> 4));
    if (!column || this.shape.isGuessed) return undefined;
    const isOutside = y < this.shape.minY || y >= this.shape.minY + this.shape.height;
    const state = isOutside
      ? 0
      : (column.changes?.get(cellKey(x, y, z)) ?? open.call(this, column, y)?.(x & 15, y, z & 15));
    return state === undefined ? undefined : Catalog.of(this.version).block(state);
  }

  private open(column: Column, y: number): StateReader | undefined {
    const section = (y - this.shape.minY) >> 4;
    let entry = this.opened.find((each) => each.column === column && each.section === section);
    if (entry && entry === this.opened[0]) return entry.read;
    entry ??= { column, section, read: this.read(column, section) };
    this.opened = [entry, ...this.opened.filter((each) => each !== entry)].slice(0, SECTIONS_KEPT);
    return entry.read;
  }

  private read({ packets }: Column, section: number): StateReader | undefined {
    try {
      const packet = packets.findLast(({ mask }) => mask === WHOLE || (mask >> section) & 1);
      return packet && readSection(this.version, bodyOf(packet.chunk), section, this.shape);
    } catch {
      return undefined;
    }
  }

  private close(key: number): Column | undefined {
    const column = this.columns.get(key);
    if (column) this.opened = this.opened.filter((each) => each.column !== column);
    return column;
  }
}
