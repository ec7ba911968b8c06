import type { Vec3 } from 'vec3';
import {
  hasTrait,
  isDam,
  isFlowing,
  type Liquid,
  liquidIn,
} from '../../../protocol/versions/block-materials';
import type { Block } from '../../../protocol/versions/catalog';
import { DOWN, SIDES } from '../placement';
import { keyOf, type Terrain } from './terrain';

/** A source spreads sideways even over a drop, so it counts for more than any number of steps. */
const SOURCE = Infinity;

/** Whether a liquid gets into a cell. A pool is its own kind at rest, which takes it in and does not change. */
type Passage = 'open' | 'maybe' | 'shut' | 'pool';

function passageOf(block: Block | undefined, liquid: Liquid): Passage {
  if (!block) return 'maybe';
  if (isDam(block)) return 'shut';

  if (hasTrait(block, liquid)) return isFlowing(block) ? 'open' : 'pool';
  // A sign holds water up and a flower does not. Where water meets lava, either may turn to stone.
  return hasTrait(block, 'air') ? 'open' : 'maybe';
}

/**
 * Every cell that a liquid can run into. `steps` is how far it can still go from the first, if that is no source.
 * Vanilla prefers the way to the nearest drop. That is left out, since one block in the drop turns it the other ways.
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

  for (const cell of queue) {
    yield cell;
    const left = best.get(keyOf(cell)) as number;
    const below = passageAt(cell.plus(DOWN));
    if (below === 'open' || below === 'maybe') enter(cell.plus(DOWN), range);
    if (left === 0 || (left !== SOURCE && (below === 'open' || below === 'pool'))) continue;
    for (const side of SIDES) {
      const next = cell.plus(side);
      const passage = passageAt(next);
      if (passage === 'shut' || passage === 'pool') continue;
      enter(next, left === SOURCE && becomesSource(next) ? SOURCE : Math.min(left, range) - 1);
    }
  }
}
