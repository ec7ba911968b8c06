import { Vec3 } from 'vec3';
import { announceMove } from './entities.mjs';
import { insist } from './violation.mjs';

export const VIEW_DISTANCE = 2;

export function sendChunks(player) {
  const [centreX, centreZ] = [Math.floor(player.position.x) >> 4, Math.floor(player.position.z) >> 4];
  if (player.game.since('1.14') && player.viewCentre !== `${centreX},${centreZ}`)
    player.send('update_view_position', { chunkX: centreX, chunkZ: centreZ });
  player.viewCentre = `${centreX},${centreZ}`;
  for (let x = centreX - VIEW_DISTANCE; x <= centreX + VIEW_DISTANCE; x++) {
    for (let z = centreZ - VIEW_DISTANCE; z <= centreZ + VIEW_DISTANCE; z++) {
      if (player.chunks.has(`${x},${z}`)) continue;
      player.chunks.add(`${x},${z}`);
      player.send('map_chunk', player.backend.world(player.world).chunkPacket(x, z));
    }
  }
}

export function teleport(player, position, yaw = player.yaw, pitch = player.pitch) {
  Object.assign(player, { position, yaw, pitch });
  const flags = player.game.since('1.20.5') ? {} : 0;
  player.send('position', {
    ...position,
    dx: 0,
    dy: 0,
    dz: 0,
    yaw,
    pitch,
    flags,
    teleportId: expectConfirm(player),
  });
  announceMove(player);
}

/** Gives the id for a teleport that is about to be sent. */
export function expectConfirm(player, id = ++player.lastTeleportId) {
  player.unconfirmedTeleports.push(id);
  return id;
}

function move(player, { x, y, z, yaw = player.yaw, pitch = player.pitch }) {
  if (player.unconfirmedTeleports.length > 0) return;
  const position = x === undefined ? player.position : new Vec3(x, y, z);
  insist(Number.isFinite(position.norm() + yaw + pitch), 'a position that is not a number');
  const hasMoved = !position.equals(player.position);
  Object.assign(player, { position, yaw, pitch });
  if (!hasMoved) return;
  sendChunks(player);
  announceMove(player);
}

export const MOVEMENT_HANDLERS = {
  position: move,
  position_look: move,
  look: move,
  // Several can be under way at once, and only the last one frees the player.
  teleport_confirm(player, { teleportId }) {
    const index = player.unconfirmedTeleports.indexOf(teleportId);
    insist(index >= 0, `teleport ${teleportId} was not waiting to be confirmed`);
    player.unconfirmedTeleports.splice(0, index + 1);
  },
  entity_action(player, { actionId }) {
    if (/_sneaking$/.test(actionId)) player.isSneaking = actionId === 'start_sneaking';
  },
  player_input(player, { inputs }) {
    if (player.game.since('1.21.6')) player.isSneaking = inputs.shift;
  },
};
