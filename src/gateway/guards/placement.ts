import { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/packets/actions';
import { hasTrait, otherHalves, pilesUp } from '../../protocol/versions/block-materials';
import type { ClientView } from '../../protocol/view/client-view';
import type { ItemMaterial } from '../../protocol/versions/item-materials';
import { lookVector } from '../../protocol/packets/vectors';
import type { Requirement } from './requirements';

export const UP = new Vec3(0, 1, 0);
export const DOWN = new Vec3(0, -1, 0);
export const SIDES = [new Vec3(1, 0, 0), new Vec3(-1, 0, 0), new Vec3(0, 0, 1), new Vec3(0, 0, -1)];
export const FACES = [...SIDES, UP, DOWN];
const SCAFFOLDING_REACH = 7;

/** A block, and the rest of it if it is half of a door, a bed or a chest. */
export function wholeBlock(view: ClientView, family: Requirement['family'], at: Vec3): Requirement[] {
  const block = view.blocks.at(at);
  const halves = block ? otherHalves(at, block, view.blocks.at) : [];
  return [{ family, thing: block, at }, ...halves.map((half) => ({ family, thing: block, at: half }))];
}

/** The sides that a player may be facing. Near a diagonal, the server may see it either way. */
export function sidesAhead({ yaw }: ClientView): Vec3[] {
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

/** Every cell that a click could put something in. With no material, the item could be anything. */
export function targetCells(
  view: ClientView,
  click: ActionOf<'click-block'>,
  material: ItemMaterial | undefined,
): Vec3[] {
  const { at, face } = click;
  const clicked = view.blocks.at(at);
  const placed = material?.places?.name;
  if (placed === 'lead') return [at];
  if (placed === 'scaffolding' && clicked?.name === placed) return scaffoldingEnds(view, click);
  const mayTakeCell =
    !clicked ||
    !material ||
    // Rails take minecarts, and some servers let any plant give way.
    !clicked.solid ||
    hasTrait(clicked, 'replaceable') ||
    (clicked.name === placed && pilesUp(clicked, click)) ||
    (material.aimed === 'pours' && 'waterlogged' in clicked.properties);
  const cells = mayTakeCell ? [at, at.plus(face)] : [at.plus(face)];
  if (placed === 'end_crystal') cells.push(at.plus(UP));
  const more = [
    ...(!material || material.extends === 'up' ? [UP] : []),
    ...(!material || material.extends === 'ahead' ? sidesAhead(view) : []),
  ];
  return cells.flatMap((cell) => [cell, ...more.map((step) => cell.plus(step))]);
}
