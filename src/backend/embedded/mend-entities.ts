import {
  HOTBAR,
  itemToWire,
  type Loose,
  type Mend,
  type Player,
  type Server,
  since,
  UserError,
} from './squid';

/** Before 1.14, what is not a mob is numbered on its own. */
const OLD_ITEM_TYPE = 2;
const MOBS_WITHOUT_EGGS = /^(armor_stand|ender_dragon|giant|illusioner|wither|.*_golem)$/;
/** The inventory's slots for the off hand, feet, legs, chest and head, in the order of the protocol. */
const WORN_SLOTS = [45, 8, 7, 6, 5];

export function isLiving(entity: Loose): boolean {
  return entity.type !== 'object';
}

function isMobType({ registry }: Server, { name, category }: Loose): boolean {
  if (registry.itemsByName[`${name}_spawn_egg`] || MOBS_WITHOUT_EGGS.test(name)) return true;
  return /mobs$|NPCs/.test(category) && !name.endsWith('_fangs');
}

function itemMetadata(entity: Loose, server: Server): Loose[] {
  const key = since(server, '1.17') ? 8 : since(server, '1.14') ? 7 : 6;
  const type = since(server, '1.19.4')
    ? 'item_stack'
    : since(server, '1.19.3')
      ? 7
      : since(server, '1.13')
        ? 6
        : 5;
  const stack = { type: entity.itemId, count: entity.itemCount, metadata: entity.itemDamage };
  return [{ key, type, value: itemToWire(server, stack) }];
}

function showEquipment(viewer: Player, wearer: Player, server: Server): void {
  const equipments = [HOTBAR + wearer.heldItemSlot, ...WORN_SLOTS].map((index, slot) => ({
    slot,
    item: itemToWire(server, wearer.inventory.slots[index]),
  }));
  for (const fields of since(server, '1.16') ? [{ equipments }] : equipments)
    viewer._client.write('entity_equipment', { entityId: wearer.id, ...fields });
}

function show(viewer: Player, entity: Loose, server: Server): void {
  const isItem = entity.itemId !== undefined;
  const packet = { ...entity.getSpawnPacket(), metadata: [] };
  if (entity.type === 'player') packet.type = server.registry.entitiesByName.player?.id;
  if (isItem && !since(server, '1.14')) packet.type = OLD_ITEM_TYPE;
  viewer._client.write(entity.spawnPacketName, packet);
  if (isItem)
    viewer._client.write('entity_metadata', { entityId: entity.id, metadata: itemMetadata(entity, server) });
  if (entity.type === 'player') showEquipment(viewer, entity, server);
}

/** Refuses the entities that flying-squid would describe wrongly. */
function checkSpawns(server: Server): void {
  const { registry, spawnMob, spawnObject } = server;
  // flying-squid summons only what is filed as a mob, and says nothing of the rest.
  for (const type of since(server, '1.14') ? registry.entitiesArray : [])
    registry.mobs[type.id] = Object.assign(type, { type: 'mob' });
  server.spawnMob = (id: number, ...rest: unknown[]) => {
    const type = registry.mobs[id];
    if (!type || !isMobType(server, type))
      throw new UserError(`The embedded world cannot summon ${type?.name ?? 'that'}.`);
    return spawnMob(id, ...rest);
  };
  server.spawnObject = (id: number, world: Loose, position: Loose, options: Loose) => {
    // Some blocks have no item.
    if ('itemId' in options && !(options.itemId && registry.items[options.itemId])) return undefined;
    return spawnObject(id, world, position, options);
  };
}

/** What players are told about each other, about mobs, and about dropped items. */
export const entities: Mend = {
  server(server) {
    checkSpawns(server);
    // A client ignores a player who spawns before being in its list.
    const { getNearbyEntities } = server;
    server.getNearbyEntities = (area: Loose) =>
      getNearbyEntities(area).filter((entity: Loose) => entity.type !== 'player' || entity.isListed);
  },

  player(player, server) {
    // flying-squid sets this anew for each player, and sends the list to everyone but the one who joins.
    const sendList = server._sendPlayerList;
    server._sendPlayerList = (joining: Player) => {
      sendList({ _writeOthers: server._writeAll });
      joining.isListed = true;
    };
    player.spawnEntity = (entity: Loose) => show(player, entity, server);
    const { updateAndSpawn } = player;
    player.updateAndSpawn = () => player.isListed && updateAndSpawn();
    const showToOthers = (): void => {
      for (const viewer of player.isListed ? player.getNearbyPlayers() : [])
        showEquipment(viewer, player, server);
    };
    player._client.on('held_item_slot', showToOthers);
    player.inventory.on('updateSlot', (slot: number) => {
      if (slot === HOTBAR + player.heldItemSlot || WORN_SLOTS.includes(slot)) showToOthers();
    });
    // flying-squid's own updates use the slots of 1.8.
    const { _writeOthersNearby: writeNearby } = player;
    player._writeOthersNearby = (name: string, packet: Loose) =>
      name !== 'entity_equipment' && writeNearby(name, packet);
  },
};
