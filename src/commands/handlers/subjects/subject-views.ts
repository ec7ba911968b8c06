import type { PermissionHolder } from '../../../permissions/resolving/match';
import { BOOKKEEPING, isInternal, KEYS, nodeKey, splitList } from '../../../permissions/nodes/nodes';
import { audienceOf } from '../../../permissions/subjects/audiences';
import { heldGroups } from '../../../permissions/subjects/actor';
import { groupPriority, rankGroups } from '../../../permissions/subjects/ranking';
import { sorted, type Steps } from '../../../permissions/steps';
import { subjectName, SYSTEM_GROUPS } from '../../../permissions/subjects/subjects';
import type { Group, Player, Rule, Zone } from '../../../permissions/types';
import { isGrantKey, liveGrants } from '../../../permissions/subjects/temporary';
import type { Context, Handler } from '../../context';
import { formatted } from '../../format-codes';
import { actorFor, findGroup, findTarget, onlinePlayer } from '../../lookup';
import { subjectCommand, subjectLink, untilOf, valueSpan, whose, zoneLink } from '../../phrases';
import { readsServer, SHOWS } from '../../read-access';
import { count, heading, info, joined, type Line, link, listing, reply, suggestion } from '../../reply';
import { groupLinks, lentGroupLines } from './groups';

const PLAYERS_A_STEP = 200;

/** A subject's rules in one zone, sorted. A click on one types the command that clears it. */
function* ruleLines(
  { model }: Context,
  subject: PermissionHolder,
  zone: Zone,
  keep: (key: string) => boolean,
): Steps<(() => Line)[]> {
  if ('own' in subject) {
    const all = [
      ...subject.own.values(),
      ...(subject.nodePatterns ?? []),
      ...(subject.commandPatterns ?? []),
    ];
    return all.map(
      ({ node, value, verdict }) =>
        () =>
          info`  ${node}=${{ ...valueSpan(value), text: verdict ?? value }}`,
    );
  }
  const stored = subject.rules.get(zone);
  const granted = liveGrants(stored).map((grant): Rule =>
    grant.kind === 'group'
      ? { node: KEYS.playerGroups, value: grant.name, grant }
      : { node: grant.name, value: String(grant.kind === 'allow'), grant },
  );
  const grantsByKey = new Map<string, Rule[]>();
  for (const rule of granted)
    grantsByKey.set(nodeKey(rule.node), [rule, ...(grantsByKey.get(nodeKey(rule.node)) ?? [])]);
  const keys = [...(stored?.keys() ?? []), ...[...grantsByKey.keys()].filter((key) => !stored?.has(key))];
  const shown: Rule[] = [];
  for (const key of yield* sorted(keys.filter((each) => keep(each) && !isGrantKey(each)))) {
    shown.push(...(grantsByKey.get(key) ?? []));
    const rule = stored?.get(key);
    if (rule) shown.push(rule);
  }
  return shown.map((rule) => () => {
    const { node, value, grant } = rule;
    const tail = grant?.kind === 'group' ? `group remove ${value}` : `clear ${node}`;
    const clear = suggestion(`${subjectCommand(model, subject, zone)} ${tail}`, node);
    return info`  ${{ ...clear, color: 'white' }}=${valueSpan(value)}${untilOf(rule)}`;
  });
}

function groupLines(context: Context, group: Group): Line[] {
  const { model } = context;
  return [
    info`Priority: ${groupPriority(model, group)}`,
    info`Includes: ${groupLinks(context, splitList(model.value(group, KEYS.includes)))}`,
    ...(model.value(group, KEYS.presets) ? [info`Presets: ${model.value(group, KEYS.presets) ?? ''}`] : []),
    info`Parents: ${groupLinks(context, splitList(model.value(group, KEYS.parents)))}`,
  ];
}

