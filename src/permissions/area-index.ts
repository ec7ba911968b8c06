import { CellTable, ENTRY_SIZE, ID } from './cell-table';
import { type Bounds, contains, intersection, type Region } from './geometry';

/** An entry has an area's corners and then its kind, so that a miss touches no other memory. */
const KIND = 6;
const [CORNERS_DECIDE, SHAPE_DECIDES] = [0, 1];
const FARTHEST = 2 ** 30;

const SMALLEST_CELL = 128;
const CELL_GROWTH = 4;
/** An area goes in the finest grid where it is at most this many cells wide. */
const MAX_CELLS_ACROSS = 2;

interface Grid {
  readonly size: number;
  readonly cells: CellTable;
}

/** Entries hold 32-bit numbers. An area that reaches farther is left to its shape. */
function clamped(coordinate: number): number {
  return Math.max(-FARTHEST, Math.min(FARTHEST, coordinate));
}

/** Cells that are very far apart can share a key. That costs only a failed comparison of corners. */
function cellKey(column: number, row: number): number {
  return (1 << 30) | ((column & 0x7fff) << 15) | (row & 0x7fff);
}

function* keysOver({ size }: Grid, { low, high }: Bounds): Iterable<number> {
  for (let column = Math.floor(low.x / size); column * size <= high.x; column++) {
    for (let row = Math.floor(low.z / size); row * size <= high.z; row++) yield cellKey(column, row);
  }
}

/** The areas of one world, in grids of growing cell size. A look-up costs one probe a grid, however many areas there are. */
export class AreaIndex<Zone extends { readonly area: Region }> {
  private grids: Grid[] = [];
  private readonly placed = new Map<Zone, { grid: Grid; bounds: Bounds; id: number }>();
  /** By the id in their entries. */
  private readonly zones: (Zone | undefined)[] = [];
  private readonly freeIds: number[] = [];

  /** `compare` gives the order in which overlapping areas are asked. */
  constructor(private readonly compare: (a: Zone, b: Zone) => number) {}

  add(zone: Zone): void {
    const { low, high, shape } = zone.area;
    let size = SMALLEST_CELL;
    while (size * MAX_CELLS_ACROSS < Math.max(high.x - low.x, high.z - low.z)) size *= CELL_GROWTH;
    const grid = this.grids.find((known) => known.size === size) ?? { size, cells: new CellTable() };
    if (grid.cells.isEmpty) this.grids.push(grid);
    const id = this.freeIds.pop() ?? this.zones.length;
    const corners = [low.x, high.x, low.z, high.z, low.y, high.y].map(clamped);
    const isPlain = shape === 'BOX' && corners.every((corner) => Math.abs(corner) < FARTHEST);
    const entry = [...corners, isPlain ? CORNERS_DECIDE : SHAPE_DECIDES, id];
    for (const key of keysOver(grid, zone.area)) grid.cells.add(key, entry);
    this.zones[id] = zone;
    this.placed.set(zone, { grid, bounds: zone.area, id });
  }

  remove(zone: Zone): void {
    const place = this.placed.get(zone);
    if (!place) return;
    for (const key of keysOver(place.grid, place.bounds)) place.grid.cells.remove(key, place.id);
    this.zones[place.id] = undefined;
    this.freeIds.push(place.id);
    this.placed.delete(zone);
    this.grids = this.grids.filter(({ cells }) => !cells.isEmpty);
  }

  all(): Zone[] {
    return [...this.placed.keys()];
  }

  /** The areas whose corners reach into a small box. */
  overlapping(box: Bounds): Zone[] {
    const zones = new Set<Zone>();
    for (const grid of this.grids) {
      const { cells } = grid;
      for (const key of keysOver(grid, box)) {
        const slot = cells.find(key);
        for (let i = cells.startOf(slot); i < cells.endOf(slot); i += ENTRY_SIZE)
          zones.add(this.zones[cells.entries[i + ID] as number] as Zone);
      }
    }
    return [...zones].filter(({ area }) => intersection(area, box));
  }

  /** The areas that contain a block, in the order that they are asked. */
  at(x: number, y: number, z: number): Zone[] {
    const found: Zone[] = [];
    return this.collect(x, y, z, found) > 1 ? found.sort(this.compare) : found;
  }

  /** Writes the areas that contain a block over the start of `found`, in no order. Returns how many. */
  collect(x: number, y: number, z: number, found: Zone[]): number {
    let count = 0;
    const nearX = clamped(x);
    const nearY = clamped(y);
    const nearZ = clamped(z);
    for (const { size, cells } of this.grids) {
      const { entries } = cells;
      const slot = cells.find(cellKey(Math.floor(x / size), Math.floor(z / size)));
      for (let i = cells.startOf(slot), end = cells.endOf(slot); i < end; i += ENTRY_SIZE) {
        if (nearX < (entries[i] as number) || nearX > (entries[i + 1] as number)) continue;
        if (nearZ < (entries[i + 2] as number) || nearZ > (entries[i + 3] as number)) continue;
        if (nearY < (entries[i + 4] as number) || nearY > (entries[i + 5] as number)) continue;
        const zone = this.zones[entries[i + ID] as number] as Zone;
        if (entries[i + KIND] === CORNERS_DECIDE || contains(zone.area, x, y, z)) found[count++] = zone;
      }
    }
    return count;
  }
}
