import { type Bounds, contains } from './geometry';
import { type AreaZone, compareAreas } from './zones';

/** Each area's corners, its kind and the area, side by side, so that a miss touches no other memory. */
type Cell = (number | AreaZone)[];
const STRIDE = 8;
const [KIND, ZONE] = [6, 7];
const [BOX, OTHER_SHAPE] = [0, 1];

const SMALLEST_CELL = 64;
const CELL_GROWTH = 4;
/** An area goes in the finest grid where it is at most this many cells wide. */
const MAX_CELLS_ACROSS = 2;

interface Grid {
  readonly size: number;
  readonly cells: Map<number, Cell>;
}

/** Cells that are very far apart can share a key. That costs only a failed comparison of corners. */
function cellKey(column: number, row: number): number {
  return ((column & 0x7fff) << 15) | (row & 0x7fff);
}

function* keysOver({ size }: Grid, { low, high }: Bounds): Iterable<number> {
  for (let column = Math.floor(low.x / size); column * size <= high.x; column++) {
    for (let row = Math.floor(low.z / size); row * size <= high.z; row++) yield cellKey(column, row);
  }
}

/** The areas of one world, in grids of growing cell size. A look-up costs one probe a grid, however many areas there are. */
export class AreaIndex {
  private grids: Grid[] = [];
  private readonly placed = new Map<AreaZone, { grid: Grid; bounds: Bounds }>();

  add(zone: AreaZone): void {
    const { low, high, shape } = zone.area;
    let size = SMALLEST_CELL;
    while (size * MAX_CELLS_ACROSS < Math.max(high.x - low.x, high.z - low.z)) size *= CELL_GROWTH;
    const grid = this.grids.find((known) => known.size === size) ?? { size, cells: new Map<number, Cell>() };
    if (grid.cells.size === 0) this.grids.push(grid);
    const entry = [low.x, high.x, low.z, high.z, low.y, high.y, shape === 'BOX' ? BOX : OTHER_SHAPE, zone];
    for (const key of keysOver(grid, zone.area)) {
      const cell = grid.cells.get(key);
      if (cell) cell.push(...entry);
      else grid.cells.set(key, [...entry]);
    }
    this.placed.set(zone, { grid, bounds: zone.area });
  }

  remove(zone: AreaZone): void {
    const place = this.placed.get(zone);
    if (!place) return;
    for (const key of keysOver(place.grid, place.bounds)) {
      const cell = place.grid.cells.get(key) as Cell;
      cell.splice(cell.indexOf(zone) - ZONE, STRIDE);
      if (cell.length === 0) place.grid.cells.delete(key);
    }
    this.placed.delete(zone);
    this.grids = this.grids.filter(({ cells }) => cells.size > 0);
  }

  all(): AreaZone[] {
    return [...this.placed.keys()];
  }

  /** The areas whose corners reach into a small box. */
  overlapping(box: Bounds): AreaZone[] {
    const near = this.grids.flatMap((grid) =>
      [...keysOver(grid, box)].flatMap((key) => grid.cells.get(key) ?? []),
    );
    const zones = new Set(near.filter((item) => typeof item === 'object'));
    return [...zones].filter(({ area }) =>
      (['x', 'y', 'z'] as const).every(
        (axis) => area.low[axis] <= box.high[axis] && area.high[axis] >= box.low[axis],
      ),
    );
  }

  /** The areas that contain a block, in the order that they are asked. */
  at(x: number, y: number, z: number): AreaZone[] {
    const found: AreaZone[] = [];
    return this.collect(x, y, z, found) > 1 ? found.sort(compareAreas) : found;
  }

  /** Writes the areas that contain a block over the start of `found`, in no order. Returns how many. */
  collect(x: number, y: number, z: number, found: AreaZone[]): number {
    let count = 0;
    for (const { size, cells } of this.grids) {
      const cell = cells.get(cellKey(Math.floor(x / size), Math.floor(z / size))) as number[] | undefined;
      if (cell === undefined) continue;
      for (let i = 0; i < cell.length; i += STRIDE) {
        if (x < (cell[i] as number) || x > (cell[i + 1] as number)) continue;
        if (z < (cell[i + 2] as number) || z > (cell[i + 3] as number)) continue;
        if (y < (cell[i + 4] as number) || y > (cell[i + 5] as number)) continue;
        const zone = (cell as Cell)[i + ZONE] as AreaZone;
        if (cell[i + KIND] === BOX || contains(zone.area, x, y, z)) found[count++] = zone;
      }
    }
    return count;
  }
}
