import type { CommandTable, Invocation } from './command-table';
import { allows } from './nodes';
import type { Decision, Match, Standpoint } from './standpoint';

export const SELECTORS = 'minecraft.command.selector';

/** Rules name a command by its first few words. */
const MAX_ARGUMENTS = 8;
/** Plain @s is only the player. In NBT or JSON, an escape can spell the at sign. */
const SELECTOR = /@[aeprn]|@s\s*\[|\\(u0040|x40|U00000040|N\{)/i;

/** One word as one segment: its dots must not make it several, nor a star a wildcard. */
function segment(word: string): string {
  return word
    .toLowerCase()
    .replace(/^minecraft:/, '')
    .replace(/[.*+]/g, '_');
}

/** The node that stands for an invocation in messages. */
export function commandNode({ names, args }: Invocation): string {
  const words = [names[0] ?? '', ...args.slice(0, 1)].map(segment);
  return ['command', ...words.filter((word, i) => i === 0 || /^[a-z_-]+$/.test(word))].join('.');
}

/** The longest run of words decides, so `command.time.query` makes an exception to `command.time`. */
function keysOf({ names, args }: Invocation): string[] {
  const words = args.slice(0, MAX_ARGUMENTS).map(segment);
  const keys: string[] = [];
  for (let count = words.length; count >= 0; count--) {
    const nodes = names.map((name) => ['command', segment(name), ...words.slice(0, count)].join('.'));
    keys.push(...nodes.flatMap((node) => [node, `${node}.*`]));
  }
  return [...keys, 'command.*', '*'];
}

/** The rule that someone set for a command. Defaults only mirror what the backend does anyway. */
export function commandRule(standpoint: Standpoint, invocation: Invocation): Match | undefined {
  return standpoint.search(keysOf(invocation), 1, { defaults: false })[0];
}

/** The rules for longer forms of a command, such as `time query` under `time`. */
function longerForms(standpoint: Standpoint, { names, args }: Invocation): Invocation[] {
  const stems = names.map((name) => ['command', ...[name, ...args].map(segment), ''].join('.'));
  return standpoint.keysUnder('command.').flatMap((key) => {
    const stem = stems.find((candidate) => key.startsWith(candidate));
    return stem
      ? [
          {
            names,
            args: [
              ...args,
              ...key
                .slice(stem.length)
                .split('.')
                .filter((word) => word !== '*'),
            ],
          },
        ]
      : [];
  });
}

/** Whether a command that starts this way should be offered: granted, left to the backend, or neither. */
export function visibility(standpoint: Standpoint, start: Invocation): 'granted' | 'unset' | 'hidden' {
  const verdicts = [start, ...longerForms(standpoint, start)].map((form) => commandRule(standpoint, form));
  if (verdicts.some((match) => match && allows(match.rule.value))) return 'granted';
  return verdicts[0] ? 'hidden' : 'unset';
}

export interface CommandVerdict extends Decision {
  /** Who runs it: the player, as the backend sees fit, or the console on their behalf. */
  readonly runner?: 'player' | 'console';
  readonly reason?: string;
}

export interface BackendRights {
  readonly table: CommandTable;
  /** Whether the backend itself would let the player run this. Undefined if there is no telling. */
  lets(invocation: Invocation): boolean | undefined;
}

function denial(node: string, cause: Match | null, reason: string): CommandVerdict {
  return { node, allowed: false, cause, reason };
}

/** Decides a line for the backend, with every command that is nested in it. */
export function judgeCommand(
  standpoint: Standpoint,
  line: string,
  { table, lets }: BackendRights,
): CommandVerdict {
  const invocations = table.invocations(line);
  if (!invocations)
    return denial('command.execute', null, 'That command nests too many others to be checked.');
  const parts = invocations.map((invocation) => ({
    node: commandNode(invocation),
    name: invocation.names[0],
    cause: commandRule(standpoint, invocation) ?? null,
    isOwnRight: lets(invocation),
  }));
  const denied = parts.find(({ cause }) => cause && !allows(cause.rule.value));
  if (denied)
    return denial(denied.node, denied.cause, `You may not use /${denied.name?.slice(0, 40)} like that here.`);

  const { node, cause } = parts[0] as (typeof parts)[number];
  const needsConsole = parts.some((part) => part.cause && part.isOwnRight === false);
  if (!needsConsole) return { node, allowed: true, cause, runner: 'player' };
  // The console may do anything, so here nothing can be left for the backend to judge.
  const ungranted = parts.find((part) => !part.cause && !part.isOwnRight);
  if (ungranted) return denial(ungranted.node, null, `You may not use /${ungranted.name?.slice(0, 40)}.`);
  const selectors = SELECTOR.test(line) ? standpoint.check(SELECTORS) : undefined;
  if (selectors && !selectors.allowed) return { ...selectors, reason: 'You may not use selectors.' };
  return { node, allowed: true, cause, runner: 'console' };
}
