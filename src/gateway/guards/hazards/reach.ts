import type { Vec3 } from 'vec3';
import { type Barrier, NOTHING, UNKNOWN } from '../../../permissions/zones/barriers';
import {
  ANY_DEPTH,
  blastExtent,
  type Effect,
  type Extent,
  type Hazard,
} from '../../../permissions/zones/hazard-table';
import type { Bounds } from '../../../permissions/zones/geometry';
import { leftBy, type ReachSurvey } from '../../../permissions/zones/reach-survey';
import { hasTrait, isAir } from '../../../protocol/versions/block-materials';
import { isFixture, isMob, isMonster } from '../../../protocol/versions/entity-materials';
import type { Entities } from '../../../protocol/view/entities';
import { DOWN } from '../placement';
import { blaze, offsetsIn } from './fire';
import { flow } from './liquids';
import { stroke } from './pistons';
import type { Terrain } from './terrain';

/** A hazard, and where an action sets it going. */
export interface Start {
  readonly hazard: Hazard;
  /** Of the block, item or entity. */
  readonly name: string;
  readonly at: Vec3;
  /** For a piston or a dispenser. */
  readonly facing?: Vec3;
  /** How far a liquid that is let out can still run. Without it, the liquid is a source. */
  readonly steps?: number;
}

/** What one action's hazards are judged against. */
export interface Scene {
  readonly survey: ReachSurvey;
  readonly terrain: Terrain;
  readonly entities: Pick<Entities, 'all' | 'positionOf'>;
}

/** Liquids and fire are followed this far sideways, and no farther. */
export const HORIZON = 48;
const IN_SIGHT: Extent = { across: HORIZON, up: HORIZON, down: ANY_DEPTH };
/** How far lit TNT falls before its fuse ends, and strays meanwhile. */
const FUSE = { drop: 80, drift: 0.5 };
/** A line of 13, and then as many blocks as can be dragged from its end. */
const PISTON_SPAN = 26;
const HURT_PER_POWER = 2;

function isInBox({ low, high }: Bounds, { x, y, z }: Vec3): boolean {
  return x >= low.x && x <= high.x && z >= low.z && z <= high.z && y >= low.y && y <= high.y;
}

/** Down to the first block that surely stops it. */
function* column(terrain: Terrain, from: Vec3, limit: number): Iterable<Vec3> {
  for (let cell = from; cell.y >= Math.max(terrain.minY, from.y - limit); cell = cell.plus(DOWN)) {
    yield cell;
    const below = terrain.at(cell.plus(DOWN));
    if (below?.solid && !hasTrait(below, 'replaceable', 'givesWay')) return;
  }
}

function* lineAhead(terrain: Terrain, { at, facing, hazard }: Start): Iterable<Vec3> {
  for (let step = 1; facing && step <= hazard.range; step++) {
    const cell = at.plus(facing.scaled(step));
    yield cell;
    if (terrain.at(cell)?.full) return;
  }
}

function* noting(cells: Iterable<Vec3>, notes: Vec3[]): Iterable<Vec3> {
  for (const cell of cells) {
    notes.push(cell);
    yield cell;
  }
}

/** The first barrier on a way, or the nearest in the extent if the way is too long to follow. */
function follow(
  { survey, terrain }: Scene,
  from: Vec3,
  { effect, leaves, extent }: { effect: Effect; leaves?: string; extent: Extent },
  cells: () => Iterable<Vec3>,
): Barrier | undefined {
  const worst = { effect, victim: UNKNOWN, leaves };
  const guarded = survey.guardedBoxes(from, extent, worst);
  if (guarded.length === 0) return undefined;
  for (const cell of cells()) {
    if (terrain.isSpent) break;
    if (!guarded.some((box) => isInBox(box, cell))) continue;
    const block = terrain.at(cell);
    const victim = !block ? UNKNOWN : isAir(block) ? NOTHING : block.path;
    const barrier = survey.barrierAt(from, cell, { effect, victim, leaves });
    if (barrier) return barrier;
  }
  return terrain.isSpent ? survey.nearest(from, extent, worst) : undefined;
}

