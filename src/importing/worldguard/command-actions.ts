import { commandRule } from '../../permissions/commands/command-rules';
import type { CommandTable, Invocation } from '../../permissions/commands/command-table';
import { allows, nodeProblem } from '../../permissions/nodes/nodes';
import type { Action } from './action';
import type { FlagValues } from './flag-values';

export const COMMAND_FLAGS: readonly string[] = ['blocked-cmds', 'allowed-cmds'];

interface Command {
  readonly invocation: Invocation;
  /** The same for all of a command's aliases. */
  readonly node: string;
}

const ANY_OTHER: Command = { invocation: { names: ['*'], args: [] }, node: 'command.*' };

/** The entries of `blocked-cmds` and `allowed-cmds`, as nodes. */
export class CommandActions {
  private readonly commands = new Map<string, Command>();

  constructor(private readonly table: CommandTable) {}

  /** WorldGuard compares with the slash, and without the plugin's name that was typed before a colon. */
  canMatch(line: string): boolean {
    return /^\/[^\s:]+(\s|$)/.test(line) && nodeProblem(this.read(line).node) === undefined;
  }

  /** One for each of the lines, the shorter first, and one for every other command. */
  for(lines: readonly string[]): Action[] {
    const listed = lines.filter((line) => this.canMatch(line)).map((line) => this.read(line));
    const distinct = [...new Map(listed.map((command) => [command.node, command])).values()];
    const actions = [ANY_OTHER, ...distinct.sort((a, b) => a.node.length - b.node.length)].map(
      ({ invocation, node }): Action => ({
        name:
          node === ANY_OTHER.node ? 'run unlisted commands' : `run /${node.split('.').slice(1).join(' ')}`,
        nodes: [node],
        flags: COMMAND_FLAGS,
        // An allow has the console run one of vanilla's commands for a player who lacks the level.
        isUngrantable: node === ANY_OTHER.node || Boolean(this.table.levelOf(invocation)),
        wasAllowed: (values) => this.lets(values, node),
        isAllowed: (calculator) =>
          allows(commandRule(calculator, this.table, invocation, 'run')?.rule.value ?? 'true'),
      }),
    );
    // The gateway answers this one itself.
    const spawn: Action = {
      name: 'run /spawn',
      nodes: ['fe.teleport.spawn'],
      flags: COMMAND_FLAGS,
      wasAllowed: (values) => this.lets(values, 'command.spawn'),
    };
    return [...actions, spawn];
  }

  /** A list of allowed commands, unless it is empty, leaves the blocked ones no say. */
  private lets(values: FlagValues, node: string): boolean {
    const isIn = (list: readonly string[]): boolean =>
      list.some((line) => this.canMatch(line) && `${node}.`.startsWith(`${this.read(line).node}.`));
    const isUnblocked = !values.lists('blocked-cmds').some(isIn);
    const allowed = values.lists('allowed-cmds');
    return allowed.length === 0
      ? isUnblocked
      : allowed.every((list) => (list.length > 0 ? isIn(list) : isUnblocked));
  }

  private read(line: string): Command {
    let command = this.commands.get(line);
    if (!command) {
      const invocation = this.table.invocation(line.toLowerCase().replace(/^\//, '').split(/\s+/));
      const words = [invocation.names[0] ?? '', ...invocation.args];
      const segments = words.map((word) => word.replace(/^minecraft:/, '').replace(/[.*+]/g, '_'));
      this.commands.set(line, (command = { invocation, node: ['command', ...segments].join('.') }));
    }
    return command;
  }
}
