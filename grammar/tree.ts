import type { Alternative, IProduction, Terminal as TerminalType } from 'chevrotain';
import { chevrotain } from './chevrotain';
import { MODULE_RULES, OWN_PREFIX } from './modules';
import { productionOf } from './parser';
import { anyCommand } from './root-rule';
import type { Rule } from './rule';
import { type Argument, argumentOf } from './tokens';

const { Alternation, NonTerminal, Option, RepetitionMandatory, Terminal } = chevrotain;

/** What can come next: some words, and perhaps the end of the command. */
export interface Continuation {
  readonly children: readonly TreeNode[];
  readonly canEnd: boolean;
}

/** A keyword or an argument. Aliases share one list of children. */
export interface TreeNode extends Continuation {
  readonly name: string;
  readonly argument?: Argument;
  /** Takes every word to the end of the line. */
  readonly repeats?: boolean;
  readonly needs?: string;
  /** Set on the first word of a module's command. */
  readonly module?: string;
}

function either(options: readonly Continuation[]): Continuation {
  return {
    children: options.flatMap(({ children }) => children),
    canEnd: options.some(({ canEnd }) => canEnd),
  };
}

function terminal(
  { terminalType, label }: TerminalType,
  next: Continuation,
  repeats?: boolean,
): Continuation {
  const node = {
    ...next,
    name: terminalType.name,
    argument: argumentOf(terminalType),
    needs: label,
    repeats,
  };
  return { children: [node], canEnd: false };
}

function sequence(productions: readonly IProduction[], end: Continuation): Continuation {
  return productions.reduceRight<Continuation>((next, production) => {
    if (production instanceof Terminal) return terminal(production, next);
    if (production instanceof RepetitionMandatory)
      return terminal(production.definition[0] as TerminalType, next, true);
    if (production instanceof NonTerminal) return sequence(production.referencedRule.definition, next);
    if (production instanceof Option) return either([sequence(production.definition, next), next]);
    if (production instanceof Alternation) {
      return either(
        production.definition.map((branch) => sequence((branch as Alternative).definition, next)),
      );
    }
    throw new Error('The command tree has no form for this kind of rule.');
  }, end);
}

function rootsOf(rule: Rule<unknown>): readonly TreeNode[] {
  return sequence(productionOf(rule).definition, { children: [], canEnd: true }).children;
}

const MODULE_ROOTS: ReadonlyMap<string, readonly TreeNode[]> = new Map(
  [...MODULE_RULES].map(([module, rule]) => [module, rootsOf(rule).map((root) => ({ ...root, module }))]),
);
const MODULE_WORDS = new Set([...MODULE_ROOTS.values()].flat().map(({ name }) => name));

/** Every command that is in no module, read off the grammar's own rules. */
export const COMMAND_TREE: Continuation = {
  children: rootsOf(anyCommand).filter(({ name }) => !MODULE_WORDS.has(name)),
  canEnd: false,
};

const treesByModules = new Map<string, Continuation>();

/** The commands that there are with some modules on. */
export function commandTree(modules: readonly string[]): Continuation {
  const known = treesByModules.get(modules.join());
  if (known) return known;
  const roots = modules.flatMap((module) => MODULE_ROOTS.get(module) ?? []);
  const prefixed = roots.map((root) => ({ ...root, name: OWN_PREFIX + root.name }));
  const tree = { children: [...COMMAND_TREE.children, ...roots, ...prefixed], canEnd: false };
  treesByModules.set(modules.join(), tree);
  return tree;
}

export function neededBy({ children }: Continuation): string[] {
  return children.flatMap((node) => [...(node.needs ? [node.needs] : []), ...neededBy(node)]);
}

/** Every node that some command takes. */
export const NEEDED_NODES: readonly string[] = [...new Set(neededBy(COMMAND_TREE))];

/**
 * The part of a tree that someone can run. `may` gets a command's node, and up to `depth` of its leading keywords.
 * What was shared stays shared, as far as those allow.
 */
export function prune(
  tree: Continuation,
  may: (needs: string | undefined, keywords: readonly string[]) => boolean,
  depth = 0,
): Continuation {
  const done = new Map<readonly TreeNode[], Map<string, TreeNode[]>>();
  const visit = (
    children: readonly TreeNode[],
    inherited: string | undefined,
    before: readonly string[],
    room: number,
  ): TreeNode[] => {
    const variants = done.get(children) ?? new Map<string, TreeNode[]>();
    const key = [inherited, ...before].join(' ');
    const kept =
      variants.get(key) ??
      children.flatMap((node) => {
        const needs = node.needs ?? inherited;
        const isCounted = room > 0 && !node.argument;
        const keywords = isCounted ? [...before, node.name] : before;
        const canEnd = node.canEnd && may(needs, keywords);
        const rest = visit(node.children, needs, keywords, isCounted ? room - 1 : 0);
        return canEnd || rest.length > 0 ? [{ ...node, canEnd, children: rest }] : [];
      });
    done.set(children, variants.set(key, kept));
    return kept;
  };
  return { children: visit(tree.children, undefined, [], depth), canEnd: false };
}
