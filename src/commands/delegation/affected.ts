import type { Actor } from '../../permissions/subjects/actor';
import type { PermissionHolder } from '../../permissions/resolving/match';
import type { Model } from '../../permissions/model';
import { isInternal, KEYS, nodeKey } from '../../permissions/nodes/nodes';
import { audienceOf } from '../../permissions/subjects/audiences';
import { groupsNamedBy } from '../../permissions/subjects/references';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import {
  ADVENTURE,
  CREATIVE,
  GUESTS,
  OPS,
  refOf,
  subjectKey,
  subjectName,
  SYSTEM_GROUPS,
} from '../../permissions/subjects/subjects';
import type { Player, Rule, SubjectRef } from '../../permissions/types';
import { grantKey, grantOf } from '../../permissions/subjects/temporary';
import type { CommandServices } from '../context';
import { actorFor } from '../lookup';
import type { Steps } from '../../permissions/steps';
import type { Edit } from './edit';
import { compareToDelegate, rankToBeat } from './ranks';

const PLAYERS_A_STEP = 200;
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

function affected(services: CommandServices, edit: Edit, subjects: readonly SubjectRef[]): Affected[] {
  return subjects.flatMap((subject) =>
    inEachMode(services.resolver.model, edit, actorFor(services, subject)).map((actor) => ({
      subject,
      actor,
    })),
  );
}

/** One of each set of players who have the same rules, on both sides of the edit. */
function distinct(services: CommandServices, edit: Edit, players: Iterable<SubjectRef>): SubjectRef[] {
  const found = new Map<string, SubjectRef>();
  for (const ref of [...players].map(refOf)) {
    const stored = services.resolver.model.subjects.exact(ref)?.rules ?? [];
    const rules = [...stored].map(([{ id }, set]) => [id, ...set.values()]);
    const edited = edit.subjects.get(subjectKey(ref))?.rules;
    found.set(JSON.stringify([actorFor(services, ref).opLevel, rules, edited]), ref);
  }
  return [...found.values()];
}

/** The edited players. If a group or an area is edited, also a member of each group, and those named in the area. */
export function affectedBy(services: CommandServices, edit: Edit): Affected[] {
  const { model } = services.resolver;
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
  const ordinary = [...unique.values()].filter((group) => !audienceOf(group));
  return affected(services, edit, [...distinct(services, edit, players), ...ordinary]);
}

/**
 * The members of other groups who only inherit some edited allows and denials, and get them in no more places than a
 * member of the edited group does. They gain nothing that this member does not, and can lose only if this member does.
 */
export function plainHeirs(
  { resolver }: CommandServices,
  edit: Edit,
  people: readonly Affected[],
): Set<Affected> {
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
  if (!group || group.kind !== 'group' || audienceOf(group) || others.length + edit.areas.size > 0)
    return new Set();
  const askedBefore = (actor: Actor): readonly PermissionHolder[] => {
    const { subjects } = resolver.at(actor);
    return subjects.slice(0, subjects.indexOf(group));
  };
  const own = people.find(({ subject }) => subjectKey(subject) === subjectKey(group)) as Affected;
  const ahead = askedBefore(own.actor);
  const isHeir = ({ subject, actor }: Affected): boolean => {
    if (subject.kind !== 'group' || subject === own.subject) return false;
    const { subjects } = resolver.at(actor);
    const place = subjects.indexOf(group);
    return place >= 0 && ahead.every((party) => subjects.slice(0, place).includes(party));
  };
  return new Set(people.filter(isHeir));
}

/**
 * The players who are in a group that loses something, and may be no lower than the delegate. `high` are the groups
 * that rank so. A store that loads players on demand reads the members of those groups, and not everyone.
 */
export function* staffAmong(
  services: CommandServices,
  edit: Edit,
  losing: readonly string[],
  high: readonly string[],
): Steps<Affected[]> {
  const { model } = services.resolver;
  const system = losing.filter((name) => SYSTEM_GROUPS.has(name));
  for (const name of system.length > 0 ? [...losing, ...high] : losing)
    if (!SYSTEM_GROUPS.has(name)) model.subjects.possibleMembers(name);
  if (system.length > 0) model.subjects.possibleHolders(RANKING_KEYS);

  const lower = (names: readonly string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));
  const [losers, staff] = [lower(losing), lower(high)];
  const operators = new Set(
    services.game?.players().flatMap(({ actor }) => (actor.opLevel && actor.uuid) || []),
  );
  const isStaff = (player: Player): boolean => {
    const groups: string[] = [];
    let mayRank = false;
    for (const rules of player.rules.values()) {
      for (const [key, { node, value }] of rules) {
        for (const name of groupsNamedBy(node, value)) groups.push(name.toLowerCase());
        mayRank ||= RANKING_KEYS.some((start) => key.startsWith(start));
      }
    }
    const isGuest = !model.value(player, KEYS.playerGroups);
    if (isGuest) groups.push(GUESTS.toLowerCase());
    if (!groups.some((name) => losers.has(name)) && system.every((name) => name === GUESTS)) return false;
    return (
      groups.some((name) => staff.has(name)) ||
      mayRank ||
      operators.has(player.uuid ?? '') ||
      services.opLevelOf(player) > 0
    );
  };
  const found: SubjectRef[] = [];
  for (const [index, player] of [...model.subjects.loadedPlayers()].entries()) {
    if (index % PLAYERS_A_STEP === 0) yield;
    // A player whom the edit makes is another object each time that it is made again.
    const current = edit.subjects.has(subjectKey(player)) ? model.subjects.exact(player) : player;
    if (isStaff(current as Player)) found.push(refOf(player));
  }
  return affected(services, edit, distinct(services, edit, found));
}

/**
 * The order of roles.json lets a delegate hand a lower role to those below them, whatever it holds, short of full
 * rights. That leaves themselves, their peers and those above to be checked.
 */
export function affectedByRoles(services: CommandServices, edit: Edit, delegate: Actor): Affected[] {
  const { resolver } = services;
  const { outer } = resolver.model;
  const people = affectedBy(services, edit);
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
