import { insist } from './fault.mjs';

const PLAYER = { name: 'player', type: 'player' };
const [SWING, HURT, SWING_OFF_HAND] = [0, 1, 3];
const EQUIPMENT_SLOTS = 6;

/** The serializers of the fields that every entity has, and of a dropped item's stack. */
function sharedFields(ids, { name }) {
  return [
    ...['byte', 'int', ids.since('1.13') ? 'optional_component' : 'string', 'boolean', 'boolean', 'boolean'],
    ...(ids.since('1.14') ? ['pose'] : []),
    ...(ids.since('1.17') ? ['int'] : []),
    ...(name === 'item' ? ['item_stack'] : []),
  ];
}

/** minecraft-data names serializers from 1.19.4. Undefined for one that does not exist. */
function serializerName(ids, type) {
  if (ids.since('1.19.4')) return typeof type === 'string' ? type : undefined;
  const names = [
    ...['byte', 'int', ...(ids.since('1.19.3') ? ['long'] : []), 'float', 'string', 'component'],
    ...(ids.since('1.13') ? ['optional_component'] : []),
    ...['item_stack', 'boolean', 'rotations', 'block_pos', 'optional_block_pos', 'direction'],
    ...['optional_uuid', 'optional_block_state', 'compound_tag'],
    ...(ids.since('1.13') ? ['particle'] : []),
    ...(ids.since('1.14') ? ['villager_data', 'optional_unsigned_int', 'pose'] : []),
    ...(ids.since('1.19') ? ['cat_variant', 'frog_variant', 'optional_global_pos', 'painting_variant'] : []),
  ];
  return names[type];
}

function checkMetadata({ ids }, entityType, metadata = []) {
  for (const { key, type, value } of metadata) {
    const serializer = serializerName(ids, type);
    insist(serializer, `there is no metadata serializer ${type}`);
    if (serializer === 'item_stack') ids.checkItem(value);
    if (!entityType) continue;
    const { name } = entityType;
    const shared = sharedFields(ids, entityType);
    // minecraft-data lists each type's fields from 1.19.4, without their serializers.
    const count = name === 'item' ? shared.length : ids.data.entitiesByName[name]?.metadataKeys?.length;
    insist(key < (count ?? Infinity), `${name} has no metadata field ${key}`);
    insist(
      (shared[key] ?? serializer) === serializer,
      `field ${key} of ${name} is ${shared[key]}, not ${serializer}`,
    );
  }
}

function spawn(client, { entityId, objectUUID, entityUUID, playerUUID, metadata }, type) {
  const isListed = client.listed.has(objectUUID ?? entityUUID ?? playerUUID);
  if (type.name === 'player') insist(isListed, 'a player spawns who is not in the player list');
  else insist(!isListed, `a player spawns as ${type.name}`);
  client.entities.set(entityId, type);
  checkMetadata(client, type, metadata);
}

/** A client ignores a packet for an entity that it does not have. */
function insistLiving({ entities, ids }, entityId) {
  const type = entities.get(entityId);
  insist(!type || ids.isLiving(type), `${type?.name} is not a living entity`);
}

function checkEffect(client, { entityId, effectId }) {
  client.ids.entry('effect', effectId);
  insistLiving(client, entityId);
}

export function enterWorld(client) {
  client.entities = new Map([[client.entityId, PLAYER]]);
}

export const ENTITY_CHECKS = {
  player_info({ listed }, { action, data }) {
    for (const { uuid } of data) {
      if (action === 'add_player' || action.add_player) listed.add(uuid);
      if (action === 'remove_player') listed.delete(uuid);
    }
  },
  player_remove: ({ listed }, { players }) => players.forEach((uuid) => listed.delete(uuid)),

  named_entity_spawn: (client, packet) => spawn(client, packet, PLAYER),
  spawn_entity_living(client, packet) {
    const type = client.ids.entityType(packet.type, false);
    insist(client.ids.isLiving(type) && type.name !== 'player', `${type.name} spawns as a mob`);
    spawn(client, packet, type);
  },
  spawn_entity(client, packet) {
    const { ids } = client;
    const type = ids.entityType(packet.type, true);
    const isMob = ids.since('1.14') && ids.isLiving(type) && type.name !== 'armor_stand';
    insist(
      ids.since(type.name === 'player' ? '1.20.2' : '1.19') || !isMob,
      `${type.name} spawns as an object`,
    );
    spawn(client, packet, type);
  },
  entity_destroy: ({ entities }, { entityIds }) => entityIds.forEach((id) => entities.delete(id)),
  destroy_entity: ({ entities }, { entityId }) => entities.delete(entityId),

  entity_metadata: (client, { entityId, metadata }) =>
    checkMetadata(client, client.entities.get(entityId), metadata),
  animation(client, { entityId, animation }) {
    insist(
      animation <= 5 && !(animation === HURT && client.ids.since('1.19.4')),
      `there is no animation ${animation}`,
    );
    if ([SWING, SWING_OFF_HAND].includes(animation)) insistLiving(client, entityId);
  },
  entity_equipment(client, packet) {
    const { ids } = client;
    const slots = EQUIPMENT_SLOTS + Number(ids.since('1.20.5')) + Number(ids.since('1.21.5'));
    insistLiving(client, packet.entityId);
    for (const { slot, item } of packet.equipments ?? [packet]) {
      insist(slot >= 0 && slot < slots, `there is no equipment slot ${slot}`);
      ids.checkItem(item);
    }
  },
  collect: (client, { collectorEntityId }) => insistLiving(client, collectorEntityId),
  entity_update_attributes: (client, { entityId }) => insistLiving(client, entityId),
  entity_effect: checkEffect,
  remove_entity_effect: checkEffect,
  damage_event: ({ registries }, { sourceTypeId }) => registries.entry('damage_type', sourceTypeId),
};
