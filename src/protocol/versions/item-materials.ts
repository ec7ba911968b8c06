import { hasTrait, isBed } from './block-materials';
import { type Block, type Catalog, type Thing, thing } from './catalog';
import { isListed, materials } from './materials';

/** What an item can do to the world when it is used. */
export interface ItemMaterial {
  /** The block, or the entity, that it leaves in the world. */
  readonly places?: Thing;
  /** The second cell that it takes. */
  readonly extends?: 'up' | 'ahead';
  /** It can change the clicked block itself: any block, or only some, as an axe strips only wood. */
  readonly alters?: 'any' | 'some';
  /** It makes things grow, on the block as well as in it. */
  readonly fertilizes?: boolean;
  /** It acts where the player aims, with no block named in the packet. */
  readonly aimed?: 'pours' | 'scoops' | 'floats';
  readonly teleports?: 'pearl' | 'chorus';
}

const TOOL: ItemMaterial = { alters: 'some' };
const FERTILIZER: ItemMaterial = { alters: 'any', fertilizes: true };

/** By class. The classes that are not here, nor tools, change no block. */
const MATERIALS: Readonly<Record<string, (item: Thing) => ItemMaterial>> = {
  fixtures: (item) => ({ places: item, extends: item.name === 'armor_stand' ? 'up' : undefined }),
  leads: (item) => ({ places: item }),
  boats: (item) => ({ places: item, aimed: 'floats' }),
  spawnEggs: (item) => ({ places: item, aimed: 'floats' }),
  emptyBuckets: () => ({ aimed: 'scoops' }),
  lavaBuckets: () => ({ places: thing('lava'), aimed: 'pours' }),
  waterBuckets: () => ({ places: thing('water'), aimed: 'pours' }),
  lighters: () => ({ places: thing('fire'), alters: 'any' }),
  fertilizers: () => FERTILIZER,
  debugSticks: () => ({ alters: 'any' }),
  pearls: () => ({ teleports: 'pearl' }),
  chorusFruits: () => ({ teleports: 'chorus' }),
};

function blockMaterial(block: Thing): ItemMaterial {
  return {
    places: block,
    extends: hasTrait(block, 'tall') ? 'up' : isBed(block) ? 'ahead' : undefined,
    aimed: hasTrait(block, 'floating') ? 'floats' : undefined,
  };
}

export function isItem({ name }: Thing, ...classes: readonly string[]): boolean {
  return isListed('items', name, ...classes);
}

/** Undefined for an item that is in no class, which has to be treated as unknown. */
export function materialOf(catalog: Catalog, item: Thing): ItemMaterial | undefined {
  const { name, path } = item;
  // Before 1.13, these two are kinds of dye.
  if (path === 'minecraft.dye.15') return FERTILIZER;
  if (path === 'minecraft.dye.3') return { places: thing('cocoa') };
  // The crop called wheat is not what the item called wheat places.
  if (catalog.hasBlock(name) && name !== 'wheat' && name !== 'air') return blockMaterial(item);
  const renamed = materials().placedBlocks[name];
  if (renamed) return catalog.hasBlock(renamed) ? blockMaterial(thing(renamed)) : undefined;
  if (isItem(item, 'axes', 'hoes', 'shovels', 'shears', 'brushes', 'wax', 'eyes', 'potions')) return TOOL;
  const group = Object.keys(materials().items).find((each) => isItem(item, each));
  return group === undefined ? undefined : (MATERIALS[group]?.(item) ?? {});
}

/** What a click with an item, or with one that we cannot identify, puts on a lectern or a sign. */
export function putsOn(block: Block, item: Thing | undefined): 'book' | 'ink' | undefined {
  if (block.name === 'lectern' && block.properties.has_book === 'false')
    return !item || isItem(item, 'books') ? 'book' : undefined;
  return hasTrait(block, 'signs') && (!item || isItem(item, 'inks', 'wax')) ? 'ink' : undefined;
}
