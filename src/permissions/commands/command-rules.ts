import { allows, KEYS } from '../nodes/nodes';
import type { Registry } from '../nodes/registry';
import { ROLE_KEYS } from '../subjects/roles';
import type { Match } from '../resolving/match';
import type { Decision, PermissionCalculator } from '../resolving/permission-calculator';
import { sanctionIn } from '../subjects/sanctions';
import { subjectName } from '../subjects/subjects';
import { bareName, type CommandTable, type Invocation } from './command-table';

/** Rules name a command by its first few words. */
const MAX_ARGUMENTS = 8;
/** For so few, making every key costs less than finding out which are in use. */
const FEW_ARGUMENTS = 3;
/** A selector, a UUID, a tag or a star can stand for anything that a rule names. */
const STANDS_FOR_OTHERS = /^(@[aeprsn](\[|$)|#|\*$|[\da-f]+(-[\da-f]+){4}$)/i;

const namedByCalculator = new WeakMap<PermissionCalculator, number>();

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
function keysOf(
  { names, args, typed = args, label = '', pluginAliases }: Invocation,
  most: number,
): string[] {
  const spellings = [args, typed].map((words) => words.slice(0, most).map(segment));
  const ordered = (pluginAliases ? [bareName(label), ...names] : names).map(segment);
  const keys = new Set<string>();
  for (let count = Math.min(args.length, most); count >= 0; count--) {
    for (const words of spellings) {
      for (const name of ordered) {
        const node = ['command', name, ...words.slice(0, count)].join('.');
        keys.add(node).add(`${node}.*`);
      }
    }
  }
  return [...keys, 'command.*', '*'];
}

/** At least as many arguments as any rule here names. */
function argumentsNamed(calculator: PermissionCalculator): number {
  if (calculator.subjects.some((subject) => 'own' in subject && subject.nodePatterns?.length))
    return MAX_ARGUMENTS;
  let most = namedByCalculator.get(calculator);
  if (most === undefined) {
    most = calculator
      .keysUnder('command.')
      .reduce((sofar, key) => Math.max(sofar, key.split('.').length - 2), 0);
    namedByCalculator.set(calculator, most);
  }
  return Math.min(most, MAX_ARGUMENTS);
}

function isDenial(match: Match | undefined): match is Match {
  return match !== undefined && !allows(match.rule.value);
}

/** The command rules of roles that deny a command of one of these names, or a form of it. */
function roleDenials(calculator: PermissionCalculator, names: readonly string[]): Match[] {
  return calculator.layers.flatMap(({ subject, zone, rules }) =>
    (rules && 'own' in subject && calculator.level < 4 ? (subject.commandPatterns ?? []) : [])
      .filter(({ verdict, words: [first] }) => verdict === 'deny' && first && names.some(first))
      .map((rule) => ({ rule, subject, zone })),
  );
}

/** The rule that silences someone: a player's own mute by /mute, or else `roles.mute`. */
export function muteOf(calculator: PermissionCalculator): Match | undefined {
  const own =
    calculator.policy.registry.get(KEYS.mute) &&
    calculator.layers.find(({ subject, zone }) => subject.kind === 'player' && zone?.kind === 'server');
  const mute = own && sanctionIn(own.rules, 'mute');
  return mute ? { rule: mute.rule, subject: own.subject, zone: own.zone } : roleMuteOf(calculator);
}

export function roleMuteOf(calculator: PermissionCalculator): Match | undefined {
  const match = calculator.property(ROLE_KEYS.mute);
  return match && allows(match.rule.value) ? match : undefined;
}

/** What a role's permission_level says of a command. With no such role, the backend's own level stands. */
function levelRule(
  calculator: PermissionCalculator,
  table: CommandTable,
  invocation: Invocation,
): Match | undefined {
  const match = calculator.property(ROLE_KEYS.permissionLevel);
  const needed = table.levelOf(invocation);
  if (!match || (needed === undefined && calculator.level < 4)) return undefined;
  const value = String(calculator.level >= (needed ?? 4));
  return { ...match, rule: { ...match.rule, node: `${match.rule.node} ${calculator.level}`, value } };
}

/** The rule that someone set for a command. Defaults only mirror what the backend does anyway. */
export function commandRule(
  calculator: PermissionCalculator,
  table: CommandTable,
  invocation: Invocation,
  purpose: 'run' | 'show',
): Match | undefined {
  const most = invocation.args.length > FEW_ARGUMENTS ? argumentsNamed(calculator) : MAX_ARGUMENTS;
  const search = (names: readonly string[]): Match | undefined => {
    const named = names === invocation.names ? invocation : { ...invocation, names };
    return calculator.search(keysOf(named, most), 1, {
      defaults: false,
      command: { invocation: named, purpose },
    })[0];
  };
  const hasRule = (alias: string): boolean =>
    calculator.keysUnder('command.').some((key) => key.split('.')[1] === segment(alias)) ||
    roleDenials(calculator, [alias]).length > 0;
  const byAlias = invocation.pluginAliases
    ?.filter(hasRule)
    .map((alias) => search([alias, ...invocation.names]));
  return byAlias?.find(isDenial) ?? search(invocation.names) ?? levelRule(calculator, table, invocation);
}

/** A denial of some form of a command, where the arguments do not show that this is another form. */
export function denialInDoubt(
  calculator: PermissionCalculator,
  table: CommandTable,
  invocation: Invocation,
  { isLoose, isNested }: { isLoose?: boolean; isNested: boolean },
): Match | undefined {
  const { names, args } = invocation;
  if (!isLoose && !args.some((arg) => STANDS_FOR_OTHERS.test(arg))) return undefined;
  const forms = [[], ...longerForms(calculator, { names, args: [] }).map((form) => form.args)];
  // With nothing else to stand for, the command's own rule says all.
  if (!isLoose && forms.length === 1 && (isNested || !args.includes('@s'))) return undefined;
  const meanings = (form: readonly string[]): string[] =>
    args.map((arg, i) => {
      if (arg === '@s' && !isNested) return calculator.actor.name ?? arg;
      return STANDS_FOR_OTHERS.test(arg) ? (form[i] ?? arg) : arg;
    });
  const matches = forms.map((form) =>
    commandRule(
      calculator,
      table,
      isLoose ? { ...invocation, args: form, typed: form } : { ...invocation, args: meanings(form) },
      'run',
    ),
  );
  return (
    matches.find(isDenial) ??
    (isLoose ? roleDenials(calculator, names).find(({ rule }) => rule.node.includes(' ')) : undefined)
  );
}

function isShown({ rule }: Match): boolean {
  return allows(rule.value) && rule.verdict !== 'hidden';
}

/** The rules for longer forms of a command, such as `time query` under `time`. */
function longerForms(calculator: PermissionCalculator, { names, args }: Invocation): Invocation[] {
  const stems = names.map((name) => ['command', ...[name, ...args].map(segment), ''].join('.'));
  return calculator.keysUnder('command.').flatMap((key) => {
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
  calculator: PermissionCalculator,
  table: CommandTable,
  start: Invocation,
): 'granted' | 'unset' | 'hidden' {
  const matches = [start, ...longerForms(calculator, start)].map((form) =>
    commandRule(calculator, table, form, 'show'),
  );
  if (matches.some((match) => match && isShown(match))) return 'granted';
  return matches[0] ? 'hidden' : 'unset';
}

/** Differs between two calculators if their answers for commands may. Empty if no rule is about those. */
export function commandRulesKey(calculator: PermissionCalculator): string {
  const keys = [...calculator.keysUnder('command.'), ROLE_KEYS.permissionLevel, '*'];
  const rules = calculator.layers.flatMap(({ subject, zone, rules: own }) => {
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
  calculator: PermissionCalculator,
  registry: Registry,
  node: string | undefined,
  command: { invocation: Invocation; purpose: 'run' | 'show' },
): Decision {
  const [first] = calculator.search(node ? registry.searchKeys(node) : [], 1, { command });
  if (first?.rule.verdict)
    return {
      node: node ?? '',
      allowed: command.purpose === 'run' ? allows(first.rule.value) : isShown(first),
      cause: first,
    };
  return node ? calculator.check(node) : { node: '', allowed: true, cause: null };
}
