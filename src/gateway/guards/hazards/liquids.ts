import type { Vec3 } from 'vec3';
import {
  burns,
  hasTrait,
  isDam,
  isFlowing,
  type Liquid,
  liquidIn,
} from '../../../protocol/versions/block-materials';
import type { Block } from '../../../protocol/versions/catalog';
import { DOWN, SIDES } from '../placement';
import { KEY_COUNT, keyOf, type Terrain } from './terrain';

/** A source spreads sideways even over a drop, so it counts for more than any number of steps. */
const SOURCE = Infinity;

/** Whether a liquid gets into a cell. A pool is its own kind at rest, which takes it in and does not change. */
type Passage = 'open' | 'maybe' | 'shut' | 'pool';

function passageOf(block: Block | undefined, liquid: Liquid): Passage {
  if (!block) return 'maybe';
  // Lava burns its way through wood.
  if (isDam(block)) return liquid === 'lava' && burns(block) ? 'maybe' : 'shut';

  if (hasTrait(block, liquid)) return isFlowing(block) ? 'open' : 'pool';
  // A sign holds water up and a flower does not. Where water meets lava, either may turn to stone.
  return hasTrait(block, 'air') ? 'open' : 'maybe';
}

/** Gives the steps from a cell to the nearest drop, up to `limit`. Doubtful blocks count as ways, or as walls. */
function dropFinder(
  passageAt: (cell: Vec3) => Passage,
  doubtsPass: boolean,
): (cell: Vec3, limit: number) => number {
  const known = new Map<number, number>();
  const passes = (passage: Passage): boolean => passage === 'open' || (doubtsPass && passage === 'maybe');
  const search = (cell: Vec3, limit: number): number => {
    if (!passes(passageAt(cell))) return Infinity;
    const below = passageAt(cell.plus(DOWN));
    if (below === 'pool' || passes(below)) return 0;
    return limit === 0
      ? Infinity
      : 1 + Math.min(...SIDES.map((side) => stepsFrom(cell.plus(side), limit - 1)));
  };
  const stepsFrom = (cell: Vec3, limit: number): number => {
    const key = keyOf(cell) + limit * KEY_COUNT;
    if (!known.has(key)) known.set(key, search(cell, limit));
    return known.get(key) as number;
  };
  return stepsFrom;
}

/**
 * Every cell that a liquid can run into. `steps` is how far it can still go from the first, if that is no source.
 * It takes only the ways to the nearest drop. On the level where it starts all ways count, since the player has only
 * to put a block in that drop.
 */
export function* flow(
  terrain: Terrain,
  from: Vec3,
  { liquid, range, steps = SOURCE }: { liquid: Liquid; range: number; steps?: number },
  isInSight: (cell: Vec3) => boolean,
): Iterable<Vec3> {
  const passages = new Map<Block | undefined, Passage>();
  const passageAt = (cell: Vec3): Passage => {
    const block = terrain.at(cell);
    if (!passages.has(block)) passages.set(block, passageOf(block, liquid));
    return passages.get(block) as Passage;
  };
  const best = new Map([[keyOf(from), steps]]);
  const queue = [from];
  const enter = (cell: Vec3, left: number): void => {
    if (left <= (best.get(keyOf(cell)) ?? -1) || cell.y < terrain.minY || !isInSight(cell)) return;
    best.set(keyOf(cell), left);
    queue.push(cell);
  };
  const isSourceAt = (cell: Vec3): boolean => {
    const block = terrain.at(cell);
    return best.get(keyOf(cell)) === SOURCE || !block || (liquidIn(block) === liquid && !isFlowing(block));
  };
  const becomesSource = (cell: Vec3): boolean =>
    liquid === 'water' &&
    passageAt(cell.plus(DOWN)) !== 'open' &&
    SIDES.filter((side) => isSourceAt(cell.plus(side))).length > 1;

  const [surelyDrops, mayDrop] = [dropFinder(passageAt, false), dropFinder(passageAt, true)];
  // Water looks 4 blocks ahead for a drop, and slow lava 2.
  const sight = Math.ceil(range / 2);
  const after = (left: number): number => Math.min(left, range) - 1;

  for (const cell of queue) {
    yield cell;
    const left = best.get(keyOf(cell)) as number;
    const below = passageAt(cell.plus(DOWN));
    if (below === 'open' || below === 'maybe') enter(cell.plus(DOWN), range);
    const sides = SIDES.map((side) => cell.plus(side));
    // Cells that are wet already raise each other's level, whichever way the liquid came.
    for (const next of sides) {
      const other = best.get(keyOf(next));
      if (other === undefined) continue;
      enter(next, after(left));
      enter(cell, after(other));
    }
    if (left === 0 || (left !== SOURCE && (below === 'open' || below === 'pool'))) continue;
    const nearest = cell.y === from.y ? Infinity : Math.min(...sides.map((next) => surelyDrops(next, sight)));
    for (const next of sides) {
      const passage = passageAt(next);
      if (passage === 'pool') enter(cell, after(SOURCE));
      if (passage === 'shut' || passage === 'pool' || (nearest < Infinity && mayDrop(next, sight) > nearest))
        continue;
      enter(next, left === SOURCE && becomesSource(next) ? SOURCE : after(left));
    }
  }
}
