import nbt from 'prismarine-nbt';
import { enterWorld } from './entity-checks.mjs';
import { insist } from './fault.mjs';
import { checkIdentifier } from './game-ids.mjs';
import { Registries } from './registries.mjs';

const VANILLA_HEIGHTS = { overworld: 384, overworld_caves: 384 };
const WAIT_EVENT = 'level_chunks_load_start';

function worldShape({ ids, registries }, { dimension, worldType }) {
  if (!ids.since('1.16')) {
    insist([-1, 0, 1].includes(dimension), `there is no dimension ${dimension}`);
    return { height: 256, hasSkyLight: dimension === 0 };
  }
  if (typeof dimension === 'object') return { height: nbt.simplify(dimension).height ?? 256 };
  const { name, value } = registries.entry('dimension_type', worldType ?? dimension);
  // An entry with no value is one from the client's own data pack.
  return { height: value?.height ?? VANILLA_HEIGHTS[name] ?? 256 };
}

function changeWorld(client, packet) {
  const { ids } = client;
  const fields = packet.worldState ?? packet;
  const name = fields.name ?? fields.worldName ?? fields.dimension;
  if (ids.since('1.16')) checkIdentifier(name);
  // Within one world, a client keeps its entities and the centre of its view.
  if (name !== client.world?.name) {
    enterWorld(client);
    Object.assign(client.view, { x: 0, z: 0 });
  }
  const awaits = ids.since('1.20.3') ? WAIT_EVENT : ids.since('1.19.3') ? 'spawn_position' : undefined;
  client.world = { name, awaits, ...worldShape(client, fields) };
}

function arrived({ world }, signal) {
  if (world.awaits === signal) world.awaits = undefined;
}

function checkSound({ ids }, { sound, soundName, soundId, soundEvent, soundCategory }) {
  const name = soundName ?? sound?.data?.soundName ?? soundEvent?.resource;
  if (name !== undefined) ids.checkSoundName(name);
  else ids.checkSoundId(sound?.soundId ?? soundId - Number(ids.since('1.19.3')));
  insist(
    typeof soundCategory === 'string' || soundCategory < 10,
    `there is no sound category ${soundCategory}`,
  );
}

const checkItems = ({ ids }, { item, items = [], carriedItem, contents }) =>
  [item, ...items, carriedItem, contents].forEach((slot) => ids.checkItem(slot));

export const WORLD_CHECKS = {
  registry_data: ({ registries }, packet) => registries.read(packet),
  tags: ({ registries }, packet) => registries.checkTags(packet),
  start_configuration(client) {
    client.registries = new Registries(client.ids);
    client.listed.clear();
  },

  login(client, packet) {
    if (packet.dimensionCodec) client.registries.readCodec(packet.dimensionCodec);
    Object.assign(client, { entityId: packet.entityId, world: undefined });
    client.view.distance = packet.viewDistance;
    changeWorld(client, packet);
    client.registries.checkComplete();
  },
  respawn: changeWorld,
  spawn_position: (client) => arrived(client, 'spawn_position'),
  game_state_change(client, { reason }) {
    insist(typeof reason === 'string', `there is no game event ${reason}`);
    arrived(client, reason);
  },
  update_view_position: ({ view }, { chunkX: x, chunkZ: z }) => Object.assign(view, { x, z }),
  update_view_distance: ({ view }, { viewDistance }) => (view.distance = viewDistance),

  block_change: ({ ids }, { type }) => ids.checkState(type),
  multi_block_change({ ids }, { records }) {
    for (const record of records) ids.checkState(record.blockId ?? Math.floor(Number(record) / 4096));
  },
  block_action: ({ ids }, { blockId }) => ids.entry('block', blockId),
  acknowledge_player_digging: ({ ids }, { block }) => block === undefined || ids.checkState(block),

  sound_effect: checkSound,
  named_sound_effect: checkSound,
  entity_sound_effect: checkSound,
  world_particles({ ids }, { particle, particleId }) {
    if (typeof particle?.type !== 'string') ids.entry('particle', particle?.type ?? particleId);
  },

  set_slot: checkItems,
  window_items: checkItems,
  set_cursor_item: checkItems,
  set_player_inventory: checkItems,
  custom_payload: ({ ids }, { channel }) => ids.since('1.13') && checkIdentifier(channel),
};
