import type { Point, Region } from './geometry';

type Edge = readonly [Point, Point];

const AXES = ['x', 'y', 'z'] as const;
/** How far from the viewer an outline is drawn, and how many marks it may take. */
const RANGE = 48;
const MAX_MARKS = 600;
const SPACING = 0.5;
const CIRCLE_EDGES = 64;

function closed(corners: readonly Point[]): Edge[] {
  return corners.map((corner, i) => [corner, corners[(i + 1) % corners.length] as Point]);
}

/** The ellipse through the middle of a region, in the plane of two axes. */
function ellipse({ low, high }: Region, first: keyof Point, second: keyof Point): Point[] {
  const at = (axis: keyof Point, share: number): number =>
    low[axis] + ((high[axis] + 1 - low[axis]) * (1 + share)) / 2;
  return Array.from({ length: CIRCLE_EDGES }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_EDGES;
    const middle = { x: at('x', 0), y: at('y', 0), z: at('z', 0) };
    return { ...middle, [first]: at(first, Math.cos(angle)), [second]: at(second, Math.sin(angle)) };
  });
}

function floorPlan(region: Region): Point[] {
  const { low, high, shape, points = [] } = region;
  if (shape === 'CYLINDER') return ellipse(region, 'x', 'z');
  if (shape === 'POLYGON') return points.map(({ x, z }) => ({ x: x + 0.5, y: low.y, z: z + 0.5 }));
  const [x, z] = [high.x + 1, high.z + 1];
  return [low, { ...low, x }, { ...low, x, z }, { ...low, z }];
}

function edgesOf(region: Region, viewer: Point): Edge[] {
  if (region.shape === 'ELLIPSOID')
    return [ellipse(region, 'x', 'z'), ellipse(region, 'x', 'y'), ellipse(region, 'z', 'y')].flatMap(closed);
  const plan = floorPlan(region);
  const [bottom, top] = [region.low.y, region.high.y + 1];
  // The top and bottom of a tall area are out of sight, so it gets a ring at the viewer's waist too.
  const waist = Math.floor(viewer.y) + 1;
  const rings = [bottom, top, ...(waist > bottom && waist < top ? [waist] : [])];
  const posts = plan.filter((_, i) => region.shape !== 'CYLINDER' || i % (CIRCLE_EDGES / 8) === 0);
  return [
    ...rings.flatMap((y) => closed(plan.map((corner) => ({ ...corner, y })))),
    ...posts.map((corner): Edge => [
      { ...corner, y: bottom },
      { ...corner, y: top },
    ]),
  ];
}

/** An edge can be millions of blocks long, so only its stretch near the viewer is walked. */
function marksAlong([from, to]: Edge, viewer: Point): Point[] {
  const length = Math.hypot(...AXES.map((axis) => to[axis] - from[axis])) || 1;
  const unit = (axis: keyof Point): number => (to[axis] - from[axis]) / length;
  const nearest = AXES.reduce((sum, axis) => sum + (viewer[axis] - from[axis]) * unit(axis), 0);
  const marks: Point[] = [];
  const start = Math.max(0, Math.floor(nearest - RANGE));
  for (let along = start; along <= Math.min(length, nearest + RANGE); along += SPACING)
    marks.push({
      x: from.x + unit('x') * along,
      y: from.y + unit('y') * along,
      z: from.z + unit('z') * along,
    });
  return marks;
}

/** Points on a region's edges, near enough for the viewer to see. A long outline is thinned out evenly. */
export function outlineMarks(region: Region, viewer: Point): Point[] {
  const marks = edgesOf(region, viewer)
    .flatMap((edge) => marksAlong(edge, viewer))
    .filter(({ x, y, z }) => Math.hypot(x - viewer.x, y - viewer.y, z - viewer.z) <= RANGE);
  const stride = Math.ceil(marks.length / MAX_MARKS);
  return marks.filter((_, i) => i % stride === 0);
}
