import type { Actor } from '../../permissions/subjects/actor';
import type { Draft } from '../../permissions/changes/draft';
import { intersection } from '../../permissions/zones/geometry';
import type { Model } from '../../permissions/model';
import { allows, covers, KEYS, splitList } from '../../permissions/nodes/nodes';
import {
  companionsOf,
  dropUnusedGroups,
  groupForEveryone,
  groupForGroup,
  groupForPlayers,
  isProtectionGroup,
  ownersOf,
  type ProtectionRole,
  protectionRole,
  setListed,
  trustedName,
} from './protection-groups';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Match } from '../../permissions/resolving/match';
import type { AreaZone, Group, Player, Subject, SubjectRef, WorldZone, Zone } from '../../permissions/types';
import { compareAreas } from '../../permissions/zones/zones';

export const BUILDING = ['fe.protection.break.*', 'fe.protection.place.*'] as const;

export type Verdicts = ReadonlyMap<string, boolean>;
export type Protectable = AreaZone | WorldZone;

function groupsHolding(zone: Zone, holds: ProtectionRole['holds']): Subject[] {
  return [...zone.subjects].filter((subject) => protectionRole(subject)?.holds === holds);
}

/** Undefined for a zone that is not protected. */
export function levelOf(zone: Zone): number | undefined {
  const [group] = groupsHolding(zone, 'everyone');
  return group && protectionRole(group)?.level;
}

/** What the zone's protection says for everyone, or for trusted players. */
export function verdictsIn(zone: Zone, holds: 'everyone' | 'players'): Verdicts {
  const rules = groupsHolding(zone, holds).flatMap((group) => [...(group.rules.get(zone) ?? [])]);
  return new Map(rules.map(([key, { value }]) => [key, allows(value)]));
}

export function setVerdicts(draft: Draft, zone: Zone, subject: SubjectRef, verdicts: Verdicts): void {
  for (const [node, allowed] of verdicts) draft.setRule(zone, subject, node, String(allowed));
}

function trustedPlayers(model: Model, zone: Zone, level: number): Player[] {
  return [...model.subjects.inZone(zone)].filter(
    (subject): subject is Player =>
      subject.kind === 'player' &&
      splitList(model.value(subject, KEYS.playerGroups, zone)?.toUpperCase()).includes(trustedName(level)),
  );
}

export function trustedIn(model: Model, zone: Zone): Subject[] {
  const groups = groupsHolding(zone, 'group').flatMap((companion) => ownersOf(model, companion));
  return [...new Set(groups), ...trustedPlayers(model, zone, levelOf(zone) ?? 0)];
}

function dropIfEmpty(draft: Draft, zone: Zone, subject: Subject | undefined): void {
  if (subject?.rules.get(zone)?.size === 0) draft.removeRuleSet(zone, subject);
}

/** The zone must be protected. A group gets `verdicts`; players share those of `groupForPlayers`. */
export function trust(draft: Draft, zone: Zone, subject: SubjectRef, verdicts: Verdicts): void {
  const level = levelOf(zone) as number;
  if (subject.kind === 'player')
    return setListed(draft, zone, subject, KEYS.playerGroups, groupForPlayers(draft, level).name, true);
  const owner = draft.model.subjects.exact(subject) as Group;
  setVerdicts(draft, zone, groupForGroup(draft, level, owner), verdicts);
}

export function untrust(draft: Draft, zone: Zone, subject: Subject): void {
  if (subject.kind === 'player') {
    setListed(draft, zone, subject, KEYS.playerGroups, trustedName(levelOf(zone) ?? 0), false);
    return dropIfEmpty(draft, zone, subject);
  }
  for (const companion of companionsOf(draft.model, subject))
    if (companion.rules.has(zone)) draft.removeRuleSet(zone, companion);
}

export function unprotect(draft: Draft, zone: Zone): void {
  for (const subject of trustedIn(draft.model, zone)) untrust(draft, zone, subject);
  for (const group of [...zone.subjects].filter(isProtectionGroup)) draft.removeRuleSet(zone, group);
}

function moveToLevel(draft: Draft, zone: Zone, from: number, to: number): void {
  const { model } = draft;
  for (const player of trustedPlayers(model, zone, from)) {
    setListed(draft, zone, player, KEYS.playerGroups, trustedName(to), true);
    setListed(draft, zone, player, KEYS.playerGroups, trustedName(from), false);
  }
  for (const group of [...zone.subjects].filter((subject) => protectionRole(subject)?.level === from)) {
    const { holds } = protectionRole(group) as ProtectionRole;
    const heirs =
      holds === 'group'
        ? ownersOf(model, group).map((owner) => groupForGroup(draft, to, owner))
        : [(holds === 'everyone' ? groupForEveryone : groupForPlayers)(draft, to)];
    for (const heir of heirs)
      for (const { node, value } of group.rules.get(zone)?.values() ?? [])
        draft.setRule(zone, heir, node, value);
    draft.removeRuleSet(zone, group);
  }
}

