import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { type Loose, type Mend, type Player, type Server, UserError } from './squid';

const KINDS = {
  players: { suffix: '', file: 'banned-players.json', key: 'name' },
  ips: { suffix: '-ip', file: 'banned-ips.json', key: 'ip' },
} as const;
type Kind = (typeof KINDS)[keyof typeof KINDS];

function readBans(server: Server, { file }: Kind): Loose[] {
  const path = join(server.serverFolder, file);
  try {
    return [...JSON.parse((existsSync(path) && readFileSync(path, 'utf8').trim()) || '[]')];
  } catch (error) {
    throw new UserError(`${file} cannot be read, and was left as it is: ${(error as Error).message}`);
  }
}

function writeBans(server: Server, { file }: Kind, bans: readonly Loose[]): void {
  const path = join(server.serverFolder, file);
  writeFileSync(`${path}.saving`, `${JSON.stringify(bans, null, 2)}\n`, { flush: true });
  renameSync(`${path}.saving`, path);
}

function isSame(a: unknown, b: string): boolean {
  return String(a).toLowerCase() === b.toLowerCase();
}

function entryFor(server: Server, kind: Kind, target: string): Loose {
  const client = server.players.find((player: Player) => isSame(player.username, target))?._client;
  if (kind === KINDS.players) return { uuid: client?.uuid, name: client?.username ?? target };
  const ip: string = client?.forwardedAddress ?? target;
  if (!isIP(ip)) throw new UserError(`${target} is neither an IP address nor in the game`);
  return { ip };
}

function addCommands(server: Server, kind: Kind): void {
  const { suffix, key } = kind;
  const parse = (text: string): string[] | false => /^[\w.:]{1,45}( |$)/.test(text) && text.split(' ');
  server.commands.add({
    ...{ base: `ban${suffix}`, info: 'Keep a player out', usage: `/ban${suffix} <${key}> [reason]`, parse },
    action([target = '', ...words]: string[]) {
      const entry = entryFor(server, kind, target);
      const bans = readBans(server, kind);
      const isAbout = (ban: Loose): boolean => isSame(ban?.[key], entry[key]);
      if (bans.some((ban) => isAbout(ban) && ban.expires === 'forever'))
        throw new UserError(`${target} is banned already`);
      const created = `${new Date().toISOString().slice(0, 19).replace('T', ' ')} +0000`;
      const reason = words.join(' ') || 'Banned by an operator.';
      const ban = { ...entry, created, source: 'Server', expires: 'forever', reason };
      writeBans(server, kind, [...bans.filter((old) => !isAbout(old)), ban]);
      return `${entry[key]} was banned`;
    },
  });
  server.commands.add({
    ...{ base: `pardon${suffix}`, info: 'Lift a ban', usage: `/pardon${suffix} <${key}>`, parse },
    action([target = '']: string[]) {
      const bans = readBans(server, kind);
      const others = bans.filter((ban) => !isSame(ban?.[key], target));
      if (others.length === bans.length) throw new UserError(`${target} is not banned`);
      writeBans(server, kind, others);
      return `${target} is unbanned`;
    },
  });
}

/** flying-squid's own bans keep no one out, and can ask Mojang for a UUID. These write the lists that the gateway enforces. */
export const banning: Mend = {
  server(server) {
    for (const kind of Object.values(KINDS)) addCommands(server, kind);
    server.commands.add({
      ...{ base: 'banlist', info: 'List the bans', usage: '/banlist [ips]' },
      action(which: string) {
        const kind = which === 'ips' ? KINDS.ips : KINDS.players;
        const banned = readBans(server, kind).map((ban) => ban?.[kind.key] ?? ban?.uuid);
        return banned.length > 0 ? `Banned: ${banned.join(', ')}` : 'There are no bans';
      },
    });
  },
};
