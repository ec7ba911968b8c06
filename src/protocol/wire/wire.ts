import { type Cipher, createCipheriv, createDecipheriv, type Decipher } from 'node:crypto';
import type { Socket } from 'node:net';
import { encodeFrame, type Frame, type FrameLimits, FrameReader } from './frames';
import { ProtocolError } from './varint';
import { writeInTurn } from './write-queue';

/** Back-pressure stops what is relayed long before this. It bounds what the gateway itself sends. */
const MAX_UNSENT_BYTES = 16 * 1024 * 1024;
const LINGER_MS = 2_000;
/** Encrypting this much takes about a millisecond. */
const LARGE_BYTES = 32 * 1024;
/** Looking now and then is cheaper than setting a timer back at each packet. */
const LOOKS_PER_TIMEOUT = 10;

const deflated = new WeakMap<Buffer, Buffer>();

/** A body that is sent many times, such as a line of chat, is compressed once. */
function frameOf(body: Buffer, threshold: number): Buffer {
  if (threshold < 0 || body.length < threshold) return encodeFrame(body, threshold);
  const frame = deflated.get(body) ?? encodeFrame(body, threshold);
  deflated.set(body, frame);
  return frame;
}

/** One socket as frames: encryption, compression, batched writes and back-pressure. */
export class Wire {
  /** Resolves when the connection has ended, with the error that ended it, if one did. */
  readonly closed: Promise<Error | undefined>;
  /** Told when the socket's buffer fills up, and when it has drained. */
  onCongestion?: (congested: boolean) => void;
  /** Called for a broken frame, or a receiver that threw. It has to end the wire. */
  onError = (error: Error): void => this.end(error);
  /** Can give a body to send in place of a frame that is forwarded. */
  rewrite?: (frame: Frame) => Buffer | undefined;
  /** Small writes wait their turn among those of other wires. */
  takesTurns = false;
  private idleTimer?: NodeJS.Timeout;
  private silentLooks = 0;
  private readonly reader: FrameReader;
  private receiver?: (frame: Frame) => void;
  private cipher?: Cipher;
  private decipher?: Decipher;
  private holds = 0;
  private draining = false;
  private isResting = false;
  private congested = false;
  private ending = false;
  private hungUp = false;
  private settle!: (error?: Error) => void;
  private batch: Buffer[] = [];
  /** Frames that arrived side by side leave as one slice. */
  private run?: { bytes: Buffer; start: number; end: number };
  private batchBytes = 0;
  private flushIsDue = false;
  private isInLine = false;

  constructor(
    readonly socket: Socket,
    limits: FrameLimits,
  ) {
    this.reader = new FrameReader(limits);
    this.closed = new Promise((resolve) => (this.settle = resolve));
    void this.closed.then(() => clearInterval(this.idleTimer));
    socket.setNoDelay(true);
    socket.on('data', (chunk: Buffer) => {
      if (this.ending) return;
      this.silentLooks = 0;
      this.reader.push(this.decipher?.update(chunk) ?? chunk);
      this.drain();
      // A joining player's chunks would otherwise be read, and encrypted, megabytes at a time.
      if (chunk.length >= LARGE_BYTES) this.restOneTurn();
    });
    socket.on('drain', () => this.setCongested(false));
    // A reset is one more way to hang up, and "close" follows it.
    socket.on('error', () => undefined);
    socket.on('close', () => {
      this.hungUp = true;
      this.setCongested(false);
      this.drain();
      // Whoever holds our reads may never let go.
      if (!this.ending && this.holds > 0) setTimeout(() => this.settle(), LINGER_MS).unref();
    });
  }

  get isOpen(): boolean {
    return !this.ending && !this.hungUp;
  }

  get isEncrypted(): boolean {
    return this.cipher !== undefined;
  }

  set threshold(bytes: number) {
    this.reader.threshold = bytes;
  }

  set limits(limits: FrameLimits) {
    this.reader.limits = limits;
  }

  encrypt(secret: Buffer): void {
    this.flush();
    this.cipher = createCipheriv('aes-128-cfb8', secret, secret);
    this.decipher = createDecipheriv('aes-128-cfb8', secret, secret);
    this.reader.push(this.decipher.update(this.reader.takeRest()));
  }

