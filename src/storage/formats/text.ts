import { isUtf8 } from 'node:buffer';
import { closeSync, constants, fstatSync, openSync, readFileSync } from 'node:fs';
import { causeOf, DataError, errorCode, type Problem } from '../problems';

export const MAX_FILE_BYTES = 16 * 1024 * 1024;
export const MAX_LINE_LENGTH = 64 * 1024;

type Charset = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text, with what it takes to write it back the way that it was saved. */
export interface TextFile {
  readonly text: string;
  readonly charset: Charset;
  readonly bom: boolean;
}

// Windows-1252's 0x80 to 0x9F. Node 20's TextDecoder reads them as Latin-1, and has no encoder.
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export const NOT_UTF8 =
  'this is not UTF-8, so it is read as Windows-1252; if that is wrong, save the file as UTF-8';

/** By the first two bytes. Undefined for text that is not UTF-16. */
export function utf16Of([first, second]: Buffer): Charset | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function charsetOf(bytes: Buffer): Charset {
  const wide = bytes.length >= 2 && bytes.length % 2 === 0 ? utf16Of(bytes) : undefined;
  return wide ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

export function decodeAs(bytes: Buffer, charset: Charset): string {
  if (charset === 'utf-8') return bytes.toString('utf8');
  if (charset === 'utf-16le') return bytes.toString('utf16le');
  if (charset === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf16le');
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_EXTRAS.charAt(c.charCodeAt(0) - 0x80));
}

export function lineAt(text: string, offset: number): number {
  return (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0) + 1;
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

export function decodeText(bytes: Buffer, file: string): TextFile {
  const charset = charsetOf(bytes);
  const decoded = decodeAs(bytes, charset);
  const text = decoded.replace(/^\uFEFF+/, '');
  // A crash often leaves a file of zeros, which would otherwise read as "no rules".
  const zero = text.indexOf('\0');
  if (zero >= 0) throw DataError.at(file, lineAt(text, zero), 'this is not text: it holds a zero byte');
  if (charset === 'windows-1252' && /^(ï»¿|ÿþ|þÿ)/.test(text)) {
    throw DataError.at(file, 1, 'the text does not match its byte-order mark; save the file again as UTF-8');
  }
  // An accent or a symbol in UTF-8, in a file that is not UTF-8 throughout.
  const mixed =
    charset === 'windows-1252'
      ? bytes.toString('latin1').search(/[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/)
      : -1;
  if (mixed >= 0)
    throw DataError.at(
      file,
      lineAt(text, mixed),
      'this line is UTF-8, but others are not; save the file again as UTF-8',
    );
  return { text, charset, bom: text !== decoded };
}

/** Nothing in a file says which code page it has, so the guess is never silent. */
export function charsetWarnings({ text, charset }: TextFile, file: string): Problem[] {
  if (charset !== 'windows-1252') return [];
  return [{ file, line: lineAt(text, text.search(/\P{ASCII}/u)), message: NOT_UTF8, severity: 'warning' }];
}

export function encodeText({ text, charset, bom }: TextFile): Buffer {
  const marked = bom ? `\uFEFF${text}` : text;
  if (charset === 'utf-8') return Buffer.from(marked, 'utf8');
  if (charset === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (charset === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16();
  const narrow = (c: string): string => String.fromCharCode(0x80 + WINDOWS_EXTRAS.indexOf(c));
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, narrow), 'latin1');
}

/** A file's bytes, or undefined if it does not exist. `file` is its name in errors. */
export function readBytes(path: string, file: string, maxBytes: number = MAX_FILE_BYTES): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    // Without O_NONBLOCK, a pipe in the place of a file would hang the start.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes / 2 ** 20} MiB`);
    return readFileSync(descriptor);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw DataError.at(file, 1, `cannot be read: ${causeOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function readText(path: string, file: string, maxBytes?: number): string | undefined {
  const bytes = readBytes(path, file, maxBytes);
  return bytes && decodeText(bytes, file).text;
}
