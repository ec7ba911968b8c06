import type { TreeNode } from '../../grammar/tree';
import type { Sender } from './context';

/** A plugin's command, or one of its subcommands. */
export interface AddedCommand {
  readonly name: string;
  readonly needs?: string;
  readonly argument?: {
    readonly name: string;
    readonly optional: boolean;
    suggest(sender: Sender): readonly string[];
  };
  readonly subcommands: readonly AddedCommand[];
  run?(sender: Sender, words: string[]): Promise<void>;
}

export interface AddedNode extends TreeNode {
  readonly added: AddedCommand;
}

/** A subcommand takes its own node and those above it, so `needs` lists them with spaces between. */
export function treeOf(added: AddedCommand, above?: string): AddedNode {
  const { name, argument, subcommands, run } = added;
  const needs = [above, added.needs].filter(Boolean).join(' ') || undefined;
  const children: AddedNode[] = subcommands.map((subcommand) => treeOf(subcommand, needs));
  if (argument && run) {
    children.push({
      name: argument.name,
      argument: { kind: 'added', name: argument.name },
      repeats: true,
      canEnd: true,
      children: [],
      needs,
      added,
    });
  }
  return { name, needs, children, canEnd: run !== undefined && (argument?.optional ?? true), added };
}
