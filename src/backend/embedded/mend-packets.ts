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

/** Gives the packet to send in place of flying-squid's, or nothing to send none. */
type Repair = (packet: Loose, player: Player, server: Server) => [name: string, packet: Loose] | undefined;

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

function itemEntityData(entity: Loose, server: Server): Loose[] {
  const key = since(server, '1.17') ? 8 : since(server, '1.14') ? 7 : 6;
  const type = since(server, '1.19.3') ? 'item_stack' : since(server, '1.13') ? 6 : 5;
  return [
    {
      key,
      type,
      value: itemToWire(server, {
        type: entity.itemId,
        count: entity.itemCount,
        metadata: entity.itemDamage,
      }),
    },
  ];
}

const REPAIRS: Readonly<Record<string, Repair>> = {
  login: (packet, player, server) => ['login', { ...packet, ...worldFields(player, server) }],
  respawn: (packet, player, server) => [
    'respawn',
    { ...packet, ...worldFields(player, server), copyMetadata: 0 },
  ],
  position: (packet, player) => [
    'position',
    // flying-squid keeps angles in 256ths of a turn.
    {
      ...packet,
      dx: 0,
      dy: 0,
      dz: 0,
      ...(player.facing ?? { yaw: (packet.yaw * 360) / 256, pitch: (packet.pitch * 360) / 256 }),
    },
  ],
  entity_teleport: (packet, _, server) =>
    since(server, '1.21.2')
      ? ['sync_entity_position', { ...packet, dx: 0, dy: 0, dz: 0 }]
      : ['entity_teleport', packet],
  entity_status: (packet, player) =>
    packet.entityStatus === 24
      ? ['entity_status', { ...packet, entityStatus: 24 + (player.opLevel ?? 0) }]
      : ['entity_status', packet],
  entity_metadata: (packet, _, server) => {
    const entity = server.entities[packet.entityId];
    const metadata = entity?.itemId === undefined ? packet.metadata : itemEntityData(entity, server);
    return ['entity_metadata', { ...packet, metadata }];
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

const reported = new Set<string>();

/** Corrects the packets that flying-squid gets wrong, and skips any that cannot be written instead of kicking. */
export const packets: Mend = {
  player(player, server) {
    const client = player._client;
    client.write = (name: string, packet: Loose) => {
      const repaired = REPAIRS[name] ? REPAIRS[name](packet, player, server) : [name, packet];
      if (!repaired || client.ended) return;
      try {
        client.writeRaw(client.serializer.createPacketBuffer({ name: repaired[0], params: repaired[1] }));
      } catch (error) {
        if (!reported.has(name) && process.env.ZONEWARDEN_DEBUG)
          tellGateway({ type: 'log', text: `${name}: ${String(error)}` });
        reported.add(name);
      }
    };
    // flying-squid sends the player list to everyone but the player who joins.
    const sendList = server._sendPlayerList;
    server._sendPlayerList = () => sendList({ _writeOthers: server._writeAll });
    player.sendAbilities = () => {
      const flags = [0, 0b1101, 0, 0b0111][player.gameMode];
      client.write('abilities', { flags, flyingSpeed: 0.05, walkingSpeed: 0.1 });
    };
  },
};
