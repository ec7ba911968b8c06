import { blockOf, type Bounds, boundsOf, intersection, type Point } from '../../permissions/zones/geometry';
import { AXES, grown } from './spots';

/** TNT that a blast has lit may have only 10 ticks, and a console takes one command a tick. */
const ENOUGH_BATCHES = 8;
/** A wider box could hold what no player sees, and so has not been judged. */
const MAX_SIDE = 128;
/** How far an entity may have drifted and fallen since the server last showed it. */
const [DRIFT, FALL] = [2, 12];

interface Placed {
  readonly position: Point;
}

function hullOf(batch: readonly Placed[]): Bounds {
  const first = blockOf((batch[0] as Placed).position);
  return batch.reduce<Bounds>(
    ({ low, high }, { position }) => ({
      low: boundsOf(low, blockOf(position)).low,
      high: boundsOf(high, blockOf(position)).high,
    }),
    { low: first, high: first },
  );
}

/** The box that one command has to clear. */
export function boxAround(batch: readonly Placed[]): Bounds {
  const { low, high } = grown(hullOf(batch), DRIFT);
  return { low: { ...low, y: low.y - FALL }, high };
}

function caughtBy(batch: readonly Placed[], others: readonly Placed[]): Placed[] {
  // A selector takes whatever touches its box.
  const touching = grown(boxAround(batch), 1);
  return others.filter(({ position }) => intersection(touching, { low: position, high: position }));
}

function isWide(batch: readonly Placed[]): boolean {
  const { low, high } = hullOf(batch);
  return Math.max(high.x - low.x, high.z - low.z) > MAX_SIDE;
}

function halves<T extends Placed>(batch: readonly T[], axes: readonly (keyof Point)[]): T[][] {
  const { low, high } = hullOf(batch);
  const axis = axes.reduce((a, b) => (high[b] - low[b] > high[a] - low[a] ? b : a));
  const middle = (low[axis] + high[axis] + 1) / 2;
  const before = batch.filter(({ position }) => position[axis] < middle);
  const after = batch.filter(({ position }) => position[axis] >= middle);
  return before.length > 0 && after.length > 0 ? [before, after] : [batch.slice(0, 1), batch.slice(1)];
}

/** Parts off the most that lie to one side of all the others, if any do. */
function peeled<T extends Placed>(batch: readonly T[], others: readonly Placed[]): T[][] | undefined {
  const { low, high } = grown(hullOf(others), DRIFT + 1);
  const sides = (['x', 'z'] as const).flatMap((axis) => [
    batch.filter(({ position }) => position[axis] < low[axis]),
    batch.filter(({ position }) => position[axis] >= high[axis] + 1),
  ]);
  const side = new Set(sides.reduce((a, b) => (b.length > a.length ? b : a)));
  const rest = batch.filter((one) => !side.has(one));
  return side.size > 0 && rest.length > 0 ? [[...side], rest] : undefined;
}

/**
 * Sorts entities of one type and world into batches, each for one command, the largest first. A few get a command
 * each. The boxes of a crowd leave out the `spared`, as far as that can be done in time.
 */
export function batchesOf<T extends Placed>(doomed: readonly T[], spared: readonly Placed[]): T[][] {
  if (doomed.length <= ENOUGH_BATCHES) return doomed.map((one) => [one]);
  const [open, done]: [T[][], T[][]] = [[[...doomed]], []];
  for (let batch = open.shift(); batch; batch = open.shift()) {
    const canSpare = batch.length > 1 && open.length + done.length + 1 < ENOUGH_BATCHES;
    const caught = canSpare ? caughtBy(batch, spared) : [];
    if (isWide(batch)) open.push(...halves(batch, ['x', 'z']));
    else if (caught.length > 0) open.push(...(peeled(batch, caught) ?? halves(batch, AXES)));
    else done.push(batch);
  }
  return done.sort((a, b) => b.length - a.length);
}