export const subjectInfo: Handler<'info'> = ({ target }, context) => {
  const { model, resolver, services } = context;
  const { subject: ref, zone } = findTarget(context, target);
  const subject = model.subjects.exact(ref);
  const lines = [heading`About ${whose(model, ref, zone)}`];
  // Links, groups and roles are set server-wide.
  const showsAll = readsServer(services, context.sender, SHOWS[ref.kind]);
  if (showsAll && subject?.kind === 'group' && !audienceOf(subject))
    lines.push(...groupLines(context, subject));
  if (showsAll && ref.kind === 'player') {
    const actor = actorFor(services, ref);
    const zones = target.zone ? model.zonesAround(zone) : model.zonesAt(onlinePlayer(services, ref)?.pose);
    const groups = resolver
      .in(actor, zones)
      .subjects.filter((each) => each.kind === 'group' && !audienceOf(each));
    lines.push(
      info`UUID: ${ref.uuid ?? 'none yet, as they have not joined'}`,
      info`Groups, with those inherited: ${joined(groups.map((group) => subjectLink(model, group)))}`,
    );
    lines.push(...lentGroupLines(context, ref, zone));
    const roles = model.value(subject, KEYS.playerRoles);
    if (roles) lines.push(info`Roles: ${roles}`);
    if (actor.opLevel) lines.push(info`Operator level: ${actor.opLevel}`);
  }
  for (const [label, key] of [
    ['Prefix', KEYS.prefix],
    ['Suffix', KEYS.suffix],
    ['Spawn', KEYS.spawn],
  ] as const) {
    const text = model.value(subject, key, zone);
    if (text !== undefined) lines.push(info`${{ text: label, color: 'gray' }}: ${formatted(text)}`);
  }
  const ruleSets = [...(subject?.rules ?? [])].filter(([where]) => !target.zone || where === zone);
  let rules = 0;
  for (const [where] of ruleSets)
    for (const key of model.inForce(subject, where)?.keys() ?? []) if (!isInternal(key)) rules++;
  return reply(...lines, info`Rules: ${link(String(rules), `${subjectCommand(model, ref, zone)} perms`)}`);
};

/** Each rule set that has something to show, under its title. */
export function* ruleSections(
  context: Context,
  sections: readonly { subject: PermissionHolder; zone: Zone; title: () => Line }[],
  keep: (key: string) => boolean,
): Steps<(() => Line)[]> {
  const lines: (() => Line)[] = [];
  for (const { subject, zone, title } of sections) {
    const found = yield* ruleLines(context, subject, zone, keep);
    if (found.length > 0) lines.push(title);
    for (const line of found) lines.push(line);
  }
  return lines.length > 0 ? lines : [() => info`None.`];
}

export const rules: Handler<'rules'> = function* ({ target }, context) {
  const { model } = context;
  const { subject: ref, zone } = findTarget(context, target);
  const subject = model.subjects.exact(ref);
  const zones = target.zone ? [zone] : [...(subject?.rules.keys() ?? [])].sort((a, b) => a.id - b.id);
  const sections = zones.flatMap((where) =>
    subject ? { subject, zone: where, title: () => info`In ${zoneLink(model, where)}:` } : [],
  );
  const lines = yield* ruleSections(context, sections, (key) => !BOOKKEEPING.has(key));
  return listing(heading`Rules of ${whose(model, ref, zone)}`, lines);
};

/** Whether a player is in one of the groups that come by themselves. */
function belongsTo({ model, services }: Context, group: Group): (player: Player) => boolean {
  const leadsThere = (held: readonly Group[]): boolean =>
    rankGroups(model, held).some((rank) => rank.group === group);
  if (leadsThere([])) return () => true;
  const leading = new Set(model.subjects.groups().filter((held) => leadsThere([held])));
  return (player) =>
    heldGroups(model, actorFor(services, player), player, model.outer).some((held) => leading.has(held));
}

export const members: Handler<'members'> = function* ({ target }, context) {
  const { model } = context;
  const group = findGroup(context, target.name);
  const belongs = SYSTEM_GROUPS.has(group.name) && belongsTo(context, group);
  const isIt = (name: string): boolean => model.subjects.group(name) === group;
  const found: { player: Player; zone: Zone }[] = [];
  for (const [index, player] of [...model.subjects.possibleMembers(group.name)].entries()) {
    if (index % PLAYERS_A_STEP === 0) yield;
    if (!belongs) {
      for (const zone of player.rules.keys())
        if (splitList(model.inForce(player, zone)?.get(KEYS.playerGroups)?.value).some(isIt))
          found.push({ player, zone });
    } else if (belongs(player)) found.push({ player, zone: model.server });
  }
  const byName = yield* sorted(found, (a, b) => subjectName(a.player).localeCompare(subjectName(b.player)));
  return listing(
    heading`${count(found.length, 'member')} of ${whose(model, group, null)}`,
    byName.map(
      ({ player, zone }) =>
        () =>
          info`  ${subjectLink(model, player)}${zone.kind === 'server' ? [] : info` in ${zoneLink(model, zone)}`}`,
    ),
  );
};
