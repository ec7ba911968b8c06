import type { Draft } from '../changes/draft';
import type { Model } from '../model';
import { allows, KEYS } from '../nodes/nodes';
import type { Registry } from '../nodes/registry';
import { audienceOf, TRUSTED, VISITORS } from '../subjects/audiences';
import { OPS } from '../subjects/subjects';
import type { AreaZone, Subject, SubjectRef, WorldZone, Zone } from '../types';
import { HAZARD_NODES, stateOfNode, ZONE_FLAGS, type ZoneFlag } from './hazards';
import { type Flag, type FlagTable, PROTECTION_FLAGS } from './flags';

export const BUILDING = ['fe.protection.break.*', 'fe.protection.place.*'] as const;

export type Protectable = AreaZone | WorldZone;
export type Standing = 'owner' | 'trusted' | 'visitor';

const OPEN_BY_DEFAULT: ReadonlySet<Flag> = new Set(['doors', 'entry']);

export function flagKey(flag: Flag): string {
  return `fe.internal.zone.flag.${flag}`;
}

export const FLAG_KEYS: readonly string[] = PROTECTION_FLAGS.map(flagKey);

/** The keys that protection is kept in. The first two are on whoever they are about, and the rest on the visitors. */
export const PROTECTION_KEYS: ReadonlySet<string> = new Set([
  ...[KEYS.zoneOwner, KEYS.zoneTrusted],
  ...[KEYS.zoneProtected, KEYS.zoneClaimed, ...FLAG_KEYS],
]);

const samples = new WeakMap<FlagTable, readonly string[]>();

/** Nodes whose answers show what a change of protection does: each family that it reaches, and some of each flag. */
export function protectionSamples({ flags }: Registry): readonly string[] {
  const known = samples.get(flags);
  if (known) return known;
  const families = ['break', 'place', 'interact', 'interact.entity', 'damageto', 'use', 'craft', 'sleep'];
  const firsts = new Map<string, string>();
  for (const flag of [...PROTECTION_FLAGS, 'open' as const])
    for (const node of flags.nodesOf(flag).toReversed())
      firsts.set(`${flag} ${node.slice(0, node.lastIndexOf('.'))}`, node);
  const found = [...new Set([...families.map((family) => `fe.protection.${family}.*`), ...firsts.values()])];
  samples.set(flags, found);
  return found;
}

export function isProtected(model: Model, zone: Zone): boolean {
  const value = model.value(model.subjects.exact(VISITORS), KEYS.zoneProtected, zone);
  return value !== undefined && allows(value);
}

/** A player has protected it for themselves, and so trust there lifts no deny. */
export function isClaimed(model: Model, zone: Zone): boolean {
  const value = model.value(model.subjects.exact(VISITORS), KEYS.zoneClaimed, zone);
  return value !== undefined && value !== 'false';
}

/** Whether it matters who is trusted in a zone: it is protected, or has rules for its visitors or its trusted. */
export function hasAudiences(zone: Zone): boolean {
  for (const subject of zone.subjects) if (audienceOf(subject) && subject.rules.get(zone)?.size) return true;
  return false;
}

export function isOpen(model: Model, zone: Zone, flag: Flag): boolean {
  const value = model.value(model.subjects.exact(VISITORS), flagKey(flag), zone);
  return value === undefined ? OPEN_BY_DEFAULT.has(flag) : value === 'true';
}

/** By its own rules alone: a player may be trusted through a group as well. */
export function standingOf(subject: Subject, zone: Zone): Standing {
  const rules = subject.rules.get(zone);
  if (rules?.get(KEYS.zoneOwner)?.value === 'true') return 'owner';
  const isOperators = subject.kind === 'group' && subject.name === OPS;
  return (rules?.get(KEYS.zoneTrusted)?.value ?? String(isOperators)) === 'true' ? 'trusted' : 'visitor';
}

/** Sets or clears a rule, and leaves no empty file behind. */
export function setSetting(
  draft: Draft,
  zone: Zone,
  ref: SubjectRef,
  key: string,
  value: string | null,
): void {
  draft.setRule(zone, ref, key, value);
  const subject = draft.model.subjects.exact(ref);
  if (subject?.rules.get(zone)?.size === 0) draft.removeRuleSet(zone, subject);
}

export function protect(draft: Draft, zone: Protectable): void {
  draft.setRule(zone, VISITORS, KEYS.zoneProtected, 'true');
}

export function makeClaim(draft: Draft, zone: AreaZone): void {
  protect(draft, zone);
  draft.setRule(zone, VISITORS, KEYS.zoneClaimed, 'true');
}

/** A claimed area is no one's plot after this. A plot of ForgeEssentials' stays as it is. */
export function disown(draft: Draft, zone: Protectable): void {
  if (!isClaimed(draft.model, zone)) return;
  for (const key of [KEYS.plotOwner, KEYS.plotOwnerName])
    setSetting(draft, zone, draft.model.everyone, key, null);
}

/** Null goes back to the default. */
export function setFlag(draft: Draft, zone: Protectable, flag: Flag, open: boolean | null): void {
  setSetting(draft, zone, VISITORS, flagKey(flag), open === null ? null : String(open));
}

/** Null clears it. In a protected zone, allowing a hazard also lets it in from outside. */
export function setZoneFlag(draft: Draft, zone: Protectable, flag: ZoneFlag, state: boolean | null): void {
  const { model } = draft;
  const node = ZONE_FLAGS[flag];
  setSetting(draft, zone, model.everyone, node, state === null ? null : String(stateOfNode(flag, state)));
  if (flag in HAZARD_NODES && isProtected(model, zone))
    setSetting(draft, zone, VISITORS, node, state ? 'true' : null);
}

/** So that it makes no difference whether a hazard was allowed before the zone was protected, or after. */
export function keepAllowedHazards(draft: Draft, zone: Protectable): void {
  const { model } = draft;
  for (const node of Object.values(HAZARD_NODES))
    if (model.value(model.everyone, node, zone) === 'true') draft.setRule(zone, VISITORS, node, 'true');
}

export function setStanding(draft: Draft, zone: Protectable, subject: SubjectRef, standing: Standing): void {
  const isOperators = subject.kind === 'group' && subject.name === OPS;
  const trusted = isOperators ? standing === 'visitor' && 'false' : standing === 'trusted' && 'true';
  if (standing === 'owner') draft.setRule(zone, subject, KEYS.zoneOwner, 'true');
  draft.setRule(zone, subject, KEYS.zoneTrusted, trusted || null);
  if (standing !== 'owner') setSetting(draft, zone, subject, KEYS.zoneOwner, null);
}

/** Removes the flags, the owners, the trusted, and the rules for both audiences. */
export function unprotect(draft: Draft, zone: Protectable): void {
  const { subjects } = draft.model;
  disown(draft, zone);
  for (const audience of [VISITORS, TRUSTED].map((ref) => subjects.exact(ref)))
    if (audience?.rules.has(zone)) draft.removeRuleSet(zone, audience);
  for (const subject of [...subjects.inZone(zone)])
    for (const key of [KEYS.zoneOwner, KEYS.zoneTrusted])
      if (subject.rules.get(zone)?.has(key)) setSetting(draft, zone, subject, key, null);
}
