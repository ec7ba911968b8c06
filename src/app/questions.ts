import { PluginFolder } from '../backend/plugin-commands';
import type { Actor } from '../permissions/subjects/actor';
import type { Place } from '../permissions/zones/geometry';
import type * as CommandsModule from '../commands/commands';
import { sourceOf } from '../commands/phrases';
import type { CommandTable, Invocation } from '../permissions/commands/command-table';
import { judgeCommand } from '../permissions/commands/judge-command';
import { nodeSizeProblem } from '../permissions/nodes/nodes';
import type { Match } from '../permissions/resolving/match';
import type { Decision, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { identityOf, subjectName } from '../permissions/subjects/subjects';
import { OVERWORLD } from '../permissions/zones/worlds';
import { zoneName } from '../permissions/zones/zones';
import type { ServerFolder } from '../storage/server-folder';
import { UsageError } from './usage-error';
import type { Workspace } from './workspace';

const TOPICS = ['node', 'property', 'command'] as const;

const tables = new WeakMap<ServerFolder, CommandTable>();

const warn = (text: string): void => console.error(`Warning: ${text}`);

export interface Question {
  readonly player: string;
  /** Unset leaves it to ops.json. */
  readonly op?: boolean;
  readonly world?: string;
  readonly at?: readonly [number, number, number];
  readonly topic: (typeof TOPICS)[number];
  readonly about: string;
}

export interface Answer {
  readonly allowed?: boolean;
  readonly value: string | null;
  readonly rule?: { node: string; subject: string; zone: string; source?: string };
}

/** Checks a question that came from outside. */
export function readQuestion(input: unknown): Question {
  if (typeof input !== 'object' || input === null || Array.isArray(input))
    throw new UsageError('a question is a JSON object');
  const fields = Object.fromEntries(
    Object.entries(input).filter(([, value]) => value !== null && value !== undefined),
  );
  const { player, op, world, at } = fields;
  const [topic, ...others] = TOPICS.filter((name) => name in fields);
  if (!topic || others.length > 0)
    throw new UsageError(`a question has exactly one of ${TOPICS.map((name) => `"${name}"`).join(', ')}`);
  for (const name of ['player', topic, ...(world === undefined ? [] : ['world'])]) {
    if (typeof fields[name] !== 'string' || !fields[name].trim())
      throw new UsageError(`"${name}" must be text`);
  }
  if (op !== undefined && typeof op !== 'boolean') throw new UsageError('"op" must be true or false');
  if (at !== undefined && !(Array.isArray(at) && at.length === 3 && at.every(Number.isFinite))) {
    throw new UsageError('"at" must be three numbers: x, y and z');
  }
  const tooLarge = topic !== 'command' && nodeSizeProblem(fields[topic]);
  if (tooLarge) throw new UsageError(tooLarge);
  return { player: player.trim(), op, world, at, topic, about: fields[topic].trim() };
}

export function placeOf({ world, at }: Question): Partial<Place> {
  return at ? { world: world ?? OVERWORLD, x: at[0], y: at[1], z: at[2] } : { world };
}

export function calculatorFor({ resolver, operators }: Workspace, question: Question): PermissionCalculator {
  const { player, op } = question;
  const typed = identityOf(player);
  const { uuid, name } = resolver.model.subjects.typed(typed) ?? typed;
  const listed = operators.levelOf({ uuid, name });
  const actor: Actor = { uuid, name, opLevel: op === undefined ? listed : op ? listed || 4 : 0 };
  return resolver.at(actor, placeOf(question));
}

function describe({ services }: Workspace, match: Match | null | undefined): Answer {
  if (!match) return { value: null };
  const { rule, subject, zone } = match;
  const source = sourceOf(services, match);
  const where = zone ? zoneName(zone) : 'default';
  return {
    value: rule.verdict ?? rule.value,
    rule: { node: rule.node, subject: subjectName(subject), zone: where, source },
  };
}

function tableOf({ resolver, folder }: Workspace): CommandTable {
  const table =
    tables.get(folder) ?? resolver.registry.commands.withPlugins(new PluginFolder(folder.root, warn).read());
  tables.set(folder, table);
  return table;
}

/** Our commands, less the names that the server's plugins take from modules. */
export function ownCommands(workspace: Workspace): CommandsModule.Commands {
  // Only a question about a command pays for loading the grammar.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const commands = new (require('../commands/commands') as typeof CommandsModule).Commands(
    workspace.services,
  );
  commands.names.giveWay((name) => tableOf(workspace).isTaken(name));
  return commands;
}

/** With no rule, a backend's command is answered by vanilla's level for it. */
export function decideCommand(
  workspace: Workspace,
  calculator: PermissionCalculator,
  typed: string,
): Decision {
  const commands = ownCommands(workspace);
  const line = commands.names.withoutSlash(typed);
  if (commands.names.owns(line))
    return commands.judge(calculator, line) ?? { node: line, allowed: false, cause: null };
  const table = tableOf(workspace);
  const lets = (invocation: Invocation): boolean =>
    (calculator.actor.opLevel ?? 0) >= (table.levelOf(invocation) ?? 0);
  const verdict = judgeCommand(calculator, line, { table, lets, mayBeIncomplete: true });
  return verdict.runner === 'player' ? { ...verdict, allowed: verdict.isOwnRight === true } : verdict;
}

export function answer(workspace: Workspace, question: Question): Answer {
  const calculator = calculatorFor(workspace, question);
  if (question.topic === 'property') return describe(workspace, calculator.property(question.about));
  const { allowed, cause } =
    question.topic === 'node'
      ? calculator.check(question.about)
      : decideCommand(workspace, calculator, question.about);
  return { allowed, ...describe(workspace, cause) };
}
