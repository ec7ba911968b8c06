import { KNOCKBACK } from '../../permissions/nodes/search-keys';

/** The names of the server's version of the game. */
export interface GameNames {
  readonly blocks: readonly string[];
  readonly items: readonly string[];
  readonly entities: readonly string[];
}

/** Some nodes, and the flags that decide them. */
export interface FlagGroup {
  readonly nodes: readonly string[];
  /** A deny on any of these denies; otherwise an allow on any allows. */
  readonly flags: readonly string[];
  /** These can only deny. */
  readonly vetoes?: readonly string[];
  /** What holds where no flag speaks: whether the player may build, an allow, or nothing. */
  readonly otherwise?: 'build' | 'allow';
}

const SWITCHES = /(door|button|fence_gate|pressure_plate)$|^(lever|crafting_table|enchanting_table)$/;
const CONTAINERS =
  /(chest|shulker_box|furnace|shelf)$|^(barrel|smoker|hopper|dispenser|dropper|brewing_stand|jukebox|lectern|crafter|decorated_pot)$/;
/** A click changes these, which WorldGuard counts as building. */
const SETTINGS =
  /(repeater|comparator|cake|anvil)$|^(potted_.*|flower_pot|dragon_egg|daylight_detector|note_block)$/;
const VEHICLES = /(boat|raft|minecart)$/;
/** WorldGuard lets anyone fight monsters. Players go by pvp. */
const FOES =
  /^(player|zombie|husk|drowned|skeleton|stray|creeper|(cave_)?spider|enderman|witch|slime|phantom|pillager|blaze)$/;

/** Each wildcard comes before the topics that it covers. */
export function flagGroupsFor({ blocks, items, entities }: GameNames): FlagGroup[] {
  const nodes = (...tails: string[]): string[] => tails.map((tail) => `fe.protection.${tail}`);
  const named = (prefix: string, names: readonly string[], pattern: RegExp): string[] =>
    nodes(...names.filter((name) => pattern.test(name)).map((name) => `${prefix}.${name}`));
  const build = (some: string[], flags: string[], vetoes?: string[]): FlagGroup => ({
    nodes: some,
    flags,
    vetoes,
    otherwise: 'build',
  });
  const ban = (some: string[], flag: string): FlagGroup => ({ nodes: some, flags: [], vetoes: [flag] });
  return [
    build(nodes('break.*'), ['block-break']),
    build(nodes('place.*'), ['block-place']),
    build(nodes('interact.*'), ['interact'], ['use']),
    build(named('interact.minecraft', blocks, SWITCHES), ['interact', 'use']),
    build(
      named('interact.minecraft', blocks, CONTAINERS).filter((node) => !node.endsWith('.bookshelf')),
      ['chest-access'],
    ),
    build(named('interact.minecraft', blocks, SETTINGS), [], ['interact', 'use']),
    build(nodes('interact.entity.*'), [], ['interact', 'ride', 'item-frame-rotation', 'chest-access']),
    build(nodes('damageto.*'), [], ['damage-animals']),
    { nodes: named('damageto', [...new Set(['player', ...entities])], FOES), flags: [], otherwise: 'allow' },
    build(nodes('pvp'), ['pvp']),
    { nodes: [KNOCKBACK], flags: ['entry'] },
    ban(nodes('sleep'), 'sleep'),
    ban(nodes('place.minecraft.tnt'), 'tnt'),
    ban(nodes('use.minecraft.flint_and_steel', 'use.minecraft.fire_charge'), 'lighter'),
    ban(named('use.minecraft', items, VEHICLES), 'vehicle-place'),
    ban(named('damageto', entities, VEHICLES), 'vehicle-destroy'),
    ban(nodes('use.minecraft.ender_pearl'), 'enderpearl'),
    ban(nodes('use.minecraft.chorus_fruit'), 'chorus-fruit-teleport'),
    ban(nodes('use.minecraft.splash_potion', 'use.minecraft.lingering_potion'), 'potion-splash'),
    ban(['fe.chat.chat'], 'send-chat'),
  ];
}
