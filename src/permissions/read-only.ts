import type { Invocation } from './commands/command-table';
import type { Rule, RuleSet } from './types';

/** A rule whose node can have `*` anywhere. */
export interface NodePattern extends Rule {
  readonly segments: readonly string[];
}

export interface CommandPattern extends Rule {
  readonly verdict: 'allow' | 'deny' | 'hidden';
  /** One test for each word. */
  readonly words: readonly ((word: string) => boolean)[];
}

/** A role or a preset: a subject whose rules come from outside the store, and hold in every zone. */
export interface ReadOnlySubject {
  readonly kind: 'role' | 'preset';
  readonly name: string;
  readonly own: RuleSet;
  /** In file order. */
  readonly nodePatterns?: readonly NodePattern[];
  /** Those with more words first, then in file order. */
  readonly commandPatterns?: readonly CommandPattern[];
}

/** A `*` stands for one or more segments, and at the end for none too. */
function globMatches(pattern: readonly string[], segments: readonly string[]): boolean {
  let reached = [0];
  for (const [index, part] of pattern.entries()) {
    const [first] = reached;
    if (first === undefined) return false;
    if (part === '*' && index === pattern.length - 1) return true;
    reached =
      part === '*'
        ? segments.map((_, i) => i + 1).slice(first)
        : reached.filter((i) => segments[i] === part).map((i) => i + 1);
  }
  return reached.includes(segments.length);
}

/** The patterns that match a node. `keys` are its search keys, whose last one says how wide a rule may be. */
export function matchingPatterns(
  { nodePatterns = [] }: ReadOnlySubject,
  keys: readonly string[],
): NodePattern[] {
  const widest = keys.at(-1) ?? '';
  if (nodePatterns.length === 0 || !widest.endsWith('*')) return [];
  const segments = (keys[0] ?? '').split('.');
  const family = widest.split('.').slice(0, -1);
  return nodePatterns.filter(
    (pattern) =>
      family.every((part, i) => pattern.segments[i] === part) && globMatches(pattern.segments, segments),
  );
}

/** To run, a command needs every word of a rule. To be shown, it only has to be on the way to one that allows. */
export function matchingCommands(
  { commandPatterns = [] }: ReadOnlySubject,
  { names, args, typed = args }: Invocation,
  purpose: 'run' | 'show',
): CommandPattern[] {
  return commandPatterns.filter(({ verdict, words }) => {
    if (words.length > args.length + 1 && (purpose === 'run' || verdict !== 'allow')) return false;
    return words.slice(0, args.length + 1).every((test, i) => {
      const arg = args[i - 1] ?? '';
      if (i === 0) return names.some(test);
      return [arg, typed[i - 1] ?? ''].some((word) => test(word) || test(word.replace(/^minecraft:/i, '')));
    });
  });
}
