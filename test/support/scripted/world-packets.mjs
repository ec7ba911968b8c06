import { GAME_MODES } from './game-data.mjs';
import { VIEW_DISTANCE } from './movement.mjs';

export const WORLD_NUMBERS = { 'minecraft:overworld': 0, 'minecraft:the_nether': -1, 'minecraft:the_end': 1 };

function dimensionOf(game, world) {
  if (!game.since('1.16')) return WORLD_NUMBERS[world];
  if (!game.since('1.16.2')) return world;
  const { id, tag } = game.registered('minecraft:dimension_type', world);
  return game.since('1.20.5') ? id : game.since('1.19') ? world : tag;
}

/** With the fields of every version. */
export function respawnPacket({ game, world, gameMode }) {
  const shared = {
    ...{ dimension: dimensionOf(game, world), hashedSeed: 0n, previousGamemode: 0 },
    ...{ isDebug: false, isFlat: true, portalCooldown: 0, seaLevel: 63 },
  };
  return {
    ...shared,
    ...{ worldName: world, gamemode: gameMode, difficulty: 1, levelType: 'flat', copyMetadata: 0 },
    worldState: { ...shared, name: world, gamemode: GAME_MODES[gameMode] },
  };
}

export function loginPacket(player) {
  const { id, game, world, gameMode } = player;
  return {
    ...respawnPacket(player),
    ...{ entityId: id, gameMode, previousGameMode: 0, isHardcore: false, maxPlayers: 20 },
    ...{ worldNames: Object.keys(WORLD_NUMBERS), worldType: world, dimensionCodec: game.codec },
    ...{ viewDistance: VIEW_DISTANCE, simulationDistance: VIEW_DISTANCE, reducedDebugInfo: false },
    ...{ enableRespawnScreen: true, doLimitedCrafting: false, enforcesSecureChat: false },
  };
}
