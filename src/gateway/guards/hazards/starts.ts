import type { Vec3 } from 'vec3';
import type { ActionOf, WorldAction } from '../../../protocol/packets/actions';
import { lookVector } from '../../../protocol/packets/vectors';
import {
  facingOf,
  hasTrait,
  hasWick,
  isFlowing,
  levelsLost,
  liquidIn,
} from '../../../protocol/versions/block-materials';
import { type Block, Catalog, type Thing } from '../../../protocol/versions/catalog';
import { isItem } from '../../../protocol/versions/item-materials';
import type { ClientView } from '../../../protocol/view/client-view';
import type { Entity } from '../../../protocol/view/entities';
import type { Player } from '../../player';
import { eyesOf } from '../aim';
import { DOWN, FACES, SIDES, sidesAhead, UP } from '../placement';
import type { Requirement } from '../requirements';
import { pistonsBehind } from './pistons';
import { type Attempt, isNearGuarded } from './refusal';
import { Terrain } from './terrain';

/** What an item that cannot be identified is taken for: a mod's, or any while the server has not confirmed the hand. */
const TAKEN_FOR = {
  unknown: ['tnt', 'water'],
  unconfirmed: ['tnt_minecart', 'water', 'lava', 'fire', 'sand'],
};
const WITHER_BODY_SIZE = 4;
/** Near a diagonal, the server may see the aim either way. */
const AIM_DOUBT = 0.05;
const LEVELS = 7;
const INLETS = [UP, ...SIDES];

const spoken = (thing: Thing | undefined): string => thing?.name.replaceAll('_', ' ') ?? 'that';

/** None, if the name is no hazard in this world, or not one that such an action sets going. */
function attempt(player: Player, name: string, at: Vec3, deed: string, family?: string): Attempt[] {
  const hazard = player.resolver.registry.hazards.of(name, player.view.likeWorld);
  return hazard && (!family || hazard.startedBy.includes(family)) ? [{ hazard, name, at, deed }] : [];
}

/** How far the liquid in a block can still run. */
function stepsLeft(block: Block | undefined, range: number): number {
  return Math.floor(((LEVELS - (block ? levelsLost(block) : 0)) * range) / LEVELS);
}

/** The ways that a piston or a dispenser may point: at the player who places it. */
function facings(view: ClientView, cell: Vec3): Vec3[] {
  const back = lookVector(view.yaw, view.pitch).scaled(-1);
  const most = Math.max(...FACES.map((face) => face.dot(back)));
  const byAim = FACES.filter((face) => face.dot(back) > most - AIM_DOUBT);
  if (!view.turnsPistonsByPosition) return byAim;
  const { x, z } = view.position.minus(cell.offset(0.5, 0, 0.5)).abs();
  const heights = Math.max(x, z) < 2 ? eyesOf(view).map(({ y }) => y - cell.y) : [];
  return [
    ...new Set([
      ...byAim,
      ...(heights.some((y) => y > 2) ? [UP] : []),
      ...(heights.some((y) => y < 0) ? [DOWN] : []),
    ]),
    ...sidesAhead(view).map((side) => side.scaled(-1)),
  ];
}

/** The pistons that reach farther once a cell holds another block. */
function pistonsFreed(player: Player, cell: Vec3, becomes: string, deed: string): Attempt[] {
  if (!isNearGuarded(player, cell)) return [];
  const prepare = (terrain: Terrain): void =>
    terrain.assume(cell, Catalog.of(player.view.version).plain(becomes));
  return pistonsBehind(new Terrain(player.view.blocks), cell).flatMap(({ at, block }) =>
    attempt(player, block.name, at, deed).map((start) => ({ ...start, facing: facingOf(block), prepare })),
  );
}

function startsOfPlacing(player: Player, { thing, at }: Requirement, all: readonly Requirement[]): Attempt[] {
  const deed = `place ${spoken(thing)}`;
  const guesses = TAKEN_FOR[player.view.inventory.isStale ? 'unconfirmed' : 'unknown'];
  if (!thing) return guesses.flatMap((name) => attempt(player, name, at, 'use that'));
  if (hasTrait(thing, 'sticky')) return pistonsFreed(player, at, thing.name, deed);
  const body = all.filter((need) => need.indirect && need.thing && hasTrait(need.thing, 'witherBodies'));
  if (hasTrait(thing, 'witherHeads') && body.length < WITHER_BODY_SIZE) return [];
  return attempt(player, thing.name, at, deed, 'place').flatMap((start) =>
    ['piston', 'dispense'].includes(start.hazard.effect)
      ? facings(player.view, at).map((facing) => ({ ...start, facing }))
      : start,
  );
}

