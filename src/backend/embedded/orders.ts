import { stripVTControlCharacters } from 'node:util';
import type { Order } from '../backend';
import { runCommand } from './mend-commands';
import { teleport } from './mend-travel';
import { GAME_MODES, type Loose, type Player, type Server, since, UserError } from './squid';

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

function addEffect(
  player: Player,
  server: Server,
  { effect, seconds, amplifier }: Extract<Order, { kind: 'effect' }>,
): void {
  const wanted = effect.replaceAll('_', '');
  const found = server.registry.effectsArray.find(
    ({ id, name }: Loose) => name.toLowerCase() === wanted || String(id) === wanted,
  );
  if (!found) throw new UserError(`There is no effect called ${effect}.`);
  const shown = { hideParticles: 0, flags: 0 };
  player._client.write('entity_effect', {
    entityId: player.id,
    effectId: found.id,
    amplifier,
    duration: seconds * 20,
    ...shown,
  });
}

export async function perform(server: Server, order: Order): Promise<string> {
  if (order.kind === 'console') return runAsConsole(server, order.line);
  if (order.kind === 'remove-entity') {
    Object.values<Loose>(server.entities)
      .find(({ uuid, type }) => uuid === order.uuid && type !== 'player')
      ?.destroy();
    return '';
  }
  const player = await playerNamed(server, order.player);
  if (order.kind === 'run-as') return runCommand(server, order.line, player);
  if (order.kind === 'teleport') await teleport(player, server, order.to);
  if (order.kind === 'game-mode') player.setGameMode(GAME_MODES.indexOf(order.mode));
  if (order.kind === 'damage' && player.health > 0 && player.gameMode % 2 === 0)
    player.takeDamage({ damage: order.amount });
  if (order.kind === 'effect') addEffect(player, server, order);
  if (order.kind === 'remove-item') {
    for (const item of player.inventory.slots as (Loose | null)[]) {
      if (
        item?.name === order.item &&
        (since(server, '1.13') || item.maxDurability || item.metadata === order.metadata)
      ) {
        player.inventory.updateSlot(item.slot, null);
      }
    }
  }
  return '';
}
