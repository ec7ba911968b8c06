import { muteOf } from '../permissions/commands/command-rules';
import { allows, nodeKey } from '../permissions/nodes/nodes';
import type { Match } from '../permissions/resolving/match';
import type { PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { hasOldProtection } from '../permissions/zones/generated-groups';
import { audienceOf } from '../permissions/subjects/audiences';
import type { Actor } from '../permissions/subjects/actor';
import { GUESTS, OPS, subjectName } from '../permissions/subjects/subjects';
import type { Model } from '../permissions/model';
import type { Zone } from '../permissions/types';
import { describeBarrier } from '../permissions/zones/barriers';
import type { Forecast } from '../permissions/zones/reach-survey';
import type { CommandServices } from './context';
import { joined, info, type Line, suggestion } from './reply';
import { matchLine, subjectLink, valueSpan, verdictSpan, zoneArgument, zoneLink } from './phrases';

/** What someone asks about who wants to know why a player cannot speak. */
const ABOUT_SPEAKING = /^(fe\.chat\.chat|roles\.mute|muted?)$/;

/** Says in plain words how protection decided, if it did, and what would change that. */
export function protectionLines(
  model: Model,
  actor: Actor,
  { rule, subject, zone, protection }: Match,
  name: string,
): Line[] {
  const isOld = zone && audienceOf(subject) === 'visitors' && !allows(rule.value) && hasOldProtection(zone);
  if (!zone || !(protection ?? isOld)) return [];
  const [area, where] = [zoneLink(model, zone), zoneArgument(model, zone)];
  if (protection === 'trust')
    return [info`${name} is trusted in ${area}, so a group's deny of a whole family does not count there.`];
  const group = actor.groups?.[0] ?? (actor.opLevel ? OPS : GUESTS);
  const trustee = subjectName(actor) ? `user ${subjectName(actor)}` : `group ${group}`;
  return [
    info`${area} is protected, and ${name} is not trusted there.`,
    info`  To open all of it to them: ${suggestion(`/area trust ${where} ${trustee}`)}`,
    ...(protection
      ? [
          info`  To open ${protection} to every visitor: ${suggestion(`/area flag ${where} ${protection} allow`)}`,
        ]
      : []),
  ];
}

/** The answer for a node, the rule that decides it, and the rules that it beat, as far as the reader may see them. */
export function explanation(
  services: Pick<CommandServices, 'resolver' | 'sourceOf'>,
  calculator: PermissionCalculator,
  name: string,
  node: string,
  isReadable: (zone: Zone) => boolean = () => true,
): Line[] {
  const { model, registry } = services.resolver;
  const [winner, ...beaten] = calculator.matches(node);
  const isShown = ({ zone }: Match): boolean => zone === null || isReadable(zone);
  const isHidden = winner !== undefined && !isShown(winner);
  const answer = registry.get(nodeKey(node))?.property
    ? valueSpan(isHidden ? 'set' : (winner?.rule.value ?? 'not set'))
    : verdictSpan(calculator.has(node));
  const mute = ABOUT_SPEAKING.test(nodeKey(node)) && muteOf(calculator);
  const ranking = new Map(
    calculator.subjects.map((each) => [audienceOf(each) ?? each, subjectLink(model, each)]),
  );
  return [
    info`${node} is ${answer} for ${name}.`,
    ...(calculator.check(node).byValidator
      ? [info`A plugin's validator overruled the rules, which are:`]
      : []),
    ...(winner && !isHidden ? protectionLines(model, calculator.actor, winner, name) : []),
    winner
      ? info`Decided by ${isHidden ? 'a rule outside the zones that you manage.' : matchLine(services, winner)}`
      : info`No rule or default matches it.`,
    ...beaten.filter(isShown).map((match) => info`It beats ${matchLine(services, match)}`),
    ...(mute && mute.rule !== winner?.rule
      ? [info`But ${name} is muted${isShown(mute) ? info`, by ${matchLine(services, mute)}` : []}.`]
      : []),
    ...(isReadable(model.server) ? [info`Asked in this order: ${joined([...ranking.values()])}`] : []),
    info`In these zones: ${joined(calculator.zones.map((zone) => zoneLink(model, zone)))}`,
  ];
}

/** Why an action whose own node is allowed can be refused for what it sets going. */
export function reachExplanation(
  services: Pick<CommandServices, 'resolver' | 'sourceOf'>,
  barrier: Forecast,
  name: string,
  isReadable: (zone: Zone) => boolean = () => true,
): Line[] {
  const { calculator, decision, distance, hazard } = barrier;
  const { cause, node } = decision;
  const isShown = cause && (!cause.zone || isReadable(cause.zone));
  return [
    info`But ${name} ${distance > 0 ? 'can be' : 'is'} refused for what it sets going. ${describeBarrier(barrier)}`,
    ...(distance > 0
      ? [info`No terrain is known here, so this takes its greatest reach: ${hazard.reachText}.`]
      : []),
    info`${node} is ${verdictSpan(false)} there.`,
    ...(isShown ? protectionLines(services.resolver.model, calculator.actor, cause, name) : []),
    ...(isShown ? [info`Decided by ${matchLine(services, cause)}`] : []),
  ];
}
