import { type Document, isMap, isScalar, LineCounter, type Node, parseDocument } from 'yaml';
import type { Report } from '../problems';

export interface YamlPair {
  readonly key: string;
  readonly value: unknown;
  readonly line: number;
}

/** A YAML file whose values are all text, and which knows its line numbers. */
export class YamlFile {
  /** Null if the file is empty or broken. */
  readonly root: unknown;
  private readonly lines = new LineCounter();

  constructor(
    text: string,
    readonly report: Report,
  ) {
    const clean = text.replace(/\r\n?/g, '\n').replace(/\u00a0/g, ' ');
    const { errors, contents }: Document = parseDocument(clean, {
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
    return this.lines.linePos((node as Node | null)?.range?.[0] ?? 0).line;
  }

  /** Undefined for a list or a map. */
  textOf(node: unknown): string | undefined {
    return node === null || node === undefined
      ? ''
      : isScalar(node)
        ? String(node.value ?? '').trim()
        : undefined;
  }

  /** A map's entries. Anything else but an empty value is reported with `otherwise`. */
  pairs(node: unknown, otherwise: string): YamlPair[] {
    if (isMap(node))
      return node.items.map(({ key, value }) => ({ key: String(key).trim(), value, line: this.lineOf(key) }));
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
