/** Nodes in order, so that one segment can be completed without reading what lies under it. */
export class NodeIndex {
  private readonly keys: string[];
  private readonly spellings: Map<string, string>;

  constructor(nodes: Iterable<string>) {
    this.spellings = new Map([...nodes].map((node) => [node.toLowerCase(), node]));
    this.keys = [...this.spellings.keys()].sort();
  }

  hasUnder(prefix: string): boolean {
    return this.keys[this.firstFrom(prefix)]?.startsWith(prefix) ?? false;
  }

  /** `fe.p` gives `fe.perm` and `fe.protection`; `fe.perm.` gives its children and `fe.perm.*`. */
  complete(typed: string): string[] {
    const prefix = typed.toLowerCase();
    const parent = typed.slice(0, typed.lastIndexOf('.') + 1);
    const found = new Set<string>(this.hasUnder(parent.toLowerCase()) ? [`${parent}*`] : []);
    let index = this.firstFrom(prefix);
    for (let key = this.keys[index]; key?.startsWith(prefix); key = this.keys[index]) {
      const end = key.indexOf('.', prefix.length);
      found.add((this.spellings.get(key) as string).slice(0, end < 0 ? undefined : end));
      // "/" is the character after ".", so this skips the whole branch.
      index = end < 0 ? index + 1 : this.firstFrom(`${key.slice(0, end)}/`);
    }
    return [...found].filter((node) => node.toLowerCase().startsWith(prefix));
  }

  /** The nodes in which a part, or a word of one, starts with the text. Those that end with it come first. */
  containing(text: string, limit: number): string[] {
    const lower = text.toLowerCase().replace(':', '.');
    const [part, word] = [`.${lower}`, `_${lower}`];
    const found = this.keys.filter((key) => key.includes(part) || key.includes(word));
    const ranked = new Set([...found.filter((key) => key.endsWith(part)), ...found.slice(0, limit)]);
    return [...ranked].slice(0, limit).map((key) => this.spellings.get(key) as string);
  }

  private firstFrom(key: string): number {
    let [low, high] = [0, this.keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.keys[middle] as string) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
