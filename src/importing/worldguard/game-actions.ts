import { allows } from '../../permissions/nodes/nodes';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import type { Flag, FlagTable } from '../../permissions/zones/flags';
import { DAMAGE_BY, ZONE_FLAGS } from '../../permissions/zones/hazards';
import type { Action } from './action';

/** The names of the server's version of the game. */
export interface GameNames {
  readonly blocks: readonly string[];
  readonly items: readonly string[];
  readonly entities: readonly string[];
  readonly mobs: readonly string[];
  /** Before 1.13, a block's node can end in its metadata. */
  readonly hasMetadata: boolean;
}

// Where WorldGuard divides one of our classes.
const INVENTORIES =
  /(chest|shulker_box|furnace|shelf)$|^(barrel|smoker|hopper|dispenser|dropper|brewing_stand|jukebox|crafter)$/;
const CHANGED_BY_CLICK = /(repeater|comparator|cake|candle)$|^(potted_.*|flower_pot|dragon_egg)$/;
const RIDDEN = /(horse|llama|nautilus)$|^(donkey|mule|camel.*|pig|strider|happy_ghast)$/;
const VEHICLES = /(boat|raft|minecart)$/;

const EXPLOSION_FLAGS = ['tnt', 'creeper-explosion', 'other-explosion', 'ghast-fireball', 'wither-damage'];

/** Hands out names, each of them once. */
class Pool {
  constructor(private names: readonly string[]) {}

  take(pattern = /./): string[] {
    const taken = this.names.filter((name) => pattern.test(name));
    this.names = this.names.filter((name) => !pattern.test(name));
    return taken;
  }
}

function nodesOf(family: string, names: readonly string[]): string[] {
  return names.map((name) => `fe.protection.${family}.${name}`);
}

/** It takes an allow on one of the flags or the right to build, and no deny. */
function building(name: string, flags: string[], nodes: string[], more: Partial<Action> = {}): Action {
  return {
    name,
    flags,
    nodes,
    isBuilding: true,
    wasAllowed: (values) => values.state(flags) ?? values.mayBuild,
    ...more,
  };
}

function unlessDenied(name: string, flags: string[], nodes: string[], more: Partial<Action> = {}): Action {
  return { name, flags, nodes, wasAllowed: (values) => values.state(flags) ?? true, ...more };
}

/** A deny on any of the flags denies it for everyone. That protection keeps it out besides is no difference to mend. */
function hazard(name: string, flags: string[], node: string): Action {
  return unlessDenied(name, flags, [node], {
    forEveryone: 'always',
    isAllowed: (calculator) => allows(calculator.search([node], 1)[0]?.rule.value ?? 'true'),
  });
}

function blockActions({ blocks, hasMetadata }: GameNames, table: FlagTable): Action[] {
  const clicks = (names: string[]): string[] =>
    nodesOf('interact.minecraft', names).map((node) => (hasMetadata ? `${node}.*` : node));
  const under = (flag: Flag): Pool =>
    new Pool(
      blocks.filter((name) => table.flagsOf(`fe.protection.interact.minecraft.${name}`).includes(flag)),
    );
  const [containers, changed] = [under('containers'), under('build')];
  const use = ['interact', 'use'];
  const place = building('place blocks', ['block-place'], ['fe.protection.place.*']);
  return [
    building('break blocks', ['block-break'], ['fe.protection.break.*']),
    place,
    building('place TNT', ['block-place', 'tnt'], ['fe.protection.place.minecraft.tnt'], {
      wasAllowed: (values) => place.wasAllowed(values) && values.state(['tnt']) !== false,
    }),
    building('write on signs', [], ['fe.protection.write.*']),
    building('take books from lecterns', ['chest-access'], ['fe.protection.borrow.*']),
    building('use doors', use, clicks(under('doors').take()), { opens: 'doors' }),
    building('use switches', use, clicks(under('switches').take()), { opens: 'switches' }),
    building('open containers', ['chest-access'], clicks(containers.take(INVENTORIES)), {
      opens: 'containers',
    }),
    building('use anvils', ['use-anvil'], clicks(containers.take(/anvil$/))),
    building('use vaults', use, clicks(containers.take(/^vault$/))),
    building('use beacons and campfires', ['interact'], clicks(containers.take())),
    building('change pots and repeaters', [], clicks(changed.take(CHANGED_BY_CLICK)), { opens: 'build' }),
    building('sleep', ['interact', 'sleep'], ['fe.protection.sleep'], {
      also: clicks(changed.take(/(^|_)bed$/)),
    }),
    building(
      'use respawn anchors',
      ['interact', 'respawn-anchors'],
      clicks(changed.take(/^respawn_anchor$/)),
    ),
    building('use note blocks and cauldrons', ['interact'], clicks(changed.take())),
    // WorldGuard closes these to outsiders too. Three rules in every area would be worth less than they cost.
    unlessDenied(
      'use enchanting tables and bells',
      use,
      clicks(new Pool(blocks).take(/^(enchanting_table|bell|lectern)$/)),
    ),
  ];
}

