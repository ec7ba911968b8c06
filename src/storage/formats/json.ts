import type * as Jsonc from 'jsonc-parser';
import { DataError } from '../problems';

export type JsonNode = Jsonc.Node;

/** Loaded only when there is a file to read. */
export function jsonLibrary(): typeof Jsonc {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('jsonc-parser') as typeof Jsonc;
}

/** A JSON file as people type it, comments and trailing commas included, that knows its line numbers. */
export class JsonFile {
  /** Undefined for a file with nothing in it. */
  readonly root: JsonNode | undefined;
  private lineStarts?: number[];

  constructor(
    readonly text: string,
    readonly file: string,
  ) {
    const { parseTree, printParseErrorCode } = jsonLibrary();
    const errors: Jsonc.ParseError[] = [];
    try {
      this.root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch (error) {
      if (error instanceof RangeError) throw DataError.at(file, 1, 'the JSON is nested too deeply');
      throw error;
    }
    const [first] = errors;
    if (!first) return;
    const cause = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, ' $&');
    this.fail(
      { offset: Math.min(first.offset, text.trimEnd().length) },
      `not valid JSON: ${cause.toLowerCase()}`,
    );
  }

  lineOf({ offset }: { offset: number }): number {
    this.lineStarts ??= [...this.text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length);
    let [low, high] = [0, this.lineStarts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.lineStarts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }

  fail(node: { offset: number }, message: string): never {
    throw DataError.at(this.file, this.lineOf(node), message);
  }

  /** An object's members in file order, duplicates included. A missing or null object has none. */
  members(node: JsonNode | undefined, what: string): [key: string, value: JsonNode][] {
    if (!node || node.type === 'null') return [];
    if (node.type !== 'object') this.fail(node, `${what} must be an object: { ... }`);
    return (node.children ?? []).map(({ children = [] }) => [
      children[0]?.value as string,
      children[1] as JsonNode,
    ]);
  }

  /** An object's members by trimmed lower-case key. */
  fields(node: JsonNode | undefined, what: string): Map<string, JsonNode> {
    return new Map(this.members(node, what).map(([key, value]) => [key.trim().toLowerCase(), value]));
  }

  items(node: JsonNode | undefined, what: string): JsonNode[] {
    if (!node || node.type === 'null') return [];
    if (node.type !== 'array') this.fail(node, `${what} must be a list: [ ... ]`);
    return node.children ?? [];
  }

  /** A string, number or boolean, as text. */
  scalar(node: JsonNode, what: string): string {
    if (node.type === 'object' || node.type === 'array') this.fail(node, `${what} must be text`);
    return node.type === 'null' ? '' : String(node.value);
  }
}
