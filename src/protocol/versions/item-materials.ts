import { type Catalog, type Thing, thing } from './catalog';

/** What an item can do to the world when it is used. */
export interface ItemMaterial {
  /** The block, or the entity, that it leaves in the world. */
  readonly places?: Thing;
  /** The second cell that it takes. */
  readonly extends?: 'up' | 'ahead';
  /** It can change the clicked block itself: strip it, till it, light it, fill it, make it grow. */
  readonly alters?: boolean;
  /** It acts where the player aims, with no block named in the packet. */
  readonly aimed?: 'pours' | 'scoops' | 'floats';
  readonly teleports?: 'pearl' | 'chorus';
}

/** Items that are not named after their block. Where versions differ, the first name that exists is used. */
const BLOCKS_OF_ITEMS: Readonly<Record<string, string>> = {
  redstone: 'redstone_wire',
  string: 'tripwire',
  wheat_seeds: 'wheat',
  beetroot_seeds: 'beetroots',
  pumpkin_seeds: 'pumpkin_stem',
  melon_seeds: 'melon_stem',
  torchflower_seeds: 'torchflower_crop',
  pitcher_pod: 'pitcher_crop',
  carrot: 'carrots',
  potato: 'potatoes',
  cocoa_beans: 'cocoa',
  sweet_berries: 'sweet_berry_bush',
  glow_berries: 'cave_vines',
  powder_snow_bucket: 'powder_snow',
  sign: 'sign standing_sign',
  banner: 'standing_banner',
  repeater: 'repeater unpowered_repeater',
  comparator: 'comparator unpowered_comparator',
};

const ENTITY_ITEMS =
  /^(armor_stand|(glow_)?item_frame|painting|end_crystal|(.*_)?minecart|(.*_)?spawn_egg|lead)$/;
const ALTERING_ITEMS = /_(axe|hoe|shovel)$|^(bone_meal|shears|honeycomb|brush|debug_stick|ender_eye|potion)$/;
const TALL_BLOCKS =
  /_door$|^(double_plant|sunflower|lilac|rose_bush|peony|tall_grass|large_fern|small_dripleaf|pitcher_plant)$/;
const FLOATING_BLOCKS = /^(lily_pad|waterlily|frogspawn)$/;

function blockMaterial(catalog: Catalog, item: Thing): ItemMaterial {
  const renamed = Object.hasOwn(BLOCKS_OF_ITEMS, item.name) ? BLOCKS_OF_ITEMS[item.name] : undefined;
  const name = (renamed ?? item.name).split(' ').find((candidate) => catalog.hasBlock(candidate));
  // The crop called wheat is not what the item called wheat places.
  if (!name || item.name === 'wheat' || name === 'air') return {};
  return {
    places: name === item.name ? item : thing(name),
    extends: TALL_BLOCKS.test(name) ? 'up' : /^(.*_)?bed$/.test(name) ? 'ahead' : undefined,
    aimed: FLOATING_BLOCKS.test(name) ? 'floats' : undefined,
  };
}

export function materialOf(catalog: Catalog, item: Thing): ItemMaterial {
  const { name, path } = item;
  if (name === 'bucket') return { aimed: 'scoops' };
  if (/^(?!milk|powder_snow).*_bucket$/.test(name))
    return { places: thing(name === 'lava_bucket' ? 'lava' : 'water'), aimed: 'pours' };
  if (name === 'flint_and_steel' || name === 'fire_charge') return { places: thing('fire'), alters: true };
  if (/^(.*_)?(boat|raft)$/.test(name)) return { places: item, aimed: 'floats' };
  if (ENTITY_ITEMS.test(name)) {
    const isEgg = name.endsWith('spawn_egg');
    return {
      places: item,
      aimed: isEgg ? 'floats' : undefined,
      extends: name === 'armor_stand' ? 'up' : undefined,
    };
  }
  if (ALTERING_ITEMS.test(name) || path === 'minecraft.dye.15') return { alters: true };
  if (path === 'minecraft.dye.3') return { places: thing('cocoa') };
  if (name === 'ender_pearl') return { teleports: 'pearl' };
  if (name === 'chorus_fruit') return { teleports: 'chorus' };
  return blockMaterial(catalog, item);
}
