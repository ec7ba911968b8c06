import { isAlias, isMap, isNode, isScalar, isSeq, visit } from 'yaml';
import { YamlFile } from '../storage/formats/yaml';
import { DataError, Report } from '../storage/problems';

/** Bukkit writes a value that several entries share once, and refers to it after. This gives what each alias means. */
export function aliasesIn({ root }: YamlFile): Map<unknown, unknown> {
  const [anchors, aliased] = [new Map<string, unknown>(), new Map<unknown, unknown>()];
  if (isNode(root)) {
    visit(root, (_, node) => {
      if (isAlias(node)) aliased.set(node, anchors.get(node.source) ?? node);
      else if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    });
  }
  return aliased;
}

/** A value in another plugin's YAML or JSON file. Asking for a shape that it does not have throws a DataError. */
export class Tree {
  private constructor(
    private readonly yaml: YamlFile,
    private readonly aliased: ReadonlyMap<unknown, unknown>,
    private readonly node: unknown,
    /** With any spaces at its ends. An item has that of its list. */
    readonly exactKey: string,
    readonly line: number,
  ) {}

  static parse(text: string, file: string): Tree {
    const yaml = new YamlFile(text, new Report(file));
    yaml.report.throwIfFailed();
    return new Tree(yaml, aliasesIn(yaml), yaml.root, 'the file', 1);
  }

  get key(): string {
    return this.exactKey.trim();
  }

  get file(): string {
    return this.yaml.report.file;
  }

  get isText(): boolean {
    return this.yaml.textOf(this.node) !== undefined;
  }

  get isList(): boolean {
    return isSeq(this.node);
  }

  fail(message: string): never {
    throw DataError.at(this.file, this.line, message);
  }

  text(): string {
    return this.yaml.textOf(this.node) ?? this.fail(`${this.key} must be text`);
  }

  /** With the spaces at its ends, which a prefix needs. */
  exactText(): string {
    return isScalar(this.node) ? String(this.node.value ?? '') : this.text();
  }

  integer(): number {
    if (!/^[-+]?\d{1,15}$/.test(this.text()))
      this.fail(`${this.key} must be a whole number, not "${this.text()}"`);
    return Number(this.text());
  }

  boolean(): boolean {
    if (!/^(true|yes|on|false|no|off)$/i.test(this.text()))
      this.fail(`${this.key} must be true or false, not "${this.text()}"`);
    return /^(true|yes|on)$/i.test(this.text());
  }

  items(): Tree[] {
    if (this.isNothing()) return [];
    if (!this.isList && (this.isText || isNode(this.node)))
      this.fail(`${this.key} must be a list, with "- " before each item`);
    return this.yaml.items(this.node).map((item) => this.child(item, this.key, this.yaml.lineOf(item)));
  }

  /** In the file's order, with any that are there twice. */
  entries(): Tree[] {
    if (this.isNothing()) return [];
    const pairs = this.yaml.pairs(this.node, `${this.key} must hold names with values, as in "name: value"`);
    this.yaml.report.throwIfFailed();
    const entries = pairs.map(({ key, value, line }, i) =>
      this.child(value, isMap(this.node) ? String(this.node.items[i]?.key) : key, line),
    );
    entries.find(({ key }) => key === '<<')?.fail('"<<" cannot be read; write out what it stands for');
    return entries;
  }

  /** By lower-case key. Of two that are spelled alike the later counts, as it does for Bukkit. */
  fields(): Map<string, Tree> {
    return new Map(this.entries().map((entry) => [entry.key.toLowerCase(), entry]));
  }

  private isNothing(): boolean {
    return /^(|null|~)$/.test(this.yaml.textOf(this.node) ?? 'a list or a map');
  }

  private child(node: unknown, key: string, line: number): Tree {
    return new Tree(this.yaml, this.aliased, this.aliased.get(node) ?? node, key, line);
  }
}
