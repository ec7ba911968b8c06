/** Each is asked at the place that a hazard would reach. In a protected area they fall under `build`. */
export const HAZARD_NODES = {
  explosions: 'fe.protection.explosion',
  fire: 'fe.protection.fire.*',
  liquids: 'fe.protection.liquids',
  pistons: 'fe.protection.pistons',
} as const;

export const HOSTILE_SPAWNS = 'fe.protection.mobspawn.natural.type.hostile';
/** A deny of this makes a player invincible. */
export const DAMAGE_BY = 'fe.protection.damageby.*';

/** The flags that are for everyone in an area or a world. Each is a plain name for a rule of `_ALL_` on its node. */
export const ZONE_FLAGS = {
  pvp: 'fe.protection.pvp',
  ...HAZARD_NODES,
  monsters: HOSTILE_SPAWNS,
  invincible: DAMAGE_BY,
} as const;

export type ZoneFlag = keyof typeof ZONE_FLAGS;

export function isZoneFlag(flag: string): flag is ZoneFlag {
  return Object.hasOwn(ZONE_FLAGS, flag);
}

/** Turns a flag's state into its node's, and back. */
export function stateOfNode(flag: ZoneFlag, isAllowed: boolean): boolean {
  return flag === 'invincible' ? !isAllowed : isAllowed;
}
