import { ConsoleError, type HazardOrder, isHazardOrder, type Order } from './backend';

/** Whether the server is a given release or newer. */
export type Since = (release: string) => boolean;

/** What to put before a command's name to reach vanilla's own: at the start of a line, and inside `execute`. */
export interface Prefixes {
  readonly outer: string;
  readonly nested: string;
}

export const NO_PREFIXES: Prefixes = { outer: '', nested: '' };

const INSTANT_DAMAGE = 6;
const WORLD_EDGE = 30_000_000;
/** Saved with a creeper, as its radius is, so that a later run of the gateway can tell whose radius to put back. */
const DISARMED_TAG = 'zonewarden_disarmed';
const CREEPER_RADIUS = 3;
/** The hazards that would leave loot if they were killed where they stand. */
const LIVING = ['wither', 'enderman'];

/** A name or an id, which must stay one word of the command. */
function word(text: string): string {
  if (!/^[\w:./+-]+$/.test(text)) throw new ConsoleError(`"${text}" cannot be part of a command.`);
  return text;
}

function decimal(value: number): string {
  // From 1e21, toFixed writes an exponent.
  if (!(Math.abs(value) < 1e21)) throw new ConsoleError(`${value} cannot be part of a command.`);
  return value.toFixed(3);
}

function wholeNumber(value: number, least: number, most: number): number {
  if (Number.isNaN(value)) throw new ConsoleError(`${value} cannot be part of a command.`);
  return Math.min(most, Math.max(least, Math.round(value)));
}

function withPrefix(line: string, starts: readonly number[], prefix: string): string {
  return starts.reduceRight((text, start) => text.slice(0, start) + prefix + text.slice(start), line);
}

/** The console commands that carry out an order. */
export function vanillaCommands(order: Order, since: Since, prefixes: Prefixes = NO_PREFIXES): string[] {
  if (order.kind === 'console') return [order.line];
  return commandsFor(order, since, prefixes.nested).map((command) => prefixes.outer + command);
}

/** Out of the world first, so that it leaves no loot behind. */
function removal(uuid: string, isModern: boolean, prefix: string): string[] {
  return [
    isModern ? `execute as ${uuid} at @s run ${prefix}teleport @s ~ -512 ~` : `tp ${uuid} ~ -512 ~`,
    `kill ${uuid}`,
  ];
}

function hazardCommands(order: HazardOrder, since: Since, prefix: string): string[] {
  const isModern = since('1.13');
  const uuid = word(order.kind === 'remove-all' ? order.beside : order.uuid);
  const merge = isModern ? 'data merge entity' : 'entitydata';
  if (order.kind === 'rearm') {
    const [tagged, data] = [`@s[tag=${DISARMED_TAG}]`, `{ExplosionRadius:${CREEPER_RADIUS}b}`];
    return [
      isModern
        ? `execute as ${uuid} if entity ${tagged} run ${prefix}${merge} @s ${data}`
        : `execute ${uuid} ~ ~ ~ ${prefix}${merge} ${tagged} ${data}`,
    ];
  }
  if (order.kind === 'remove-all') {
    const { low, high } = order.box;
    const ranges = (['x', 'y', 'z'] as const).map((axis) => {
      const start = wholeNumber(low[axis], -WORLD_EDGE, WORLD_EDGE);
      return `${axis}=${start},d${axis}=${wholeNumber(high[axis] - start, 0, WORLD_EDGE)}`;
    });
    const kill = `${prefix}kill @e[type=${word(order.type)},${ranges.join()}]`;
    return [isModern ? `execute at ${uuid} run ${kill}` : `execute ${uuid} ~ ~ ~ ${kill}`];
  }
  if (order.type === 'creeper') {
    // A tag in the merge would replace those that it has.
    const tag = `${isModern ? 'tag' : 'scoreboard players tag'} ${uuid} add ${DISARMED_TAG}`;
    return [tag, `${merge} ${uuid} {ExplosionRadius:0b}`];
  }
  if (order.type === 'fireball') return [`${merge} ${uuid} {ExplosionPower:0}`];
  if (order.type === 'tnt' && since('1.21.2')) return [`${merge} ${uuid} {explosion_power:0.0f}`];
  return LIVING.includes(order.type) ? removal(uuid, isModern, prefix) : [`kill ${uuid}`];
}

function commandsFor(order: Exclude<Order, { kind: 'console' }>, since: Since, prefix: string): string[] {
  const isModern = since('1.13');
  if (isHazardOrder(order)) return hazardCommands(order, since, prefix);
  if (order.kind === 'remove-entity') return removal(word(order.uuid), isModern, prefix);
  const player = word(order.player);
  const effect = (name: string, seconds: number, amplifier: number): string =>
    `effect ${isModern ? 'give ' : ''}${player} ${word(name)} ${wholeNumber(seconds, 1, 1_000_000)} ${wholeNumber(amplifier, 0, 255)}`;
  switch (order.kind) {
    case 'run-as': {
      const line = withPrefix(order.line, [0, ...(order.nestedAt ?? [])], prefix);
      return [isModern ? `execute as ${player} at @s run ${line}` : `execute ${player} ~ ~ ~ ${line}`];
    }
    case 'teleport': {
      const { world, x, y, z, yaw, pitch } = order.to;
      const where = [x, y, z, yaw, pitch].map(decimal).join(' ');
      if (isModern) return [`execute in ${word(world)} run ${prefix}teleport ${player} ${where}`];
      if ((order.from ?? world) !== world)
        throw new ConsoleError('Before Minecraft 1.13, the console cannot move a player to another world.');
      return [`tp ${player} ${where}`];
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
      return [effect(order.effect, order.seconds, order.amplifier) + (order.hidesParticles ? ' true' : '')];
    case 'remove-item': {
      const item = word(order.item.includes(':') ? order.item : `minecraft:${order.item}`);
      return [`clear ${player} ${item}${isModern ? '' : ` ${order.metadata}`}`];
    }
  }
}
