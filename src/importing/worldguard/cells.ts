import {
  type Bounds,
  type Column,
  contains,
  intersection,
  type Region,
} from '../../permissions/zones/geometry';
import type { GuardedRegion } from './regions-file';

export type Shaped = GuardedRegion & { readonly shape: Region };
type Axis = 'x' | 'y' | 'z';

const EVERYWHERE: Bounds = {
  low: { x: -Infinity, y: -Infinity, z: -Infinity },
  high: { x: Infinity, y: Infinity, z: Infinity },
};
/** Of looks at a region or a polygon's edge. Some seconds' worth, and far more than real files take. */
const [BASE_BUDGET, BUDGET_A_REGION] = [50_000_000, 10_000];
const [BASE_CELLS, CELLS_A_REGION] = [20_000, 10];
const MAX_REGIONS_AT_A_BLOCK = 100;

/** Thrown where regions overlap in more ways than can be gone through. */
export class TooIntricate extends Error {
  constructor(readonly region: GuardedRegion) {
    super(
      `${region.id} overlaps other regions in too many ways to be checked; simplify or remove some of them`,
    );
  }
}

function edgeTouches(a: Column, b: Column, { low, high }: Bounds): boolean {
  if (Math.max(a.x, b.x) < low.x || Math.min(a.x, b.x) > high.x) return false;
  if (Math.max(a.z, b.z) < low.z || Math.min(a.z, b.z) > high.z) return false;
  const side = (x: number, z: number): number => (b.x - a.x) * (z - a.z) - (b.z - a.z) * (x - a.x);
  const sides = [side(low.x, low.z), side(low.x, high.z), side(high.x, low.z), side(high.x, high.z)];
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** Where a shape's own box begins or ends inside another. */
function cutsOf({ low, high }: Bounds, box: Bounds, axis: Axis): number[] {
  return [low[axis], high[axis] + 1].filter((cut) => cut > box.low[axis] && cut <= box.high[axis]);
}

/** Whether a shape holds all of a box or none of it. Undefined if it may hold a part. */
function holds(shape: Region, box: Bounds): boolean | undefined {
  if (!intersection(shape, box)) return false;
  const { low, high } = box;
  if ((['x', 'y', 'z'] as const).some((axis) => shape.low[axis] > low[axis] || shape.high[axis] < high[axis]))
    return undefined;
  const isColumn = low.x === high.x && low.z === high.z;
  const isCut = !isColumn && shape.points?.some((a, i, all) => edgeTouches(a, all.at(i - 1) as Column, box));
  return isCut ? undefined : contains(shape, low.x, low.y, low.z);
}

/** At the middle one of the regions' sides. With none left, a polygon's edge runs through, and the box is halved. */
function split(box: Bounds, regions: readonly Shaped[]): Bounds[] {
  const { low, high } = box;
  const along = (axis: Axis): [Axis, number[]] => [
    axis,
    [...new Set(regions.flatMap(({ shape }) => cutsOf(shape, box, axis)))],
  ];
  const [x, z] = [along('x'), along('z')];
  const longer = high.x - low.x > high.z - low.z ? 'x' : 'z';
  const [axis, cuts] = [x[1].length > z[1].length ? x : z, along('y')].find(
    ([, some]) => some.length > 0,
  ) ?? [longer, [Math.ceil((low[longer] + high[longer]) / 2)]];
  const cut = cuts.sort((a, b) => a - b)[cuts.length >> 1] as number;
  return [
    { low, high: { ...high, [axis]: cut - 1 } },
    { low: { ...low, [axis]: cut }, high },
  ];
}

/** Each set of regions that some block is in, and in no other: the smaller sets first, and each in the file's order. */
export function cellsOf(regions: readonly Shaped[]): Shaped[][] {
  const numbers = new Map(regions.map((region, i) => [region, i]));
  const sorted = (some: readonly Shaped[]): number[] =>
    some.map((each) => numbers.get(each) as number).sort((a, b) => a - b);
  const found = new Map<string, number[]>();
  const maxCells = BASE_CELLS + CELLS_A_REGION * regions.length;
  let budget = BASE_BUDGET + BUDGET_A_REGION * regions.length;
  const search = (box: Bounds, around: readonly Shaped[], candidates: readonly Shaped[]): void => {
    const [inside, partial] = [[...around], [] as Shaped[]];
    for (const region of candidates) {
      budget -= 10 + around.length + (region.shape.points?.length ?? 0);
      if (budget < 0 || found.size > maxCells || inside.length > MAX_REGIONS_AT_A_BLOCK)
        throw new TooIntricate(region);
      const held = holds(region.shape, box);
      if (held !== false) (held ? inside : partial).push(region);
    }
    if (partial.length === 0) return void found.set(sorted(inside).join(), sorted(inside));
    // Following a lone edge any further can show nothing new.
    if (
      partial.length === 1 &&
      [inside, [...inside, ...partial]].every((cell) => found.has(sorted(cell).join()))
    )
      return;
    for (const half of split(box, partial)) search(half, inside, partial);
  };
  search(EVERYWHERE, [], regions);
  return [...found.values()]
    .sort((a, b) => a.length - b.length)
    .map((cell) => cell.map((i) => regions[i] as Shaped));
}

/** For each region, those that hold all of it, itself among them. */
export function enclosersOf(cells: readonly (readonly Shaped[])[]): Map<Shaped, readonly Shaped[]> {
  const enclosers = new Map<Shaped, readonly Shaped[]>();
  for (const cell of cells)
    for (const region of cell)
      enclosers.set(region, enclosers.get(region)?.filter((other) => cell.includes(other)) ?? cell);
  return enclosers;
}
