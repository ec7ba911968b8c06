import { isUtf8 } from 'node:buffer';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { decodeAs, NOT_UTF8, utf16Of } from '../storage/formats/text';

/** UTF-16 becomes UTF-8, and all else passes. Each character that comes out stands for one byte. */
async function* asBytes(input: AsyncIterable<Buffer>): AsyncIterable<string> {
  let held: Buffer = Buffer.alloc(0);
  let convert: ((bytes: Buffer) => Buffer) | undefined;
  for await (const chunk of input) {
    held = Buffer.concat([held, chunk]);
    if (!convert && held.length < 2) continue;
    if (!convert) {
      const charset = utf16Of(held);
      const decoder = charset && new TextDecoder(charset);
      convert = (bytes) => (decoder ? Buffer.from(decoder.decode(bytes, { stream: true })) : bytes);
    }
    const bytes = convert(held);
    // An empty piece between CR and LF would make two line ends of them.
    if (bytes.length > 0) yield bytes.toString('latin1');
    held = Buffer.alloc(0);
  }
  yield held.toString('latin1');
}

/** The lines of standard input as they come, in any encoding that a file may have. PowerShell's ">" writes UTF-16. */
export async function* inputLines(input: AsyncIterable<Buffer> = process.stdin): AsyncIterable<string> {
  let [number, hasWarned] = [0, false];
  for await (const line of createInterface({ input: Readable.from(asBytes(input)), crlfDelay: Infinity })) {
    number++;
    const bytes = Buffer.from(line, 'latin1');
    const isLegacy = !isUtf8(bytes);
    if (isLegacy && !hasWarned) console.error(`stdin:${number}: warning: ${NOT_UTF8}`);
    hasWarned ||= isLegacy;
    yield decodeAs(bytes, isLegacy ? 'windows-1252' : 'utf-8').replace(/^\uFEFF/, '');
  }
}