/** A blast hurts farther than it breaks. Players and monsters are not what an area protects. */
function shockBarrier(
  { survey, entities }: Scene,
  from: Vec3,
  radius: number,
  drop: number,
): Barrier | undefined {
  const extent = { across: Math.ceil(radius), up: Math.ceil(radius), down: Math.ceil(radius) + drop };
  if (!survey.isGuarded(from, extent, { effect: 'shock', victim: UNKNOWN })) return undefined;
  for (const entity of entities.all()) {
    const { type } = entity;
    const at = entities.positionOf(entity);
    const centre = from.offset(0.5, 0, 0.5);
    centre.y = Math.max(from.y - drop, Math.min(from.y + 1, at.y));
    if (at.distanceTo(centre) > radius || (type && !isFixture(type) && (!isMob(type) || isMonster(type))))
      continue;
    const barrier = survey.barrierAt(from, at.floored(), { effect: 'shock', victim: type ?? NOTHING });
    if (barrier) return barrier;
  }
  return undefined;
}

/** No wall counts as cover: it can be taken away before the fuse is lit, or by the blast before this one. */
function blastBarrier(scene: Scene, { hazard, at }: Start): Barrier | undefined {
  const { survey, terrain } = scene;
  const radius = hazard.range * HURT_PER_POWER;
  const across = Math.max(Math.ceil(radius), hazard.reach.across) + 1;
  const widest = { across, up: across, down: across + (hazard.falls ? FUSE.drop : 0) };
  const effects = ['blast', 'shock'] as const;
  if (!effects.some((effect) => survey.isGuarded(at, widest, { effect, victim: UNKNOWN }))) return undefined;

  const drop = hazard.falls ? [...column(terrain, at, FUSE.drop)].length - 1 : 0;
  const extent = drop > 0 ? blastExtent(hazard.range, FUSE.drift, drop) : hazard.reach;
  const nearest = (victim: string): Barrier | undefined =>
    survey.nearest(at, extent, { effect: 'blast', victim });
  function* ball(): Iterable<Vec3> {
    for (const offset of offsetsIn(extent)) if (extent.covers?.(offset)) yield at.plus(offset);
  }
  // Blocks are read only where a rule singles some out.
  const barrier =
    nearest(UNKNOWN) && (nearest(NOTHING) ?? follow(scene, at, { effect: 'blast', extent }, ball));
  return barrier ?? shockBarrier(scene, at, radius, drop);
}

/** What keeps a player from setting a hazard going, if anything does. */
export function barrierTo(scene: Scene, start: Start): Barrier | undefined {
  const { terrain } = scene;
  const { hazard, at, name, facing, steps } = start;
  const { effect, range } = hazard;
  const along = (extent: Extent, cells: () => Iterable<Vec3>): Barrier | undefined =>
    follow(scene, at, { effect, leaves: leftBy(hazard, name), extent }, cells);
  const isInSight = ({ x, y, z }: Vec3): boolean =>
    Math.max(Math.abs(x - at.x), Math.abs(z - at.z), y - at.y) <= HORIZON;
  switch (effect) {
    case 'liquid': {
      const liquid = hazard.leaves === 'lava' ? 'lava' : 'water';
      const wet: Vec3[] = [];
      const run = (): Iterable<Vec3> => flow(terrain, at, { liquid, range, steps }, isInSight);
      const barrier = along({ ...IN_SIGHT, up: 0 }, () => noting(run(), wet));
      if (barrier || liquid === 'water') return barrier;
      return follow(scene, at, { effect: 'fire', leaves: 'minecraft.fire', extent: IN_SIGHT }, () =>
        blaze(terrain, { molten: wet.length > 0 ? wet : run() }, isInSight),
      );
    }
    case 'fire':
      return along(IN_SIGHT, () => blaze(terrain, { lit: [at] }, isInSight));
    case 'piston':
      return along({ across: PISTON_SPAN, up: PISTON_SPAN, down: PISTON_SPAN }, () =>
        stroke(terrain, at, facing as Vec3, name === 'sticky_piston'),
      );
    case 'fall':
      return along(hazard.reach, () => column(terrain, at, range));
    case 'dispense':
      return along(hazard.reach, () => lineAhead(terrain, start));
    default:
      return blastBarrier(scene, start);
  }
}
