import { stripVTControlCharacters } from 'node:util';
import { isHazardOrder, type Order } from '../backend';
import { runCommand } from './mend-commands';
import { teleport } from './mend-travel';
import {
  GAME_MODES,
  type Loose,
  type Player,
  type Server,
  since,
  UserError,
  withoutNamespace,
} from './squid';

const TICKS_A_SECOND = 20;

async function playerNamed(server: Server, name: string): Promise<Player> {
  const player = server.getPlayer(name);
  await player?.loggedIn;
  if (!player || player.disconnected) throw new UserError(`${name} is not in the world.`);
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

type OrderOf<Kind> = Extract<Order, { kind: Kind }>;

function addEffect(player: Player, server: Server, { effect, seconds, amplifier }: OrderOf<'effect'>): void {
  const wanted = withoutNamespace(effect).replaceAll('_', '');
  const found = server.registry.effectsArray.find(
    ({ id, name }: Loose) => name.toLowerCase() === wanted || String(id) === wanted,
  );
  if (!found) throw new UserError(`There is no effect called ${effect}.`);
  player.addEffect(found.id, { amplifier, duration: seconds * TICKS_A_SECOND });
}

function setGameMode(player: Player, mode: string): void {
  if (!GAME_MODES.includes(mode)) throw new UserError(`There is no game mode called ${mode}.`);
  player.setGameMode(GAME_MODES.indexOf(mode));
}

function hurt(player: Player, amount: number): void {
  if (!(amount > 0)) throw new UserError(`${amount} is not an amount of damage.`);
  if (player.health <= 0 || ['creative', 'spectator'].includes(GAME_MODES[player.gameMode] ?? ''))
    throw new UserError(`${player.username} cannot be hurt.`);
  player.takeDamage({ damage: amount });
}

function removeItem(player: Player, server: Server, { item, metadata }: OrderOf<'remove-item'>): void {
  const stacks = (player.inventory.slots as Loose[]).filter(
    (stack) =>
      stack?.name === item && (since(server, '1.13') || stack.maxDurability || stack.metadata === metadata),
  );
  if (stacks.length === 0) throw new UserError(`${player.username} has no ${item}.`);
  for (const { slot } of stacks) player.inventory.updateSlot(slot, null);
}

function removeEntity(server: Server, uuid: string): void {
  const entity = Object.values<Loose>(server.entities).find(
    (one) => one.uuid === uuid && one.type !== 'player',
  );
  if (!entity) throw new UserError(`There is no entity ${uuid}.`);
  entity.destroy();
}

/** Gives what the world said. An order that changes nothing is rejected with the cause. */
export async function perform(server: Server, order: Order): Promise<string> {
  if (order.kind === 'console') return runAsConsole(server, order.line);
  // Nothing here blows up, falls or takes a block.
  if (isHazardOrder(order)) return '';
  if (order.kind === 'remove-entity') {
    removeEntity(server, order.uuid);
    return '';
  }
  const player = await playerNamed(server, order.player);
  if (order.kind === 'run-as') return runCommand(server, order.line, player);
  if (order.kind === 'teleport') await teleport(player, server, order.to);
  else if (order.kind === 'game-mode') setGameMode(player, order.mode);
  else if (order.kind === 'damage') hurt(player, order.amount);
  else if (order.kind === 'effect') addEffect(player, server, order);
  else removeItem(player, server, order);
  return '';
}
