import { Vec3 } from 'vec3';
import type { Block, Thing } from './catalog';
import { isListed, materials } from './materials';
import { faceVector } from '../packets/vectors';

/** Where a click lands on a block. */
interface Hit {
  readonly face: Vec3;
  /** Above the bottom of the cell. */
  readonly height: number;
}

/** Vanilla's limit is 0.8124. */
const TOP_OF_BELL = 0.81;
const FALLING_LEVEL = 8;

export function hasTrait({ name }: Thing, ...traits: readonly string[]): boolean {
  return isListed('traits', name, ...traits);
}

export function isAir(block: Block): boolean {
  return hasTrait(block, 'air');
}

export function isFluid(block: Block): boolean {
  return (
    hasTrait(block, 'water', 'lava') ||
    block.name === 'powder_snow' ||
    block.properties.waterlogged === 'true'
  );
}

/** Water or lava that runs from somewhere else. No bucket takes it. */
export function isFlowing(block: Block): boolean {
  const { level, metadata } = block.properties;
  return hasTrait(block, 'water', 'lava') && (level ?? metadata ?? '0') !== '0';
}

export function isSource(block: Block): boolean {
  return hasTrait(block, 'water', 'lava') && !isFlowing(block);
}

export type Liquid = 'water' | 'lava';

/** The liquid in a block's cell. */
export function liquidIn(block: Block): Liquid | undefined {
  if (hasTrait(block, 'water', 'soaked') || block.properties.waterlogged === 'true') return 'water';
  return hasTrait(block, 'lava') ? 'lava' : undefined;
}

/** How many levels a liquid has lost on its way here. One that falls has lost none. */
export function levelsLost(block: Block): number {
  const level = isFlowing(block) ? Number(block.properties.level ?? block.properties.metadata) : 0;
  return level < FALLING_LEVEL ? level : 0;
}

/** Whether a block surely keeps a running liquid out of its cell. */
export function isDam(block: Block): boolean {
  return block.full || (block.solid && 'waterlogged' in block.properties) || hasTrait(block, 'dams');
}

export function burns(block: Block): boolean {
  // Before 1.13, grass is the ground.
  return hasTrait(block, 'burns') && !(block.name === 'grass' && block.full);
}

/** Whether a lighter lights the block itself, and starts no fire beside it. */
export function hasWick({ properties }: Block): boolean {
  const isUnlit = properties.lit === 'false' && properties.waterlogged === 'false';
  return isUnlit && ('candles' in properties || 'signal_fire' in properties);
}

/** The way that a piston points. */
export function facingOf({ properties: { facing, metadata } }: Block): Vec3 {
  return faceVector(facing ?? Number(metadata) & 7);
}

export function isBed(block: Thing): boolean {
  return hasTrait(block, 'beds');
}

export function setsSpawn(block: Block): boolean {
  return isBed(block) || block.name === 'respawn_anchor';
}

/** Whether the tables say that an item does something to a block. */
export function reactsTo(block: Block, item: Thing): boolean {
  return materials().reactions.some(({ items, blocks }) => items.has(item.name) && blocks.has(block.name));
}

function ringsBell({ properties: { attachment, facing = '' } }: Block, { face, height }: Hit): boolean {
  if (face.y !== 0 || !(height <= TOP_OF_BELL)) return false;
  return attachment === 'ceiling' || (faceVector(facing).dot(face) !== 0) === (attachment === 'floor');
}

/** Whether a plain click surely goes to the block, and never to the item in the hand. */
export function takesClick(block: Block, hit: Hit): boolean {
  if (block.name === 'lectern') return block.properties.has_book === 'true';
  return block.name === 'bell' ? ringsBell(block, hit) : hasTrait(block, 'takesClick');
}

export function isInert({ name }: Block): boolean {
  return isListed('blocks', name, 'inert');
}

/** Whether a click could go to the block. The item is null for an empty hand, and undefined if unknown. */
export function mayTakeClick(block: Block, item: Thing | null | undefined): boolean {
  if (isInert(block)) return false;
  if (item === undefined || (item && reactsTo(block, item))) return true;
  const { berries, age, candles, has_record: hasRecord, metadata } = block.properties;
  if (block.name === 'jukebox') return (hasRecord ?? String(metadata !== '0')) === 'true';
  if (block.name === 'sweet_berry_bush') return Number(age) > 1;
  if (candles) return item === null;
  return berries !== 'false' && !hasTrait(block, 'needsItem');
}

/** Whether more of a block, placed against it, can go in its own cell. Halfway up, a slab could go either way. */
export function pilesUp(block: Block, { face, height }: Hit): boolean {
  const { type, metadata } = block.properties;
  const isOldSlab = metadata !== undefined && hasTrait(block, 'oldSlabs');
  const half = isOldSlab ? (Number(metadata) >= 8 ? 'top' : 'bottom') : type;
  if (half === 'bottom') return face.y > 0 || (face.y === 0 && !(height < 0.5));
  if (half === 'top') return face.y < 0 || (face.y === 0 && !(height > 0.5));
  return hasTrait(block, 'piling');
}

/** Whether a chest placed beside a block makes one chest with it. */
export function joins(placed: Thing, block: Block): boolean {
  if ((block.properties.type ?? 'single') !== 'single') return false;
  if (hasTrait(placed, 'copperChests')) return hasTrait(block, 'copperChests');
  return block.name === placed.name && hasTrait(block, 'chests');
}

export function feedsHopper(block: Block): boolean {
  return isListed('blocks', block.name, 'containers') && !hasTrait(block, 'closedToHoppers');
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
  if (hasTrait(block, 'tall')) return [isSecondHalf ? at.minus(UP) : at.plus(UP)];
  if (isBed(block)) return [at.plus((SIDES[Number(metadata) & 3] as Vec3).scaled(isSecondHalf ? -1 : 1))];
  if (block.name === 'piston_head') return [at.minus(faceVector(Number(metadata) & 7))];
  if (block.name.endsWith('piston') && isSecondHalf) return [at.plus(faceVector(Number(metadata) & 7))];
  if (!joins(block, block)) return [];
  return SIDES.map((side) => at.plus(side)).filter((cell) => (blockAt(cell) ?? block).name === block.name);
}
