import { Vec3 } from 'vec3';
import { insist } from './violation.mjs';

const [START, FINISH, DROP_STACK, DROP_ONE, SWAP_HANDS] = [0, 2, 3, 4, 6];
const [SURVIVAL, CREATIVE] = [0, 1];
const FACES = [
  ...[new Vec3(0, -1, 0), new Vec3(0, 1, 0), new Vec3(0, 0, -1)],
  ...[new Vec3(0, 0, 1), new Vec3(-1, 0, 0), new Vec3(1, 0, 0)],
];
/** By quarter turns of yaw. */
const HEADINGS = [
  ['south', FACES[3]],
  ['west', FACES[4]],
  ['north', FACES[2]],
  ['east', FACES[5]],
];
const REPLACEABLE = /^(air|water|lava|fire|tallgrass|short_grass)$/;
const STATIONS = /_table$|^(loom|stonecutter)$/;
const [OLD_OPEN_BIT, OLD_SECOND_PART_BIT, OLD_POWERED_BIT] = [4, 8, 8];

const toVec3 = ({ x, y, z }) => new Vec3(x, y, z);
const blockAt = ({ backend, game, world }, at) => game.describe(backend.world(world).get(at));
const put = ({ backend, world }, at, name, properties) => backend.setBlock(at, name, properties, world);

/** The acknowledgement follows the changes, and ends the client's prediction. */
function sequenced(player, { sequence }, act) {
  if (!player.game.since('1.19')) return act();
  insist(sequence >= 0, `the block sequence number ${sequence} is negative`);
  act();
  player.send('acknowledge_player_digging', { sequenceId: sequence });
}

function resend(player, location) {
  player.send('block_change', { location, type: player.backend.world(player.world).get(location) });
}

function dig(player, { status, location }) {
  const { game, gameMode } = player;
  const at = toVec3(location);
  const { hardness, diggable } = game.data.blocksByName[blockAt(player, at).name];
  const isDone = status === START ? hardness === 0 : status === FINISH && player.digging?.equals(at);
  player.digging = status === START ? at : undefined;
  const breaks = gameMode === CREATIVE ? status === START : gameMode === SURVIVAL && diggable && isDone;
  if (breaks) put(player, at, 'air');
  if (game.since('1.14.4') && !game.since('1.19')) {
    const block = player.backend.world(player.world).get(at);
    player.send('acknowledge_player_digging', { location, block, status, successful: true });
  }
}

/** Works a lever, a door or a gate. A work station takes the click and shows nothing. False for any other block. */
function operate(player, at) {
  const { name, properties } = blockAt(player, at);
  const key = name === 'lever' ? 'powered' : /^(?!iron).*(door|fence_gate)$/.test(name) && 'open';
  if (!key) return STATIONS.test(name);
  const isDoor = name.endsWith('_door');
  if (!player.game.since('1.13')) {
    const cell = isDoor && properties.metadata & OLD_SECOND_PART_BIT ? at.offset(0, -1, 0) : at;
    const bit = key === 'open' ? OLD_OPEN_BIT : OLD_POWERED_BIT;
    put(player, cell, name, blockAt(player, cell).properties.metadata ^ bit);
    return true;
  }
  for (const cell of isDoor ? [at, at.offset(0, properties.half === 'upper' ? -1 : 1, 0)] : [at]) {
    const part = blockAt(player, cell);
    if (part.name === name)
      put(player, cell, name, { ...part.properties, [key]: properties[key] !== 'true' });
  }
  return true;
}

/** The cells that a block takes, each with its properties. */
function partsOf({ game, yaw }, { name, metadata }, at) {
  const turn = Math.round(yaw / 90) & 3;
  const [facing, ahead] = HEADINGS[turn];
  const isFlat = game.since('1.13');
  if (name.endsWith('_door')) {
    return [
      [at, isFlat ? { facing, half: 'lower' } : (turn + 1) & 3],
      [at.offset(0, 1, 0), isFlat ? { facing, half: 'upper' } : OLD_SECOND_PART_BIT],
    ];
  }
  if (!/(^|_)bed$/.test(name)) return [[at, isFlat ? {} : metadata]];
  return [
    [at, isFlat ? { facing, part: 'foot' } : turn],
    [at.plus(ahead), isFlat ? { facing, part: 'head' } : turn | OLD_SECOND_PART_BIT],
  ];
}

function place(player, at, hand) {
  const { inventory, game, gameMode } = player;
  const stack = inventory.slots[inventory.slotOf(hand)];
  if (!game.data.blocksByName[stack?.name] || gameMode > CREATIVE) return;
  const parts = partsOf(player, stack, at);
  if (!parts.every(([cell]) => REPLACEABLE.test(blockAt(player, cell).name))) return;
  for (const [cell, properties] of parts) put(player, cell, stack.name, properties);
  if (gameMode !== CREATIVE) inventory.take(inventory.slotOf(hand), 1);
}

function click(player, { location, direction, hand }) {
  const { inventory } = player;
  insist(FACES[direction], `a block has no face ${direction}`);
  const [at, beside] = [toVec3(location), toVec3(location).plus(FACES[direction])];
  const mayOperate = inventory.slotOf(hand) === inventory.slotOf(0) && !player.isSneaking;
  if (player.unconfirmedTeleports.length === 0 && !(mayOperate && operate(player, at)))
    place(player, REPLACEABLE.test(blockAt(player, at).name) ? at : beside, hand);
  resend(player, at);
  resend(player, beside);
}

export const BLOCK_HANDLERS = {
  block_dig(player, packet) {
    const { inventory } = player;
    if (packet.status <= FINISH) sequenced(player, packet, () => dig(player, packet));
    if (packet.status === DROP_STACK) inventory.take(inventory.slotOf(0), Infinity);
    if (packet.status === DROP_ONE) inventory.take(inventory.slotOf(0), 1);
    if (packet.status === SWAP_HANDS) inventory.swapHands();
  },
  block_place: (player, packet) => sequenced(player, packet, () => click(player, packet)),
  use_item: (player, packet) => sequenced(player, packet, () => undefined),
};
