export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A point in a world. */
export interface Place extends Point {
  readonly world: string;
}

export const SHAPES = ['BOX', 'CYLINDER', 'ELLIPSOID', 'POLYGON'] as const;
export type Shape = (typeof SHAPES)[number];

/** Inclusive integer corners. */
export interface Bounds {
  readonly low: Point;
  readonly high: Point;
}

/** A column of blocks. */
export interface Column {
  readonly x: number;
  readonly z: number;
}

export interface Region extends Bounds {
  readonly shape: Shape;
  /** A polygon's corners, in order. No other shape has any. The bounds are the box around them. */
  readonly points?: readonly { x: number; z: number }[];
}

export const MAX_POLYGON_POINTS = 1000;
/** The edge of a Minecraft world. Within it, the products below are exact. */
export const WORLD_EDGE = 30_000_000;

export function boundsOf(a: Point, b: Point): Bounds {
  return {
    low: { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), z: Math.min(a.z, b.z) },
    high: { x: Math.max(a.x, b.x), y: Math.max(a.y, b.y), z: Math.max(a.z, b.z) },
  };
}

export function blockOf({ x, y, z }: Point): Point {
  return { x: Math.floor(x), y: Math.floor(y), z: Math.floor(z) };
}

export function formatPoint({ x, y, z }: Point): string {
  return `${x} ${y} ${z}`;
}

function squaredOffset(value: number, low: number, high: number): number {
  return high === low ? 0 : (((value - low) / (high - low)) * 2 - 1) ** 2;
}

/** Positive on one side of the line from `a` to `b`, negative on the other, and 0 on it. */
function sideOf(a: Column, b: Column, x: number, z: number): number {
  return (b.x - a.x) * (z - a.z) - (b.z - a.z) * (x - a.x);
}

/** Why these corners make no polygon, if they make none. */
export function polygonProblem(points: readonly Column[]): string | undefined {
  const [first] = points;
  if (!first || points.length < 3) return 'a polygon needs at least 3 points';
  if (points.length > MAX_POLYGON_POINTS) return `a polygon has at most ${MAX_POLYGON_POINTS} points`;
  const far = points.find(({ x, z }) => Math.max(Math.abs(x), Math.abs(z)) > WORLD_EDGE);
  if (far) return `the point ${far.x} ${far.z} is beyond the edge of the world`;
  const second = points.find(({ x, z }) => x !== first.x || z !== first.z) ?? first;
  return points.every(({ x, z }) => sideOf(first, second, x, z) === 0)
    ? 'the points are all on one line'
    : undefined;
}

export function polygonOf(points: readonly Column[], y1: number, y2: number): Region {
  const [xs, zs] = [points.map(({ x }) => x), points.map(({ z }) => z)];
  const low = { x: Math.min(...xs), y: y1, z: Math.min(...zs) };
  const high = { x: Math.max(...xs), y: y2, z: Math.max(...zs) };
  return { ...boundsOf(low, high), shape: 'POLYGON', points: points.map(({ x, z }) => ({ x, z })) };
}

/** A block on an edge is inside. Where edges cross, the even-odd rule holds. Both are as in WorldGuard. */
function polygonContains(points: readonly Column[], x: number, z: number): boolean {
  let isInside = false;
  let a = points[points.length - 1] as Column;
  for (const b of points) {
    const side = sideOf(a, b, x, z);
    if (side === 0 && (x - a.x) * (x - b.x) <= 0 && (z - a.z) * (z - b.z) <= 0) return true;
    if (a.z > z !== b.z > z && side > 0 === b.z > a.z) isInside = !isInside;
    a = b;
  }
  return isInside;
}

/** Takes block coordinates. */
export function contains({ low, high, shape, points }: Region, x: number, y: number, z: number): boolean {
  if (x < low.x || x > high.x || z < low.z || z > high.z || y < low.y || y > high.y) return false;
  if (shape === 'BOX') return true;
  if (shape === 'POLYGON') return polygonContains(points ?? [], x, z);
  const flat = squaredOffset(x, low.x, high.x) + squaredOffset(z, low.z, high.z);
  return (shape === 'CYLINDER' ? flat : flat + squaredOffset(y, low.y, high.y)) <= 1;
}

export function volume({ low, high }: Bounds): number {
  return (high.x - low.x + 1) * (high.y - low.y + 1) * (high.z - low.z + 1);
}

/** The blocks that two boxes share, if any. */
export function intersection(a: Bounds, b: Bounds): Bounds | undefined {
  if (a.low.x > b.high.x || b.low.x > a.high.x || a.low.z > b.high.z || b.low.z > a.high.z) return undefined;
  if (a.low.y > b.high.y || b.low.y > a.high.y) return undefined;
  return { low: boundsOf(a.low, b.low).high, high: boundsOf(a.high, b.high).low };
}

/** One block of a polygon in a small box, if there is any. A polygon's middle can be outside it. */
export function polygonBlockIn(region: Region, box: Bounds): Point | undefined {
  const shared = intersection(region, { low: blockOf(box.low), high: blockOf(box.high) });
  if (!shared) return undefined;
  const { low, high } = shared;
  for (let x = low.x; x <= high.x; x++) {
    for (let z = low.z; z <= high.z; z++) if (contains(region, x, low.y, z)) return { x, y: low.y, z };
  }
  return undefined;
}

/** Cuts a box down, around one of its blocks, until all of it is inside a region or all of it is outside. */
export function boxWithNoBorder(box: Bounds, block: Point, region: Region): Bounds {
  const shared = intersection(box, region);
  if (!shared) return box;
  const gapAlong = (axis: keyof Point): number =>
    Math.max(region.low[axis] - block[axis], block[axis] - region.high[axis]);
  const axis = (['x', 'y', 'z'] as const).reduce((a, b) => (gapAlong(b) > gapAlong(a) ? b : a));
  if (gapAlong(axis) <= 0) return region.shape === 'BOX' ? shared : { low: block, high: block };
  return block[axis] < region.low[axis]
    ? { low: box.low, high: { ...box.high, [axis]: region.low[axis] - 1 } }
    : { low: { ...box.low, [axis]: region.high[axis] + 1 }, high: box.high };
}
