import type * as Yaml from 'yaml';
import type { Report } from '../problems';
import { type PlainNode, readPlainYaml } from './plain-yaml';

let library: typeof Yaml | undefined;

/** Loaded only when a file needs it. */
export function yamlLibrary(): typeof Yaml {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (library ??= require('yaml') as typeof Yaml);
}

export interface YamlPair {
  readonly key: string;
  readonly value: unknown;
  readonly line: number;
}

/** A YAML file whose values are all text, and which knows its line numbers. */
export class YamlFile {
  /** Has no pairs if the file is empty or broken. */
  readonly root: unknown;
  private readonly lines?: Yaml.LineCounter;
  /** Set if the file was read without the library. */
  private readonly plain: PlainNode[] | undefined;

  constructor(
    text: string,
    readonly report: Report,
  ) {
    const clean = text.replace(/\r\n?/g, '\n').replace(/\u00a0/g, ' ');
    this.plain = readPlainYaml(clean);
    this.root = this.plain?.length ? this.plain : null;
    if (this.plain) return;
    const { LineCounter, parseDocument } = yamlLibrary();
    this.lines = new LineCounter();
    const { errors, contents }: Yaml.Document = parseDocument(clean, {
      lineCounter: this.lines,
      schema: 'failsafe',
      uniqueKeys: false,
    });
    const [error] = errors;
    if (error)
      report.error(
        error.linePos?.[0].line ?? 1,
        `not valid YAML: ${error.message.replace(/ at line \d+.*/s, '')}`,
      );
    this.root = error ? null : contents;
  }

  lineOf(node: unknown): number {
    if (this.plain) return (node as PlainNode | null)?.line ?? 1;
    return this.lines?.linePos((node as Yaml.Node | null)?.range?.[0] ?? 0).line ?? 1;
  }

  /** Undefined for a list or a map. */
  textOf(node: unknown): string | undefined {
    if (node === null || node === undefined) return '';
    if (this.plain) return (node as PlainNode).text;
    return yamlLibrary().isScalar(node) ? String(node.value ?? '').trim() : undefined;
  }

  /** A list's items. Anything else counts as a list of one. */
  items(node: unknown): unknown[] {
    if (this.plain) return this.textOf(node) === undefined ? [] : [node];
    return yamlLibrary().isSeq(node) ? node.items : [node];
  }

  /** A map's entries. Anything else but an empty value is reported with `otherwise`. */
  pairs(node: unknown, otherwise: string): YamlPair[] {
    if (this.plain && node === this.root) return this.plain.map((value) => ({ ...value, value }));
    if (!this.plain && yamlLibrary().isMap(node)) {
      const { items } = node as Yaml.YAMLMap;
      return items.map(({ key, value }) => ({ key: String(key).trim(), value, line: this.lineOf(key) }));
    }
    if (this.textOf(node) !== '') this.report.error(this.lineOf(node), otherwise);
    return [];
  }
}

export function parseBoolean(text: string | undefined): boolean | undefined {
  return /^(true|yes|on|allow)$/i.test(text ?? '')
    ? true
    : /^(false|no|off|deny)$/i.test(text ?? '')
      ? false
      : undefined;
}
