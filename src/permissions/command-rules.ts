import type { CommandTable, Invocation } from './command-table';
import { allows } from './nodes';
import type { Registry } from './registry';
import { ROLE_KEYS } from './roles';
import type { Decision, Match, Standpoint } from './standpoint';
import { subjectName } from './subjects';

export const SELECTORS = 'minecraft.command.selector';

/** Rules name a command by its first few words. */
const MAX_ARGUMENTS = 8;
/** Plain @s is only the player. In NBT or JSON, an escape can spell the at sign. */
const SELECTOR = /@[aeprn]|@s\s*\[|\\(u0040|x40|U00000040|N\{)/i;
const SELECTOR_ARGUMENT = /\s@[aeprsn](\[|\s|$)/;
const SPEECH: ReadonlySet<string | undefined> = new Set(['me', 'msg', 'say', 'teammsg']);

/** One word as one segment: its dots must not make it several, nor a star a wildcard. */
function segment(word: string): string {
  return word
    .toLowerCase()
    .replace(/^minecraft:/, '')
    .replace(/[.*+]/g, '_');
}

/** The node that stands for an invocation in messages. */
function commandNode({ names, args }: Invocation): string {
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

export function muteOf(standpoint: Standpoint): Match | undefined {
  const match = standpoint.property(ROLE_KEYS.mute);
  return match && allows(match.rule.value) ? match : undefined;
}

/** What a role's permission_level says of a command. With no such role, the backend's own level stands. */
function levelRule(standpoint: Standpoint, table: CommandTable, invocation: Invocation): Match | undefined {
  const match = standpoint.property(ROLE_KEYS.permissionLevel);
  const needed = table.levelOf(invocation);
  if (!match || (needed === undefined && standpoint.level < 4)) return undefined;
  const value = String(standpoint.level >= (needed ?? 4));
  return { ...match, rule: { ...match.rule, node: `${match.rule.node} ${standpoint.level}`, value } };
}

/** The rule that someone set for a command. Defaults only mirror what the backend does anyway. */
function commandRule(
  standpoint: Standpoint,
  table: CommandTable,
  invocation: Invocation,
  purpose: 'run' | 'show',
): Match | undefined {
  const [match] = standpoint.search(keysOf(invocation), 1, {
    defaults: false,
    command: { invocation, purpose },
  });
  return match ?? levelRule(standpoint, table, invocation);
}

function isShown({ rule }: Match): boolean {
  return allows(rule.value) && rule.verdict !== 'hidden';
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
export function visibility(
  standpoint: Standpoint,
  table: CommandTable,
  start: Invocation,
): 'granted' | 'unset' | 'hidden' {
  const matches = [start, ...longerForms(standpoint, start)].map((form) =>
    commandRule(standpoint, table, form, 'show'),
  );
  if (matches.some((match) => match && isShown(match))) return 'granted';
  return matches[0] ? 'hidden' : 'unset';
}

/** Differs between two standpoints if their answers for commands may. Empty if no rule is about those. */
export function commandRulesKey(standpoint: Standpoint): string {
  const keys = [...standpoint.keysUnder('command.'), ROLE_KEYS.permissionLevel, '*'];
  const rules = standpoint.layers.flatMap(({ subject, zone, rules: own }) => {
    const patterns =
      'own' in subject ? [...(subject.commandPatterns ?? []), ...(subject.nodePatterns ?? [])] : [];
    const found = [...keys.flatMap((key) => own?.get(key) ?? []), ...patterns];
    return found.map(
      ({ node, value, verdict }) => `${subjectName(subject)} ${zone?.id} ${node}=${verdict ?? value}`,
    );
  });
  return rules.join();
}

/** One of Zonewarden's own commands goes by its node, unless a role's command rule is asked first. */
export function judgeOwnCommand(
  standpoint: Standpoint,
  registry: Registry,
  node: string | undefined,
  command: { invocation: Invocation; purpose: 'run' | 'show' },
): Decision {
  const [first] = standpoint.search(node ? registry.searchKeys(node) : [], 1, { command });
  if (first?.rule.verdict)
    return {
      node: node ?? '',
      allowed: command.purpose === 'run' ? allows(first.rule.value) : isShown(first),
      cause: first,
    };
  return node ? standpoint.check(node) : { node: '', allowed: true, cause: null };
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
  /** Set when the backend would refuse the player's selectors, and a console is there to run them. */
  readonly needsConsoleForSelectors?: boolean;
}

function denial(node: string, cause: Match | null, reason: string): CommandVerdict {
  return { node, allowed: false, cause, reason };
}

/** Decides a line for the backend, with every command that is nested in it. */
export function judgeCommand(
  standpoint: Standpoint,
  line: string,
  { table, lets, needsConsoleForSelectors }: BackendRights,
): CommandVerdict {
  const invocations = table.invocations(line);
  if (!invocations)
    return denial('command.execute', null, 'That command nests too many others to be checked.');
  const parts = invocations.map((invocation) => ({
    node: commandNode(invocation),
    name: invocation.names[0],
    cause: commandRule(standpoint, table, invocation, 'run') ?? null,
    isOwnRight: lets(invocation),
  }));
  const mute = parts.some(({ name }) => SPEECH.has(name)) && muteOf(standpoint);
  if (mute) return denial(ROLE_KEYS.mute, mute, 'You are muted.');
  const denied = parts.find(({ cause }) => cause && !allows(cause.rule.value));
  if (denied)
    return denial(denied.node, denied.cause, `You may not use /${denied.name?.slice(0, 40)} like that here.`);

  const { node, cause } = parts[0] as (typeof parts)[number];
  const selectors = standpoint.check(SELECTORS);
  const namesSelector = SELECTOR_ARGUMENT.test(line);
  const needsConsole =
    parts.some((part) => part.cause && part.isOwnRight === false) ||
    (needsConsoleForSelectors &&
      namesSelector &&
      selectors.allowed &&
      parts.every((part) => part.cause ?? part.isOwnRight));
  // A role can take selectors away from an operator too.
  const isSelectorChecked = needsConsole
    ? SELECTOR.test(line)
    : namesSelector && selectors.cause?.subject.kind === 'role' && SELECTOR.test(line);
  if (isSelectorChecked && !selectors.allowed) return { ...selectors, reason: 'You may not use selectors.' };
  if (!needsConsole) return { node, allowed: true, cause, runner: 'player' };
  // The console may do anything, so here nothing can be left for the backend to judge.
  const ungranted = parts.find((part) => !part.cause && !part.isOwnRight);
  if (ungranted) return denial(ungranted.node, null, `You may not use /${ungranted.name?.slice(0, 40)}.`);
  return { node, allowed: true, cause, runner: 'console' };
}
