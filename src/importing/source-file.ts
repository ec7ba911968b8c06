import { readdirSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { charsetWarnings, decodeText, readBytes } from '../storage/formats/text';
import { causeOf, DataError, errorCode } from '../storage/problems';
import type { Notes } from './notes';
import { Tree } from './tree';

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

export function bytesOf(file: string): Buffer {
  const bytes = readBytes(file, file, MAX_BYTES);
  if (!bytes) throw DataError.at(file, 1, 'cannot be read: it does not exist');
  return unpack(bytes, file);
}

export function textOf(file: string, notes: Notes, bytes: Buffer = bytesOf(file)): string {
  const decoded = decodeText(bytes, file);
  for (const warning of charsetWarnings(decoded, file))
    notes.add('changed', warning, undefined, warning.message);
  return decoded.text;
}

export function treeOf(file: string, notes: Notes): Tree {
  return Tree.parse(textOf(file, notes), file);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** In order, and none if there is no such folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.'))
      .sort(new Intl.Collator('en', { numeric: true }).compare);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw DataError.at(folder, 1, `cannot be read: ${causeOf(error)}`);
  }
}
