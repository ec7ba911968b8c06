import type { AddedCommand } from '../commands/added-commands';
import type { Sender } from '../commands/context';
import { CommandError, failure } from '../commands/reply';
import { checkName } from '../permissions/node-ids';
import type { Resolver } from '../permissions/resolver';
import { finishesWithin } from './deadline';
import type { FaultLog } from './fault-log';
import { nodeOf } from './namespaces';
import { publicSender } from './sources';
import type { CommandOptions } from './types';

/** A sender's commands run in order, but the next waits no longer than this for a plugin's. */
const COMMAND_PATIENCE_MS = 1_000;

export interface PluginServices {
  readonly owner: string;
  readonly resolver: Resolver;
  readonly faults: FaultLog;
}

function suggester(
  { owner, resolver, faults }: PluginServices,
  { name, argument }: CommandOptions,
): (sender: Sender) => string[] {
  return (sender) => {
    try {
      const words: unknown = argument?.suggest?.(publicSender(resolver, sender)) ?? [];
      if (Array.isArray(words)) return words.map(String);
      faults.ignore(words);
      throw new TypeError('it must return a list, at once');
    } catch (error) {
      faults.report(`[${owner}] The suggestions for ${name} failed`, error);
      return [];
    }
  };
}

function runner(
  { owner, resolver, faults }: PluginServices,
  { name, run }: CommandOptions,
): AddedCommand['run'] {
  return async (sender, words) => {
    const explain = (error: unknown): string => {
      if (error instanceof Error && error.name === 'ConsoleError') return error.message;
      faults.report(`[${owner}] The command ${name} failed`, error);
      return 'That command met an error. The console has the details.';
    };
    const running = new Promise((resolve) => resolve(run?.(publicSender(resolver, sender), words)));
    const isDone = await finishesWithin(COMMAND_PATIENCE_MS, running).catch((error: unknown) => {
      throw new CommandError(explain(error));
    });
    if (!isDone) running.catch((error: unknown) => sender.tell(failure`${explain(error)}`));
  };
}

/** A plugin's command, wrapped so that nothing it does reaches the code that runs it. */
export function toCommand(services: PluginServices, options: CommandOptions): AddedCommand {
  const { name, requires, argument, subcommands = [], run } = options;
  checkName(name, "A command's name");
  if (!run && subcommands.length === 0)
    throw new Error(`The command ${name} needs a "run" function or subcommands.`);
  if (argument && typeof argument.name !== 'string')
    throw new Error(`The argument of ${name} needs a "name".`);
  return {
    name,
    needs: requires === undefined ? undefined : nodeOf(services.owner, requires),
    argument: argument && {
      name: argument.name,
      optional: argument.optional ?? false,
      suggest: suggester(services, options),
    },
    subcommands: subcommands.map((subcommand) => toCommand(services, subcommand)),
    run: run && runner(services, options),
  };
}
