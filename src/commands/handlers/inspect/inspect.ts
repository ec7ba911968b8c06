import type { CommandOf } from '../../../../grammar/command';
import { nodeKey } from '../../../permissions/nodes/nodes';
import { subjectName } from '../../../permissions/subjects/subjects';
import { barrierToNode } from '../../../permissions/zones/reach-survey';
import type { Handler, Sender } from '../../context';
import { explanation, reachExplanation } from '../../explanation';
import { actorFor, checkNode, findPlayer, findZone, onlinePlayer } from '../../lookup';
import { valueSpan, verdictSpan } from '../../phrases';
import { mayRun, readableBy } from '../../read-access';
import { CommandError, done, failure, info, reply } from '../../reply';

export const test: Handler<'test'> = ({ node }, { resolver, sender: { player } }) => {
  checkNode(node);
  if (!player) return reply(info`${node} is ${verdictSpan(true)} for the console, which may do everything.`);
  const calculator = resolver.at(player.actor, player.pose);
  if (resolver.registry.get(nodeKey(node))?.property) {
    return reply(info`${node} is ${valueSpan(calculator.text(node) ?? 'not set')} for you here.`);
  }
  const { allowed, cause } = calculator.check(node);
  const rule = cause ? info`${cause.rule.node}=${valueSpan(cause.rule.value)}` : info`no rule`;
  return reply(info`${node} is ${verdictSpan(allowed)} for you here (${rule}).`);
};

/** Asks in the zone that is named, or else where the player stands, or else where the sender does. */
export const explain: Handler<'explain'> = ({ player: name, node, zone }, context) => {
  const { services, model, resolver, sender } = context;
  checkNode(node);
  const player = findPlayer(context, name);
  const place = zone ? undefined : (onlinePlayer(services, player) ?? sender.player)?.pose;
  const zones = zone ? model.zonesAround(findZone(context, zone)) : model.zonesAt(place);
  const calculator = resolver.in(actorFor(services, player), zones);
  const isReadable = readableBy(services, sender, `p explain ${name} ${node}`);
  const barrier = calculator.has(node) ? barrierToNode(resolver, calculator, node, place) : undefined;
  return reply(
    ...explanation(services, calculator, subjectName(player), node, isReadable),
    ...(barrier ? reachExplanation(services, barrier, subjectName(player), isReadable) : []),
  );
};

/** Stopping takes no right, or someone who lost the right could not stop. */
export function stopsDebug({ filter }: CommandOf<'debug'>, sender: Sender): boolean {
  return filter === undefined ? sender.debug !== undefined : filter.toLowerCase() === 'off';
}

export const debug: Handler<'debug'> = (command, { services, sender }) => {
  const { filter } = command;
  if (!services.game)
    throw new CommandError("There are no checks to watch here. Use the gateway's console, or the game.");
  const turnOff = stopsDebug(command, sender);
  const isAllowed = (): boolean =>
    [services.resolver.model.outer, services.resolver.model.zonesAt(sender.player?.pose)].every(
      mayRun(services, sender, 'p debug'),
    );
  sender.debug = turnOff ? undefined : { filter: nodeKey(filter ?? '').replace(/\.?\*$/, ''), isAllowed };
  if (turnOff) return reply(done`No longer watching checks.`);
  return reply(
    done`Watching checks${filter ? done` that match ${filter}` : []}. Type /p debug again to stop.`,
  );
};

export const page: Handler<'page'> = (command, { sender }) => {
  if (!sender.longReply) throw new CommandError('There is nothing to page through.');
  return { ...sender.longReply, page: command.page };
};

export const save: Handler<'save'> =
  (_, { services }) =>
  async () => {
    const notices = (await services.flush()).map((notice) => info`${notice}`);
    return reply(...notices, done`All is saved. Every change is saved as it is made.`);
  };

export const reload: Handler<'reload'> =
  (_, { services }) =>
  async () => {
    const problems = await services.reload();
    if (problems.length === 0) return reply(done`Reloaded.`);
    const lines = problems.map((problem) => failure`${problem}`);
    return { ok: false, lines: [...lines, info`The last good rules of those files stay in force.`] };
  };
