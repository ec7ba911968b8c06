/**
 * NBT holds strings in Java's modified UTF-8, where an emoji is two three-byte halves. prismarine-nbt uses
 * plain UTF-8, which makes a real client disconnect at the first emoji.
 */
function encode(text: string): Buffer {
  if (!/[\0\ud800-\udfff]/.test(text)) return Buffer.from(text);
  const bytes = text.split('').flatMap((unit) => {
    const code = unit.charCodeAt(0);
    if (code > 0 && code < 0x80) return [code];
    const last = 0x80 | (code & 0x3f);
    return code < 0x800
      ? [0xc0 | (code >> 6), last]
      : [0xe0 | (code >> 12), 0x80 | ((code >> 6) & 0x3f), last];
  });
  return Buffer.from(bytes);
}

function decode(bytes: Buffer): string {
  if (!bytes.includes(0xed) && !bytes.includes(0xc0)) return bytes.toString();
  const pieces = bytes.toString('latin1').split(/(\xed[\xa0-\xbf][\x80-\xbf]|\xc0\x80)/);
  const special = (piece: string): string =>
    piece.length === 2
      ? '\0'
      : String.fromCharCode(0xd000 | ((piece.charCodeAt(1) & 0x3f) << 6) | (piece.charCodeAt(2) & 0x3f));
  return pieces
    .map((piece, i) => (i % 2 ? special(piece) : Buffer.from(piece, 'latin1').toString()))
    .join('');
}

/** The tables of a protocol that protodef has compiled. */
export interface CompiledTypes {
  readCtx: Record<string, unknown>;
  writeCtx: Record<string, unknown>;
  sizeOfCtx: Record<string, unknown>;
}

export function useJavaStringsInNbt({ readCtx, writeCtx, sizeOfCtx }: CompiledTypes): void {
  readCtx.shortString = (buffer: Buffer, offset: number) => {
    const end = offset + 2 + buffer.readUInt16BE(offset);
    if (end > buffer.length) throw new RangeError('a string ends too soon');
    return { value: decode(buffer.subarray(offset + 2, end)), size: end - offset };
  };
  writeCtx.shortString = (text: string, buffer: Buffer, offset: number) => {
    const bytes = encode(text);
    return bytes.copy(buffer, buffer.writeUInt16BE(bytes.length, offset)) + offset + 2;
  };
  sizeOfCtx.shortString = (text: string) => encode(text).length + 2;
}
