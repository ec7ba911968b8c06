import { Vec3 } from 'vec3';
import { type Extent, FIRE_STEP } from '../../../permissions/zones/hazard-table';
import { burns, isAir } from '../../../protocol/versions/block-materials';
import type { Block } from '../../../protocol/versions/catalog';
import { FACES } from '../placement';
import { keyOf, type Terrain } from './terrain';

export function* offsetsIn({ across, up, down }: Extent): Iterable<Vec3> {
  for (let y = -down; y <= up; y++)
    for (let x = -across; x <= across; x++) for (let z = -across; z <= across; z++) yield new Vec3(x, y, z);
}

const LEAPS = [...offsetsIn(FIRE_STEP)];
/** Lava's sparks rise one or two blocks, and stray one sideways with each. */
const SPARKS = [...offsetsIn({ across: 2, up: 2, down: -1 })].filter(
  ({ x, y, z }) => Math.max(Math.abs(x), Math.abs(z)) <= y,
);

/** Every cell that fire can take or burn, from the flames at `lit` and the lava at `molten`. */
export function* blaze(
  terrain: Terrain,
  { lit = [], molten = [] }: { lit?: readonly Vec3[]; molten?: Iterable<Vec3> },
  isInSight: (cell: Vec3) => boolean,
): Iterable<Vec3> {
  const fuels = new Map<Block | undefined, boolean>();
  const isFuel = (cell: Vec3): boolean => {
    const block = terrain.at(cell);
    if (!fuels.has(block)) fuels.set(block, !block || burns(block));
    return fuels.get(block) as boolean;
  };
  const flames = [...lit];
  const [burning, tried] = [new Set(lit.map(keyOf)), new Set<number>()];
  const light = (cell: Vec3): void => {
    if (!burning.has(keyOf(cell)) && isInSight(cell)) flames.push(cell);
    burning.add(keyOf(cell));
  };
  const leap = (from: Vec3, offsets: readonly Vec3[]): void => {
    terrain.spend(offsets.length / 2);
    for (const offset of offsets) {
      const cell = from.plus(offset);
      if (tried.has(keyOf(cell))) continue;
      tried.add(keyOf(cell));
      const block = terrain.at(cell);
      if ((!block || isAir(block)) && FACES.some((face) => isFuel(cell.plus(face)))) light(cell);
    }
  };

  for (const cell of molten) {
    if (terrain.isSpent) return;
    leap(cell, SPARKS);
  }
  for (const cell of flames) {
    yield cell;
    // What burns away leaves a flame in its place.
    for (const face of FACES) if (isFuel(cell.plus(face))) light(cell.plus(face));
    leap(cell, LEAPS);
  }
}
