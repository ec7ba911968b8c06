import type { OldNames } from './old-names';

export const OVERRIDE_PROTECTION = 'fe.protection.overrideprotection';
export const KNOCKBACK = 'fe.protection.zone.knockback';

/** Older spellings, each tried right after the wildcard that it stands for. */
const OLD_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['fe.protection.break.*', 'fe.protection.allowedits'],
  ['fe.protection.place.*', 'fe.protection.allowedits'],
  ['fe.protection.interact.*', 'fe.protection.allowblockinteractions'],
  ['fe.protection.interact.entity.*', 'fe.protection.allowentityinteractions'],
]);

/** Families that were split off a wider one, which still decides where they have no rule of their own. */
const WIDER_FAMILIES: ReadonlyMap<string, string> = new Map([
  ['fe.protection.borrow', 'fe.protection.break'],
  ['fe.protection.write', 'fe.protection.place'],
  ['fe.protection.handle', 'fe.protection.interact.entity'],
]);

/**
 * Effects that harm fire only from a rule in their own family: `*=false` must not empty an inventory.
 * So do the hazards, which `*` must neither stop nor let loose.
 */
export const HARMFUL_FAMILY =
  /^fe\.protection\.(?:zone\.knockback|inventory|exist|mobspawn|damageby|explosion|explode|fire|liquids|pistons|trample)(?=\.|$)/;

/** The wildcards that an older spelling stands for; any other key stands for itself. */
export function modernKeys(key: string): string[] {
  if (!key.startsWith('fe.protection.allow')) return [key];
  const modern = [...OLD_SPELLINGS].filter(([, old]) => old === key).map(([wildcard]) => wildcard);
  return modern.length > 0 ? modern : [key];
}

const SPAWN_OF_TYPE = /^fe\.protection\.mobspawn\.(?!(?:natural|forced)$)(\w+)$/;

/**
 * ForgeEssentials' keys for a mob. A gateway cannot tell how one came to be, so each counts as natural. Those for more
 * than one type reach only monsters, since an animal that is removed may be someone's.
 */
function spawnKeys(type: string, isMonster: boolean): string[] {
  const classes = [`type.${type === 'ender_dragon' ? 'boss' : 'hostile'}`, 'type.*', '*'];
  return [type, ...(isMonster ? classes : [])].map((ending) => `fe.protection.mobspawn.natural.${ending}`);
}

export interface NameTables {
  readonly oldNames: OldNames;
  readonly flags: { isMonster(type: string): boolean };
}

/** The rule keys that can decide `key`, most specific first. */
export function searchKeys(key: string, tables: NameTables, parentsCover = false): string[] {
  if (key === OVERRIDE_PROTECTION) return [key];
  const harmfulFamily = HARMFUL_FAMILY.exec(key)?.[0];
  const isWildcard = key.endsWith('.*');
  const keys = isWildcard || key === '*' ? [] : [key];
  let stem = key === '*' ? '' : isWildcard ? key.slice(0, -2) : key;
  while (stem) {
    const wildcard = `${stem}.*`;
    keys.push(wildcard, ...tables.oldNames.keysFor(stem));
    const mob = harmfulFamily && SPAWN_OF_TYPE.exec(stem)?.[1];
    if (mob) keys.push(...spawnKeys(mob, tables.flags.isMonster(mob)));
    if (parentsCover && stem !== key) keys.push(stem);
    const oldSpelling = OLD_SPELLINGS.get(wildcard);
    if (oldSpelling) keys.push(oldSpelling);
    if (stem === harmfulFamily) return keys;
    const wider = WIDER_FAMILIES.get(stem);
    if (wider) return [...keys, ...searchKeys(wider + key.slice(stem.length), tables, parentsCover)];
    stem = stem.slice(0, Math.max(0, stem.lastIndexOf('.')));
  }
  keys.push('*');
  return keys;
}
