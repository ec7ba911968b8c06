import type { CommandTable } from '../commands/command-table';
import { withoutTemplates } from './node-ids';
import { NodeIndex } from './node-index';
import { holdsFreeText, isInternal, KEYS, nodeKey, rootOf } from './nodes';
import type { OldNames } from './old-names';
import type { ReadOnlySubject } from '../subjects/read-only';
import { searchKeys } from './search-keys';
import type { Rule } from '../types';
import type { FlagTable } from '../zones/flags';
import type { HazardTable } from '../zones/hazard-table';

export interface Description {
  /** A node, or a wildcard that describes a whole family. */
  readonly id: string;
  readonly text?: string;
  /** The id of the namespace that registered it. Unset for one that was generated. */
  readonly owner?: string;
  /** Allowed or denied for everyone, or a property's text. */
  readonly default?: boolean | string;
  /** A property's text for operators, in place of `default`. */
  readonly forOperators?: string;
  /** The operator level that has the node by default. Below it, the node is denied. */
  readonly level?: number;
  /** Holds text, and is looked up by its exact node. */
  readonly property?: boolean;
}

/** A plugin's nodes: those whose first segment is its id. */
export interface Namespace {
  readonly id: string;
  readonly displayName: string;
  /** Otherwise, a node covers its descendants. */
  readonly wildcardsOnly: boolean;
}

export interface Preset extends ReadOnlySubject {
  readonly kind: 'preset';
  /** Entries for first runs only, which an update added. */
  readonly withheld: readonly Rule[];
}

const MAX_CACHED_NODES = 20_000;

/** What is known about nodes: their descriptions, their defaults and the keys that decide them. */
export class Registry {
  /** Counts the changes that can alter an answer. */
  revision = 0;
  /** The modules whose nodes are registered. */
  readonly modules: string[] = [];
  private readonly descriptions = new Map<string, Description>();
  private readonly keysByNode = new Map<string, readonly string[]>();

  /** A template describes all that it can stand for, by the wildcard over them. */
  private readonly templates = new Map<string, Description>();
  private readonly namespaces = new Map<string, Namespace>();
  private readonly presetsById = new Map<string, Preset>();
  /** Made from the descriptions when they are first needed. */
  private derived: { index?: NodeIndex; roots?: Set<string>; nodes?: Set<string>; wildcards?: Set<string> } =
    {};

  constructor(
    readonly oldNames: OldNames,
    readonly commands: CommandTable,
    readonly flags: FlagTable,
    readonly hazards: HazardTable,
  ) {}

  get index(): NodeIndex {
    return (this.derived.index ??= new NodeIndex(this.all().map(({ id }) => withoutTemplates(id))));
  }

  register(description: Description): void {
    const key = nodeKey(description.id);
    if (this.descriptions.has(key)) throw new Error(`The node ${description.id} is already registered.`);
    this.descriptions.set(key, description);
    if (key.includes('<')) this.templates.set(`${withoutTemplates(key)}.*`, description);
    this.derived = {};
    this.revision++;
  }

  /** Starts a namespace with no nodes, in place of any that had its id. */
  setNamespace(namespace: Namespace): void {
    const id = namespace.id.toLowerCase();
    for (const table of [this.descriptions, this.templates]) {
      for (const key of table.keys()) if (key === id || key.startsWith(`${id}.`)) table.delete(key);
    }
    this.namespaces.set(id, namespace);
    this.keysByNode.clear();
    this.derived = {};
    this.revision++;
  }

  namespaceOf(key: string): Namespace | undefined {
    return this.namespaces.size === 0 ? undefined : this.namespaces.get(key.split('.', 1)[0] ?? '');
  }

  preset(id: string): Preset | undefined {
    return this.presetsById.get(id.toLowerCase());
  }

  presets(): Preset[] {
    return [...this.presetsById.values()];
  }

  setPreset(preset: Preset): void {
    this.presetsById.set(preset.name, preset);
    this.revision++;
  }

  removePreset(id: string): void {
    this.presetsById.delete(id);
    this.revision++;
  }

