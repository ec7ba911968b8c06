import type { Report } from '../../storage/problems';
import type { Actions } from './actions';
import { COMMAND_FLAGS } from './command-actions';
import { FLAG_GROUPS, groupOf } from './flag-values';
import type { Notes, Weight } from '../notes';
import { PROPERTIES, propertyOf } from './properties';
import type { GuardedRegion } from './regions-file';
import { mobName } from './spawn-actions';

const REMOVAL = 'fe.protection.mobspawn.TYPE also removes a mob that walks in or is there already';
const ONLY_LIFTS = "only lifts another region's deny: it still takes the right to build";

/** What the world or a mob does. A deny of any other flag that is left out may have held players back. */
const NOT_BY_PLAYERS =
  /-(growth|spread|melt|form|fall|decay|fade|dry|grief|trails|change)$|^(lightning|enderdragon-block-damage|mob-damage|fall-damage|breeze-charge-explosion|natural-.*)$/;

type Caveat = readonly [weight: Weight, message: string, cause?: string];

function denies(weight: Weight, caveat: string, ...flags: string[]): [string, Caveat][] {
  return flags.map((flag) => [`${flag}: deny`, [weight, caveat]]);
}

/** Flags that come over with another reach than they had, by `flag: value`. */
const CAVEATS: ReadonlyMap<string, Caveat> = new Map<string, Caveat>([
  ...denies('stricter', 'stops every kind of explosion that a player starts there', 'tnt', 'other-explosion'),
  ...denies(
    'unguarded',
    'stops every kind of explosion that a player starts there, and not a mob that comes by itself',
    'creeper-explosion',
    'ghast-fireball',
    'wither-damage',
  ),
  ...denies(
    'changed',
    'stops fire and lava from being started where they could burn it',
    'fire-spread',
    'lava-fire',
  ),
  ...denies(
    'stricter',
    'stops both water and lava from being poured there, or where they would flow in',
    'water-flow',
    'lava-flow',
  ),
  ...denies(
    'looser',
    'stops pistons from being placed where they reach it, and not those that are there',
    'pistons',
  ),
  ['tnt: allow', ['stricter', ONLY_LIFTS]],
  ['lighter: allow', ['stricter', ONLY_LIFTS]],
  ...denies('looser', 'stops potions that are thrown there, and not those that land there', 'potion-splash'),
  ...denies('looser', 'stops pearls that are thrown there, and not those that land there', 'enderpearl'),
  ...denies(
    'looser',
    'stops the fruit being eaten there, and not those who arrive by it',
    'chorus-fruit-teleport',
  ),
  ...denies('unguarded', `holds only for monsters, since ${REMOVAL}`, 'mob-spawning'),
  ...['item-frame', 'painting'].flatMap((thing) =>
    denies(
      'unguarded',
      `is left out: it is about mobs and explosions. For players, deny fe.protection.break.minecraft.${thing.replace('-', '_')}`,
      `entity-${thing}-destroy`,
    ),
  ),
]);

/** Reports the values that make no sense. */
export function checkFlags(region: GuardedRegion, { stateFlags }: Actions, report: Report): void {
  for (const [flag, { values, line }] of region.flags) {
    const value = values.join(', ').toLowerCase();
    if (flag.endsWith('-group') && !FLAG_GROUPS.has(groupOf(region, flag.slice(0, -'-group'.length))))
      report.error(line, `${flag} must be one of ${[...FLAG_GROUPS.keys()].join(', ')}, not "${value}"`);
    if (stateFlags.has(flag) && !/^(allow|deny|none)$/.test(value))
      report.error(line, `${flag} must be allow or deny, not "${value}"`);
  }
}

function caveatsOf(
  region: GuardedRegion,
  flag: string,
  values: readonly string[],
  actions: Actions,
): Caveat[] {
  const value = values.join().toLowerCase();
  const setting = `${flag}: ${value}`;
  const known = CAVEATS.get(setting);
  if (known) return [[known[0], `"${setting}" ${known[1]}`]];
  if (flag === 'deny-spawn') {
    const others = values.map(mobName).filter((name) => !actions.monsters.includes(name));
    const rest = others.length > 0 ? `. Left out: ${others.sort().join(', ')}` : '';
    return [
      [rest ? 'unguarded' : 'changed', `deny-spawn holds only for monsters, since ${REMOVAL}${rest}`, flag],
    ];
  }
  if (COMMAND_FLAGS.includes(flag))
    return [
      [
        'changed',
        `${flag} goes for a command's aliases too, and not for the gateway's own commands but /spawn`,
      ],
      ...values
        .filter((line) => !actions.commands.canMatch(line))
        .map((line): Caveat => [
          flag === 'blocked-cmds' ? 'looser' : 'stricter',
          `${line} is left out of ${flag}: it matches no command in WorldGuard, or no node can name it`,
          flag,
        ]),
    ];
  if (PROPERTIES.has(flag)) {
    const text = propertyOf(region, flag);
    if (groupOf(region, flag) !== 'all') return [['changed', `${flag} is left out: it is not for everyone`]];
    if (flag === 'game-mode')
      return [
        [
          'changed',
          text ? 'game-mode holds for operators too' : `"${setting}" is left out: there is no such mode`,
        ],
      ];
    return /%\w+%/.test(text ?? '')
      ? [['changed', `${flag} is shown with placeholders such as %name% as they are`]]
      : [];
  }
  if (flag.endsWith('-group') || actions.stateFlags.has(flag)) return [];
  const weight = value !== 'deny' ? 'changed' : NOT_BY_PLAYERS.test(flag) ? 'unguarded' : 'looser';
  return [
    [weight, `${value === 'deny' ? `"${setting}"` : flag} is left out: the gateway does not enforce it`],
  ];
}

/** Lists each flag that is left out, or comes over changed. */
export function noteFlags(regions: readonly GuardedRegion[], actions: Actions, notes: Notes): void {
  for (const region of regions)
    for (const [flag, setting] of region.flags)
      for (const [weight, message, cause] of caveatsOf(region, flag, setting.values, actions))
        notes.add(weight, setting, region.id, message, cause);
}
