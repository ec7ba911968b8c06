import { commandTree } from '../../grammar/tree';
import { walk } from '../../grammar/walk';
import type { Invocation } from '../permissions/commands/command-table';
import { judgeCommand } from '../permissions/commands/judge-command';
import { nearest } from '../permissions/nodes/nearest';
import { nodeKey } from '../permissions/nodes/nodes';
import { commandWordsOf, type Meaning } from '../permissions/nodes/plain-words';
import type { Registry } from '../permissions/nodes/registry';
import type { Decision, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { nodeTakenBy, ownCommandNodes } from './own-commands';
import { CommandError, info, type Line, warning } from './reply';
import { Rights } from './rights';
import { meantBy } from './unknown-nodes';

/** What a word asks about, where a command only reads. */
export interface Question {
  readonly nodes: readonly string[];
  /** Set if it is about running a command. */
  readonly command?: readonly string[];
  /** Says how the word was read, or that nothing asks for it. */
  readonly note?: Line;
}

/** A flag covers many nodes, so a question about it is asked of the commonest. */
const FLAG_SAMPLES: ReadonlyMap<string, string> = new Map([
  ...['containers', 'chests', 'chest-access'].map((word) => [word, 'interact.minecraft.chest'] as const),
  ['animals', 'damageto.cow'],
  ['switches', 'interact.minecraft.lever'],
  ['doors', 'interact.minecraft.oak_door'],
]);

export function questionFor(registry: Registry, typed: string): Question {
  const sample = FLAG_SAMPLES.get(nodeKey(typed));
  const meaning: Meaning | undefined = sample
    ? { nodes: [`fe.protection.${sample}`] }
    : meantBy(registry, typed);
  const isShort = meaning && !typed.startsWith('command.') && meaning.nodes[0]?.startsWith('command.');
  const command = typed.startsWith('/')
    ? commandWordsOf(typed)
    : isShort
      ? commandWordsOf(meaning.nodes[0] ?? '')
      : undefined;
  if (command && typed.startsWith('/'))
    return { nodes: meaning?.nodes ?? ownCommandNodes(registry, command) ?? [], command };
  if (meaning) {
    const reversed = meaning.isReversed ? ', where an allow means the opposite' : '';
    const note = info`Read ${typed} as ${meaning.nodes.join(' and ')}${{ text: reversed, color: 'gray' }}.`;
    return { nodes: meaning.nodes, command, note };
  }
  if (registry.knows(typed)) return { nodes: [typed] };
  const guess = nearest(typed, registry.spellings(typed.endsWith('*')), 4);
  return {
    nodes: [typed],
    note: warning`${typed} is not a known node: nothing here asks for it.${guess ? warning` Did you mean ${guess}?` : []}`,
  };
}

/** Whether a script's own rule has the name of a plain word, so that its answer is wanted too. */
export function hasOwnRule(calculator: PermissionCalculator, { nodes }: Question, typed: string): boolean {
  return !nodes.includes(typed) && calculator.search([nodeKey(typed)], 1).length > 0;
}

/** Whether someone could run a command, and what decides if no rule does. */
export function commandAnswer(
  registry: Registry,
  calculator: PermissionCalculator,
  words: readonly string[],
): Decision & { readonly otherwise: Line } {
  const walked = walk(commandTree(registry.modules), words.join(' '));
  if (walked.steps.length > 0) {
    const needs = nodeTakenBy(walked);
    if (!needs && !walked.next.canEnd)
      throw new CommandError(
        `Each /${words.join(' ')} command takes its own node. Add its next word, as in /area define.`,
      );
    const decision = new Rights(calculator, registry, commandTree(registry.modules)).decide(
      needs,
      words,
      'run',
    );
    return { ...decision, otherwise: info`It takes ${needs ?? 'no node'}.` };
  }
  const table = registry.commands;
  const lets = (invocation: Invocation): boolean =>
    (calculator.actor.opLevel ?? 0) >= (table.levelOf(invocation) ?? 0);
  const verdict = calculator.validated(
    judgeCommand(calculator, words.join(' '), { table, lets, mayBeIncomplete: true }),
  );
  const level = table.levelOf(table.invocation(words));
  return {
    ...verdict,
    allowed: verdict.allowed && (verdict.runner !== 'player' || verdict.isOwnRight === true),
    otherwise:
      level === undefined
        ? info`No rule matches it, and it is not one of the game's own. It is passed on, and its plugin may still refuse it.`
        : info`No rule matches it, so the server decides. It takes operator level ${level}.`,
  };
}
