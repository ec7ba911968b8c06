import type { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/packets/actions';
import { faceVector } from '../../protocol/packets/vectors';
import { feedsHopper, hasTrait, isAir, joins } from '../../protocol/versions/block-materials';
import type { Block, Thing } from '../../protocol/versions/catalog';
import { materials } from '../../protocol/versions/materials';
import type { ClientView } from '../../protocol/view/client-view';
import { DOWN, FACES, SIDES, UP, wholeBlock } from './placement';
import type { Requirement } from './requirements';

const MOSS_SPREAD = { across: 3, up: 5 };
/** Up to three shelves work as one. */
const SHELF_STEPS = [-2, -1, 1, 2];

function around(reach: number): number[] {
  return Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
}

/** A chest joins the one beside it. A hopper empties what is above it, and fills what it points at. */
function containersReached(view: ClientView, placed: Thing, cell: Vec3, face: Vec3): Requirement[] {
  const reach = (steps: readonly Vec3[], isReached: (block: Block) => boolean): Requirement[] =>
    steps
      .map((step) => cell.plus(step))
      .filter((at) => {
        const neighbour = view.blocks.at(at);
        return !neighbour || isReached(neighbour);
      })
      .flatMap((at) => wholeBlock(view, 'interact', at));
  if (placed.name === 'hopper') return reach([UP, face.y === 0 ? face.scaled(-1) : DOWN], feedsHopper);
  if (placed.name === 'hopper_minecart') return reach([UP], feedsHopper);
  return hasTrait(placed, 'chests', 'copperChests') ? reach(SIDES, (block) => joins(placed, block)) : [];
}

/** The water that a sponge soaks up, or the body that a head makes a golem of. */
function blocksConsumed(view: ClientView, placed: Thing, cell: Vec3): Requirement[] {
  const found = new Map<string, Requirement>();
  for (const { items, blocks, steps = 0 } of materials().consumes) {
    let edge = items.has(placed.name) ? [cell] : [];
    for (let step = 0; step < steps && edge.length > 0; step++) {
      const next = edge.flatMap((from) => FACES.map((side) => from.plus(side)));
      edge = next.filter((at) => {
        const block = view.blocks.at(at);
        // From 1.13, snow is the name of a layer, which makes no golem.
        if (!block || !blocks.has(block.name) || 'layers' in block.properties || found.has(String(at)))
          return false;
        found.set(String(at), { family: 'break', thing: block, at, indirect: true });
        return true;
      });
    }
  }
  return [...found.values()];
}

/** What placing something does to the blocks around it. */
export function reachOfPlacement(
  view: ClientView,
  { face }: ActionOf<'click-block'>,
  placed: Thing,
  cells: readonly Vec3[],
): Requirement[] {
  return cells.flatMap((cell) => [
    ...containersReached(view, placed, cell, face),
    ...blocksConsumed(view, placed, cell),
  ]);
}

/** Bone meal on moss turns the open ground around it into moss. */
export function reachOfFertilizer({ blocks }: ClientView, centre: Vec3, clicked: Block): Requirement[] {
  if (!hasTrait(clicked, 'moss')) return [];
  const across = around(MOSS_SPREAD.across);
  return across
    .flatMap((x) => across.flatMap((z) => around(MOSS_SPREAD.up).map((y) => centre.offset(x, y, z))))
    .filter((at) => {
      const [ground, above] = [blocks.at(at), blocks.at(at.plus(UP))];
      return (!ground || ground.full) && (!above || isAir(above));
    })
    .map((at) => ({ family: 'place', thing: clicked, at, indirect: true }));
}

/** A click on a powered shelf also swaps the items of the powered shelves in its row. */
export function reachOfShelf({ blocks }: ClientView, centre: Vec3, clicked: Block): Requirement[] {
  if (!hasTrait(clicked, 'shelves')) return [];
  const { facing = '' } = clicked.properties;
  const along = faceVector(facing).cross(UP);
  return SHELF_STEPS.flatMap((steps): Requirement[] => {
    const at = centre.plus(along.scaled(steps));
    const other = blocks.at(at);
    const mayJoin = !other || (hasTrait(other, 'shelves') && other.properties.powered === 'true');
    return mayJoin ? [{ family: 'interact', thing: other, at, indirect: true }] : [];
  });
}
