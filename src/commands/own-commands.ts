import { commandTree, neededBy } from '../../grammar/tree';
import { type Walk, walk } from '../../grammar/walk';
import type { Registry } from '../permissions/nodes/registry';

/** The node that the words walked so far take. */
export function nodeTakenBy({ steps }: Walk): string | undefined {
  return steps.findLast(({ node }) => node.needs)?.node.needs;
}

/** The nodes that our commands which start with these words take. Undefined if the first word is not ours. */
export function ownCommandNodes({ modules }: Registry, words: readonly string[]): string[] | undefined {
  const walked = walk(commandTree(modules), words.join(' '));
  if (walked.steps.length === 0) return undefined;
  const taken = nodeTakenBy(walked);
  return [...new Set([...(taken ? [taken] : []), ...neededBy(walked.next)])];
}
