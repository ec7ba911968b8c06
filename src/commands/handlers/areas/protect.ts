import type { CommandOf } from '../../../../grammar/command';
import { intersection } from '../../../permissions/zones/geometry';
import { allows } from '../../../permissions/nodes/nodes';
import {
  BUILDING,
  buildsByOwnRule,
  decidesBuilding,
  hasOwnRules,
  levelOf,
  ruleBeneath,
  settleLevels,
  setVerdicts,
  trust,
  trustedIn,
  unprotect,
  untrust,
  type Verdicts,
  verdictsIn,
  wantedLevels,
  withBans,
} from '../../../permissions/zones/protection';
import {
  groupForEveryone,
  groupForPlayers,
  isProtectionGroup,
} from '../../../permissions/zones/protection-groups';
import { OVERRIDE_PROTECTION } from '../../../permissions/nodes/search-keys';
import type { PermissionCalculator } from '../../../permissions/resolving/permission-calculator';
import { ALL, identityOf, OPS, subjectName } from '../../../permissions/subjects/subjects';
import type { AreaZone, Group, Player, SubjectRef, Zone } from '../../../permissions/types';
import { compareAreas } from '../../../permissions/zones/zones';
import type { Context, Handler } from '../../context';
import { actorFor, findArea, findGroup, findPlayer } from '../../lookup';
import { subjectLink, whose, zoneArgument, zoneLink } from '../../phrases';
import { CommandError, done, info, joined, type Line, reply, warning } from '../../reply';
import { notJoinedNote } from '../subjects/rules';

/** Without the last, a group that bypasses protection server-wide would build on. */
const CLOSED: Verdicts = new Map([...BUILDING, OVERRIDE_PROTECTION].map((node) => [node, false]));

export function trustedLine({ model }: Context, zone: AreaZone): Line {
  const links = trustedIn(model, zone).map((subject) => subjectLink(model, subject));
  return info`Trusted: ${joined(links, 'no one')}`;
}

/** The area, and every zone that is asked after it somewhere inside it. */
function zonesBeneath({ model }: Context, zone: AreaZone): Zone[] {
  const areas = zone.parent.areas
    .all()
    .filter((other) => intersection(zone.area, other.area) && compareAreas(zone, other) <= 0);
  return [...areas.sort(compareAreas), zone.parent, ...model.outer];
}

/** What lifts the protection for the members of a group. */
function opened({ services, resolver, model }: Context, zone: AreaZone, group: Group): Verdicts {
  const actor = actorFor(services, group);
  const zones = model.zonesAround(zone);
  // An imported region says for itself what its members may do.
  const members = [...verdictsIn(zone, 'players')].filter(
    ([key]) => !/^fe\.protection\.(break|place)\./.test(key),
  );
  const verdicts = new Map([...members, ...BUILDING.map((node) => [node, true] as const)]);
  const bypass = ruleBeneath(resolver, resolver.in(actor, zones), OVERRIDE_PROTECTION);
  if (group.name === OPS && bypass && allows(bypass.rule.value)) verdicts.set(OVERRIDE_PROTECTION, true);
  return withBans(resolver, zones, [actor], verdicts);
}

/** A player's own rules come before any group's, so those who have one that allows get a deny of their own. */
function closeForPlayers(context: Context, zone: AreaZone, players: readonly Player[]): Line[] {
  const { model, resolver, draft, services } = context;
  const zones = zonesBeneath(context, zone);
  const trusted = new Set<unknown>(trustedIn(model, zone));
  const calculatorOf = (player: Player): PermissionCalculator =>
    resolver.in(actorFor(services, player), zones);
  const mayDecide = decidesBuilding(resolver);
  const builders = players
    .filter((player) => hasOwnRules(player, zones, mayDecide))
    .filter((player) => {
      const calculator = calculatorOf(player);
      return buildsByOwnRule(calculator, player) && !calculator.subjects.some((party) => trusted.has(party));
    });
  for (const player of builders) setVerdicts(draft, zone, player, CLOSED);
  const left = builders.filter((player) => buildsByOwnRule(calculatorOf(player), player));
  const links = (some: readonly Player[]): Line => joined(some.map((player) => subjectLink(model, player)));
  return [
    ...(builders.length > 0
      ? [info`Own rules allowed these players to build, so each is denied here by name: ${links(builders)}`]
      : []),
    ...(left.length > 0
      ? [warning`Warning: narrower rules of their own in this area still allow ${links(left)}.`]
      : []),
  ];
}

