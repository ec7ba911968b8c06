import type { Draft } from '../../permissions/changes/draft';
import type { Model } from '../../permissions/model';
import { KEYS, splitList } from '../../permissions/nodes/nodes';
import { groupsIn } from '../../permissions/subjects/ranking';
import type { Group, Subject, SubjectRef, Zone } from '../../permissions/types';

/**
 * A subject outranks a zone, so protection is kept on groups that outrank every other, and that have rules only
 * in protected zones. Where such zones overlap, the one that is asked first has a higher level. Each level has:
 *
 *   _PROTECTED_1     included by _ALL_; holds the denies
 *   _TRUSTED_1       ranks just above; a trusted player is in it, in that zone alone
 *   _TRUSTED_1_vip   the same rank; included by the trusted group vip
 */
const NAME = /^_(PROTECTED|TRUSTED)_(\d{1,6})(_.*)?$/i;
const BASE_PRIORITY = 900_000_000;

export interface ProtectionRole {
  readonly holds: 'everyone' | 'players' | 'group';
  readonly level: number;
}

export function protectionRole(subject: { kind: string; name?: string }): ProtectionRole | undefined {
  const [, word, level, tail] = (subject.kind === 'group' && NAME.exec(subject.name ?? '')) || [];
  if (!word) return undefined;
  return {
    holds: word.toUpperCase() === 'PROTECTED' ? 'everyone' : tail ? 'group' : 'players',
    level: Number(level),
  };
}

/** These groups are machinery: holding one says nothing about a player's own rank. */
export function isProtectionGroup(subject: { kind: string; name?: string }): boolean {
  return protectionRole(subject) !== undefined;
}

export function trustedName(level: number): string {
  return `_TRUSTED_${level}`;
}

/** Adds a name to a list such as a player's groups, or takes it out. */
export function setListed(
  draft: Draft,
  zone: Zone,
  subject: SubjectRef,
  key: string,
  name: string,
  isListed: boolean,
): void {
  const names = splitList(draft.model.value(draft.model.subjects.exact(subject), key, zone));
  const others = names.filter((other) => other.toLowerCase() !== name.toLowerCase());
  if (others.length < names.length !== isListed)
    draft.setList(zone, subject, key, isListed ? [...names, name] : others);
}

function ensure(draft: Draft, name: string, priority: number, includer?: Group): Group {
  const { server, subjects } = draft.model;
  const ref: SubjectRef = { kind: 'group', name };
  draft.setRule(server, ref, KEYS.group, 'true');
  draft.setRule(server, ref, KEYS.priority, String(priority));
  if (includer) setListed(draft, server, includer, KEYS.includes, name, true);
  return subjects.exact(ref) as Group;
}

export function groupForEveryone(draft: Draft, level: number): Group {
  return ensure(draft, `_PROTECTED_${level}`, BASE_PRIORITY + 2 * level, draft.model.everyone);
}

export function groupForPlayers(draft: Draft, level: number): Group {
  return ensure(draft, trustedName(level), BASE_PRIORITY + 2 * level + 1);
}

/** The groups through which a group is trusted. They are found by the link, which outlives a new name. */
export function companionsOf(model: Model, group: Group): Group[] {
  const included = groupsIn(model, splitList(model.value(group, KEYS.includes)));
  return included.filter((other) => protectionRole(other)?.holds === 'group');
}

export function ownersOf(model: Model, companion: Subject): Group[] {
  return model.subjects
    .groupsAndAudiences()
    .filter((group) => companionsOf(model, group).includes(companion as Group));
}

/** Never one that a clone shares, or that a deleted group left behind. */
export function groupForGroup(draft: Draft, level: number, owner: Group): Group {
  const { model } = draft;
  const stem = `${trustedName(level)}_${owner.name.replace(/^_|_$/g, '')}`;
  let name = companionsOf(model, owner).find(
    (companion) => protectionRole(companion)?.level === level && ownersOf(model, companion).length === 1,
  )?.name;
  for (let n = 1; !name; n++) {
    const candidate = n === 1 ? stem : `${stem}_${n}`;
    if (!model.subjects.group(candidate)) name = candidate;
  }
  return ensure(draft, name, BASE_PRIORITY + 2 * level + 1, owner);
}

/** Deletes the groups that no zone has a use for any more. */
export function dropUnusedGroups(draft: Draft): void {
  const { model } = draft;
  for (const group of model.subjects.groupsAndAudiences().filter(isProtectionGroup)) {
    if ([...group.rules.keys()].some((zone) => zone !== model.server)) continue;
    for (const other of model.subjects.groupsAndAudiences())
      setListed(draft, model.server, other, KEYS.includes, group.name, false);
    draft.removeSubject(group);
  }
}
