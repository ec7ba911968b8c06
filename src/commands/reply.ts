/** A run of text in one style. */
export interface Span {
  readonly text: string;
  /** One of Minecraft's sixteen colour names. */
  readonly color?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underlined?: boolean;
  readonly strikethrough?: boolean;
  readonly obfuscated?: boolean;
  /** A command that a click runs. Only for commands that change nothing. */
  readonly run?: string;
  /** A command that a click types. */
  readonly suggest?: string;
  /** An address that a click opens. A console has no clicks, so it goes in the text too: see `webLink`. */
  readonly url?: string;
  readonly hover?: string;
}

export type Line = readonly Span[];

export interface Reply {
  readonly ok: boolean;
  readonly lines: readonly Line[];
  /** Show this page of the lines, wherever the reply goes. */
  readonly page?: number;
  /** The command changed the rules. */
  readonly changed?: boolean;
}

/** A reply that can be long. Only the lines that are shown get formatted. */
export interface Listing extends Reply {
  /** These follow `lines`. */
  readonly items?: readonly (() => Line)[];
}

export function listing(title: Line, items: readonly (() => Line)[]): Listing {
  return { ok: true, lines: [title], items };
}

/** A mistake of the sender's. Nothing has changed. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly details: readonly Line[] = [],
  ) {
    super(message);
  }
}

type Part = string | number | Span | Line;

/** A template for lines in one colour. A value is highlighted, and is never read as formatting. */
function template(
  color: string,
  valueColor: string,
): (strings: TemplateStringsArray, ...parts: Part[]) => Line {
  return (strings, ...parts) => {
    const line: Span[] = [];
    const add = (span: Span): unknown => span.text !== '' && line.push(span);
    strings.forEach((text, i) => {
      add({ text, color });
      const part = parts[i];
      if (typeof part !== 'object') add({ text: String(part ?? ''), color: valueColor });
      else if ('text' in part) add(part);
      else part.forEach(add);
    });
    return line;
  };
}

export const done = template('green', 'white');
export const info = template('gray', 'white');
export const heading = template('gold', 'yellow');
export const warning = template('yellow', 'white');
export const failure = template('red', 'red');

export function reply(...lines: (Line | false | undefined)[]): Reply {
  return { ok: true, lines: lines.filter((line) => line !== false && line !== undefined) };
}

export function link(text: string, command: string): Span {
  return { text, color: 'aqua', run: command, hover: command };
}

export function webLink(url: string): Span {
  return { text: url, color: 'aqua', underlined: true, url, hover: 'Click to open' };
}

export function suggestion(command: string, text: string = command): Span {
  return { text, color: 'aqua', suggest: command, hover: 'Click to type this command' };
}

export function joined(spans: readonly Span[], whenEmpty = 'none'): Line {
  if (spans.length === 0) return [{ text: whenEmpty, color: 'gray' }];
  return spans.flatMap((span, i) => (i === 0 ? [span] : [{ text: ', ', color: 'gray' }, span]));
}

export function plainText(line: Line): string {
  return line.map(({ text }) => text).join('');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
