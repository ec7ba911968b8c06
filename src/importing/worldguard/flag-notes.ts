import type { Report } from '../../storage/problems';
import { addTo } from '../importer';
import type { Actions } from './actions';
import { COMMAND_FLAGS } from './command-actions';
import { FLAG_GROUPS, groupOf } from './flag-values';
import type { Notes } from './notes';
import { PROPERTIES, propertyOf } from './properties';
import type { GuardedRegion } from './regions-file';
import { mobName } from './spawn-actions';

const REMOVAL = 'fe.protection.mobspawn.TYPE also removes a mob that walks in or is there already';
const ONLY_LIFTS = "only lifts another region's deny: it still takes the right to build";

/** Flags that come over with another reach than they had, by `flag: value`. */
const CAVEATS: ReadonlyMap<string, string> = new Map([
  ...Object.entries({
    'stops every kind of explosion there': [
      'tnt',
      'creeper-explosion',
      'other-explosion',
      'ghast-fireball',
      'wither-damage',
    ],
    'stops fire and lava from being started where they could burn it': ['fire-spread', 'lava-fire'],
    'stops both water and lava from being poured there, or where they would flow in': [
      'water-flow',
      'lava-flow',
    ],
    'stops pistons from being placed where they reach it, and not those that are there': ['pistons'],
  }).flatMap(([caveat, flags]) => flags.map((flag): [string, string] => [`${flag}: deny`, caveat])),
  ['tnt: allow', ONLY_LIFTS],
  ['lighter: allow', ONLY_LIFTS],
  ['potion-splash: deny', 'stops potions that are thrown there, and not those that land there'],
  ['enderpearl: deny', 'stops pearls that are thrown there, and not those that land there'],
  ['chorus-fruit-teleport: deny', 'stops the fruit being eaten there, and not those who arrive by it'],
  ['mob-spawning: deny', `holds only for monsters, since ${REMOVAL}`],
  ...['item-frame', 'painting'].map((thing): [string, string] => [
    `entity-${thing}-destroy: deny`,
    `is left out: it is about mobs and explosions. For players, deny fe.protection.break.minecraft.${thing.replace('-', '_')}`,
  ]),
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

/** Undefined for a flag that the gateway does not enforce at all. */
function caveatsOf(
  region: GuardedRegion,
  flag: string,
  values: readonly string[],
  actions: Actions,
): string[] | undefined {
  const setting = `${flag}: ${values.join().toLowerCase()}`;
  const leftOut = (some: string[], why: string): string[] =>
    some.map((each) => `${each} is left out of ${flag}: ${why}`);
  if (CAVEATS.has(setting)) return [`"${setting}" ${CAVEATS.get(setting)}`];
  if (flag === 'deny-spawn') {
    const others = values.map(mobName).filter((name) => !actions.monsters.includes(name));
    const rest = others.length > 0 ? `. Left out: ${others.sort().join(', ')}` : '';
    return [`deny-spawn holds only for monsters, since ${REMOVAL}${rest}`];
  }
  if (COMMAND_FLAGS.includes(flag))
    return [
      `${flag} goes for a command's aliases too, and not for the gateway's own commands but /spawn`,
      ...leftOut(
        values.filter((line) => !actions.commands.canMatch(line)),
        'it matches no command in WorldGuard, or no node can name it',
      ),
    ];
  if (PROPERTIES.has(flag)) {
    const text = propertyOf(region, flag);
    if (groupOf(region, flag) !== 'all') return [`${flag} is left out: it is not for everyone`];
    if (flag === 'game-mode')
      return [text ? 'game-mode holds for operators too' : `"${setting}" is left out: there is no such mode`];
    return /%\w+%/.test(text ?? '') ? [`${flag} is shown with placeholders such as %name% as they are`] : [];
  }
  return flag.endsWith('-group') || actions.stateFlags.has(flag) ? [] : undefined;
}

/** Lists each flag that is left out, or comes over changed. */
export function noteFlags(regions: readonly GuardedRegion[], actions: Actions, notes: Notes): void {
  const unenforced = new Map<string, GuardedRegion[]>();
  for (const region of regions) {
    for (const [flag, { values, line }] of region.flags) {
      const caveats = caveatsOf(region, flag, values, actions);
      for (const caveat of caveats ?? []) notes.add(line, region.id, caveat);
      if (!caveats) addTo(unenforced, flag, region);
    }
  }
  // Flags that the same regions set share a line.
  const flagsByRegions = new Map<string, string[]>();
  for (const [flag, setters] of unenforced)
    addTo(flagsByRegions, setters.map(({ id }) => id).join('\n'), flag);
  for (const flags of flagsByRegions.values()) {
    const [first = ''] = flags;
    const [verb, them] = flags.length > 1 ? ['are', 'them'] : ['is', 'it'];
    const message = `${flags.join(', ')} ${verb} left out: the gateway does not enforce ${them}`;
    for (const region of unenforced.get(first) ?? [])
      notes.add(region.flags.get(first)?.line ?? region.line, region.id, message);
  }
}
