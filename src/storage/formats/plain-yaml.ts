export interface PlainNode {
  readonly key: string;
  /** Undefined for an empty list. */
  readonly text: string | undefined;
  readonly line: number;
}

const BLANK_OR_COMMENT = /^(?:#[ -~]*)?$/;
/** Words of characters that mean nothing to YAML. A colon does only before a space or at the end. */
const WORD = String.raw`[\w./](?:[\w./-]|:(?=[\w/]))*`;
const PAIR = new RegExp(String.raw`^([a-z][\w-]{0,99}):(?: +(\[\]|${WORD}(?: ${WORD})*))? *$`);

/**
 * Reads a file that is only comments and `key: words` lines, as most settings are. Undefined for any other, which
 * takes the YAML library. Loading that is a quarter of what `check` would cost.
 */
export function readPlainYaml(text: string): PlainNode[] | undefined {
  const pairs: PlainNode[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    if (BLANK_OR_COMMENT.test(line)) continue;
    const [, key, value = ''] = (line.length < 1000 && PAIR.exec(line)) || [];
    if (key === undefined) return undefined;
    pairs.push({ key, text: value === '[]' ? undefined : value, line: index + 1 });
  }
  return pairs;
}
