/** The text is not what was expected there. */
export class Mismatch {}

/** The line is too deep or too long to be checked, so nothing can be said of it. */
export class TooComplex extends Error {}

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', s: ' ', t: '\t' };
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const UNQUOTED = /[\w.+-]+/y;

function unescaped(text: string): string {
  return text.replace(
    /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/gs,
    (_, code: string) => {
      if (code.length > 1) return String.fromCodePoint(parseInt(code.slice(1), 16));
      // From 1.21.5, \N{...} spells any character by its Unicode name.
      if (code === 'N') throw new TooComplex();
      if (!`\\/"'`.includes(code) && !ESCAPES[code]) throw new Mismatch();
      return ESCAPES[code] ?? code;
    },
  );
}

/** A text with a cursor, like brigadier's class of this name. Patterns must be sticky. */
export class StringReader {
  constructor(
    readonly text: string,
    public cursor = 0,
  ) {}

  get atEnd(): boolean {
    return this.cursor >= this.text.length;
  }

  peek(): string {
    return this.text.charAt(this.cursor);
  }

  accept(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.cursor;
    return pattern.test(this.text)
      ? this.text.slice(this.cursor, (this.cursor = pattern.lastIndex))
      : undefined;
  }

  expect(pattern: RegExp): string {
    const found = this.accept(pattern);
    if (found === undefined) throw new Mismatch();
    return found;
  }

  /** A word, or a quoted text with its escapes read. */
  string(): string {
    return this.accept(UNQUOTED) ?? unescaped(this.expect(QUOTED).slice(1, -1));
  }
}

/** Undefined if what is read does not match. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}
