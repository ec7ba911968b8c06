import type { CommandTable } from './command-table';
import { NodeIndex } from './node-index';
import { holdsFreeText, isInternal, KEYS, nodeKey } from './nodes';
import type { OldNames } from './old-names';
import type { ReadOnlySubject } from './read-only';
import { searchKeys } from './search-keys';

export interface Description {
  /** A node, or a wildcard that describes a whole family. */
  readonly id: string;
  readonly text?: string;
  /** Allowed or denied for everyone, or a property's text. */
  readonly default?: boolean | string;
  /** The operator level that has the node by default. Below it, the node is denied. */
  readonly level?: number;
  /** Holds text, and is looked up by its exact node. */
  readonly property?: boolean;
}

const MAX_CACHED_NODES = 20_000;

/** What is known about nodes: their descriptions, their defaults and the keys that decide them. */
export class Registry {
  private readonly descriptions = new Map<string, Description>();
  private readonly keysByNode = new Map<string, readonly string[]>();

  private readonly presets = new Map<string, ReadOnlySubject>();
  private nodeIndex?: NodeIndex;

  constructor(
    readonly oldNames: OldNames,
    readonly commands: CommandTable,
  ) {}

  get index(): NodeIndex {
    return (this.nodeIndex ??= new NodeIndex(this.all().map(({ id }) => id)));
  }

  register(description: Description): void {
    const key = nodeKey(description.id);
    if (this.descriptions.has(key)) throw new Error(`The node ${description.id} is already registered.`);
    this.descriptions.set(key, description);
    this.nodeIndex = undefined;
  }

  preset(id: string): ReadOnlySubject | undefined {
    return this.presets.get(id.toLowerCase());
  }

  /** Whether a rule on this node reaches anything that is registered. */
  knows(node: string): boolean {
    const key = nodeKey(node);
    if (key === '*' || isInternal(key) || key.startsWith('command.') || this.descriptions.has(key))
      return true;
    const stem = key.replace(/\.\*$/, '');
    if (stem !== key && (this.descriptions.has(stem) || this.index.hasUnder(`${stem}.`))) return true;
    if (this.oldNames.successorsOf(key).length > 0) return true;
    // Where the game's own names are listed, a family takes no others. A mod's, and metadata, it does.
    const [, list, name] = /^(fe\.protection\.[a-z]+\.minecraft\.)([^.]+)/.exec(stem) ?? [];
    if (list && this.index.hasUnder(list)) return this.descriptions.has(list + name);
    const family = this.describe(key)?.id ?? '';
    return family.startsWith('fe.protection.') && family.endsWith('*') && stem.length >= family.length;
  }

  /** What a mistyped node may have meant: every node, or every wildcard over some. */
  spellings(wildcards: boolean): Set<string> {
    const ids = this.all().map(({ id }) => id);
    if (!wildcards) return new Set(ids);
    const stems = ids.flatMap((id) => id.split('.').map((_, i, parts) => parts.slice(0, i + 1).join('.')));
    return new Set(stems.map((stem) => (stem.endsWith('*') ? stem : `${stem}.*`)));
  }

  /** True for a node that `allow` and `deny` make no sense for. */
  holdsText(node: string): boolean {
    const key = nodeKey(node);
    return holdsFreeText(key) || key === KEYS.priority || key === KEYS.spawn;
  }

  get(key: string): Description | undefined {
    return this.descriptions.get(key);
  }

  all(): Description[] {
    return [...this.descriptions.values()];
  }

  /** A node's own description, or else its nearest family's. */
  describe(node: string): Description | undefined {
    const key = this.searchKeys(node).find((candidate) => this.descriptions.has(candidate));
    return key === undefined ? undefined : this.descriptions.get(key);
  }

  /** The description that gives a node its default: its own, or its nearest family's that has one. */
  defaultsOf(description: Description): Description {
    if (description.property) return description;
    const candidates = this.searchKeys(description.id).flatMap((key) => this.descriptions.get(key) ?? []);
    return (
      candidates.find((found) => found.level !== undefined || found.default !== undefined) ?? description
    );
  }

  /** The rule keys that can decide a node, most specific first. */
  searchKeys(node: string): readonly string[] {
    let keys = this.keysByNode.get(node);
    if (!keys) {
      if (this.keysByNode.size >= MAX_CACHED_NODES) this.keysByNode.clear();
      keys = searchKeys(nodeKey(node), this.oldNames);
      this.keysByNode.set(node, keys);
    }
    return keys;
  }
}