function protectedArea(context: Context, name: string): AreaZone {
  const zone = findArea(context, name);
  if (levelOf(zone) !== undefined) return zone;
  const command = `/area protect ${zoneArgument(context.model, zone)}`;
  throw new CommandError(`${zone.area.name} is not protected. ${command} protects it.`);
}

export function findTrustee(context: Context, { player, group, either }: CommandOf<'trust'>): SubjectRef {
  const { subjects } = context.model;
  const name = player ?? group ?? either ?? '';
  const isGroup = group !== undefined || (either !== undefined && subjects.group(name) !== undefined);
  if (!isGroup) return findPlayer(context, name);
  if (either !== undefined && subjects.typed(identityOf(name)))
    throw new CommandError(`${name} is both a player and a group. Write "user ${name}" or "group ${name}".`);
  const found = findGroup(context, name);
  if (isProtectionGroup(found)) throw new CommandError(`${found.name} is a part of the protection itself.`);
  return found;
}

export const protect: Handler<'protect'> = ({ area }, context) => {
  const { model, draft } = context;
  const zone = findArea(context, area);
  const level = levelOf(zone) ?? (wantedLevels(model, [zone]).get(zone) as number);
  setVerdicts(draft, zone, groupForEveryone(draft, level), CLOSED);
  setVerdicts(
    draft,
    zone,
    groupForPlayers(draft, level),
    opened(context, zone, model.subjects.group(ALL) as Group),
  );
  for (const group of [model.subjects.group(OPS) as Group, ...trustedIn(model, zone)])
    if (group.kind === 'group') trust(draft, zone, group, opened(context, zone, group));
  settleLevels(draft);
  return reply(
    done`Protected area ${zoneLink(model, zone)}: only the trusted may break or place blocks there.`,
    trustedLine(context, zone),
    ...closeForPlayers(context, zone, [...model.subjects.players()]),
    info`No group or role beats it. An allow that you later give to one player does, until you protect the area again.`,
  );
};

export const unprotectArea: Handler<'unprotectArea'> = ({ area }, context) => {
  const { model, draft } = context;
  const zone = protectedArea(context, area);
  for (const subject of [...context.model.subjects.inZone(zone)])
    if (subject.kind === 'player') reopenFor(context, zone, subject);
  unprotect(draft, zone);
  settleLevels(draft);
  return reply(done`Area ${zoneLink(model, zone)} is no longer protected.`);
};

/** Takes back what `closeForPlayers` wrote. */
function reopenFor({ model, draft }: Context, zone: AreaZone, ref: SubjectRef): void {
  const player = model.subjects.exact(ref);
  if (!player || ![...CLOSED.keys()].every((key) => model.value(player, key, zone) === 'false')) return;
  for (const key of CLOSED.keys()) draft.setRule(zone, player, key, null);
  if (player.rules.get(zone)?.size === 0) draft.removeRuleSet(zone, player);
}

export const trustInArea: Handler<'trust'> = (command, context) => {
  const { model, draft } = context;
  const zone = protectedArea(context, command.area);
  const ref = findTrustee(context, command);
  const who = whose(model, ref, zone);
  if (command.trusted) {
    trust(draft, zone, ref, ref.kind === 'group' ? opened(context, zone, ref as Group) : new Map());
    if (ref.kind === 'player') reopenFor(context, zone, ref);
    return reply(done`Trusted ${who}.`, notJoinedNote(ref));
  }
  const subject = model.subjects.exact(ref);
  if (!subject || !trustedIn(model, zone).includes(subject))
    throw new CommandError(`${subjectName(ref)} is not on the list of ${zone.area.name}.`, [
      trustedLine(context, zone),
    ]);
  untrust(draft, zone, subject);
  settleLevels(draft);
  const players = subject.kind === 'player' ? [subject] : [...model.subjects.players()];
  const notes = closeForPlayers(context, zone, players);
  const { allowed } = context.resolver
    .in(actorFor(context.services, ref), model.zonesAround(zone))
    .decide(BUILDING[0]);
  return reply(
    done`No longer trusting ${who}.`,
    ...notes,
    allowed && warning`Warning: they can still build there, through a group that is trusted.`,
    trustedLine(context, zone),
  );
};
