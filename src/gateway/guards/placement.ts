import { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/packets/actions';
import {
  isBed,
  isReplaceable,
  mayTakeClick,
  otherHalves,
  takesClick,
  takesItem,
} from '../../protocol/versions/block-materials';
import { Catalog, type Thing } from '../../protocol/versions/catalog';
import type { ClientView } from '../../protocol/view/client-view';
import { materialOf, type ItemMaterial } from '../../protocol/versions/item-materials';
import { lookVector } from '../../protocol/packets/vectors';
import type { Requirement } from './requirements';

const UP = new Vec3(0, 1, 0);
const SIDES = [new Vec3(1, 0, 0), new Vec3(-1, 0, 0), new Vec3(0, 0, 1), new Vec3(0, 0, -1)];
const SCAFFOLDING_REACH = 7;

/** A block, and the rest of it if it is half of a door, a bed or a chest. */
export function wholeBlock(view: ClientView, family: Requirement['family'], at: Vec3): Requirement[] {
  const block = view.blocks.at(at);
  const halves = block ? otherHalves(at, block, view.blocks.at) : [];
  return [{ family, thing: block, at }, ...halves.map((half) => ({ family, thing: block, at: half }))];
}

/** The sides that a player may be facing. Near a diagonal, the server may see it either way. */
function sidesAhead({ yaw }: ClientView): Vec3[] {
  return SIDES.filter((side) => side.dot(lookVector(yaw, 0)) > 0.65);
}

/** Scaffolding clicked with scaffolding grows from its far end, upwards or outwards. */
function scaffoldingEnds(view: ClientView, { at, face }: ActionOf<'click-block'>): Vec3[] {
  return [UP, face, face.scaled(-1), ...sidesAhead(view)].map((direction) => {
    let end = at.plus(direction);
    const reach = direction.y === 0 ? SCAFFOLDING_REACH : view.blocks.shape.height;
    for (let step = 1; step < reach && view.blocks.at(end)?.name === 'scaffolding'; step++)
      end = end.plus(direction);
    return end;
  });
}

/** Every cell that a click could put something in. */
function targetCells(
  view: ClientView,
  click: ActionOf<'click-block'>,
  item: Thing | undefined,
  material: ItemMaterial,
): Vec3[] {
  const { at, face } = click;
  const clicked = view.blocks.at(at);
  const isSame = clicked?.name === material.places?.name;
  if (isSame && clicked?.name === 'scaffolding') return scaffoldingEnds(view, click);
  // Slabs, candles and snow pile up in their own cell. Rails take minecarts, and plants give way.
  const piles =
    (isSame && !clicked?.full) ||
    (material.aimed === 'pours' && 'waterlogged' in (clicked?.properties ?? {}));
  const mayTakeCell = !clicked || !item || !clicked.solid || isReplaceable(clicked) || piles;
  const cells = mayTakeCell ? [at, at.plus(face)] : [at.plus(face)];
  if (material.places?.name === 'end_crystal') cells.push(at.plus(UP));
  const more = !item
    ? [UP, ...sidesAhead(view)]
    : material.extends === 'up'
      ? [UP]
      : material.extends
        ? sidesAhead(view)
        : [];
  return cells.flatMap((cell) => [cell, ...more.map((step) => cell.plus(step))]);
}

/** A chest or a hopper put beside a container reaches into it. */
function containersReached(view: ClientView, placed: Thing, cells: readonly Vec3[]): Requirement[] {
  const steps = /chest$/.test(placed.name) ? SIDES : /^hopper/.test(placed.name) ? [UP] : [];
  return cells
    .flatMap((cell) => steps.map((step) => cell.plus(step)))
    .filter((cell) => {
      const neighbour = view.blocks.at(cell);
      return !neighbour || (steps === SIDES ? neighbour.name === placed.name : takesClick(neighbour));
    })
    .flatMap((cell) => wholeBlock(view, 'interact', cell));
}

/** One right click can be an interaction, a use or a placement. This gives all that it might be. */
export function clickRequirements(view: ClientView, click: ActionOf<'click-block'>): Requirement[] {
  const { at, face, hand } = click;
  const clicked = view.blocks.at(at);
  const item = view.inventory.held(hand);
  const reacts = !clicked || mayTakeClick(clicked);
  const interaction = wholeBlock(view, 'interact', at);
  if (!clicked || isBed(clicked)) interaction.push({ family: 'sleep', thing: clicked, at });
  if (clicked && item !== null && takesItem(clicked, item))
    interaction.push({ family: 'place', thing: clicked, at });
  // Sneaking, or the off hand, gets past a door to the item, so permission to open it is not enough.
  const goesToBlock = clicked && takesClick(clicked) && hand === 'main' && !view.sneaking;
  if (item === null || goesToBlock) return interaction.map((need) => ({ ...need, quiet: !reacts }));

  const material = item ? materialOf(Catalog.of(view.version), item) : { alters: true };
  const cells = !item || material.places ? targetCells(view, click, item, material) : [];
  const placements = cells.map((cell): Requirement => ({
    family: 'place',
    thing: material.places,
    at: cell,
  }));
  const changes: Requirement[] = material.alters
    ? [
        { family: 'place', thing: clicked, at },
        // Bone meal grows things on the block as well as in it.
        ...(/bone_meal|dye/.test(item?.name ?? '')
          ? [{ family: 'place', thing: clicked, at: at.plus(face) } as const]
          : []),
      ]
    : [];
  const isPlainPlacement = material.places && !material.alters && !reacts;
  const quiet = !reacts && !material.alters && !material.places;
  return [
    ...placements,
    ...(isPlainPlacement ? [] : interaction.map((need) => ({ ...need, quiet }))),
    ...changes,
    ...(material.places ? containersReached(view, material.places, cells) : []),
    ...(isPlainPlacement ? cells : [at]).map((cell): Requirement => ({
      family: 'use',
      thing: item,
      at: cell,
      quiet,
    })),
  ];
}
