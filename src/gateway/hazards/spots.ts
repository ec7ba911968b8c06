import type { Bounds, Point, Region } from '../../permissions/zones/geometry';

type Axis = keyof Point;

export const AXES = ['x', 'y', 'z'] as const;
const MAX_SPOTS = 5_000;
/** A round or slanting border is followed in at most this many steps to each side. */
const MAX_STEPS = 12;

export function grown({ low, high }: Bounds, by: number): Bounds {
  return {
    low: { x: low.x - by, y: low.y - by, z: low.z - by },
    high: { x: high.x + by, y: high.y + by, z: high.z + by },
  };
}

/** The distance between the nearest blocks of two boxes. */
export function gapBetween(a: Bounds, b: Bounds): number {
  const x = Math.max(0, a.low.x - b.high.x, b.low.x - a.high.x);
  const y = Math.max(0, a.low.y - b.high.y, b.low.y - a.high.y);
  const z = Math.max(0, a.low.z - b.high.z, b.low.z - a.high.z);
  return Math.sqrt(x * x + y * y + z * z);
}

/** The values on one axis that are nearest to the span, one for each stretch between two borders. */
function stopsOn(axis: Axis, span: Bounds, reach: number, regions: readonly Region[]): number[] {
  const [first, last] = [span.low[axis], span.high[axis]];
  const stops = new Set([first]);
  // A border lies between `after` and the block before it.
  const cross = (after: number): void => {
    const stop = after > first ? after : after - 1;
    if (stop >= first - reach && stop <= last + reach) stops.add(stop);
  };
  for (const { low, high, shape } of regions) {
    cross(low[axis]);
    cross(high[axis] + 1);
    if (shape === 'BOX' || (axis === 'y' && shape !== 'ELLIPSOID')) continue;
    const [end, step] = [Math.min(high[axis], last + reach), Math.ceil(reach / MAX_STEPS) || 1];
    for (let after = Math.max(low[axis], first - reach) + 1; after <= end; after += step) cross(after);
  }
  return [...stops];
}

/**
 * The regions' borders cut the space around a span into parts. This gives the nearest block of each part, or
 * undefined if there are too many. The nearest block of each region would not do: another region may cover it.
 */
export function spotsWithin(span: Bounds, reach: number, regions: readonly Region[]): Point[] | undefined {
  const [xs = [], ys = [], zs = []] = AXES.map((axis) => stopsOn(axis, span, reach, regions));
  if (xs.length * ys.length * zs.length > MAX_SPOTS) return undefined;
  const spots: Point[] = [];
  for (const x of xs) for (const y of ys) for (const z of zs) spots.push({ x, y, z });
  return spots;
}

/** The block of a box that is nearest to a point. */
export function nearestIn({ low, high }: Bounds, { x, y, z }: Point): Point {
  return {
    x: Math.max(low.x, Math.min(high.x, x)),
    y: Math.max(low.y, Math.min(high.y, y)),
    z: Math.max(low.z, Math.min(high.z, z)),
  };
}
