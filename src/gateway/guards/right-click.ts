import type { Vec3 } from 'vec3';
import type { ActionOf } from '../../protocol/packets/actions';
import { hasTrait, isBed, mayTakeClick, reactsTo, takesClick } from '../../protocol/versions/block-materials';
import { type Block, Catalog, type Thing } from '../../protocol/versions/catalog';
import { isItem, type ItemMaterial, materialOf, putsOn } from '../../protocol/versions/item-materials';
import { isListed } from '../../protocol/versions/materials';
import type { ClientView } from '../../protocol/view/client-view';
import { reachOfFertilizer, reachOfPlacement, reachOfShelf } from './neighbours';
import { targetCells, UP, wholeBlock } from './placement';
import type { Requirement } from './requirements';

type Click = ActionOf<'click-block'>;

/** The item in the hand. Either part is undefined if it is not known. */
interface Held {
  readonly item: Thing | undefined;
  readonly material: ItemMaterial | undefined;
}

function quietIf(quiet: boolean, requirements: readonly Requirement[]): Requirement[] {
  return requirements.map((need) => ({ ...need, quiet }));
}

/** What the click needs if it goes to the block. */
function blockRequirements(view: ClientView, { at }: Click, item: Thing | null | undefined): Requirement[] {
  const clicked = view.blocks.at(at);
  const requirements = wholeBlock(view, 'interact', at);
  if (!clicked || isBed(clicked)) requirements.push({ family: 'sleep', thing: clicked, at });
  if (!clicked) return requirements;
  const put = item !== null && putsOn(clicked, item);
  if (put) requirements.push({ family: put === 'book' ? 'borrow' : 'write', thing: clicked, at });
  return [...requirements, ...reachOfShelf(view, at, clicked)];
}

/** Whether a food can be planted in a cell. Glow berries hang from above. */
function canPlant({ blocks }: ClientView, food: Thing, at: Vec3): boolean {
  const [block, above, below] = [blocks.at(at), blocks.at(at.plus(UP)), blocks.at(at.minus(UP))];
  if (!block || !above || !below) return true;
  return (
    hasTrait(block, 'replaceable') && (food.name === 'glow_berries' ? above.full : reactsTo(below, food))
  );
}

/** Whether a vanilla server would place the item. The others are judged all the same. */
function isLikelyPlaced(view: ClientView, clicked: Block, cells: readonly Vec3[], held: Held): boolean {
  const { item, material } = held;
  if (!item || !material?.places) return true;
  if (hasTrait(clicked, 'signs') && !view.sneaking) return false;
  if (hasTrait(material.places, 'edible')) return cells.some((cell) => canPlant(view, item, cell));
  if (isItem(item, 'leads')) return reactsTo(clicked, item);
  // A bucket or a boat acts with the packet that follows, which gets the message.
  return !material.aimed || isItem(item, 'spawnEggs');
}

/** What a tool does to the clicked block itself. */
function changeRequirements(view: ClientView, { at, face }: Click, { item, material }: Held): Requirement[] {
  const clicked = view.blocks.at(at);
  const change: Requirement = { family: 'place', thing: clicked, at };
  if (!item || !material) return [change];
  if (material.fertilizes)
    return [
      change,
      { ...change, at: at.plus(face) },
      ...(clicked ? reachOfFertilizer(view, at, clicked) : []),
    ];
  if (!clicked || material.alters === 'any') return material.alters ? [change] : [];
  if (isItem(item, 'spawnEggs')) return reactsTo(clicked, item) ? [change] : [];
  // No tool changes a sign, a lectern or a bell, and the wax on a sign is writing.
  if (!material.alters || isListed('blocks', clicked.name, 'open')) return [];
  return quietIf(!reactsTo(clicked, item) || (isItem(item, 'axes') && view.prefersShieldToAxe), [change]);
}

/**
 * All that a right click on a block might need. A server offers it to the block, unless the player sneaks, and
 * then to the item. What most likely does not happen is judged too, but quietly: the client goes on to eat or
 * to raise a shield with a packet of its own.
 */
export function clickRequirements(view: ClientView, click: Click): Requirement[] {
  const { at, hand } = click;
  const clicked = view.blocks.at(at);
  const item = view.inventory.held(hand);
  const reacts = !clicked || mayTakeClick(clicked, item);
  const interaction = blockRequirements(view, click, item);
  // Sneaking, or the off hand, gets past a door to the item, so permission to open it is not enough.
  const goesToBlock = clicked && takesClick(clicked, click) && hand === 'main' && !view.sneaking;
  if (item === null || goesToBlock) return quietIf(!reacts, interaction);

  const material = item && materialOf(Catalog.of(view.version), item);
  const placed = material?.places;
  const cells = !material || placed ? targetCells(view, click, material) : [];
  const isLikely = cells.length > 0 && (!clicked || isLikelyPlaced(view, clicked, cells, { item, material }));
  const changes = changeRequirements(view, click, { item, material });
  const isPlainPlacement = placed && changes.length === 0 && !reacts;
  const isIdle = !isLikely && changes.every(({ quiet }) => quiet);
  const requirements: Requirement[] = [
    ...quietIf(!isLikely, [
      ...cells.map((cell): Requirement => ({ family: 'place', thing: placed, at: cell })),
      ...(placed ? reachOfPlacement(view, click, placed, cells) : []),
    ]),
    ...(isPlainPlacement ? [] : quietIf(isIdle && !reacts, interaction)),
    ...changes,
    ...quietIf(
      isIdle && !reacts,
      (isPlainPlacement ? cells : [at]).map((cell) => ({ family: 'use', thing: item, at: cell })),
    ),
  ];
  // The first that fails decides whether the player is told.
  return requirements.toSorted((a, b) => Number(a.quiet ?? false) - Number(b.quiet ?? false));
}
