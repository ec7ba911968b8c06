import { ConsoleError, type Order } from './backend';

/** Whether the server is a given release or newer. */
export type Since = (release: string) => boolean;

const INSTANT_DAMAGE = 6;

/** A name or an id, which must stay one word of the command. */
function word(text: string): string {
  if (!/^[\w:./-]+$/.test(text)) throw new ConsoleError(`"${text}" cannot be part of a command.`);
  return text;
}

function decimal(value: number): string {
  if (!Number.isFinite(value)) throw new ConsoleError(`${value} cannot be part of a command.`);
  return value.toFixed(3);
}

/** The console commands that carry out an order. */
export function vanillaCommands(order: Order, since: Since): string[] {
  if (order.kind === 'console') return [order.line];
  const isModern = since('1.13');
  if (order.kind === 'remove-entity') {
    // Out of the world first, so that it leaves no loot behind.
    const uuid = word(order.uuid);
    return [
      isModern ? `execute as ${uuid} at @s run teleport @s ~ -512 ~` : `tp ${uuid} ~ -512 ~`,
      `kill ${uuid}`,
    ];
  }
  const player = word(order.player);
  const effect = (name: string, seconds: number, amplifier: number): string =>
    `effect ${isModern ? 'give ' : ''}${player} ${word(name)} ${Math.round(seconds)} ${Math.round(amplifier)}`;
  switch (order.kind) {
    case 'run-as':
      return [
        isModern ? `execute as ${player} at @s run ${order.line}` : `execute ${player} ~ ~ ~ ${order.line}`,
      ];
    case 'teleport': {
      const { world, x, y, z, yaw, pitch } = order.to;
      const where = [x, y, z, yaw, pitch].map(decimal).join(' ');
      return [
        isModern ? `execute in ${word(world)} run teleport ${player} ${where}` : `tp ${player} ${where}`,
      ];
    }
    case 'game-mode':
      return [`gamemode ${word(order.mode)} ${player}`];
    case 'damage':
      // Before /damage, the nearest thing is an effect that hurts by 6, 12, 24 and so on.
      if (since('1.19.4')) return [`damage ${player} ${decimal(order.amount)}`];
      return [
        effect('instant_damage', 1, Math.min(5, Math.max(0, Math.log2(order.amount / INSTANT_DAMAGE)))),
      ];
    case 'effect':
      return [effect(order.effect, order.seconds, order.amplifier)];
    case 'remove-item': {
      const item = word(order.item.includes(':') ? order.item : `minecraft:${order.item}`);
      return [`clear ${player} ${item}${isModern ? '' : ` ${order.metadata}`}`];
    }
  }
}
