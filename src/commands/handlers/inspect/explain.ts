import { nodeKey } from '../../../permissions/nodes/nodes';
import type { PermissionCalculator } from '../../../permissions/resolving/permission-calculator';
import { subjectName } from '../../../permissions/subjects/subjects';
import { barrierToNode } from '../../../permissions/zones/reach-survey';
import { WARP_PREFIX } from '../../../permissions/zones/waypoints';
import type { Context, Handler } from '../../context';
import { explanation, reachExplanation } from '../../explanation';
import { actorFor, checkNode, findPlayer, findZone, onlinePlayer } from '../../lookup';
import { commandAnswer, hasOwnRule, questionFor } from '../../node-questions';
import { matchLine, valueSpan, verdictSpan } from '../../phrases';
import { readableBy } from '../../read-access';
import { info, type Line, reply } from '../../reply';

function ownAnswer(
  { resolver: { registry } }: Context,
  calculator: PermissionCalculator,
  node: string,
  command?: readonly string[],
): Line {
  // Anyone may test a node, and a warp can be a secret.
  if (nodeKey(node).startsWith(WARP_PREFIX) && registry.modules.includes('teleport'))
    return info`${node} is where a warp is kept. /warp lists those that you may use.`;
  if (registry.get(nodeKey(node))?.property)
    return info`${node} is ${valueSpan(calculator.text(node) ?? 'not set')} for you here.`;
  const { allowed, cause } = command ? commandAnswer(registry, calculator, command) : calculator.check(node);
  const rule = cause ? info`${cause.rule.node}=${valueSpan(cause.rule.value)}` : info`no rule`;
  return info`${node} is ${verdictSpan(allowed)} for you here (${rule}).`;
}

export const test: Handler<'test'> = ({ node }, context) => {
  const { resolver, sender } = context;
  checkNode(node);
  if (!sender.player)
    return reply(info`${node} is ${verdictSpan(true)} for the console, which may do everything.`);
  const calculator = resolver.at(sender.player.actor, sender.player.pose);
  const question = questionFor(resolver.registry, node);
  const { nodes, command, note } = question;
  return reply(
    ...(command
      ? [ownAnswer(context, calculator, `/${command.join(' ')}`, command)]
      : nodes.map((each) => ownAnswer(context, calculator, each))),
    note,
    hasOwnRule(calculator, question, node) &&
      info`For scripts that ask for the word itself: ${ownAnswer(context, calculator, node)}`,
  );
};

/** Asks in the zone that is named, or else where the player stands, or else where the sender does. */
export const explain: Handler<'explain'> = ({ player: typedName, node: typed, zone }, context) => {
  const { services, model, resolver, sender } = context;
  checkNode(typed);
  const player = findPlayer(context, typedName);
  const name = subjectName(player);
  const place = zone ? undefined : (onlinePlayer(services, player) ?? sender.player)?.pose;
  const zones = zone ? model.zonesAround(findZone(context, zone)) : model.zonesAt(place);
  const calculator = resolver.in(actorFor(services, player), zones);
  const isReadable = readableBy(services, sender, `p explain ${typedName} ${typed}`);
  const ofNode = (node: string): Line[] => {
    const barrier = calculator.has(node) ? barrierToNode(resolver, calculator, node, place) : undefined;
    return [
      ...explanation(services, calculator, name, node, isReadable),
      ...(barrier ? reachExplanation(services, barrier, name, isReadable) : []),
    ];
  };
  const ofCommand = (words: readonly string[]): Line[] => {
    const { allowed, cause, otherwise } = commandAnswer(resolver.registry, calculator, words);
    const isHidden = cause?.zone && !isReadable(cause.zone);
    return [
      info`/${words.join(' ')} is ${verdictSpan(allowed)} for ${name}.`,
      cause
        ? info`Decided by ${isHidden ? 'a rule outside the zones that you manage.' : matchLine(services, cause)}`
        : otherwise,
    ];
  };
  const question = questionFor(resolver.registry, typed);
  return reply(
    ...(question.command ? ofCommand(question.command) : question.nodes.flatMap(ofNode)),
    question.note,
    ...(hasOwnRule(calculator, question, typed)
      ? [info`For scripts that ask for the word itself:`, ...ofNode(typed)]
      : []),
    !player.uuid &&
      model.subjects.group(typedName) &&
      info`That is about a player called ${name}, not the group. /p search shows groups' rules.`,
    !zone &&
      !place &&
      model.worlds().some(({ areas, subjects }) => areas.all().length > 0 || subjects.size > 0) &&
      info`That is by the server-wide rules alone. Add "zone NAME" to ask in an area or a world.`,
  );
};
