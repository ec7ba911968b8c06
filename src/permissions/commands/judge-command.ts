import { allows } from '../nodes/nodes';
import type { Match } from '../resolving/match';
import type { Decision, PermissionCalculator } from '../resolving/permission-calculator';
import type { Syntax } from './arguments';
import { commandNode, commandRule, denialInDoubt, muteOf } from './command-rules';
import type { CommandTable, Invocation } from './command-table';
import { consoleLine, type Part, parseLine } from './parse-line';

export const SELECTORS = 'minecraft.command.selector';

const SELECTOR_ARGUMENT = /\s@[aeprsn](\[|\s|$)/;

export interface CommandVerdict extends Decision {
  /** Who runs it: the player, as the backend sees fit, or the console on their behalf. */
  readonly runner?: 'player' | 'console';
  /** What the console is to run. */
  readonly order?: ReturnType<typeof consoleLine>;
  /** Whether the backend would let the player run all of it. */
  readonly isOwnRight?: boolean;
  readonly reason?: string;
}

export interface BackendRights {
  readonly table: CommandTable;
  /** Unset if it is not known, and then a line may be in either. */
  readonly syntax?: Syntax;
  /** Whether the backend itself would let the player run this. Undefined if there is no telling. */
  lets(invocation: Invocation): boolean | undefined;
  /** The same for vanilla's own command, where that can differ because a plugin has its name. */
  letsVanilla?(invocation: Invocation): boolean;
  /** Set when the backend would refuse the player's selectors, and a console is there to run them. */
  readonly needsConsoleForSelectors?: boolean;
  /** Set for a question about a command that no one runs, which may stop short of its arguments. */
  readonly mayBeIncomplete?: boolean;
}

function denial(node: string, cause: Match | null, reason: string): CommandVerdict {
  return { node, allowed: false, cause, reason };
}

function nameOf({ invocation }: Part): string {
  return `/${invocation.names[0]?.slice(0, 40)}`;
}

/**
 * Decides a line for the backend. A denial of any part refuses it. The console may do anything, so it gets
 * only vanilla's commands, parsed whole, with every part granted. The backend judges the rest.
 */
export function judgeCommand(
  calculator: PermissionCalculator,
  typed: string,
  rights: BackendRights,
): CommandVerdict {
  const { table, lets, letsVanilla = lets } = rights;
  const line = typed.trim();
  const parsed = parseLine(table, line, rights.syntax);
  if (!parsed) return denial('command.execute', null, 'That command is too complex to be checked.');
  const mute = parsed.parts.some(({ invocation }) => table.isSpeech(invocation)) && muteOf(calculator);
  if (mute) return denial(mute.rule.node, mute, 'You are muted.');
  const parts = parsed.parts.map((part, index) => ({
    cause:
      denialInDoubt(calculator, table, part.invocation, { isLoose: part.isLoose, isNested: index > 0 }) ??
      commandRule(calculator, table, part.invocation, 'run') ??
      null,
    ...part,
  }));
  const denied = parts.find(({ cause }) => cause && !allows(cause.rule.value));
  if (denied)
    return denial(
      commandNode(denied.invocation),
      denied.cause,
      `You may not use ${nameOf(denied)} like that here.`,
    );

  const { cause, invocation } = parts[0] as (typeof parts)[number];
  const node = commandNode(invocation);
  const commands = parts.filter(({ kind }) => kind === 'command');
  const obstacle =
    rights.mayBeIncomplete && parsed.obstacle?.kind === 'incomplete' ? undefined : parsed.obstacle;
  const ungranted = parts.find(
    (part) => part.kind !== 'possible' && !part.cause && !letsVanilla(part.invocation),
  );
  const isTaken = table.isTaken(invocation.label ?? '');
  const selectors = calculator.check(SELECTORS);
  const namesSelector = SELECTOR_ARGUMENT.test(line);
  const isAboveLevel =
    commands.some((part) => part.isVanilla && part.cause && lets(part.invocation) === false) &&
    // What vanilla cannot read may be meant for the plugin that has its name.
    !(isTaken && obstacle && obstacle.kind !== 'unchecked');
  const isForSelectors =
    rights.needsConsoleForSelectors &&
    namesSelector &&
    selectors.allowed &&
    !obstacle &&
    !ungranted &&
    !isTaken;
  const needsConsole = isAboveLevel || isForSelectors;
  // A role can take selectors away from an operator too.
  const isSelectorChecked = needsConsole || (namesSelector && selectors.cause?.subject.kind === 'role');
  if (isSelectorChecked && parsed.usesSelector && !selectors.allowed)
    return { ...selectors, reason: 'You may not use selectors.' };
  if (!needsConsole) {
    const isOwnRight = commands.every((part) => lets(part.invocation) || (part.cause && !part.isVanilla));
    return { node, allowed: true, cause, runner: 'player', isOwnRight };
  }
  if (obstacle) return denial(node, cause, obstacle.reason);
  if (ungranted)
    return denial(commandNode(ungranted.invocation), null, `You may not use ${nameOf(ungranted)}.`);
  return { node, allowed: true, cause, runner: 'console', order: consoleLine(line, parsed) };
}
