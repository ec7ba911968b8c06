import { Vec3 } from 'vec3';
import type { Block, Thing } from './catalog';
import { faceVector } from '../packets/vectors';

function anyOf(patterns: string): RegExp {
  return new RegExp(`^(?:${patterns.trim().split(/\s+/).join('|')})$`);
}

/** A plain click on one of these always goes to the block, and never to the item in the hand. */
const TAKES_CLICK = anyOf(`
  (?!iron_)(.*_)?(trap)?door (.*_)?fence_gate .*_button lever (.*_)?chest barrel (.*_)?shulker_box
  (lit_|blast_)?furnace smoker crafting_table enchanting_table cartography_table smithing_table (.*_)?anvil
  grindstone stonecutter loom brewing_stand beacon hopper dispenser dropper crafter (.*_)?bed`);

/** A click on one of these can go to the block, depending on its state and on what is held. */
const MAY_TAKE_CLICK = anyOf(`
  .*door .*(repeater|comparator) daylight_detector.* note_?block jukebox lectern bell .*cauldron composter .*cake
  flower_pot potted_.* decorated_pot .*sign chiseled_bookshelf .*_shelf respawn_anchor dragon_egg .*campfire
  .*candle bee_nest beehive sweet_berry_bush cave_vines.* .*redstone_ore redstone_wire .*command_block
  structure_block jigsaw test_.*block light tnt pumpkin .*spawner vault end_portal_frame .*_fence fence
  fletching_table .*copper_golem_statue moving_piston suspicious_.*`);

/** A block placed against one of these takes its cell, not the next one. */
const REPLACEABLE = anyOf(`
  (.*_)?air (flowing_)?(water|lava) (soul_)?fire snow(_layer)? tallgrass double_plant deadbush vine structure_void`);

export function isAir({ name }: Block): boolean {
  return /^(.*_)?air$/.test(name);
}

export function isFluid({ name, properties }: Block): boolean {
  return (
    /^((flowing_)?(water|lava)|bubble_column|powder_snow)$/.test(name) || properties.waterlogged === 'true'
  );
}

export function isBed({ name }: Block): boolean {
  return /^(.*_)?bed$/.test(name);
}

export function setsSpawn(block: Block): boolean {
  return isBed(block) || block.name === 'respawn_anchor';
}

export function takesClick({ name }: Block): boolean {
  return TAKES_CLICK.test(name);
}

export function mayTakeClick(block: Block): boolean {
  return takesClick(block) || MAY_TAKE_CLICK.test(block.name);
}

/** Whether a click with an item, or with one that we cannot identify, changes what the block shows or holds. */
export function takesItem({ name, properties }: Block, item: Thing | undefined): boolean {
  if (name === 'lectern')
    return properties.has_book === 'false' && /^(writ(able|ten)_book)?$/.test(item?.name ?? '');
  return name.endsWith('sign') && /^(.*_dye|.*ink_sac|honeycomb)?$/.test(item?.name ?? '');
}

export function isReplaceable({ name }: Block): boolean {
  return REPLACEABLE.test(name);
}

const UP = new Vec3(0, 1, 0);
const SIDES = ['south', 'west', 'north', 'east'].map(faceVector);

/** Where the rest of a two-block thing is. Before 1.13 a chest does not say, so `blockAt` is asked. */
export function otherHalves(at: Vec3, block: Block, blockAt: (at: Vec3) => Block | undefined): Vec3[] {
  const { half, part, facing, type, extended, metadata } = block.properties;
  if (half === 'upper' || half === 'lower') return [half === 'upper' ? at.minus(UP) : at.plus(UP)];
  if (facing) {
    const ahead = faceVector(facing);
    if (part === 'foot' || extended === 'true') return [at.plus(ahead)];
    if (part === 'head' || block.name === 'piston_head') return [at.minus(ahead)];
    if (type === 'left' || type === 'right')
      return [at.plus(ahead.cross(UP).scaled(type === 'left' ? 1 : -1))];
  }
  if (metadata === undefined) return [];
  const isSecondHalf = Number(metadata) >= 8;
  if (/_door$|^double_plant$/.test(block.name)) return [isSecondHalf ? at.minus(UP) : at.plus(UP)];
  if (isBed(block)) return [at.plus((SIDES[Number(metadata) & 3] as Vec3).scaled(isSecondHalf ? -1 : 1))];
  if (block.name === 'piston_head') return [at.minus(faceVector(Number(metadata) & 7))];
  if (block.name.endsWith('piston') && isSecondHalf) return [at.plus(faceVector(Number(metadata) & 7))];
  if (!/^(trapped_)?chest$/.test(block.name)) return [];
  return SIDES.map((side) => at.plus(side)).filter((cell) => (blockAt(cell) ?? block).name === block.name);
}
