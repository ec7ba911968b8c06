import { grantNotice } from '../permissions/commands/reach';
import { nearest } from '../permissions/nodes/nearest';
import { allows, nodeKey } from '../permissions/nodes/nodes';
import type { Match } from '../permissions/resolving/match';
import { audienceOf, TRUSTED } from '../permissions/subjects/audiences';
import { subjectName } from '../permissions/subjects/subjects';
import type { Rule, Subject, Zone } from '../permissions/types';
import type { Context } from './context';
import { matchLine, subjectCommand, zoneArgument } from './phrases';
import { info, type Line, suggestion, warning } from './reply';
import { RuleLosses } from './rule-losses';

const MAX_WARNINGS = 3;

function zonesTried({ model }: Context, zone: Zone): Zone[] {
  if (zone.kind !== 'area') return model.zonesAround(zone);
  const { low, high } = zone.area;
  const middle = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2, z: (low.z + high.z) / 2 };
  const zones = model.zonesAt({ ...middle, world: zone.parent.world });
  return zones.includes(zone) ? zones : model.zonesAround(zone);
}

function mend(
  { model }: Context,
  winner: Match,
  zones: readonly Zone[],
  { subject, zone, rule }: Match,
): string {
  if (winner.protection && winner.zone) {
    const area = zoneArgument(model, winner.zone);
    if (winner.protection === 'trust') return `/p group ${TRUSTED.name} zone ${area} deny ${rule.node}`;
    return `/area trust ${area} ${subject.kind === 'player' ? 'user' : 'group'} ${subjectName(subject)}`;
  }
  if ('own' in winner.subject)
    return `edit ${winner.rule.source ?? `the ${winner.subject.kind} ${winner.subject.name}`}`;
  // A narrower zone beats the winner for its own subject, and leaves it in force everywhere else.
  if (zone && (!winner.zone || zones.indexOf(winner.zone) > zones.indexOf(zone))) {
    const verb = { true: 'allow', false: 'deny' }[rule.value];
    const tail = verb ? `${verb} ${rule.node}` : `value ${rule.node} ${rule.value}`;
    return `${subjectCommand(model, winner.subject, zone)} ${tail}`;
  }
  return `${subjectCommand(model, winner.subject, winner.zone ?? model.server)} clear ${winner.rule.node}`;
}

/** Says what a new grant of a command gives. */
export function grantWarning({ resolver }: Context, rule: Rule): Line[] {
  const notice = allows(rule.value) && grantNotice(resolver.registry.commands, nodeKey(rule.node));
  return notice ? [warning`Note: ${rule.node} ${{ text: notice, color: 'yellow' }}.`] : [];
}

/** Names the rules that a new one loses to for some players, each with the command that mends it. */
export function lossWarnings(context: Context, subject: Subject, zone: Zone, rule: Rule): Line[] {
  // An audience's rules come before every group's.
  if (audienceOf(subject)) return [];
  const zones = zonesTried(context, zone);
  const winners = new Map<string, Match>();
  for (const match of new RuleLosses(context, subject, zone, rule, zones).find())
    winners.set(mend(context, match, zones, { subject, zone, rule }), match);
  const lines = [...winners]
    .slice(0, MAX_WARNINGS)
    .flatMap(([command, match]) => [
      warning`Warning: ${rule.node} loses to ${matchLine(context.services, match)}`,
      info`  To mend it: ${command.startsWith('/') ? suggestion(command) : command}`,
    ]);
  const more = winners.size - MAX_WARNINGS;
  return more > 0 ? [...lines, warning`Warning: it also loses to ${more} more. See /p explain.`] : lines;
}

/** A node that nothing registers may be a plugin's, so it is accepted, with the nearest known one named. */
export function unknownNodeWarning({ resolver: { registry } }: Context, node: string): Line[] {
  if (registry.knows(node)) return [];
  const guess = nearest(node, registry.spellings(node.endsWith('*')), 4);
  if (guess) return [warning`${node} is not a known node. Did you mean ${guess}?`];
  return registry.index.hasUnder(`${nodeKey(node).split('.')[0]}.`)
    ? [warning`${node} is not a known node.`]
    : [];
}
