import { declareCommands } from './mend-commands';
import { type Mend, type Player, type Server, tellGateway, UserError } from './squid';

/** By name. The gateway keeps ops.json, and tells us each player's level as they join. */
export const opLevels = new Map<string, number>();

/** flying-squid leaves some of these open to everyone. */
const OPEN_COMMANDS: ReadonlySet<string> = new Set(['help', 'me', 'ping', 'version']);
/** flying-squid has one rank of operator, so the commands that vanilla keeps for higher levels are listed here. */
const HIGHER_LEVELS: Readonly<Record<string, number>> = {
  ...{ op: 3, deop: 3, kick: 3, ban: 3, 'ban-ip': 3, banlist: 3, pardon: 3, 'pardon-ip': 3 },
  stop: 4,
};

export function applyOpLevel(player: Player, server: Server): void {
  player.opLevel = opLevels.get(player._client.username) ?? 0;
  player.op = player.opLevel >= 2;
  if (!player.hasSpawned) return;
  player._client.write('entity_status', { entityId: player.id, entityStatus: 24 });
  declareCommands(player, server);
}

export const operators: Mend = {
  server(server) {
    for (const [base, level] of [
      ['op', 4],
      ['deop', 0],
    ] as const) {
      server.commands.add({
        ...{
          base,
          info: level ? 'Make a player an operator' : 'Take operator status away',
          usage: `/${base} <player>`,
        },
        action(player: string, context: { player?: Player }) {
          if (!/^\w{1,16}$/.test(player)) throw new UserError(`Usage: /${base} <player>`);
          tellGateway({ type: 'set-op', player, level: Math.min(level, context.player?.opLevel || level) });
          return level ? `Made ${player} a server operator` : `Made ${player} no longer a server operator`;
        },
      });
    }
    server.commands.add({
      base: 'stop',
      info: 'Stop the server',
      usage: '/stop',
      action: () => tellGateway({ type: 'stop' }),
    });
    server.levelOf = (base: string): number => (OPEN_COMMANDS.has(base) ? 0 : (HIGHER_LEVELS[base] ?? 2));
  },

  player(player, server) {
    applyOpLevel(player, server);
    player.on('spawned', () => (player.hasSpawned = true));
    for (const event of ['spawned', 'respawned', 'change_world'])
      player.on(event, () => applyOpLevel(player, server));
  },
};
