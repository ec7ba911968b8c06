import {
  GAME_MODES,
  itemToWire,
  type Loose,
  type Mend,
  type Player,
  type Server,
  since,
  tellGateway,
} from './squid';

type Packet = [name: string, fields: Loose];
/** Gives the packet to send in place of flying-squid's, or nothing to send none. */
type Repair = (packet: Loose, player: Player, server: Server) => Packet | undefined;

const HURT_ANIMATION = 1;
const [SHOW_PARTICLES, SHOW_ICON] = [2, 4];
const toShort = (value: number): number => Math.max(-0x8000, Math.min(0x7fff, value));

/** flying-squid keeps angles in 256ths of a turn. */
function inDegrees({ yaw, pitch }: Loose): Loose {
  return { yaw: (yaw * 360) / 256, pitch: (pitch * 360) / 256 };
}

function dimensionType(server: Server, world: string): unknown {
  const { dimension, dimensionCodec } = server.registry.loginPacket ?? {};
  if (!since(server, '1.16')) return world === 'minecraft:overworld' ? 0 : -1;
  // The nether here is as tall as the overworld, so it has to be declared with the overworld's type.
  if (since(server, '1.20.5')) {
    return dimensionCodec['minecraft:dimension_type'].entries.findIndex(
      ({ key }: Loose) => key === 'minecraft:overworld',
    );
  }
  return since(server, '1.19') ? 'minecraft:overworld' : dimension;
}

/** The fields that say which world a player is in, under every version's names. */
function worldFields(player: Player, server: Server): Loose {
  const name = player.world === server.netherworld ? 'minecraft:the_nether' : 'minecraft:overworld';
  const shared = {
    dimension: dimensionType(server, name),
    hashedSeed: server.hashedSeed,
    previousGamemode: 255,
    portalCooldown: 0,
  };
  const worldState = {
    ...shared,
    name,
    gamemode: GAME_MODES[player.gameMode],
    isDebug: false,
    isFlat: false,
    seaLevel: 63,
  };
  return { ...shared, worldName: name, gamemode: player.gameMode, worldState };
}

const REPAIRS: Readonly<Record<string, Repair>> = {
  login: (packet, player, server) => ['login', { ...packet, ...worldFields(player, server) }],
  respawn: (packet, player, server) => [
    'respawn',
    { ...packet, ...worldFields(player, server), copyMetadata: 0 },
  ],
  position: (packet, player) => [
    'position',
    {
      ...packet,
      dx: 0,
      dy: 0,
      dz: 0,
      ...(player.facing ?? inDegrees(packet)),
    },
  ],
  entity_teleport: (packet, _, server) =>
    since(server, '1.21.2')
      ? ['sync_entity_position', { ...packet, dx: 0, dy: 0, dz: 0, ...inDegrees(packet) }]
      : ['entity_teleport', packet],
  entity_status: (packet, player) =>
    packet.entityStatus === 24
      ? ['entity_status', { ...packet, entityStatus: 24 + (player.opLevel ?? 0) }]
      : ['entity_status', packet],
  animation: (packet, _, server) =>
    packet.animation === HURT_ANIMATION && since(server, '1.19.4')
      ? ['hurt_animation', { ...packet, yaw: 0 }]
      : ['animation', packet],
  entity_velocity: ({ entityId, velocity: { x, y, z } }) => [
    'entity_velocity',
    { entityId, velocity: { x: toShort(x), y: toShort(y), z: toShort(z) } },
  ],
  entity_effect: (packet, _, server) => {
    const flags = (packet.hideParticles ? 0 : SHOW_PARTICLES) | SHOW_ICON;
    const amplifier = Math.min(packet.amplifier, since(server, '1.20.5') ? 255 : 127);
    return ['entity_effect', { ...packet, amplifier, flags, hideParticles: flags }];
  },
  world_particles: (packet, _, server) => [
    'world_particles',
    { ...packet, particle: { type: server.registry.particles[packet.particleId].name } },
  ],
  spawn_position: (packet) => ['spawn_position', { ...packet, angle: 0 }],
  update_health: (packet) => ['update_health', { ...packet, foodSaturation: packet.foodSaturation || 0 }],
  // From 1.16, flying-squid lets a block's position spill into its state.
  multi_block_change: (packet, player, server) => {
    if (!since(server, '1.16')) return ['multi_block_change', packet];
    void player.sendChunk(
      packet.chunkCoordinates?.x ?? packet.chunkX,
      packet.chunkCoordinates?.z ?? packet.chunkZ,
    );
    return undefined;
  },
  set_slot: (packet, player, server) => [
    'set_slot',
    { ...packet, stateId: 0, item: itemToWire(server, player.inventory.slots[packet.slot]) },
  ],
  player_info: (packet, _, server) => {
    if (packet.action.remove_player)
      return ['player_remove', { players: packet.data.map(({ uuid }: Loose) => uuid) }];
    if (!packet.action.add_player) return ['player_info', packet];
    const data = packet.data.map((entry: Loose) => ({
      ...entry,
      listed: 1,
      gamemode: server.uuidToPlayer[entry.uuid]?.gameMode ?? 0,
    }));
    return [
      'player_info',
      { action: { add_player: true, update_listed: true, update_game_mode: true }, data },
    ];
  },
  // From 1.19 an acknowledgement ends the client's prediction, so it has to follow the block, not lead it.
  acknowledge_player_digging: (packet, _, server) =>
    since(server, '1.19') && packet.location ? undefined : ['acknowledge_player_digging', packet],
};

/** minecraft-protocol skips the zero before an inline registry entry, so the buffer has to start clean. */
function encode({ serializer: { proto } }: Loose, [name, params]: Packet): Buffer {
  const bytes = Buffer.alloc(proto.sizeOf({ name, params }, 'packet'));
  proto.write({ name, params }, bytes, 0, 'packet');
  return bytes;
}

const reported = new Set<string>();

/** Corrects the packets that flying-squid gets wrong, and skips any that cannot be written instead of kicking. */
export const packets: Mend = {
  player(player, server) {
    const client = player._client;
    client.write = (name: string, packet: Loose) => {
      if (client.ended) return;
      const repaired: Packet | undefined = REPAIRS[name]
        ? REPAIRS[name](packet, player, server)
        : [name, packet];
      try {
        if (repaired) client.writeRaw(encode(client, repaired));
      } catch (error) {
        if (!reported.has(name))
          tellGateway({ type: 'log', text: `The embedded world could not send ${name}: ${String(error)}` });
        reported.add(name);
      }
      // From 1.20.2 they are sent earlier, with the registries.
      if (name === 'login' && server.tags && !since(server, '1.20.2')) client.write('tags', server.tags);
    };
    player.sendAbilities = () => {
      const flags = [0, 0b1101, 0, 0b0111][player.gameMode];
      client.write('abilities', { flags, flyingSpeed: 0.05, walkingSpeed: 0.1 });
    };
  },
};
