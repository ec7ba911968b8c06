import type { Actor } from '../../permissions/actor';
import type { Party } from '../../permissions/layers';
import type { Model } from '../../permissions/model';
import { isInternal, KEYS, nodeKey } from '../../permissions/nodes';
import { isProtectionGroup } from '../../permissions/protection-groups';
import { groupsNamedBy } from '../../permissions/references';
import { ROLE_KEYS } from '../../permissions/roles';
import {
  ADVENTURE,
  CREATIVE,
  GUESTS,
  OPS,
  refOf,
  subjectKey,
  subjectName,
  SYSTEM_GROUPS,
} from '../../permissions/subjects';
import type { Player, Rule, SubjectRef } from '../../permissions/types';
import { grantKey, grantOf } from '../../permissions/temporary';
import type { Host } from '../context';
import { actorFor } from '../lookup';
import type { Edit } from './edit';
import { compareToDelegate, rankToBeat } from './ranks';

const MODES = [
  ['creative', CREATIVE],
  ['adventure', ADVENTURE],
] as const;
/** The starts of the keys by which a player's own rules can put them above a delegate. */
const RANKING_KEYS = ['*', 'fe.*', 'fe.perm', ROLE_KEYS.permissionLevel, KEYS.playerRoles].flatMap((key) => [
  key,
  grantKey('allow', key),
]);

/** Someone whose answers are compared: a player, or a plain member of a group. */
export interface Affected {
  readonly subject: SubjectRef;
  readonly actor: Actor;
}

export function nameOfAffected({ subject, actor }: Affected): string {
  if (subject.kind === 'player') return subjectName(subject);
  return subject.name === OPS ? 'operators' : `${actor.opLevel ? 'operators' : 'those'} in ${subject.name}`;
}

/** An actor in survival, and in each game mode whose group has rules. */
export function inEachMode(model: Model, edit: Edit, actor: Actor): Actor[] {
  const ruled = MODES.filter(([, name]) => {
    const ref: SubjectRef = { kind: 'group', name };
    return edit.subjects.has(subjectKey(ref)) || model.subjects.exact(ref)?.rules.size;
  });
  return [undefined, ...ruled.map(([mode]) => mode)].map((gameMode) => ({ ...actor, gameMode }));
}

function affected(host: Host, edit: Edit, subjects: readonly SubjectRef[]): Affected[] {
  return subjects.flatMap((subject) =>
    inEachMode(host.resolver.model, edit, actorFor(host, subject)).map((actor) => ({ subject, actor })),
  );
}

/** One of each set of players who have the same rules, on both sides of the edit. */
function distinct(host: Host, edit: Edit, players: Iterable<SubjectRef>): SubjectRef[] {
  const found = new Map<string, SubjectRef>();
  for (const ref of [...players].map(refOf)) {
    const stored = host.resolver.model.subjects.exact(ref)?.rules ?? [];
    const rules = [...stored].map(([{ id }, set]) => [id, ...set.values()]);
    const edited = edit.subjects.get(subjectKey(ref))?.rules;
    found.set(JSON.stringify([actorFor(host, ref).opLevel, rules, edited]), ref);
  }
  return [...found.values()];
}

/** The edited players. If a group or an area is edited, also a member of each group, and those named in the area. */
export function affectedBy(host: Host, edit: Edit): Affected[] {
  const { model } = host.resolver;
  const edited = [...edit.subjects.values()];
  const ofGroups = edited.filter(({ ref }) => ref.kind === 'group');
  const ids = new Set([
    ...edit.areas.keys(),
    ...ofGroups.flatMap(({ rules }) => rules.map(({ zone }) => zone)),
  ]);
  const named = [...ids]
    .flatMap((id) => model.zone(id) ?? [])
    .flatMap((zone) => (zone.kind === 'area' ? [...model.subjects.inZone(zone)] : []));
  const players = [...edited.map(({ ref }) => ref), ...named].filter(({ kind }) => kind === 'player');
  const groups =
    ids.size === 0 ? [] : [...ofGroups.map(({ ref }) => ref), ...model.subjects.groups().map(refOf)];
  const unique = new Map(groups.map((group) => [subjectKey(group), group]));
  const ordinary = [...unique.values()].filter((group) => !isProtectionGroup(group));
  return affected(host, edit, [...distinct(host, edit, players), ...ordinary]);
}

