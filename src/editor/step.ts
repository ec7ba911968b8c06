import { nodeKey } from '../permissions/nodes/nodes';
import { type Input, Refusal } from './input';

/** An edit of the page's, as a command. */
export interface Step {
  readonly line: string;
  /** A later step with the same slot takes this one's place. */
  readonly slot?: string;
  /** It builds on the steps before it, as a clone does, so no later step takes their place. */
  readonly isBarrier?: boolean;
  /** It fails if there is nothing to remove. */
  readonly isRemoval?: boolean;
  /** The node that was typed for it. */
  readonly node?: string;
  /** The value that the page showed for the rule that it writes; empty for none. */
  readonly saw?: { readonly key: string; readonly value: string };
}

/** Text as the last argument of a command, which gives it back exactly. */
export function lastArgument(text: string): string {
  if (text.startsWith(' ') || text.endsWith(' ')) return `"${text}"`;
  if (text !== text.trim() || /^"( .*|.* )"$/s.test(text))
    throw new Refusal(400, 'A command would drop the ends of that text. Put &r at each end.');
  return text;
}

export function sawOf(edit: Input, node: string): Step['saw'] {
  return edit.has('was') ? { key: nodeKey(node), value: edit.text('was', Infinity) } : undefined;
}
