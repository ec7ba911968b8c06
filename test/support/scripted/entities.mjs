import { bare } from './game-data.mjs';

/** Before 1.14, what is not a mob is numbered on its own. */
const OBJECT_IDS = {
  ...{ boat: 1, item: 2, minecart: 10, tnt: 50, ender_crystal: 51, end_crystal: 51, arrow: 60 },
  ...{ snowball: 61, ender_pearl: 65, item_frame: 71, leash_knot: 77, armor_stand: 78 },
  ...{ fireball: 63, small_fireball: 64, wither_skull: 66, falling_block: 70 },
};
/** They have the plain minecart's number, and this as their data. */
const OLD_MINECARTS = { chest_minecart: 1, tnt_minecart: 3, hopper_minecart: 5 };
const NOT_LIVING = /boat$|minecart$|item_frame$/;

const OTHER_NAMES = { boat: 'oak_boat', oak_boat: 'boat', chest_boat: 'oak_chest_boat' };

/** The packet that spawns a type, and the type's number in it. */
export function spawnKind(game, typeName) {
  const { entitiesArray } = game.data;
  const asked = bare(typeName);
  if (asked === 'player' && !game.since('1.20.2')) return { packet: 'named_entity_spawn' };
  if (asked === 'painting' && !game.since('1.19')) return { packet: 'spawn_entity_painting' };
  if (OLD_MINECARTS[asked] && !game.since('1.14'))
    return { packet: 'spawn_entity', type: OBJECT_IDS.minecart, objectData: OLD_MINECARTS[asked] };
  const objectId = OBJECT_IDS[asked] ?? OBJECT_IDS[OTHER_NAMES[asked]];
  if (objectId && !game.since('1.14')) return { packet: 'spawn_entity', type: objectId };
  const entity = entitiesArray.find(({ name }) => name === asked || name === OTHER_NAMES[asked]);
  if (!entity) throw new Error(`Unknown entity type '${typeName}'`);
  const isObject = (objectId && asked !== 'armor_stand') || NOT_LIVING.test(asked);
  return { packet: isObject || game.since('1.19') ? 'spawn_entity' : 'spawn_entity_living', type: entity.id };
}

export function showEntity(viewer, { id, uuid, type: typeName, position, world }) {
  if (viewer.world !== world) return;
  const { packet, type, objectData = 0 } = spawnKind(viewer.game, typeName);
  viewer.send(packet, {
    ...{ entityId: id, objectUUID: uuid, entityUUID: uuid, playerUUID: uuid, type, ...position },
    ...{ yaw: 0, pitch: 0, headPitch: 0, objectData, velocity: { x: 0, y: 0, z: 0 }, metadata: [] },
    ...{ title: viewer.game.since('1.13') ? 0 : 'Kebab', location: position.floored(), direction: 0 },
  });
}

export function hideEntity(viewer, { id }) {
  const isSingle = viewer.game.since('1.17') && !viewer.game.since('1.17.1');
  viewer.send(isSingle ? 'destroy_entity' : 'entity_destroy', { entityId: id, entityIds: [id] });
}

export function announceMove(entity, backend = entity.backend) {
  const packet = backend.game.since('1.21.2') ? 'sync_entity_position' : 'entity_teleport';
  const fields = { entityId: entity.id, ...entity.position, dx: 0, dy: 0, dz: 0, yaw: 0, pitch: 0 };
  for (const viewer of backend.players.values())
    if (viewer !== entity && viewer.world === entity.world)
      viewer.send(packet, { ...fields, onGround: true });
}

export function listPlayer(viewer, { uuid, name, gameMode, key, chat }) {
  const profile = { name, properties: [] };
  const action = { add_player: true, initialize_chat: true, update_game_mode: true, update_listed: true };
  const entry = { uuid, ...profile, player: profile, gamemode: gameMode, ping: 0, listed: 1 };
  viewer.send('player_info', {
    action: viewer.game.since('1.19.3') ? action : 'add_player',
    data: [{ ...entry, crypto: key, chatSession: chat.announcement }],
  });
}

export function unlistPlayer(viewer, { uuid }) {
  if (viewer.game.since('1.19.3')) viewer.send('player_remove', { players: [uuid] });
  else viewer.send('player_info', { action: 'remove_player', data: [{ uuid }] });
}