/**
 * The members of other groups who only inherit some edited allows and denials, and get them in no more places than a
 * member of the edited group does. They gain nothing that this member does not, and can lose only if this member does.
 */
export function plainHeirs({ resolver }: Host, edit: Edit, people: readonly Affected[]): Set<Affected> {
  const { model, registry } = resolver;
  const isVerdict = ({ node, value }: Rule): boolean => {
    const grant = grantOf(node, value);
    const key = nodeKey(grant && grant.kind !== 'group' ? grant.name : node);
    return (
      !isInternal(key) &&
      !registry.get(key)?.property &&
      (grant !== undefined || /^(true|false)$/.test(value))
    );
  };
  const [only, ...others] = edit.subjects.values();
  const group = only?.rules.every(isVerdict) && model.subjects.exact(only.ref);
  if (!group || group.kind !== 'group' || isProtectionGroup(group) || others.length + edit.areas.size > 0)
    return new Set();
  const askedBefore = (actor: Actor): readonly Party[] => {
    const { subjects } = resolver.at(actor);
    return subjects.slice(0, subjects.indexOf(group));
  };
  const own = people.find(({ subject }) => subjectKey(subject) === subjectKey(group)) as Affected;
  const ahead = askedBefore(own.actor);
  const isHeir = ({ subject, actor }: Affected): boolean =>
    subject.kind === 'group' &&
    subject !== own.subject &&
    resolver.at(actor).subjects.includes(group) &&
    ahead.every((party) => askedBefore(actor).includes(party));
  return new Set(people.filter(isHeir));
}

/**
 * The players who are in a group that loses something, and may be no lower than the delegate. `high` are the groups
 * that rank so. A store that loads players on demand reads the members of those groups, and not everyone.
 */
export function staffAmong(
  host: Host,
  edit: Edit,
  losing: readonly string[],
  high: readonly string[],
): Affected[] {
  const { model } = host.resolver;
  const system = losing.filter((name) => SYSTEM_GROUPS.has(name));
  for (const name of system.length > 0 ? [...losing, ...high] : losing)
    if (!SYSTEM_GROUPS.has(name)) model.subjects.possibleMembers(name);
  if (system.length > 0) model.subjects.possibleHolders(RANKING_KEYS);

  const lower = (names: readonly string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));
  const [losers, staff] = [lower(losing), lower(high)];
  const operators = new Set(host.game?.players().flatMap(({ actor }) => (actor.opLevel && actor.uuid) || []));
  const isStaff = (player: Player): boolean => {
    const rules = [...player.rules.values()].flatMap((set) => [...set.values()]);
    const groups = rules
      .flatMap(({ node, value }) => groupsNamedBy(node, value))
      .map((name) => name.toLowerCase());
    const isGuest = !model.value(player, KEYS.playerGroups);
    if (isGuest) groups.push(GUESTS.toLowerCase());
    if (!groups.some((name) => losers.has(name)) && system.every((name) => name === GUESTS)) return false;
    return (
      groups.some((name) => staff.has(name)) ||
      rules.some(({ node }) => RANKING_KEYS.some((start) => nodeKey(node).startsWith(start))) ||
      operators.has(player.uuid ?? '') ||
      host.opLevelOf(player) > 0
    );
  };
  return affected(host, edit, distinct(host, edit, [...model.subjects.loadedPlayers()].filter(isStaff)));
}

/**
 * The order of roles.json lets a delegate hand a lower role to those below them, whatever it holds, short of full
 * rights. That leaves themselves, their peers and those above to be checked.
 */
export function affectedByRoles(host: Host, edit: Edit, delegate: Actor): Affected[] {
  const { resolver } = host;
  const { outer } = resolver.model;
  const people = affectedBy(host, edit);
  const limited = people.filter(({ actor }) => rankToBeat(resolver, actor, outer) < Infinity);
  const below = edit.before(() =>
    limited.filter(({ actor }) => compareToDelegate(resolver, actor, delegate, outer) < 0),
  );
  return people.filter((who) => !below.includes(who));
}

/** Whoever is in a group may be made an operator, and has more to lose then. */
export function operatorIn(name: string): Affected {
  return { subject: { kind: 'group', name }, actor: { groups: [name], opLevel: 4 } };
}
