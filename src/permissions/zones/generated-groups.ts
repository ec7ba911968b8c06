// Release aa24934 kept protection on generated groups: _PROTECTED_1 for everyone, _TRUSTED_1 for trusted players, and
// _TRUSTED_1_vip, which the trusted group vip includes. They answer as they are, so that their history still undoes,
// until a command changes that zone's protection.
import type { Draft } from '../changes/draft';
import type { Model } from '../model';
import { covers, KEYS, splitList } from '../nodes/nodes';
import { OVERRIDE_PROTECTION } from '../nodes/search-keys';
import { audienceOf, isGenerated, TRUSTED, VISITORS } from '../subjects/audiences';
import { groupsIn } from '../subjects/ranking';
import { OPS } from '../subjects/subjects';
import type { Group, Rule, Subject, Zone } from '../types';
import type { Flag } from './flags';
import { BUILDING, protect, type Protectable, setFlag, setSetting, setStanding } from './protection';

/** What that release's protection left open, and `protect` now closes. */
export const ONCE_OPEN: readonly Flag[] = ['containers', 'animals', 'switches'];
const CLOSING: readonly string[] = [...BUILDING, OVERRIDE_PROTECTION];

export function generatedIn(zone: Zone): Group[] {
  return [...zone.subjects].filter((subject): subject is Group => isGenerated(subject));
}

export function closesBuilding(subject: Subject, zone: Zone): boolean {
  return BUILDING.every((node) => subject.rules.get(zone)?.get(node)?.value === 'false');
}

export function hasOldProtection(zone: Zone): boolean {
  return generatedIn(zone).some((group) => audienceOf(group) === 'visitors' && closesBuilding(group, zone));
}

export function zonesWithOldProtection(model: Model): Zone[] {
  const groups = model.subjects.groupsAndAudiences().filter(isGenerated);
  return [...new Set(groups.flatMap(({ rules }) => [...rules.keys()]))].filter(hasOldProtection);
}

/** The groups, and then the players, who are trusted through generated groups. */
export function trustedOfOld(model: Model, zone: Zone): Subject[] {
  const lifting = generatedIn(zone).filter((group) => audienceOf(group) === 'trusted');
  if (lifting.length === 0) return [];
  const holds = (subject: Subject, key: string, where: Zone): boolean =>
    groupsIn(model, splitList(model.value(subject, key, where))).some((group) => lifting.includes(group));
  return [
    ...model.subjects.groups().filter((group) => holds(group, KEYS.includes, model.server)),
    ...[...model.subjects.inZone(zone)].filter((subject) => holds(subject, KEYS.playerGroups, zone)),
  ];
}

function unlist(
  draft: Draft,
  zone: Zone,
  subject: Subject,
  key: string,
  isIt: (name: string) => boolean,
): void {
  const names = splitList(draft.model.value(subject, key, zone));
  if (names.some(isIt))
    setSetting(draft, zone, subject, key, names.filter((name) => !isIt(name)).join() || null);
}

function removeGenerated(draft: Draft, zone: Zone, wasClosed: boolean): void {
  const { model } = draft;
  for (const player of [...model.subjects.inZone(zone)].filter(({ kind }) => kind === 'player')) {
    unlist(draft, zone, player, KEYS.playerGroups, (name) => isGenerated({ kind: 'group', name }));
    // A player's own allow used to beat the protection, so each who had one was denied by name.
    if (wasClosed && CLOSING.every((key) => model.value(player, key, zone) === 'false'))
      for (const key of CLOSING) setSetting(draft, zone, player, key, null);
  }
  for (const group of generatedIn(zone)) {
    draft.removeRuleSet(zone, group);
    if ([...group.rules.keys()].some((other) => other !== model.server)) continue;
    for (const includer of model.subjects.groups())
      unlist(draft, model.server, includer, KEYS.includes, (name) => model.subjects.group(name) === group);
    draft.removeSubject(group);
  }
}

/** Rewrites one zone's generated groups as flags, trust, and rules for its two audiences. What was open stays open. */
export function upgradeProtection(draft: Draft, zone: Protectable): void {
  const { model } = draft;
  const groups = generatedIn(zone);
  if (groups.length === 0) return;
  const wasClosed = hasOldProtection(zone);
  const rulesOf = (name: RegExp): [string, Rule][] =>
    groups.filter((group) => name.test(group.name)).flatMap((group) => [...(group.rules.get(zone) ?? [])]);
  const isFlagged = (key: string, { value }: Rule, said: string): boolean =>
    wasClosed && CLOSING.includes(key) && value === said;
  const isCopiedBan = (key: string, { value }: Rule): boolean =>
    value === 'false' &&
    BUILDING.some((family) => family !== key && covers(family, key)) &&
    model.zonesAround(zone).some((where) => model.value(model.everyone, key, where) === 'false');

  const ofEveryone = rulesOf(/^_PROTECTED_/i).filter(([key, rule]) => !isFlagged(key, rule, 'false'));
  const ofTrusted = rulesOf(/^_TRUSTED_\d+$/i);
  for (const [, { node, value }] of ofEveryone) draft.setRule(zone, VISITORS, node, value);
  for (const [, { node, value }] of [
    ...ofEveryone.filter(([key]) => !ofTrusted.some(([wider]) => covers(wider, key))),
    ...ofTrusted.filter(([key, rule]) => !isFlagged(key, rule, 'true') && !isCopiedBan(key, rule)),
  ])
    draft.setRule(zone, TRUSTED, node, value);

  const trusted = trustedOfOld(model, zone);
  if (wasClosed) {
    protect(draft, zone);
    for (const flag of ONCE_OPEN) setFlag(draft, zone, flag, true);
    setStanding(draft, zone, { kind: 'group', name: OPS }, 'visitor');
  }
  for (const subject of trusted) setStanding(draft, zone, subject, 'trusted');
  removeGenerated(draft, zone, wasClosed);
}
