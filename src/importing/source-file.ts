import { gunzipSync } from 'node:zlib';
import { decodeText, lineAt, readBytes } from '../storage/formats/text';
import { DataError, errorCode } from '../storage/problems';
import type { Note } from './importer';

const MAX_BYTES = 128 * 2 ** 20;

function unpack(bytes: Buffer, file: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    const isLarge = errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
    const cause = isLarge ? `it holds more than ${MAX_BYTES / 2 ** 20} MiB` : (error as Error).message;
    throw DataError.at(file, 1, `cannot be unpacked: ${cause}`);
  }
}

export interface Source {
  readonly kind: 'luckperms' | 'worldguard';
  readonly text: string;
  readonly notes: readonly Note[];
}

/** The content says what a file is, whatever its name. */
export function readSource(file: string): Source {
  const bytes = readBytes(file, file, MAX_BYTES);
  if (!bytes) throw DataError.at(file, 1, 'cannot be read: it does not exist');
  const { text, charset } = decodeText(unpack(bytes, file), file);
  const isJson = /^\s*(\{|\/[/*])/.test(text) && !/^\s*\{\s*"?regions"?\s*:/.test(text);
  const message =
    'this is not UTF-8, so it is read as Windows-1252; if that is wrong, save the file as UTF-8';
  const notes =
    charset === 'windows-1252' ? [{ line: lineAt(text, text.search(/\P{ASCII}/u)), message }] : [];
  return { kind: isJson ? 'luckperms' : 'worldguard', text, notes };
}
