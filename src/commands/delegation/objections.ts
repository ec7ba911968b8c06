import { allows, isInternal, KEYS, TRACK_PREFIX } from '../../permissions/nodes';
import type { Registry } from '../../permissions/registry';
import { ROLE_KEYS } from '../../permissions/roles';
import { KNOCKBACK } from '../../permissions/search-keys';
import { EFFECT_KEYS } from '../../permissions/zone-effects';
import type { Holdings } from './holdings';
import type { Stake } from './stakes';

const HARMLESS: ReadonlySet<string> = new Set([
  ...[KEYS.group, KEYS.promotion, KEYS.playerKnown, KEYS.prefix, KEYS.suffix, KEYS.spawn, KEYS.spawnBed],
  ...[KEYS.zoneEntry, KEYS.zoneExit, KEYS.zoneHidden],
]);

/** Effects that do what a command does, and so come with that command. */
const COMMAND_FOR: ReadonlyMap<string, string> = new Map([
  [EFFECT_KEYS.gameMode, 'command.gamemode'],
  [EFFECT_KEYS.potion, 'command.effect'],
  [`${EFFECT_KEYS.potion}.interval`, 'command.effect'],
]);

/** Properties that only burden. Whoever is free of one gains nothing by setting it. */
const BURDENS: ReadonlySet<string> = new Set([
  ROLE_KEYS.mute,
  EFFECT_KEYS.damage,
  `${EFFECT_KEYS.damage}.interval`,
]);

function lacksProperty(holdings: Holdings, { key, value, zone }: Stake, comes: boolean): boolean {
  const command = COMMAND_FOR.get(key);
  if (command && !holdings.lacking(command, zone)) return false;
  const own = holdings.values(key, zone);
  if (BURDENS.has(key)) return own.some((text) => text !== undefined && allows(text));
  // Taking a value away uncovers the one beneath, which can be anything.
  return comes ? own.some((text) => text !== value) : own.includes(value);
}

/** What a delegate would need, and lacks, to bring a rule into force or to take it out. */
export function lackFor(
  holdings: Holdings,
  registry: Registry,
  stake: Stake,
  comes: boolean,
): string | undefined {
  const { key, value, zone } = stake;
  if (HARMLESS.has(key) || key.startsWith(TRACK_PREFIX)) return undefined;
  if (isInternal(key)) return stake.through ? undefined : key;
  if (registry.get(key)?.property)
    return lacksProperty(holdings, stake, comes) ? `${key}=${value}` : undefined;
  const opens = allows(value) !== (key === KNOCKBACK || key === `${KNOCKBACK}.*`);
  return opens === comes ? holdings.lacking(key, zone) : undefined;
}
