import { constants, deflateSync, inflateSync } from 'node:zlib';
import { Cursor, encodeVarInt, ProtocolError } from './varint';

export const MAX_FRAME_BYTES = 2_097_151;
export const NO_COMPRESSION = -1;

/** Enough of a deflate stream to get past its code tables to the packet's first fields, nearly always. */
const PEEK_INPUT_BYTES = 256;
const HEAD_BYTES = 16;
const MAX_WAITING_CHUNKS = 1024;

export interface FrameLimits {
  readonly maxFrameBytes: number;
  readonly maxInflatedBytes: number;
}

export interface Payload {
  readonly bytes: Buffer;
  /** 0 for a packet that is not compressed. */
  readonly inflatedSize: number;
}

/** One packet as it travels. It is a window on the bytes that were received, and is inflated only on demand. */
export class Frame {
  readonly id: number;
  wasForwarded = false;
  private readonly payloadStart: number;
  /** 0 for a packet that is not compressed. */
  private readonly inflatedSize: number = 0;
  private inflated?: Buffer;
  private head?: Buffer;

  constructor(
    readonly bytes: Buffer,
    readonly start: number,
    contentStart: number,
    readonly end: number,
    threshold: number,
    maxInflatedBytes: number,
  ) {
    const cursor = new Cursor(bytes, contentStart, end);
    if (threshold >= 0) this.inflatedSize = cursor.varInt();
    this.payloadStart = cursor.offset;
    if (this.inflatedSize !== 0 && (this.inflatedSize < threshold || this.inflatedSize > maxInflatedBytes)) {
      throw new ProtocolError(`a packet claims to inflate to ${this.inflatedSize} bytes`);
    }
    this.id = (this.inflatedSize === 0 ? cursor : new Cursor(this.peek())).varInt();
  }

  /** What it counts for against the packet rate. A few bytes can take a long time to inflate. */
  get weight(): number {
    return 1 + ((this.inflatedSize || this.end - this.payloadStart) >> 13);
  }

  /** The packet's id and fields. */
  body(): Buffer {
    if (this.inflatedSize === 0) return this.bytes.subarray(this.payloadStart, this.end);
    this.inflated ??= this.inflate(this.end, { maxOutputLength: this.inflatedSize });
    if (this.inflated.length !== this.inflatedSize) throw new ProtocolError('a packet lies about its size');
    return this.inflated;
  }

  /** A cursor after the id. Of a compressed packet, only the first few fields can be read through it. */
  fields(): Cursor {
    const cursor =
      this.inflatedSize === 0 ? new Cursor(this.bytes, this.payloadStart, this.end) : new Cursor(this.peek());
    cursor.varInt();
    return cursor;
  }

  /** The packet as it came, still compressed. It is a window on the receive buffer, so copy it to keep it. */
  get payload(): Payload {
    return { bytes: this.bytes.subarray(this.payloadStart, this.end), inflatedSize: this.inflatedSize };
  }

  private peek(): Buffer {
    if (this.inflated) return this.inflated;
    if (!this.head) {
      const end = Math.min(this.end, this.payloadStart + PEEK_INPUT_BYTES);
      const head = this.inflate(end, { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 4096 });
      this.head = head.length >= HEAD_BYTES ? head : this.body();
    }
    return this.head;
  }

  private inflate(end: number, options: Parameters<typeof inflateSync>[1]): Buffer {
    try {
      return inflateSync(this.bytes.subarray(this.payloadStart, end), options);
    } catch {
      throw new ProtocolError('a packet does not inflate to the size that it claims');
    }
  }
}

export function bodyOf({ bytes, inflatedSize }: Payload): Buffer {
  return inflatedSize === 0
    ? bytes
    : inflateSync(bytes, { maxOutputLength: inflatedSize, chunkSize: inflatedSize + 64 });
}

export function encodeFrame(body: Buffer, threshold: number): Buffer {
  const parts =
    threshold < 0
      ? [body]
      : body.length < threshold
        ? [encodeVarInt(0), body]
        : [encodeVarInt(body.length), deflateSync(body)];
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  if (length > MAX_FRAME_BYTES) throw new ProtocolError('a packet is too large to send');
  return Buffer.concat([encodeVarInt(length), ...parts]);
}

const NOTHING = Buffer.alloc(0);

/** Cuts a stream into frames, however it arrives. */
export class FrameReader {
  threshold: number = NO_COMPRESSION;
  private bytes: Buffer = NOTHING;
  private offset = 0;
  /** Set aside until a frame is whole, so that one that trickles in is not copied again and again. */
  private waiting: Buffer[] = [];
  private missing = 0;

  constructor(public limits: FrameLimits) {}

  push(chunk: Buffer): void {
    this.waiting.push(chunk);
    this.missing -= chunk.length;
    // A chunk of one byte takes hundreds to keep.
    if (this.waiting.length > MAX_WAITING_CHUNKS) this.waiting = [Buffer.concat(this.waiting)];
  }

  /** Takes back the bytes that are not yet part of a frame. */
  takeRest(): Buffer {
    const rest = Buffer.concat([this.bytes.subarray(this.offset), ...this.waiting]);
    [this.bytes, this.offset, this.waiting, this.missing] = [NOTHING, 0, [], 0];
    return rest;
  }

  next(): Frame | undefined {
    if (this.missing > 0) return undefined;
    if (this.waiting.length > 0) {
      const isClean = this.offset === this.bytes.length && this.waiting.length === 1;
      this.bytes = isClean ? (this.waiting.pop() as Buffer) : this.takeRest();
      this.offset = this.missing = 0;
    }
    const { bytes, offset: start } = this;
    let contentStart = start;
    let length = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = bytes[contentStart++];
      if (byte === undefined) return this.await(1);
      length |= (byte & 0x7f) << shift;
      if (byte < 0x80) break;
      if (shift === 14) throw new ProtocolError('a packet is too large');
    }
    if (length === 0) throw new ProtocolError('a packet is empty');
    if (length > this.limits.maxFrameBytes) throw new ProtocolError('a packet is too large');
    const end = contentStart + length;
    if (end > bytes.length) return this.await(end - bytes.length);
    this.offset = end;
    return new Frame(bytes, start, contentStart, end, this.threshold, this.limits.maxInflatedBytes);
  }

  private await(missing: number): undefined {
    if (this.offset === this.bytes.length) [this.bytes, this.offset] = [NOTHING, 0];
    this.missing = missing;
    return undefined;
  }
}
