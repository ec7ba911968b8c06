/** The other side broke the protocol or a limit. It costs them their connection. */
export class ProtocolError extends Error {}

export function encodeVarInt(value: number): Buffer {
  const bytes: number[] = [];
  let rest = value >>> 0;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Buffer.from([...bytes, rest]);
}

export function encodeString(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([encodeVarInt(bytes.length), bytes]);
}

/** Reads the first fields of a packet, for the hot paths that cannot afford to decode it all. */
export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public offset: number = 0,
    private readonly end: number = bytes.length,
  ) {}

  varInt(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new ProtocolError('a number is too long');
  }

  byte(): number {
    return this.bytes[this.take(1)] as number;
  }

  short(): number {
    return this.bytes.readInt16BE(this.take(2));
  }

  int(): number {
    return this.bytes.readInt32BE(this.take(4));
  }

  double(): number {
    return this.bytes.readDoubleBE(this.take(8));
  }

  string(): string {
    const start = this.take(this.varInt());
    return this.bytes.toString('utf8', start, this.offset);
  }

  /** Moves past some bytes, and returns where they start. */
  take(length: number): number {
    if (length < 0 || this.offset + length > this.end) throw new ProtocolError('a packet ends too soon');
    this.offset += length;
    return this.offset - length;
  }
}
