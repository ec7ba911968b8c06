import type { Fields } from './game-version';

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
  // A single word cannot hold * or :, and minecraft:message would make the client sign the text.
  if (repeats || children.length === 0) return { parser: 'brigadier:string', properties: 'GREEDY_PHRASE' };
  // The one parser that takes anything up to a space.
  if (argument?.kind === 'zone' || argument?.kind === 'property') return { parser: 'minecraft:game_profile' };
  return { parser: 'brigadier:string', properties: 'SINGLE_WORD' };
}

function declare(node: OwnCommandNode, children: number[]): Fields {
  if (!node.argument)
    return { flags: flags(LITERAL, node.canEnd), children, extraNodeData: { name: node.name } };
  const asksServer = !['integer', 'number', 'text', 'word'].includes(node.argument.kind);
  return {
    flags: flags(ARGUMENT, node.canEnd, asksServer),
    children,
    extraNodeData: { name: node.name, ...parserOf(node), suggestionType: 'minecraft:ask_server' },
  };
}

/** The backend's tree with our commands in it. `keepsRoot` says which of the backend's own commands stay. */
export function mergeCommands(
  backend: DeclaredCommands,
  own: readonly OwnCommandNode[],
  keepsRoot: (name: string) => boolean,
): DeclaredCommands {
  const nodes = [...backend.nodes];
  const indexes = new Map<OwnCommandNode, number>();
  const add = (node: OwnCommandNode): number => {
    const index = indexes.get(node) ?? nodes.push(declare(node, node.children.map(add))) - 1;
    indexes.set(node, index);
    return index;
  };
  const root = nodes[backend.rootIndex] as Fields;
  const kept = root.children.filter((index: number) => keepsRoot(nodes[index]?.extraNodeData.name));
  nodes[backend.rootIndex] = { ...root, children: [...kept, ...own.map(add)] };
  return { nodes, rootIndex: backend.rootIndex };
}