  /** Fails the wire when the other side has sent nothing, or taken nothing, for that long. */
  limitIdleTime(ms: number, who: string): void {
    if (!this.isOpen) return;
    clearInterval(this.idleTimer);
    this.silentLooks = 0;
    this.idleTimer = setInterval(() => {
      // Silence is not their fault while we hold their reads for someone else's sake.
      if (this.holds > 0 && !this.congested) this.silentLooks = 0;
      else if (this.silentLooks++ === LOOKS_PER_TIMEOUT && this.isOpen)
        this.onError(new ProtocolError(`${who} timed out`));
    }, ms / LOOKS_PER_TIMEOUT).unref();
  }

  /** Hands every frame to `receiver`. If it throws, the connection ends. */
  receive(receiver: ((frame: Frame) => void) | undefined): void {
    this.receiver = receiver;
    this.drain();
  }

  /** One frame, for the login, where each decides how the next is read. */
  next(): Promise<Frame> {
    return new Promise((resolve, reject) => {
      void this.closed.then((error) => reject(error ?? new ProtocolError('the connection was closed')));
      this.receive((frame) => {
        this.receiver = undefined;
        resolve(frame);
      });
    });
  }

  /** Stops reading until as many calls of `release`. */
  hold(): void {
    this.holds++;
  }

  release(): void {
    this.holds--;
    this.silentLooks = 0;
    this.drain();
  }

  /** The body must not be changed afterwards. */
  send(body: Buffer): void {
    this.closeRun();
    const frame = frameOf(body, this.reader.threshold);
    this.batch.push(frame);
    this.flushSoon(frame.length);
  }

  /** Sends a frame's own bytes. Both wires must use the same compression threshold. */
  forward(frame: Frame): void {
    const { bytes, start, end } = frame;
    frame.wasForwarded = true;
    const rewritten = this.rewrite?.(frame);
    if (rewritten) return this.send(rewritten);
    if (this.run?.bytes === bytes && this.run.end === start) {
      this.run.end = end;
    } else {
      this.closeRun();
      this.run = { bytes, start, end };
    }
    this.flushSoon(end - start);
  }

  /** Sends what is waiting, and hangs up. */
  end(error?: Error): void {
    if (this.ending) return;
    this.flush();
    this.ending = true;
    this.socket.end();
    // Closing with unread input resets the connection, and can take our last words with it.
    this.socket.resume();
    const linger = setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.socket.once('close', () => clearTimeout(linger));
    this.settle(error);
  }

  private drain(): void {
    if (this.draining || this.ending) return;
    this.draining = true;
    try {
      let frame: Frame | undefined;
      while (this.receiver && this.holds === 0 && !this.ending && (frame = this.reader.next()))
        this.receiver(frame);
    } catch (error) {
      this.onError(error as Error);
    }
    this.draining = false;
    if (this.ending) return;
    const isReading = this.receiver !== undefined && this.holds === 0;
    // What arrived before a hang-up is still delivered, since it may say why.
    if (this.hungUp && isReading) this.settle();
    else if (!isReading || this.isResting) this.socket.pause();
    else if (!this.socket.readableFlowing) this.socket.resume();
  }

  private closeRun(): void {
    if (this.run) this.batch.push(this.run.bytes.subarray(this.run.start, this.run.end));
    this.run = undefined;
  }

  private restOneTurn(): void {
    if (this.ending || this.isResting) return;
    this.isResting = true;
    this.socket.pause();
    setImmediate(() => {
      this.isResting = false;
      this.drain();
    });
  }

  private flushSoon(addedBytes: number): void {
    this.batchBytes += addedBytes;
    if (this.takesTurns && this.batchBytes < LARGE_BYTES) {
      if (!this.isInLine) writeInTurn(this.flushInTurn);
      this.isInLine = true;
    } else if (!this.flushIsDue) {
      this.flushIsDue = true;
      process.nextTick(this.flush);
    }
  }

  private readonly flushInTurn = (): void => {
    this.isInLine = false;
    this.flush();
  };

  private readonly flush = (): void => {
    this.flushIsDue = false;
    this.batchBytes = 0;
    this.closeRun();
    const { batch } = this;
    this.batch = [];
    if (!batch[0] || !this.isOpen || !this.socket.writable) return;
    // One call for the whole batch: AES-CFB8 costs several times more in small pieces.
    const plain = batch.length === 1 ? batch[0] : Buffer.concat(batch);
    if (!this.socket.write(this.cipher?.update(plain) ?? plain)) this.setCongested(true);
    if (this.socket.writableLength > MAX_UNSENT_BYTES) this.socket.destroy();
  };

  private setCongested(congested: boolean): void {
    if (this.congested === congested) return;
    this.congested = congested;
    this.onCongestion?.(congested);
  }
}
