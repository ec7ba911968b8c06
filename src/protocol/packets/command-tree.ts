import type { Fields } from '../versions/game-version';

/** One of the gateway's own commands, or a word of one. */
export interface OwnCommandNode {
  readonly name: string;
  readonly argument?: { readonly kind: string };
  readonly repeats?: boolean;
  readonly canEnd: boolean;
  readonly children: readonly OwnCommandNode[];
}

/** declare_commands, as minecraft-protocol reads it. */
export interface DeclaredCommands {
  readonly nodes: readonly Fields[];
  readonly rootIndex: number;
}

const MAX_FILTERED_DEPTH = 4;
const [ROOT, LITERAL, ARGUMENT] = [0, 1, 2];

function flags(type: number, canEnd = false, asksServer = false): Fields {
  return {
    ...{ unused: 0, allows_restricted: 0, has_redirect_node: 0, command_node_type: type },
    ...{ has_command: Number(canEnd), has_custom_suggestions: Number(asksServer) },
  };
}

export const NO_COMMANDS: DeclaredCommands = { nodes: [{ flags: flags(ROOT), children: [] }], rootIndex: 0 };

function parserOf({ argument, children, repeats }: OwnCommandNode): Fields {
  const unbounded = { flags: { unused: 0, min_present: 0, max_present: 0 } };
  if (argument?.kind === 'integer') return { parser: 'brigadier:integer', properties: unbounded };
  if (argument?.kind === 'number') return { parser: 'brigadier:double', properties: unbounded };
  // minecraft:message would make the client sign the text.
  if (repeats || children.length === 0) return { parser: 'brigadier:string', properties: 'GREEDY_PHRASE' };
  // The one parser that takes anything up to a space. A single word holds only ASCII, and no * or :.
  return { parser: 'minecraft:game_profile' };
}

function declare(node: OwnCommandNode, children: number[]): Fields {
  if (!node.argument)
    return { flags: flags(LITERAL, node.canEnd), children, extraNodeData: { name: node.name } };
  const parser = parserOf(node);
  // Left to itself, a client offers players' names for every game_profile.
  const asksServer =
    parser.parser === 'minecraft:game_profile' ||
    !['integer', 'number', 'text', 'word'].includes(node.argument.kind);
  return {
    flags: flags(ARGUMENT, node.canEnd, asksServer),
    children,
    extraNodeData: { name: node.name, ...parser, suggestionType: 'minecraft:ask_server' },
  };
}

function nameOf(node: Fields | undefined): string {
  return node?.extraNodeData?.name ?? '';
}

export function rootNames({ nodes, rootIndex }: DeclaredCommands): string[] {
  return nodes[rootIndex]?.children.map((index: number) => nameOf(nodes[index])) ?? [];
}

/** The commands that only lead to another. */
export function aliasesIn({ nodes, rootIndex }: DeclaredCommands): [alias: string, name: string][] {
  const roots: number[] = nodes[rootIndex]?.children ?? [];
  return roots.flatMap((index) => {
    const target = nodes[index]?.redirectNode;
    return roots.includes(target) ? [[nameOf(nodes[index]), nameOf(nodes[target])] as [string, string]] : [];
  });
}

/** Leaves out the nodes that nothing leads to, so that a client cannot read what was hidden from it. */
function compact({ nodes, rootIndex }: DeclaredCommands): DeclaredCommands {
  const reached = new Set([rootIndex]);
  for (const index of reached) {
    const { children, redirectNode } = nodes[index] as Fields;
    for (const next of redirectNode === undefined ? children : [...children, redirectNode]) reached.add(next);
  }
  const kept = [...reached].sort((a, b) => a - b);
  const moved = new Map(kept.map((index, position) => [index, position]));
  const move = (index: number): number => moved.get(index) as number;
  const renumber = (node: Fields): Fields => ({
    ...node,
    children: node.children.map(move),
    redirectNode: move(node.redirectNode),
  });
  return { nodes: kept.map((index) => renumber(nodes[index] as Fields)), rootIndex: move(rootIndex) };
}

/** The backend's tree with our commands in it. `keeps` is asked about each run of keywords from the root. */
export function mergeCommands(
  backend: DeclaredCommands,
  own: readonly OwnCommandNode[],
  keeps: (words: readonly string[]) => boolean,
): DeclaredCommands {
  const nodes = [...backend.nodes];
  const filter = (index: number, words: readonly string[]): void => {
    const node = nodes[index] as Fields;
    const children = node.children.filter((child: number) => {
      if (nodes[child]?.flags.command_node_type !== LITERAL) return true;
      const path = [...words, nameOf(nodes[child])];
      if (!keeps(path)) return false;
      if (path.length < MAX_FILTERED_DEPTH) filter(child, path);
      return true;
    });
    nodes[index] = { ...node, children };
  };
  filter(backend.rootIndex, []);

  const indexes = new Map<OwnCommandNode, number>();
  const add = (node: OwnCommandNode): number => {
    const index = indexes.get(node) ?? nodes.push(declare(node, node.children.map(add))) - 1;
    indexes.set(node, index);
    return index;
  };
  const root = nodes[backend.rootIndex] as Fields;
  nodes[backend.rootIndex] = { ...root, children: [...root.children, ...own.map(add)] };
  return compact({ nodes, rootIndex: backend.rootIndex });
}
