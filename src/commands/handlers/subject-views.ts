import type { Party } from '../../permissions/layers';
import { isInternal, KEYS, nodeKey, splitList } from '../../permissions/nodes';
import { groupPriority } from '../../permissions/ranking';
import { ALL, PLAYERS, subjectName, SYSTEM_GROUPS } from '../../permissions/subjects';
import type { Group, Rule, Zone } from '../../permissions/types';
import { isGrantKey, liveGrants } from '../../permissions/temporary';
import type { Context, Handler } from '../context';
import { formatted } from '../format-codes';
import { actorFor, findGroup, findTarget, onlinePlayer } from '../lookup';
import { subjectCommand, subjectLink, untilOf, valueSpan, whose, zoneLink } from '../phrases';
import { readsServer, SHOWS } from '../read-access';
import { count, heading, info, joined, type Line, link, reply, suggestion } from '../reply';
import { groupLinks, lentGroupLines } from './groups';

const BOOKKEEPING: ReadonlySet<string> = new Set([KEYS.group, KEYS.playerKnown]);

/** A subject's rules in one zone, sorted. A click on one types the command that clears it. */
export function ruleLines(
  { model }: Context,
  subject: Party,
  zone: Zone,
  keep: (key: string) => boolean,
): Line[] {
  if ('own' in subject) {
    const all = [
      ...subject.own.values(),
      ...(subject.nodePatterns ?? []),
      ...(subject.commandPatterns ?? []),
    ];
    return all.map(
      ({ node, value, verdict }) => info`  ${node}=${{ ...valueSpan(value), text: verdict ?? value }}`,
    );
  }
  const stored = subject.rules.get(zone);
  const granted = liveGrants(stored).map((grant): Rule =>
    grant.kind === 'group'
      ? { node: KEYS.playerGroups, value: grant.name, grant }
      : { node: grant.name, value: String(grant.kind === 'allow'), grant },
  );
  return [...granted.reverse(), ...(stored?.values() ?? [])]
    .map((rule) => ({ key: nodeKey(rule.node), rule }))
    .filter(({ key }) => keep(key) && !isGrantKey(key))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ rule }) => {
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
  const { model, resolver, host } = context;
  const { subject: ref, zone } = findTarget(context, target);
  const subject = model.subjects.exact(ref);
  const lines = [heading`About ${whose(model, ref, zone)}`];
  // Links, groups and roles are set server-wide.
  const showsAll = readsServer(host, context.sender, SHOWS[ref.kind]);
  if (showsAll && subject?.kind === 'group') lines.push(...groupLines(context, subject));
  if (showsAll && ref.kind === 'player') {
    const actor = actorFor(host, ref);
    const zones = target.zone ? model.zonesAround(zone) : model.zonesAt(onlinePlayer(host, ref)?.pose);
    const groups = resolver.in(actor, zones).subjects.filter(({ kind }) => kind === 'group');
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
  const rules = ruleSets
    .flatMap(([where]) => [...(model.inForce(subject, where)?.keys() ?? [])])
    .filter((key) => !isInternal(key)).length;
  return reply(...lines, info`Rules: ${link(String(rules), `${subjectCommand(model, ref, zone)} perms`)}`);
};

export const rules: Handler<'rules'> = ({ target }, context) => {
  const { model } = context;
  const { subject: ref, zone } = findTarget(context, target);
  const subject = model.subjects.exact(ref);
  const zones = target.zone ? [zone] : [...(subject?.rules.keys() ?? [])].sort((a, b) => a.id - b.id);
  const lines = zones.flatMap((where) => {
    const found = subject ? ruleLines(context, subject, where, (key) => !BOOKKEEPING.has(nodeKey(key))) : [];
    return found.length > 0 ? [info`In ${zoneLink(model, where)}:`, ...found] : [];
  });
  return reply(heading`Rules of ${whose(model, ref, zone)}`, ...lines, lines.length === 0 && info`None.`);
};

export const members: Handler<'members'> = ({ target }, context) => {
  const { model, resolver, host } = context;
  const group = findGroup(context, target.name);
  const isSystem = SYSTEM_GROUPS.has(group.name);
  const lines = [...model.subjects.possibleMembers(group.name)]
    .sort((a, b) => subjectName(a).localeCompare(subjectName(b)))
    .flatMap((player) => {
      if (isSystem) {
        const belongs =
          [ALL, PLAYERS].includes(group.name) || resolver.at(actorFor(host, player)).subjects.includes(group);
        return belongs ? [info`  ${subjectLink(model, player)}`] : [];
      }
      return [...player.rules.keys()]
        .filter((zone) =>
          splitList(model.inForce(player, zone)?.get(KEYS.playerGroups)?.value).some(
            (name) => model.subjects.group(name) === group,
          ),
        )
        .map(
          (zone) =>
            info`  ${subjectLink(model, player)}${zone.kind === 'server' ? [] : info` in ${zoneLink(model, zone)}`}`,
        );
    });
  return reply(heading`${count(lines.length, 'member')} of ${whose(model, group, null)}`, ...lines);
};
