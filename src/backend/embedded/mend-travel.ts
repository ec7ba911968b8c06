import { Vec3 } from 'vec3';
import type { Destination } from '../backend';
import { type Loose, type Mend, type Player, type Server, since, takeOver, UserError } from './squid';

const SPAWN_COLUMN = new Vec3(8.5, 100, 8.5);
const WORLD_BORDER = 30_000_000;
const FULL_HEALTH = 20;
const START_WAITING_FOR_CHUNKS = 13;

async function groundAtSpawn(world: Loose): Promise<Vec3> {
  let at = SPAWN_COLUMN;
  while ((await world.getBlockType(at)) !== 0) at = at.offset(0, 1, 0);
  while (at.y > 1 && (await world.getBlockType(at.offset(0, -1, 0))) === 0) at = at.offset(0, -1, 0);
  return at;
}

/** A client starts afresh after a respawn packet, and stays on the loading screen until it hears some of this. */
function restate(player: Player, server: Server): void {
  player.sendSpawnPosition();
  if (since(server, '1.20.3'))
    player._client.write('game_state_change', { reason: START_WAITING_FOR_CHUNKS, gameMode: 0 });
  player._client.write('held_item_slot', { slot: player.heldItemSlot });
  player.sendAbilities();
  player.sendXp();
}

export async function teleport(player: Player, server: Server, to: Destination): Promise<void> {
  const world = new Map([
    ['minecraft:overworld', server.overworld],
    ['minecraft:the_nether', server.netherworld],
  ]).get(to.world);
  if (!world) throw new UserError(`The embedded world has no ${to.world}.`);
  if (![to.x, to.y, to.z].every((value) => Number.isFinite(value) && Math.abs(value) < WORLD_BORDER))
    throw new UserError('That position is outside the world.');
  await player.changeWorld(world);
  player.facing = { yaw: to.yaw, pitch: to.pitch };
  await player.teleport(new Vec3(to.x, to.y, to.z));
  player.facing = undefined;
}

/** Joining, respawning and teleporting. */
export const travel: Mend = {
  server(server) {
    server.dimensionNames[-1] = 'minecraft:the_nether';
    server.getSpawnPoint = groundAtSpawn;
  },

  player(player, server) {
    const { login, changeWorld, worldSendInitialChunks, sendSelfPosition, sendPosition } = { ...player };
    // flying-squid waits for the first look, then puts the player back where they joined.
    player.waitPlayerLogin = () => Promise.resolve();
    player.login = () => (player.loggedIn = login());
    player.worldSendInitialChunks = () => {
      restate(player, server);
      return worldSendInitialChunks();
    };

    // As on vanilla, moves that were sent before a teleport arrived must not undo it.
    let unconfirmed = 0;
    player.sendSelfPosition = (position?: Vec3) => {
      unconfirmed++;
      sendSelfPosition(position);
    };
    player._client.on('teleport_confirm', () => (unconfirmed = Math.max(0, unconfirmed - 1)));
    for (const name of ['position', 'position_look'])
      takeOver(player, name, (_, original) => unconfirmed === 0 && original());
    player.teleport = async (position: Vec3) => {
      unconfirmed++;
      await sendPosition(position, false, true);
      unconfirmed--;
      player.sendSelfPosition(position);
      player.updateAndSpawn();
      void player.worldSendRestOfChunks();
    };
    player.changeWorld = async (world: Loose) => {
      unconfirmed++;
      await changeWorld(world).finally(() => unconfirmed--);
    };
    player.on('change_world', () => player.updateHealth(player.health));

    takeOver(player, 'client_command', async ({ actionId }) => {
      if (actionId === 'request_stats') return player._client.write('statistics', { entries: [] });
      if (actionId !== 'perform_respawn' || player.health > 0) return;
      player.nearbyEntities = [];
      if (player.world === server.overworld) {
        await player.findSpawnPoint();
        player.position = player.spawnPoint;
        player._unloadAllChunks();
        player._sendRespawn();
        await player.worldSendInitialChunks();
        await player.teleport(player.spawnPoint);
      } else {
        player.health = FULL_HEALTH;
        await player.changeWorld(server.overworld);
      }
      player.updateHealth(FULL_HEALTH);
      player.emit('respawned');
    });
  },
};