function entityActions({ entities, items }: GameNames, table: FlagTable): Action[] {
  const under = (family: string, flags: string): string[] =>
    entities.filter((name) => table.flagsOf(`fe.protection.${family}.${name}`).join() === flags);
  const clicks = (names: string[]): string[] => nodesOf('interact.entity', names);
  const hit = (name: string, flags: string[], names: string[]): Action =>
    building(name, flags, nodesOf('damageto', names), { also: nodesOf('break.minecraft', names) });
  const placed = (pattern: RegExp): string[] => nodesOf('place.minecraft', new Pool(items).take(pattern));
  const animals = new Pool(under('interact.entity', 'animals'));
  const fixtures = new Pool(under('interact.entity', 'build'));
  const breakable = new Pool(under('damageto', 'build'));
  const ride = ['interact', 'ride'];
  return [
    building('hurt animals', ['damage-animals'], nodesOf('damageto', under('damageto', 'animals')), {
      opens: 'animals',
    }),
    building('ride animals', ride, clicks(animals.take(RIDDEN))),
    building('ride pack animals', ride, clicks(under('interact.entity', 'containers,animals'))),
    building('take items from allays', [], clicks(animals.take(/^allay$/))),
    building('handle animals', ['interact'], clicks(animals.take()), { opens: 'animals' }),
    building('ride vehicles', ride, clicks(fixtures.take(VEHICLES))),
    building('open minecarts', ['chest-access'], clicks(under('interact.entity', 'containers'))),
    // A click boards one or opens it, and the gateway cannot tell which.
    building(
      'use chest boats',
      [...ride, 'chest-access'],
      clicks(under('interact.entity', 'build,containers')),
      {
        wasAllowed: (values) =>
          [ride, ['chest-access']].every((flags) => values.state(flags) ?? values.mayBuild),
      },
    ),
    building('turn item frames', ['item-frame-rotation'], clicks(fixtures.take(/item_frame$/))),
    building('change armour stands', [], clicks(fixtures.take())),
    hit('break vehicles', ['vehicle-destroy'], breakable.take(VEHICLES)),
    hit('break frames and armour stands', [], breakable.take()),
    building('place vehicles', ['vehicle-place'], placed(VEHICLES)),
    building(
      'place frames and armour stands',
      [],
      placed(/item_frame$|^(armor_stand|painting|end_crystal)$/),
    ),
  ];
}

/** What regions decide of blocks, entities, items and players. A wildcard comes before the nodes under it. */
export function gameActions(names: GameNames, table: FlagTable): Action[] {
  const used = (...items: string[]): string[] => nodesOf('use.minecraft', items);
  return [
    ...blockActions(names, table),
    ...entityActions(names, table),
    building('fight players', ['pvp'], [ZONE_FLAGS.pvp], { hasNoBypass: true, forEveryone: 'if-possible' }),
    building('trample crops', ['block-trampling'], ['fe.protection.trample.*']),
    hazard('set off explosions', EXPLOSION_FLAGS, ZONE_FLAGS.explosions),
    hazard('let fire spread', ['fire-spread', 'lava-fire'], ZONE_FLAGS.fire),
    hazard('let liquids flow', ['water-flow', 'lava-flow'], ZONE_FLAGS.liquids),
    hazard('use pistons', ['pistons'], ZONE_FLAGS.pistons),
    unlessDenied('be hurt', ['invincible'], [DAMAGE_BY], {
      hasNoBypass: true,
      forEveryone: 'if-possible',
      wasAllowed: (values) => values.state(['invincible']) !== true,
    }),
    unlessDenied('enter', ['entry'], [KNOCKBACK], { opens: 'entry' }),
    unlessDenied('chat', ['send-chat'], ['fe.chat.chat'], { hasNoBypass: true }),
    unlessDenied('light fires', ['lighter'], used('flint_and_steel', 'fire_charge')),
    unlessDenied('throw pearls', ['enderpearl'], used('ender_pearl')),
    unlessDenied('eat chorus fruit', ['chorus-fruit-teleport'], used('chorus_fruit')),
    unlessDenied('throw potions', ['potion-splash'], used('splash_potion', 'lingering_potion')),
  ].filter(({ nodes }) => nodes.length > 0);
}
