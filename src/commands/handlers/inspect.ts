import type { CommandOf } from '../../../grammar/command';
import { nodeKey } from '../../permissions/nodes';
import { subjectName } from '../../permissions/subjects';
import type { Handler, Sender } from '../context';
import { explanation } from '../explanation';
import { actorFor, checkNode, findPlayer, findZone, onlinePlayer } from '../lookup';
import { valueSpan, verdictSpan } from '../phrases';
import { mayRun, readableBy } from '../read-access';
import { CommandError, done, failure, info, reply } from '../reply';

export const test: Handler<'test'> = ({ node }, { resolver, sender: { player } }) => {
  checkNode(node);
  if (!player) return reply(info`${node} is ${verdictSpan(true)} for the console, which may do everything.`);
  const standpoint = resolver.at(player.actor, player.pose);
  if (resolver.registry.get(nodeKey(node))?.property) {
    return reply(info`${node} is ${valueSpan(standpoint.text(node) ?? 'not set')} for you here.`);
  }
  const { allowed, cause } = standpoint.check(node);
  const rule = cause ? info`${cause.rule.node}=${valueSpan(cause.rule.value)}` : info`no rule`;
  return reply(info`${node} is ${verdictSpan(allowed)} for you here (${rule}).`);
};

/** Asks in the zone that is named, or else where the player stands, or else where the sender does. */
export const explain: Handler<'explain'> = ({ player: name, node, zone }, context) => {
  const { host, model, resolver, sender } = context;
  checkNode(node);
  const player = findPlayer(context, name);
  const zones = zone
    ? model.zonesAround(findZone(context, zone))
    : model.zonesAt((onlinePlayer(host, player) ?? sender.player)?.pose);
  const standpoint = resolver.in(actorFor(host, player), zones);
  const isReadable = readableBy(host, sender, `p explain ${name} ${node}`);
  return reply(...explanation(host, standpoint, subjectName(player), node, isReadable));
};

/** Stopping takes no right, or someone who lost the right could not stop. */
export function stopsDebug({ filter }: CommandOf<'debug'>, sender: Sender): boolean {
  return filter === undefined ? sender.debug !== undefined : filter.toLowerCase() === 'off';
}

export const debug: Handler<'debug'> = (command, { host, sender }) => {
  const { filter } = command;
  if (!host.game)
    throw new CommandError("There are no checks to watch here. Use the gateway's console, or the game.");
  const turnOff = stopsDebug(command, sender);
  const isAllowed = (): boolean =>
    [host.resolver.model.outer, host.resolver.model.zonesAt(sender.player?.pose)].every(
      mayRun(host, sender, 'p debug'),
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
  (_, { host }) =>
  async () => {
    const notices = (await host.flush()).map((notice) => info`${notice}`);
    return reply(...notices, done`All is saved. Every change is saved as it is made.`);
  };

export const reload: Handler<'reload'> =
  (_, { host }) =>
  async () => {
    const problems = await host.reload();
    if (problems.length === 0) return reply(done`Reloaded.`);
    const lines = problems.map((problem) => failure`${problem}`);
    return { ok: false, lines: [...lines, info`The last good rules of those files stay in force.`] };
  };
