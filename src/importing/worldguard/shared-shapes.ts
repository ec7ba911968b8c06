import {
  type Bounds,
  type Column,
  contains,
  intersection,
  MAX_POLYGON_POINTS,
  polygonOf,
  polygonProblem,
  type Region,
} from '../../permissions/zones/geometry';

const MAX_ROWS = 20_000;
const MAX_PIECES = 16;

/** Blocks side by side along x. */
interface Run {
  readonly z: number;
  readonly from: number;
  to: number;
}

/** Along a row, a block can differ from the one before it only beside an edge. */
function runsIn(polygons: readonly Region[], { low, high }: Bounds, z: number): Run[] {
  const crossings = polygons.flatMap(({ points = [] }) =>
    points.flatMap((a, i) => {
      const b = points.at(i - 1) as Column;
      if ((a.z - z) * (b.z - z) > 0) return [];
      return a.z === b.z ? [a.x, b.x] : Math.floor(a.x + ((z - a.z) * (b.x - a.x)) / (b.z - a.z));
    }),
  );
  const near = crossings.flatMap((x) => [x, x + 1]).filter((x) => x > low.x && x <= high.x);
  const starts = [...new Set([low.x, ...near])].sort((a, b) => a - b);
  const runs: Run[] = [];
  for (const [i, from] of starts.entries()) {
    if (!polygons.every((polygon) => contains(polygon, from, low.y, z))) continue;
    const [to, last] = [(starts[i + 1] ?? high.x + 1) - 1, runs.at(-1)];
    if (last?.to === from - 1) last.to = to;
    else runs.push({ z, from, to });
  }
  return runs;
}

/** Without the points that lie on a straight line between their neighbours. */
function corners(side: readonly Column[]): Column[] {
  return side.filter(({ x }, i) => (side[i - 1]?.x ?? NaN) + (side[i + 1]?.x ?? NaN) !== 2 * x);
}

/** A polygon through the ends of runs in adjoining rows holds just their blocks. */
function shapesOf(runs: readonly Run[], { low, high }: Bounds): Region[] {
  const [first, last] = [runs[0] as Run, runs.at(-1) as Run];
  if (runs.every(({ from, to }) => from === first.from && to === first.to))
    return [
      { shape: 'BOX', low: { ...low, x: first.from, z: first.z }, high: { ...high, x: last.to, z: last.z } },
    ];
  const points = [
    ...corners(runs.map(({ from, z }) => ({ x: from, z }))),
    ...corners(runs.map(({ to, z }) => ({ x: to, z }))).reverse(),
  ];
  if (points.length <= MAX_POLYGON_POINTS && !polygonProblem(points))
    return [polygonOf(points, low.y, high.y)];
  const half = runs.length >> 1;
  return [...shapesOf(runs.slice(0, half), { low, high }), ...shapesOf(runs.slice(half), { low, high })];
}

/** Exactly the blocks that some overlapping shapes share, in pieces that areas can have. None if that takes too many. */
export function sharedShapes(shapes: readonly Region[]): Region[] {
  const box = shapes.reduce<Bounds>(
    (sofar, shape) => intersection(sofar, shape) as Bounds,
    shapes[0] as Region,
  );
  const polygons = shapes.filter(({ points }) => points);
  if (polygons.length === 0) return [{ shape: 'BOX', low: box.low, high: box.high }];
  if (box.high.z - box.low.z >= MAX_ROWS) return [];
  const stacks: Run[][] = [];
  let open: Run[][] = [];
  for (let z = box.low.z; z <= box.high.z; z++) {
    open = runsIn(polygons, box, z).map((run, i) => {
      const stack = open[i] ?? [];
      if (stack.push(run) === 1) stacks.push(stack);
      return stack;
    });
  }
  const pieces = stacks.flatMap((runs) => shapesOf(runs, box));
  return pieces.length > MAX_PIECES ? [] : pieces;
}
