import { fits } from './tokens';
import type { Continuation, TreeNode } from './tree';

export interface Step {
  readonly node: TreeNode;
  readonly word: string;
}

/** How far a line gets in a tree. */
export interface Walk {
  readonly steps: readonly Step[];
  readonly next: Continuation;
  /** The first word that does not fit, and where it starts. */
  readonly stray?: { readonly word: string; readonly cursor: number };
}

function childFor({ children }: Continuation, word: string): TreeNode | undefined {
  const lower = word.toLowerCase();
  return (
    children.find(({ argument, name }) => !argument && name.toLowerCase() === lower) ??
    children.find(({ argument }) => argument && fits(argument, word))
  );
}

export function walk(tree: Continuation, line: string): Walk {
  const steps: Step[] = [];
  let next = tree;
  for (const { 0: word, index: cursor } of line.matchAll(/\S+/g)) {
    const node = childFor(next, word);
    if (!node) return { steps, next, stray: { word, cursor } };
    steps.push({ node, word });
    next = node.repeats ? { children: [node], canEnd: node.canEnd } : node;
  }
  return { steps, next };
}

export function labelOf({ argument, name, repeats }: TreeNode): string {
  return argument ? `<${name}${repeats && argument.kind !== 'text' ? '...' : ''}>` : name;
}

function haveSameTail(a: TreeNode, b: TreeNode): boolean {
  return a.canEnd === b.canEnd && (a.children === b.children || a.children.length + b.children.length === 0);
}

/** Groups the words that the same things can follow. */
function branches(children: readonly TreeNode[]): TreeNode[][] {
  const groups: TreeNode[][] = [];
  for (const node of children) {
    const twins = groups.find(([first]) => first && haveSameTail(first, node));
    if (twins) twins.push(node);
    else groups.push([node]);
  }
  return groups;
}

export function tailOf({ children, canEnd }: Continuation): string {
  const [only, ...others] = branches(children);
  if (!only) return '';
  const names = children.length > 5 ? '' : children.map(labelOf).join('|');
  const text = others.length === 0 ? branchUsage(only) : `${names} ...`.trim();
  return canEnd ? ` [${text}]` : ` ${text}`;
}

function branchUsage(twins: readonly TreeNode[]): string {
  return twins.map(labelOf).join('|') + tailOf(twins[0] as TreeNode);
}

/** One line for each way to go on. */
export function usageOf({ children }: Continuation): string[] {
  const [only, ...others] = children;
  const isOnlyAName = only?.argument && others.length === 0 && branches(only.children).length > 2;
  if (!isOnlyAName) return branches(children).map(branchUsage);
  return [...(only.canEnd ? [''] : []), ...usageOf(only)].map((tail) => `${labelOf(only)} ${tail}`.trim());
}