/** What a block held back: the liquid in it, over it or beside it, what lay on it, or a piston. */
function startsOfBreaking(player: Player, { thing, at }: Requirement): Attempt[] {
  const deed = `break ${spoken(thing)}`;
  const { blocks, version } = player.view;
  const [block, above] = [blocks.at(at), blocks.at(at.plus(UP))];
  const inside = block && (hasTrait(block, 'melts') ? 'water' : liquidIn(block));
  const inflows: (Attempt & { steps: number; isFed: boolean })[] = [];
  for (const face of INLETS) {
    const other = blocks.at(at.plus(face));
    const liquid = other ? liquidIn(other) : 'water';
    const start = liquid && attempt(player, liquid, at, deed)[0];
    if (!start) continue;
    const { range } = start.hazard;
    const left = stepsLeft(other, range);
    inflows.push({ ...start, steps: face === UP ? range : left - 1, isFed: face !== UP && left === range });
  }
  // Between two sources, water becomes a third.
  const fills = inflows.filter(({ name, isFed }) => name === 'water' && isFed).length > 1;
  const prepare = (terrain: Terrain): void => terrain.assume(at, Catalog.of(version).plain('air'));
  return [
    ...(inside || fills ? attempt(player, inside ?? 'water', at, deed) : []),
    ...inflows.filter(({ steps }) => steps >= 0),
    ...attempt(player, above?.name ?? 'sand', at, deed).filter(({ hazard }) => hazard.effect === 'fall'),
    ...(block && hasTrait(block, 'immovable') ? pistonsFreed(player, at, 'air', deed) : []),
  ].map((start) => ({ ...start, prepare }));
}

/** A block under a fall, or in it, makes the liquid spread from there. */
function startsOfDamming(player: Player, { thing, at }: Requirement): Attempt[] {
  const above = player.view.blocks.at(at.plus(UP));
  const liquid = above && isFlowing(above) && liquidIn(above);
  if (
    !liquid ||
    !thing ||
    !Catalog.of(player.view.version).hasBlock(thing.name) ||
    hasTrait(thing, 'water', 'lava')
  )
    return [];
  const prepare = (terrain: Terrain): void =>
    terrain.assume(at, Catalog.of(player.view.version).plain('stone'));
  return attempt(player, liquid, at.plus(UP), `place ${spoken(thing)}`).map((start) => ({
    ...start,
    ...{ steps: stepsLeft(above, start.hazard.range), prepare },
  }));
}

function startsOfLighting(player: Player, { at, hand }: ActionOf<'click-block'>): Attempt[] {
  const [clicked, item] = [player.view.blocks.at(at), player.view.inventory.held(hand)];
  const mayLight = item === undefined || (item !== null && isItem(item, 'lighters'));
  return mayLight && (clicked?.name ?? 'tnt') === 'tnt' ? attempt(player, 'tnt', at, 'light tnt') : [];
}

function asQuietAs({ quiet }: Requirement, starts: Attempt[]): Attempt[] {
  return quiet ? starts.map((start) => ({ ...start, quiet })) : starts;
}

/** What an action sets going, read off the requirements that it has already met. */
export function startsOf(
  player: Player,
  action: WorldAction,
  requirements: readonly Requirement[],
): Attempt[] {
  if (action.kind === 'dig')
    return requirements.flatMap((need) => asQuietAs(need, startsOfBreaking(player, need)));
  const clicked = action.kind === 'click-block' ? player.view.blocks.at(action.at) : undefined;
  const seen = new Set<string>();
  const starts = requirements.flatMap((need) => {
    const { family, thing, at, indirect } = need;
    const isNew = (): boolean => seen.size < seen.add(`${family} ${at}`).size;
    let found: Attempt[] = [];
    if (family === 'interact' && thing && thing === clicked)
      found = attempt(player, thing.name, at, `use ${spoken(thing)}`, family);
    // A tool asks to place the block that it changes, and places nothing.
    else if (family === 'place' && !indirect && (!thing || thing !== clicked) && isNew())
      found =
        thing?.name === 'fire' && clicked && hasWick(clicked)
          ? []
          : [...startsOfPlacing(player, need, requirements), ...startsOfDamming(player, need)];
    return asQuietAs(need, found);
  });
  return action.kind === 'click-block' ? [...startsOfLighting(player, action), ...starts] : starts;
}

/** A crystal or a TNT minecart blows up when it is hit. */
export function startsOfHit(player: Player, entity: Entity | undefined): Attempt[] {
  if (!entity?.type) return [];
  const at = player.view.entities.positionOf(entity).floored();
  return attempt(player, entity.type, at, `hit ${entity.type.replaceAll('_', ' ')}`, 'damageto');
}

/** A lighter sets off a creeper. */
export function startsOfTouch(
  player: Player,
  entity: Entity | undefined,
  item: Thing | null | undefined,
): Attempt[] {
  if (entity?.type !== 'creeper' || item === null || (item && !isItem(item, 'lighters'))) return [];
  return attempt(player, entity.type, player.view.entities.positionOf(entity).floored(), 'light a creeper');
}
