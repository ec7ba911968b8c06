import { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/packets/actions';
import { isAir, isFlowing, isFluid, isSource } from '../../protocol/versions/block-materials';
import type { Thing } from '../../protocol/versions/catalog';
import type { ClientView } from '../../protocol/view/client-view';
import type { ItemMaterial } from '../../protocol/versions/item-materials';
import { lookVector } from '../../protocol/packets/vectors';
import type { Requirement } from './requirements';

const REACH = 5;
/** Vanilla's reach in survival, less a little. */
const SURE_REACH = 4.4;
/** The part of a source's cell that is surely wet: it stands 8/9 high, and the server rounds its angles. */
const WET = { low: new Vec3(0.01, 0.01, 0.01), high: new Vec3(0.99, 0.87, 0.99) };
const AXES = ['x', 'y', 'z'] as const;
const UP = new Vec3(0, 1, 0);
const [STANDING, SNEAKING, OLD_SNEAKING, LYING] = [1.62, 1.27, 1.54, 0.4];

export function aimOf(
  view: ClientView,
  { yaw = view.yaw, pitch = view.pitch }: Partial<ActionOf<'use-item'>> = {},
): Vec3 {
  return lookVector(yaw, pitch);
}

/** Where the eyes may be. No packet says that a player swims or crawls, so their surroundings have to. */
export function eyesOf({ position, sneaking, blocks }: ClientView): Vec3[] {
  const head = blocks.at(position.floored().plus(UP));
  const feet = blocks.at(position.floored());
  const mayLie = !head || head.solid || !feet || isFluid(feet);
  const heights = [
    STANDING,
    ...(sneaking || mayLie ? [SNEAKING, OLD_SNEAKING] : []),
    ...(mayLie ? [LYING] : []),
  ];
  return heights.map((height) => position.offset(0, height, 0));
}

/** Every cell that a line passes through, in order. */
export function* cellsAlong(from: Vec3, direction: Vec3, length: number): Iterable<Vec3> {
  const cell = from.floored();
  const next = AXES.map((axis) =>
    direction[axis] === 0
      ? Infinity
      : (cell[axis] + Number(direction[axis] > 0) - from[axis]) / direction[axis],
  );
  for (let travelled = 0; travelled <= length;) {
    yield cell.clone();
    travelled = Math.min(...next);
    const index = next.indexOf(travelled);
    const axis = AXES[index] as (typeof AXES)[number];
    cell[axis] += Math.sign(direction[axis]);
    next[index] = travelled + Math.abs(1 / direction[axis]);
  }
}

/** Whether an aim surely ends in the fluid of a cell, and does not skim over it. */
function dipsInto(cell: Vec3, from: Vec3, direction: Vec3): boolean {
  const spans = AXES.map((axis) =>
    [WET.low, WET.high].map((corner) => (cell[axis] + corner[axis] - from[axis]) / direction[axis]),
  );
  const enters = Math.max(0, ...spans.map((span) => Math.min(...span)));
  return enters < Math.min(SURE_REACH, ...spans.map((span) => Math.max(...span)));
}

/** What a bucket or a boat may act on. A ray can hit or miss a block that is not a whole cube, so both count. */
export function aimRequirements(
  view: ClientView,
  action: ActionOf<'use-item'>,
  item: Thing | undefined,
  material: ItemMaterial | undefined,
): Requirement[] {
  const requirements: Requirement[] = [];
  const need = (family: Requirement['family'], thing: Thing | undefined, ...cells: Vec3[]): void => {
    for (const at of cells) requirements.push({ family, thing, at }, { family: 'use', thing: item, at });
  };
  const aim = aimOf(view, action);
  const stopsAtFluid = material && material.aimed !== 'pours';
  for (const eyes of eyesOf(view)) {
    let before = eyes.floored();
    for (const cell of cellsAlong(eyes, aim, REACH)) {
      const block = view.blocks.at(cell);
      const isLiquid = !block || isFluid(block);
      if ((!material || material.aimed === 'scoops') && isLiquid && !(block && isFlowing(block)))
        need('break', block, cell);
      // Water fills a block that can hold it, and otherwise the cell in front.
      if ((!material || material.aimed === 'pours') && (!block || !isAir(block)))
        need(
          'place',
          material?.places,
          before,
          ...(block?.full && !isLiquid && !('waterlogged' in block.properties) ? [] : [cell]),
        );
      if ((!material || material.aimed === 'floats') && (!block || !isAir(block)))
        need('place', material?.places, before, ...(isLiquid ? [cell, cell.plus(UP)] : []));
      if (block?.full) break;
      if (
        stopsAtFluid &&
        block &&
        isSource(block) &&
        !view.blocks.isDoubted(cell) &&
        dipsInto(cell, eyes, aim)
      )
        break;
      before = cell;
    }
  }
  return requirements;
}
