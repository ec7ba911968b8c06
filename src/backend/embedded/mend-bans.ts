import { type Mend, type Player, type Server, UserError } from './squid';

/** Reasons, by name in lower case or by address. They last until the world stops. */
const bans = { player: new Map<string, string>(), address: new Map<string, string>() };
const KINDS = [
  { kind: 'player', suffix: '', pattern: /^\.?\w{1,16}$/ },
  { kind: 'address', suffix: '-ip', pattern: /^[\da-f]*[.:][\da-f.:]+$/i },
] as const;

function reasonFor({ _client: client }: Player): string | undefined {
  return bans.player.get(client.username.toLowerCase()) ?? bans.address.get(client.forwardedAddress);
}

function addCommands(server: Server, { kind, suffix, pattern }: (typeof KINDS)[number]): void {
  const parse = (text: string): string[] | false => pattern.test(text.split(' ')[0] ?? '') && text.split(' ');
  server.commands.add({
    ...{
      base: `ban${suffix}`,
      info: `Keep one ${kind} out`,
      usage: `/ban${suffix} <${kind}> [reason]`,
      parse,
    },
    action([target = '', ...reason]: string[]) {
      if (bans[kind].has(target.toLowerCase())) throw new UserError(`${target} is banned already`);
      bans[kind].set(target.toLowerCase(), reason.join(' ') || 'You are banned from this server.');
      for (const player of [...server.players]) if (reasonFor(player)) player.kick(reasonFor(player));
      return `${target} was banned`;
    },
  });
  server.commands.add({
    ...{ base: `pardon${suffix}`, info: 'Lift a ban', usage: `/pardon${suffix} <${kind}>`, parse },
    action([target = '']: string[]) {
      if (!bans[kind].delete(target.toLowerCase())) throw new UserError(`${target} is not banned`);
      return `${target} is unbanned`;
    },
  });
}

/** flying-squid's own bans keep no one out, and can ask Mojang for a UUID. These go by what the gateway has checked. */
export const banning: Mend = {
  server(server) {
    for (const kind of KINDS) addCommands(server, kind);
    server.commands.add({
      ...{ base: 'banlist', info: 'List the bans', usage: '/banlist [ips]' },
      action(which: string) {
        const banned = [...bans[which === 'ips' ? 'address' : 'player'].keys()];
        return banned.length > 0 ? `Banned: ${banned.join(', ')}` : 'There are no bans';
      },
    });
  },

  player(player) {
    const { login } = player;
    player.login = () => (reasonFor(player) ? player.kick(reasonFor(player)) : login());
  },
};
