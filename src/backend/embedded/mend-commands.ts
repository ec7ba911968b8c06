import { Vec3 } from 'vec3';
import {
  type Loose,
  type Mend,
  type Player,
  type Server,
  since,
  takeOver,
  textComponent,
  UserError,
  withoutNamespace,
} from './squid';

function commandNames(player: Player, server: Server): string[] {
  const commands = Object.entries<Loose>(server.commands.hash);
  return commands.filter(([, { base }]) => server.levelOf(base) <= player.opLevel).map(([name]) => name);
}

/** flying-squid sends no command tree, so a client would mark all its commands as unknown. */
export function declareCommands(player: Player, server: Server): void {
  if (!since(server, '1.13')) return;
  const flags = (type: number): Loose => ({
    unused: 0,
    has_custom_suggestions: 0,
    has_redirect_node: 0,
    has_command: Number(type > 0),
    command_node_type: type,
  });
  const anything = { name: 'arguments', parser: 'brigadier:string', properties: 'GREEDY_PHRASE' };
  const literals = commandNames(player, server).map((name) => ({
    flags: flags(1),
    children: [1],
    extraNodeData: { name },
  }));
  const root = { flags: flags(0), children: literals.map((_, index) => index + 2) };
  const nodes = [root, { flags: flags(2), children: [], extraNodeData: anything }, ...literals];
  player._client.write('declare_commands', { nodes, rootIndex: 0 });
}

/** Runs a command with every right, as a player or as the console, and gives its answer. */
export async function runCommand(server: Server, line: string, player?: Player): Promise<string> {
  const name = line.split(' ')[0] ?? '';
  if (!Object.hasOwn(server.commands.hash, name)) throw new UserError(`Unknown command: ${name}`);
  const answer: string | undefined = await server.commands.use(line, { player }, true);
  return answer ?? '';
}

function complete(player: Player, server: Server, { transactionId, text }: Loose): void {
  const start = text.lastIndexOf(' ') + 1;
  const options: string[] =
    start === 0 && text.startsWith('/')
      ? commandNames(player, server).map((name) => `/${name}`)
      : server.players.map(({ username }: Player) => username);
  const found = options.filter((option) => option.startsWith(text.slice(start)));
  const matches = since(server, '1.13') ? found.map((match) => ({ match })) : found;
  player._client.write('tab_complete', { transactionId, start, length: text.length - start, matches });
}

/** As vanilla does, and without reading & codes, which are the gateway's to allow. */
function broadcastChat(speaker: Player, server: Server, message: string): void {
  const text = textComponent(server, `<${speaker.username}> ${message}`);
  if (since(server, '1.19')) server._writeAll('system_chat', { content: text, type: 1, isActionBar: false });
  else server._writeAll('chat', { message: text, position: 0, sender: speaker.uuid });
}

export const commands: Mend = {
  server(server) {
    server.commands.add({
      ...{ base: 'getblock', info: 'Show the block at a position', usage: '/getblock <x> <y> <z>' },
      parse: (text: string) => /^(-?\d+) (-?\d+) (-?\d+)$/.exec(text)?.slice(1).map(Number) ?? false,
      async action([x, y, z]: [number, number, number], { player }: Loose) {
        const block = await (player?.world ?? server.overworld).getBlock(new Vec3(x, y, z));
        const state = since(server, '1.13') ? block.getProperties() : { metadata: block.metadata };
        return `The block at ${x} ${y} ${z} is ${block.name}[${Object.entries(state)
          .map((pair) => pair.join('='))
          .join(',')}]`;
      },
    });
    // Vanilla has no such aliases, so rules would not know them.
    for (const alias of ['gm', 'diff']) delete server.commands.hash[alias];
    for (const command of Object.values<Loose>(server.commands.uniqueHash))
      command.setOp(server.levelOf(command.base) > 0);
    // From 1.20.3 flying-squid sends & codes as they are, where a client reads only the section sign.
    if (since(server, '1.20.3')) {
      server._createChatComponent = (text: string | Loose) => {
        const plain = typeof text === 'string' ? text.replace(/&(?=[0-9a-fk-or])/g, '§') : (text.text ?? '');
        return { toNetworkFormat: () => textComponent(server, plain) };
      };
    }
  },

  player(player, server) {
    player.handleCommand = async (typed: string) => {
      const line = withoutNamespace(typed);
      const base = server.commands.hash[line.split(' ')[0] ?? '']?.base;
      try {
        if (base && server.levelOf(base) > player.opLevel)
          throw new UserError('You do not have permission to use this command');
        const answer = await runCommand(server, line, player);
        if (answer) player.chat(answer);
      } catch (error) {
        player.chat(`&c${(error as Error).message}`);
      }
    };
    takeOver(player, 'tab_complete', (packet) => complete(player, server, packet));
    for (const name of ['chat', 'chat_message']) {
      takeOver(player, name, ({ message }) =>
        message.startsWith('/')
          ? player.handleCommand(message.slice(1))
          : broadcastChat(player, server, message),
      );
    }
  },
};