/** The level that each protected zone needs, with `added` among them: above all that it overlaps and comes before. */
export function wantedLevels(model: Model, added: readonly Protectable[] = []): Map<Protectable, number> {
  const levels = new Map<Protectable, number>();
  const counted = new Set<Zone>(added);
  for (const group of model.subjects.groupsAndAudiences()) {
    if (protectionRole(group)?.holds === 'everyone') for (const zone of group.rules.keys()) counted.add(zone);
  }
  const counts = (zone: Protectable): boolean => counted.has(zone);
  for (const world of model.worlds()) {
    if (counts(world)) levels.set(world, 1);
    const lastFirst = world.areas.all().filter(counts).sort(compareAreas).reverse();
    for (const [index, zone] of lastFirst.entries()) {
      let below = levels.get(world) ?? 0;
      for (let i = 0; i < index; i++) {
        const other = lastFirst[i] as AreaZone;
        if (intersection(zone.area, other.area)) below = Math.max(below, levels.get(other) as number);
      }
      levels.set(zone, below + 1);
    }
  }
  return levels;
}

/** Call it after any change to which areas are protected, or to their order. */
export function settleLevels(draft: Draft): void {
  for (const [zone, level] of wantedLevels(draft.model)) {
    const current = levelOf(zone) as number;
    if (current !== level) moveToLevel(draft, zone, current, level);
  }
  dropUnusedGroups(draft);
}

/** The rule that would decide a node if nothing were protected. */
export function ruleBeneath(
  { registry }: Resolver,
  calculator: PermissionCalculator,
  node: string,
): Match | undefined {
  return calculator.search(registry.searchKeys(node)).find(({ subject }) => !isProtectionGroup(subject));
}

/** Trust outranks every group, so it repeats the narrower denies, such as one on TNT, that it would lift. */
export function withBans(
  resolver: Resolver,
  zones: readonly Zone[],
  actors: readonly Actor[],
  verdicts: Verdicts,
): Verdicts {
  const lifted = [...verdicts]
    .filter(([node, allowed]) => allowed && node.endsWith('*'))
    .map(([node]) => node);
  const bans = (lifted.length === 0 ? [] : actors).flatMap((actor) => {
    const calculator = resolver.in(actor, zones);
    return calculator.keysUnder('fe.protection.').filter((key) => {
      if (lifted.includes(key) || !lifted.some((wide) => covers(wide, key))) return false;
      const rule = ruleBeneath(resolver, calculator, key)?.rule;
      return rule !== undefined && !allows(rule.value) && !lifted.some((wide) => covers(rule.node, wide));
    });
  });
  return new Map([...verdicts, ...bans.map((key): [string, boolean] => [key, false])]);
}

function isOwnRule(key: string): boolean {
  return !key.startsWith('fe.internal.player.');
}

/** Whether a player's own rule on a key can have a say in building. Grants and presets are under `fe.` too. */
export function decidesBuilding({ model, registry }: Resolver): (key: string) => boolean {
  const mayDecide = (key: string): boolean => key === '*' || key.startsWith('fe.');
  // What a group's preset allows counts as well, for a player who has any rule.
  const byPreset = model.subjects
    .groupsAndAudiences()
    .flatMap((group) => splitList(model.value(group, KEYS.presets)))
    .some((id) => [...(registry.preset(id)?.own.keys() ?? [])].some(mayDecide));
  return (key) => isOwnRule(key) && (byPreset || mayDecide(key));
}

/** Most players have only groups, and need no closer look. */
export function hasOwnRules(player: Player, zones: readonly Zone[], matters = isOwnRule): boolean {
  for (const [zone, rules] of player.rules)
    for (const key of rules.keys()) if (matters(key) && zones.includes(zone)) return true;
  return false;
}

export function buildsByOwnRule(calculator: PermissionCalculator, player: Player): boolean {
  const named = BUILDING.flatMap((node) => [node, ...calculator.keysUnder(node.slice(0, -1))]);
  return named.some((node) => {
    const { allowed, cause } = calculator.decide(node);
    return allowed && cause !== null && (cause.subject === player || cause.subject.kind === 'preset');
  });
}
