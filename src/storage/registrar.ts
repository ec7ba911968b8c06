import { nodeKey } from '../permissions/nodes';
import type { Description, Namespace, Preset, Registry } from '../permissions/registry';
import type { Rule } from '../permissions/types';

export const ARCHIVE_FORMAT = 1;

interface ArchivedPreset {
  readonly rules: readonly Rule[];
  readonly withheld: readonly Rule[];
  /** On a network, the server whose presets file has it. */
  readonly from?: string;
}

/** What plugins have registered, kept so that `check`, `lint` and `exec` know it without loading them. */
export interface Archive {
  readonly format: number;
  readonly namespaces: Readonly<
    Record<string, Namespace & { readonly descriptions: readonly Description[] }>
  >;
  /** Every preset that the store has seen. One that is no longer registered stays, as `retired`. */
  readonly presets: Readonly<Record<string, ArchivedPreset & { readonly retired?: boolean }>>;
}

export const EMPTY_ARCHIVE: Archive = { format: ARCHIVE_FORMAT, namespaces: {}, presets: {} };

export interface ArchiveKeeper {
  readonly current: Archive;
  /** Set if other servers share the archive: this one's name. */
  readonly server?: string;
  /** `edit` gets the newest archive, under a lock. */
  update(edit: (archive: Archive) => Archive): Promise<void>;
}

export interface PresetEntry {
  readonly node: string;
  readonly value: boolean;
  readonly firstRunOnly: boolean;
}

function presetOf(name: string, { rules, withheld }: ArchivedPreset): Preset {
  return { kind: 'preset', name, own: new Map(rules.map((rule) => [nodeKey(rule.node), rule])), withheld };
}

/** Registers plugins' nodes and presets, and keeps the archive in step. */
export class Registrar {
  private readonly claimed = new Map<string, Namespace & { descriptions: Description[] }>();
  private readonly added = new Map<string, ArchivedPreset & { fromFile?: boolean }>();
  private adopted?: Archive;
  /** Without a presets file, a folder has no say in which of its server's presets have gone. */
  hasPresetsFile = false;

  constructor(
    private readonly registry: Registry,
    private readonly keeper: ArchiveKeeper,
  ) {
    this.adopt();
  }

  /** Takes in what others have registered. What this process has registered itself stays as it is. */
  adopt(): void {
    const { registry, keeper, adopted } = this;
    if (keeper.current === adopted) return;
    const { namespaces, presets } = (this.adopted = keeper.current);
    for (const [key, { descriptions, ...namespace }] of Object.entries(namespaces)) {
      if (this.claimed.has(key)) continue;
      registry.setNamespace(namespace);
      for (const description of descriptions) registry.register(description);
    }
    for (const id of Object.keys({ ...adopted?.presets, ...presets })) {
      if (this.added.has(id) || this.isClaimed(id)) continue;
      const preset = presets[id];
      if (preset && !preset.retired) registry.setPreset(presetOf(id, preset));
      else if (adopted) registry.removePreset(id);
    }
  }

  /** Starts a namespace afresh. */
  claim(namespace: Namespace): void {
    const key = namespace.id.toLowerCase();
    if (this.claimed.has(key)) throw new Error(`The namespace ${namespace.id} is already registered.`);
    const isOurs =
      key === 'zonewarden' || (!this.registry.namespaceOf(key) && this.registry.index.hasUnder(`${key}.`));
    if (isOurs) throw new Error(`The namespace ${namespace.id} is Zonewarden's own.`);
    this.claimed.set(key, { ...namespace, descriptions: [] });
    this.registry.setNamespace(namespace);
    for (const { name } of this.registry.presets()) {
      if (name.startsWith(`${key}:`) && !this.added.has(name)) this.registry.removePreset(name);
    }
  }

  /** `instances` are generated, and give way to a node that is registered already. */
  describe(namespace: string, description: Description, instances: readonly Description[]): void {
    for (const entry of [description, ...instances]) {
      if (entry !== description && this.registry.get(nodeKey(entry.id))) continue;
      this.registry.register(entry);
      this.claimed.get(namespace.toLowerCase())?.descriptions.push(entry);
    }
  }

  addPreset(written: string, entries: readonly PresetEntry[], fromFile = false): Preset {
    const id = written.toLowerCase();
    if (this.added.has(id) || id.startsWith('zonewarden:'))
      throw new Error(`The preset ${id} is already registered.`);
    const seen = Object.hasOwn(this.keeper.current.presets, id) ? this.keeper.current.presets[id] : undefined;
    const [rules, withheld]: [Rule[], Rule[]] = [[], []];
    for (const { node, value, firstRunOnly } of entries) {
      const rule = { node, value: String(value) };
      const earlier = seen?.rules.find((other) => nodeKey(other.node) === nodeKey(node));
      const isTooLate = firstRunOnly && seen !== undefined && earlier?.value !== rule.value;
      if (isTooLate) withheld.push(rule);
      const kept = isTooLate ? earlier : rule;
      if (kept) rules.push(kept);
    }
    this.added.set(id, { rules, withheld, fromFile });
    const preset = presetOf(id, { rules, withheld });
    this.registry.setPreset(preset);
    return preset;
  }

  async save(): Promise<void> {
    const merged = (archive: Archive): Archive => {
      const { server } = this.keeper;
      const isOurs = (id: string, { from }: ArchivedPreset): boolean =>
        from === undefined ? this.isClaimed(id) : from === server && this.hasPresetsFile;
      const old = Object.entries(archive.presets).map(([id, preset]) => [
        id,
        isOurs(id, preset) ? { ...preset, retired: true } : preset,
      ]);
      // The file is read each time, so its presets are kept only as having been seen, unless others need them.
      const fresh = [...this.added].map(([id, { fromFile, ...preset }]) => [
        id,
        fromFile && server ? { ...preset, from: server } : { ...preset, retired: fromFile || undefined },
      ]);
      const namespaces = { ...archive.namespaces, ...Object.fromEntries(this.claimed) };
      return {
        format: ARCHIVE_FORMAT,
        namespaces,
        presets: Object.fromEntries([...old, ...fresh]) as Archive['presets'],
      };
    };
    const { current } = this.keeper;
    if (JSON.stringify(merged(current)) !== JSON.stringify(current)) await this.keeper.update(merged);
  }

  private isClaimed(presetId: string): boolean {
    return this.claimed.has(presetId.slice(0, presetId.indexOf(':')));
  }
}