  /** Whether a rule on this node reaches anything that is registered. */
  knows(node: string): boolean {
    const key = nodeKey(node);
    if (key === '*' || isInternal(key) || key.startsWith('command.') || this.descriptions.has(key))
      return true;
    if (key.startsWith('fe.teleport.warp.warp.') && this.modules.includes('teleport')) return true;
    const stem = key.replace(/\.\*$/, '');
    const namespace = this.namespaceOf(key);
    if (namespace && this.searchKeys(key).some((wider) => this.templates.has(wider))) return true;
    if (namespace?.wildcardsOnly === false && this.index.hasUnder(`${stem}.`)) return true;
    if (stem !== key && (this.descriptions.has(stem) || this.index.hasUnder(`${stem}.`))) return true;
    if (this.oldNames.successorsOf(key).length > 0) return true;
    // Where the game's own names are listed, a family takes no others. A mod's, and metadata, it does.
    const [, list, name] = /^(fe\.protection\.[a-z]+\.minecraft\.)([^.]+)/.exec(stem) ?? [];
    if (list && this.index.hasUnder(list)) return this.descriptions.has(list + name);
    // A block or an item always has its namespace before it.
    if (/^fe\.protection\.(break|place|interact|use|craft|inventory|exist)\.[^.*]+$/.test(key)) return false;
    const isFamily = (wider: string): boolean =>
      wider.startsWith('fe.protection.') && wider.endsWith('*') && this.descriptions.has(wider);
    return this.searchKeys(key).some((wider) => isFamily(wider) && stem.startsWith(wider.slice(0, -1)));
  }

  /** What a mistyped node may have meant: every node, or every wildcard over some. */
  spellings(wildcards: boolean): Set<string> {
    const ids = (this.derived.nodes ??= new Set(this.all().map(({ id }) => withoutTemplates(id))));
    if (!wildcards) return ids;
    if (this.derived.wildcards) return this.derived.wildcards;
    const found = new Set<string>();
    let lastFamily = '';
    for (const id of ids) {
      const family = id.slice(0, id.lastIndexOf('.') + 1);
      for (let dot = family === lastFamily ? -1 : id.indexOf('.'); dot >= 0; dot = id.indexOf('.', dot + 1))
        found.add(`${id.slice(0, dot)}.*`);
      lastFamily = family;
      found.add(id.endsWith('*') ? id : `${id}.*`);
    }
    return (this.derived.wildcards = found);
  }

  /** True for a node that `allow` and `deny` make no sense for. */
  holdsText(node: string): boolean {
    const key = nodeKey(node);
    return holdsFreeText(key) || key === KEYS.priority || key === KEYS.spawn;
  }

  get(key: string): Description | undefined {
    return this.descriptions.get(key) ?? this.templates.get(key);
  }

  all(): Description[] {
    return [...this.descriptions.values()];
  }

  /** A node's own description, or else its nearest family's. */
  describe(node: string): Description | undefined {
    const roots = (this.derived.roots ??= new Set(
      [...this.descriptions.keys(), ...this.templates.keys()].map(rootOf),
    ));
    if (!roots.has(rootOf(nodeKey(node))) && !roots.has('*')) return undefined;
    const key = this.searchKeys(node).find((candidate) => this.get(candidate));
    return key === undefined ? undefined : this.get(key);
  }

  /** The description that gives a node its default: its own, or its nearest family's that has one. */
  defaultsOf(description: Description): Description {
    if (description.property || (description.level ?? description.default) !== undefined) return description;
    // Not by searchKeys, which would fill its cache with each of the game's ten thousand nodes.
    const key = nodeKey(description.id);
    const isPlain = /^fe\.protection\.\w+\.minecraft\.\w+$/.test(key);
    for (const wider of this.searchKeys(isPlain ? `${key.slice(0, key.lastIndexOf('.'))}.*` : key)) {
      const found = this.get(wider);
      if (found && (found.level ?? found.default) !== undefined) return found;
    }
    return description;
  }

  /** The rule keys that can decide a node, most specific first. */
  searchKeys(node: string): readonly string[] {
    let keys = this.keysByNode.get(node);
    if (!keys) {
      if (this.keysByNode.size >= MAX_CACHED_NODES) this.keysByNode.clear();
      const key = nodeKey(node);
      keys = searchKeys(key, this, this.namespaceOf(key)?.wildcardsOnly === false);
      this.keysByNode.set(node, keys);
    }
    return keys;
  }
}
