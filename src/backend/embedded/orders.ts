import { stripVTControlCharacters } from 'node:util';
import type { Order } from '../backend';
import { runCommand } from './mend-commands';
import { teleport } from './mend-travel';
import { type Loose, type Player, type Server, UserError } from './squid';

async function playerNamed(server: Server, name: string): Promise<Player> {
  const player = server.getPlayer(name);
  if (!player) throw new UserError(`${name} is not in the world.`);
  await player.loggedIn;
  return player;
}

/** Some commands answer the console through the log, and not through their result. */
async function runAsConsole(server: Server, line: string): Promise<string> {
  const logged: string[] = [];
  const { info } = server as Loose;
  server.info = (text: string) => logged.push(text);
  const answer = runCommand(server, line);
  server.info = info;
  return stripVTControlCharacters([...logged, await answer].filter(Boolean).join('\n'));
}

export async function perform(server: Server, order: Order): Promise<string> {
  if (order.kind === 'console') return runAsConsole(server, order.line);
  await teleport(await playerNamed(server, order.player), server, order.to);
  return '';
}
