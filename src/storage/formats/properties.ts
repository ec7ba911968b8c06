import { Report } from '../problems';
import { forEach, type Steps } from '../../permissions/steps';
import { lineEndOf, MAX_LINE_LENGTH } from './text';

/** One key and value, and where they stand in the text. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
  readonly start: number;
  readonly valueStart: number;
  /** Before the line end. */
  readonly end: number;
  /** The key stood alone, with no separator. */
  readonly bare?: boolean;
}

// Java's blanks, plus the no-break and zero-width ones that come along when text is pasted.
const BLANKS = String.raw` \t\f\u00a0\u200b\ufeff`;
const LEADING_BLANKS = new RegExp(`^[${BLANKS}]*`);
const KEY_AND_SEPARATOR = new RegExp(
  String.raw`^((?:[^\\=:${BLANKS}]|\\.)*)([${BLANKS}]*[=:]?[${BLANKS}]*)`,
  's',
);
const UNESCAPED: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const ESCAPED: Readonly<Record<string, string>> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\f': '\\f' };

function unescape(raw: string, line: number, report: Report): string {
  if (!raw.includes('\\')) return raw;
  return raw.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) => {
    if (escape === 'u') report.error(line, String.raw`\u needs four hex digits; write \\ for a backslash`);
    return escape.length > 1
      ? String.fromCharCode(parseInt(escape.slice(1), 16))
      : (UNESCAPED[escape] ?? escape);
  });
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line.charAt(line.length - 1 - backslashes) === '\\') backslashes++;
  return backslashes % 2 === 1;
}

/** Reads Java's .properties format, as java.util.Properties.load documents it. */
export function* readEntries(text: string, report: Report): Iterable<Entry> {
  let open: { joined: string; line: number; start: number; indent: number; spans: boolean } | undefined;
  let lineNumber = 0;
  for (const { 1: physical = '', 2: lineEnd, index } of text.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    lineNumber++;
    if (physical.length + (open?.joined.length ?? 0) > MAX_LINE_LENGTH) {
      report.error(lineNumber, `the line is longer than the limit of ${MAX_LINE_LENGTH} characters`);
      return;
    }
    const indent = LEADING_BLANKS.exec(physical)?.[0].length ?? 0;
    const content = physical.slice(indent);
    if (!open?.joined && (content === '' || content[0] === '#' || content[0] === '!')) {
      open = undefined;
      continue;
    }
    open ??= { joined: '', line: lineNumber, start: index, indent, spans: false };
    const goesOn = continues(content);
    open.joined += goesOn ? content.slice(0, -1) : content;
    open.spans ||= goesOn;
    if ((goesOn && lineEnd) || open.joined === '') continue;

    const { joined, line, start } = open;
    const [head = '', key = '', separator = ''] = KEY_AND_SEPARATOR.exec(joined) ?? [];
    yield {
      key: unescape(key, line, report),
      value: unescape(joined.slice(head.length), line, report),
      line,
      start,
      // A value that spans lines is rewritten together with its key.
      valueStart: open.spans ? start : start + open.indent + head.length,
      end: index + physical.length,
      bare: !/[=:]/.test(separator) && head.length === joined.length,
    };
    open = undefined;
  }
}

export function parseProperties(text: string, report: Report): Entry[] {
  return [...readEntries(text, report)];
}

/** ForgeEssentials reads these files as Latin-1, so all but ASCII is escaped. */
function escape(text: string, special: RegExp): string {
  return text
    .replace(special, '\\$&')
    .replace(
      /[^ -~]/g,
      (c) => ESCAPED[c] ?? `\\u${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
    );
}

function escapeValue(value: string): string {
  return escape(value, /\\|^[ =:]/g);
}

export function formatEntry(key: string, value: string): string {
  return `${escape(key, /[\\ =:#!]/g)}=${escapeValue(value)}`;
}

export function formatComment(comment: string): string {
  return `# ${escape(comment, /(?!)/g)}`;
}

/** Adds lines at the end of a text, in its own line ends. */
export function appendLines(text: string, lines: readonly string[]): string {
  if (lines.length === 0) return text;
  const lineEnd = lineEndOf(text);
  const closed = text === '' || /[\r\n]$/.test(text) ? text : text + lineEnd;
  // After a last line that ends in a backslash, the new line would be read as its continuation.
  const [lastLineEnd = ''] = /(\r\n?|\n)$/.exec(closed) ?? [];
  const gap = continues(closed.slice(0, -lastLineEnd.length)) ? lastLineEnd : '';
  return closed + gap + lines.map((line) => line + lineEnd).join('');
}

export interface PropertyEdit {
  readonly key: string;
  readonly value: string | null;
}

function rewrite(text: string, entry: Entry, { value }: PropertyEdit & { value: string }): string {
  const old = text.slice(entry.valueStart, entry.end);
  const isBoolean = value === 'true' || value === 'false';
  const comment = /^(?:true|false)(\s*(?:[#!;]|\/\/).*)$/is.exec(old)?.[1] ?? '';
  // A remark can follow a boolean, but after other text it would become part of the value.
  const above = comment && !isBoolean ? `# ${comment.replace(/^\s*[#!;/]+\s*/, '')}${lineEndOf(text)}` : '';
  if (entry.bare || entry.valueStart === entry.start || value === '')
    return above + formatEntry(entry.key, value);
  return above + text.slice(entry.start, entry.valueStart) + escapeValue(value) + (isBoolean ? comment : '');
}

/**
 * Sets or removes keys, and leaves every other character as it is. `edits` is keyed by `keyOf`, which says
 * when two spellings are one key.
 */
export function* editProperties(
  text: string,
  edits: ReadonlyMap<string, PropertyEdit>,
  keyOf: (key: string) => string,
): Steps<string> {
  const missing = new Map(edits);
  let output = '';
  let copied = 0;
  yield* forEach(readEntries(text, new Report('')), (entry) => {
    const edit = edits.get(keyOf(entry.key));
    if (!edit) return;
    missing.delete(keyOf(entry.key));
    output += text.slice(copied, entry.start);
    copied = entry.end;
    if (edit.value !== null) output += rewrite(text, entry, { ...edit, value: edit.value });
    else copied += /^(\r\n?|\n)/.exec(text.slice(copied, copied + 2))?.[0].length ?? 0;
  });
  const added: string[] = [];
  yield* forEach(missing.values(), ({ key, value }) => value !== null && added.push(formatEntry(key, value)));
  return appendLines(output + text.slice(copied), added);
}
