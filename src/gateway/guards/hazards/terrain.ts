import type { Vec3 } from 'vec3';
import type { Block } from '../../../protocol/versions/catalog';
import type { BlockStore } from '../../../protocol/view/block-store';

/** What one action may cost. */
const BUDGET = { cells: 3_000, looks: 24_000, sections: 26 };

export const KEY_COUNT = 2 ** 28;

/** Tells apart the cells of one search, which is never 256 blocks wide. */
export function keyOf({ x, y, z }: Vec3): number {
  return ((y & 0xfff) << 16) | ((z & 0xff) << 8) | (x & 0xff);
}

/** The blocks as they will be after one action, read within a budget. */
export class Terrain {
  /** The budget has run out, so what a search has found is not all. */
  isSpent = false;
  readonly minY: number;
  private readonly known = new Map<number, Block | undefined>();
  private readonly read: (cell: Vec3) => Block | undefined;
  private looks = 0;

  constructor(blocks: Pick<BlockStore, 'reader' | 'shape'>) {
    let sections = 0;
    this.minY = blocks.shape.minY;
    this.read = blocks.reader(() => !(this.isSpent ||= ++sections > BUDGET.sections));
  }

  /** Undefined for a block that could be anything. */
  at(cell: Vec3): Block | undefined {
    const key = keyOf(cell);
    this.spend(1);
    const block = this.known.get(key);
    if (block || this.known.has(key)) return block;
    this.known.set(key, this.read(cell));
    return this.known.get(key);
  }

  assume(cell: Vec3, block: Block): void {
    this.known.set(keyOf(cell), block);
  }

  /** For work that reads no block. */
  spend(looks: number): void {
    this.looks += looks;
    this.isSpent ||= this.looks > BUDGET.looks || this.known.size > BUDGET.cells;
  }
}
