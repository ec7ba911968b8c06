import type { CommandOf } from '../../../../grammar/command';
import { nodeKey } from '../../../permissions/nodes/nodes';
import type { Handler, Sender } from '../../context';
import { mayRun } from '../../read-access';
import { CommandError, done, failure, info, reply } from '../../reply';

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
  sender.debug = turnOff
    ? undefined
    : {
        filter: nodeKey(filter ?? '')
          .replace(/^\//, 'command.')
          .replace(/\.?\*$/, ''),
        isAllowed,
      };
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
