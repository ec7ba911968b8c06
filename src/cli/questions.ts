import type { Actor } from '../permissions/actor';
import type { Place } from '../permissions/geometry';
import { nodeKey, nodeSizeProblem } from '../permissions/nodes';
import type { Match, Standpoint } from '../permissions/standpoint';
import { identityOf, subjectName } from '../permissions/subjects';
import { OVERWORLD } from '../permissions/worlds';
import { zoneName } from '../permissions/zones';
import { UsageError } from './exit';
import type { Workspace } from './workspace';

const TOPICS = ['node', 'property'] as const;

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
  const tooLarge = nodeSizeProblem(fields[topic]);
  if (tooLarge) throw new UsageError(tooLarge);
  return { player: player.trim(), op, world, at, topic, about: fields[topic].trim() };
}

export function standpointFor(
  { resolver, operators }: Workspace,
  { player, op, world, at }: Question,
): Standpoint {
  const typed = identityOf(player);
  const { uuid, name } = resolver.model.subjects.player(typed) ?? typed;
  const listed = operators.levelOf({ uuid, name });
  const actor: Actor = { uuid, name, opLevel: op === undefined ? listed : op ? listed || 4 : 0 };
  const place: Partial<Place> = at ? { world: world ?? OVERWORLD, x: at[0], y: at[1], z: at[2] } : { world };
  return resolver.at(actor, place);
}

function describe({ host }: Workspace, match: Match | null | undefined): Answer {
  if (!match) return { value: null };
  const { rule, subject, zone } = match;
  const source = zone ? host.sourceOf(zone, subject, nodeKey(rule.node)) : undefined;
  const where = zone ? zoneName(zone) : 'default';
  return { value: rule.value, rule: { node: rule.node, subject: subjectName(subject), zone: where, source } };
}

export function answer(workspace: Workspace, question: Question): Answer {
  const standpoint = standpointFor(workspace, question);
  if (question.topic === 'property') return describe(workspace, standpoint.property(question.about));
  const { allowed, cause } = standpoint.check(question.about);
  return { allowed, ...describe(workspace, cause) };
}
