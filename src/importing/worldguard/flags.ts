import { KEYS } from '../../permissions/nodes/nodes';
import type { Report } from '../../storage/problems';
import type { Note } from '../importer';
import { GLOBAL, type GuardedRegion, lineage } from './regions-file';
import type { FlagGroup } from './flag-groups';

export const STANDINGS = ['outsider', 'member', 'owner'] as const;
export type Standing = (typeof STANDINGS)[number];

/** Whom a flag is for, by the value of its `-group` flag. */
const AUDIENCES: ReadonlyMap<string, readonly Standing[]> = new Map<string, readonly Standing[]>([
  ['all', STANDINGS],
  ['members', ['member', 'owner']],
  ['owners', ['owner']],
  ['nonmembers', ['outsider']],
  ['nonowners', ['outsider', 'member']],
  ['none', []],
]);

export const PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['greeting', KEYS.zoneEntry],
  ['farewell', KEYS.zoneExit],
  ['game-mode', 'fe.protection.gamemode'],
]);

function audienceOf({ flags }: GuardedRegion, flag: string): readonly Standing[] | undefined {
  const written = flags.get(`${flag}-group`)?.values[0] ?? (flag === 'entry' ? 'nonmembers' : 'all');
  return AUDIENCES.get(written.toLowerCase().replace(/[_-]/g, ''));
}

/** A flag's values for someone, from the region or else the nearest parent that sets it for them. */
export function valuesOf(
  region: GuardedRegion,
  flag: string,
  standing: Standing,
): readonly string[] | undefined {
  const setter = lineage(region).find((each) => {
    const [first = 'none'] = each.flags.get(flag)?.values ?? [];
    return first.toLowerCase() !== 'none' && audienceOf(each, flag)?.includes(standing);
  });
  return setter?.flags.get(flag)?.values;
}

export function stateOf(region: GuardedRegion, flag: string, standing: Standing): boolean | undefined {
  const state = valuesOf(region, flag, standing)?.[0]?.toLowerCase();
  // WorldGuard takes no notice of "build: allow" on the global region.
  if (state === 'allow' && flag === 'build' && region.id === GLOBAL) return undefined;
  return state === undefined ? undefined : state === 'allow';
}

/** Whether membership decides who builds in a region. */
export function isGuarded(region: GuardedRegion, standing: Standing): boolean {
  const passes = stateOf(region, 'passthrough', standing);
  return !(passes ?? (region.id === GLOBAL && region.owners.length + region.members.length === 0));
}

/** The nodes for the commands that a region blocks for anyone. */
export function blockedCommands(region: GuardedRegion): string[] {
  const all = (flag: string): string[] =>
    STANDINGS.flatMap((standing) => valuesOf(region, flag, standing) ?? []);
  const blocked = all('blocked-cmds').map((line) => {
    const words = line
      .toLowerCase()
      .replace(/^\/+(\S*:)?/, '')
      .trim()
      .split(/\s+/);
    return `command.${words.map((word) => word.replace(/[.*+]/g, '_')).join('.')}`;
  });
  // An allow would let the command run through the console, so the list of allowed ones cannot be kept.
  const nodes = all('allowed-cmds').length > 0 ? ['command.*'] : blocked;
  const blocksSpawn =
    nodes.includes('command.spawn') || (nodes[0] === 'command.*' && !all('allowed-cmds').includes('/spawn'));
  return [...new Set(blocksSpawn ? [...nodes, 'fe.teleport.spawn'] : nodes)];
}

/** Reports the values that make no sense, and gives a note for each flag that is not carried over in full. */
export function checkFlags(region: GuardedRegion, flagGroups: readonly FlagGroup[], report: Report): Note[] {
  const full = new Set(['build', 'passthrough', ...flagGroups.flatMap(({ flags }) => flags)]);
  const denyOnly = new Set(flagGroups.flatMap(({ vetoes = [] }) => vetoes));
  return [...region.flags].flatMap(([flag, { values, line }]): Note[] => {
    const note = (what: string): Note[] => [{ line, message: `${region.id}: ${flag} ${what}` }];
    const value = values.join(', ').toLowerCase();
    if (flag.endsWith('-group')) {
      if (!audienceOf(region, flag.slice(0, -'-group'.length)))
        report.error(line, `${flag} must be one of ${[...AUDIENCES.keys()].join(', ')}, not "${value}"`);
      return [];
    }
    if (full.has(flag) || denyOnly.has(flag)) {
      if (!/^(allow|deny|none)$/.test(value))
        report.error(line, `${flag} must be allow or deny, not "${value}"`);
      return value === 'allow' && !full.has(flag)
        ? note('is left out: only a deny on it is carried over')
        : [];
    }
    if (flag === 'allowed-cmds')
      return note("now blocks all of the server's commands there: an allow would grant them");
    if (PROPERTIES.has(flag))
      return audienceOf(region, flag) === STANDINGS ? [] : note('is left out: it is not for everyone');
    return flag === 'blocked-cmds' ? [] : note('is left out: the gateway does not enforce it');
  });
}
