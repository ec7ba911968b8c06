import type { Node } from 'jsonc-parser';
import { didYouMean } from '../permissions/nodes/nearest';
import type { ChatFormat } from '../permissions/subjects/roles';

export type { Node };

/** A parsed roles.json, and where its problems go. */
export interface RolesSource {
  readonly root: Node | undefined;
  /** Such as `config/roles.json:7`. */
  placeOf(node: Node): string;
  error(node: Node, message: string): void;
  warn(node: Node, message: string): void;
  /** Looks in the world's datapacks. */
  chatType(id: string): ChatFormat | undefined;
}

export interface Member {
  readonly key: string;
  readonly keyNode: Node;
  readonly value: Node;
}

/** An object's members in file order. Of two with one key, the last wins. */
export function membersOf(source: RolesSource, node: Node | undefined, what: string): Member[] {
  if (node && node.type !== 'object') source.error(node, `${what} must be an object: { ... }`);
  const members = new Map<string, Member>();
  for (const property of node?.type === 'object' ? (node.children ?? []) : []) {
    const [keyNode, value] = property.children as [Node, Node];
    const key = (keyNode.value as string).trim();
    if (members.has(key.toLowerCase()))
      source.warn(keyNode, `"${key}" is here twice, and this one wins; remove one`);
    members.set(key.toLowerCase(), { key, keyNode, value });
  }
  return [...members.values()];
}

/** The members that are among `known`, by their lower-case key. `misplaced` explains one that belongs elsewhere. */
export function fieldsOf(
  source: RolesSource,
  node: Node | undefined,
  what: string,
  known: readonly string[],
  misplaced: (key: string) => string | undefined = () => undefined,
): Map<string, Node> {
  const fields = new Map<string, Node>();
  for (const { key, keyNode, value } of membersOf(source, node, what)) {
    const name = key.toLowerCase();
    if (known.includes(name)) fields.set(name, value);
    else
      source.warn(
        keyNode,
        misplaced(name) ?? `"${key}" means nothing in ${what}, and is ignored.${didYouMean(key, known)}`,
      );
  }
  return fields;
}

/** One string, or a list of them. */
export function stringsOf(
  source: RolesSource,
  node: Node | undefined,
  what: string,
): { text: string; node: Node }[] {
  const items = !node ? [] : node.type === 'array' ? (node.children ?? []) : [node];
  return items.flatMap((item) => {
    if (item.type === 'string') return [{ text: (item.value as string).trim(), node: item }];
    source.error(item, `${what} must be text, or a list of texts`);
    return [];
  });
}

export function booleanOf(source: RolesSource, node: Node, what: string): boolean {
  const text = String(node.value).trim().toLowerCase();
  if (text !== 'true' && text !== 'false') source.error(node, `${what} must be true or false`);
  return text === 'true';
}

export function integerOf(source: RolesSource, node: Node, what: string, min: number, max: number): number {
  const value = /^\s*-?\d+\s*$/.test(String(node.value)) ? Number(node.value) : NaN;
  if (!(value >= min && value <= max))
    source.error(node, `${what} must be a whole number from ${min} to ${max}`);
  return value;
}
