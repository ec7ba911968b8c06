/** Old name to its successor, to one successor for each metadata value, or to several at once. */
type Renames = Record<string, string | (string | null)[] | { any: string[] }>;

export interface OldNameTables {
  blocks: Renames;
  items: Renames;
}

const NAMED_NODE =
  /^(fe\.protection\.(?:(break|place|interact)|use|craft|inventory|exist)\.minecraft\.)([^.]+)$/;

/** Lets a rule written for a block or item before 1.13 reach its successors. */
export class OldNames {
  private predecessors?: Record<keyof OldNameTables, Map<string, string[]>>;
  private successors?: Map<string, string[]>;

  /** The tables load on first use, since most checks never name a block. */
  constructor(
    private readonly loadTables: () => OldNameTables,
    private readonly isCurrent: (name: string) => boolean = () => false,
  ) {}

  /** The rule keys that meant this block's or item's node before 1.13. */
  keysFor(key: string): string[] {
    const [, family, blockFamily, name] = NAMED_NODE.exec(key) ?? [];
    if (!name) return [];
    const tails = this.tables()[blockFamily ? 'blocks' : 'items'].get(name) ?? [];
    return tails.map((tail) => family + tail);
  }

  /** The nodes that a rule key with an old name reaches today. */
  successorsOf(key: string): string[] {
    const [, family, tail] = /^(fe\.protection\.[a-z]+\.minecraft\.)(.+)$/.exec(key) ?? [];
    if (!tail) return [];
    this.successors ??= this.successorsByTail();
    const names = this.successors.get(tail) ?? [];
    return names.map((name) => family + name).filter((node) => this.keysFor(node).includes(key));
  }

  private successorsByTail(): Map<string, string[]> {
    const { blocks, items } = this.tables();
    const successors = new Map<string, string[]>();
    for (const name of new Set([...blocks.keys(), ...items.keys()])) {
      for (const tail of new Set([...(blocks.get(name) ?? []), ...(items.get(name) ?? [])]))
        successors.set(tail, [...(successors.get(tail) ?? []), name]);
    }
    return successors;
  }

  private tables(): Record<keyof OldNameTables, Map<string, string[]>> {
    if (!this.predecessors) {
      const { blocks, items } = this.loadTables();
      this.predecessors = { blocks: this.invert(blocks), items: this.invert(items) };
    }
    return this.predecessors;
  }

  private invert(renames: Renames): Map<string, string[]> {
    const tails = new Map<string, string[]>();
    const add = (successor: string, ...more: string[]): void => {
      tails.set(successor, [...(tails.get(successor) ?? []), ...more]);
    };
    for (const [old, successors] of Object.entries(renames)) {
      if (this.isCurrent(old)) continue;
      const variants = Array.isArray(successors) ? successors : [];
      const all =
        typeof successors === 'object' && 'any' in successors ? successors.any : [successors].flat();
      variants.forEach((successor, metadata) => {
        if (successor && metadata > 0) add(successor, `${old}.${metadata}`);
      });
      for (const successor of new Set(all)) if (successor) add(successor, old, `${old}.*`);
    }
    return tails;
  }
}
