import type { Socket } from 'node:net';
import { ConsoleError } from './backend';
import { type Address, openSocket } from './connect';

const [COMMAND, LOGIN] = [2, 3];
/**
 * Cuberite's replies have this type, where vanilla's have 0. It sends two to a command, an empty one and then
 * the answer in one piece, and hangs up on a sentinel.
 */
const CUBERITE_REPLY = 2;
const REFUSED = -1;
/** A type that no server knows. Its error comes after the last fragment of the answer before it. */
const SENTINEL = 200;
const MAX_REQUEST_BYTES = 1446;
/** An answer is split every 4,096 UTF-16 units. */
const FRAGMENT_LENGTH = 4096;
const MAX_ANSWER_LENGTH = 1024 * 1024;
const MAX_PACKET_BYTES = MAX_ANSWER_LENGTH;
const MAX_WAITING = 256;
const MAX_UNREAD = 1024;
const TIMEOUT_MS = 10_000;

export type Priority = 'urgent' | 'ordinary';

interface Packet {
  readonly id: number;
  readonly type: number;
  readonly text: string;
}

/** One connection. It always reads, so that it sees a hang-up behind replies that no one waits for. */
class Link {
  isLoggedIn = false;
  private bytes = Buffer.alloc(0);
  private replies: Packet[] = [];
  private lastId = 0;
  private awaited: number[] = [];
  private failure?: Error;
  private wake?: () => void;

  constructor(readonly socket: Socket) {
    socket.on('data', (chunk: Buffer) => this.read(chunk));
    socket.on('error', (error) => (this.failure ??= error));
    socket.on('close', () => {
      this.failure ??= new Error('it hung up');
      this.wake?.();
    });
  }

  /** From here on, replies to earlier requests are dropped. */
  request(type: number, text: string): number {
    this.awaited = [];
    this.replies = [];
    return this.send(type, text);
  }

  send(type: number, text: string): number {
    const packet = Buffer.alloc(Buffer.byteLength(text) + 14);
    this.lastId = (this.lastId % 2 ** 30) + 1;
    this.awaited.push(this.lastId);
    packet.writeInt32LE(packet.length - 4, 0);
    packet.writeInt32LE(this.lastId, 4);
    packet.writeInt32LE(type, 8);
    packet.write(text, 12);
    this.socket.write(packet);
    return this.lastId;
  }

  async receive(): Promise<Packet> {
    while (this.replies.length === 0) {
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const packet = this.replies.shift() as Packet;
    if (packet.id === REFUSED) throw new Error('the RCON password is wrong');
    return packet;
  }

  private read(chunk: Buffer): void {
    this.bytes = Buffer.concat([this.bytes, chunk]);
    while (this.bytes.length >= 4) {
      const { bytes } = this;
      const length = bytes.readInt32LE(0);
      if (length < 10 || length > MAX_PACKET_BYTES)
        return void this.socket.destroy(new Error('its answer is not RCON'));
      if (bytes.length < length + 4) break;
      const id = bytes.readInt32LE(4);
      if ((id === REFUSED || this.awaited.includes(id)) && this.replies.length < MAX_UNREAD)
        this.replies.push({ id, type: bytes.readInt32LE(8), text: bytes.toString('utf8', 12, length + 2) });
      this.bytes = bytes.subarray(length + 4);
    }
    this.wake?.();
  }
}

/** A server's remote console. One request at a time, since vanilla drops a connection that sends ahead. */
export class Rcon {
  /** Grows with each new connection, behind which another server may be. */
  logins = 0;
  private link?: Link;
  /** Each starts a request that waits for its turn. */
  private readonly waiting: Record<Priority, (() => void)[]> = { urgent: [], ordinary: [] };
  private isBusy = false;
  // A true private field, so that it cannot show when the object is logged.
  readonly #password: string;

  constructor(
    private readonly address: Address,
    password: string,
    private readonly timeoutMs: number = TIMEOUT_MS,
  ) {
    this.#password = password;
  }

  /** With no command, it only logs in. An urgent one goes ahead of the ordinary ones that wait. */
  async run(command?: string, priority: Priority = 'ordinary'): Promise<string> {
    if (command && /\p{Cc}/u.test(command))
      throw new ConsoleError('A command cannot hold line breaks or control characters.');
    if (Buffer.byteLength(command ?? '') > MAX_REQUEST_BYTES)
      throw new ConsoleError("That command is too long for the server's console.");
    if (command === undefined && this.link?.isLoggedIn && this.link.socket.writable) return '';
    const { waiting } = this;
    if (waiting[priority].length + Number(this.isBusy) >= MAX_WAITING)
      throw new ConsoleError("The server's console is busy. Try again in a moment.");
    if (this.isBusy) await new Promise<void>((start) => waiting[priority].push(start));
    this.isBusy = true;
    try {
      return await this.exchange(command);
    } finally {
      const next = waiting.urgent.shift() ?? waiting.ordinary.shift();
      this.isBusy = next !== undefined;
      next?.();
    }
  }

  takesPassword(): Promise<boolean> {
    return this.run().then(
      () => true,
      () => false,
    );
  }

  close(): void {
    this.link?.socket.destroy();
    this.link = undefined;
  }

  private async exchange(command: string | undefined): Promise<string> {
    const timer = setTimeout(
      () => this.link?.socket.destroy(new Error('it did not answer in time')),
      this.timeoutMs,
    );
    try {
      const link = this.link?.socket.writable ? this.link : await this.logIn();
      if (command === undefined) return '';
      const id = link.request(COMMAND, command);
      const first = await link.receive();
      let { text } = first;
      if (first.type === CUBERITE_REPLY) return text || (await link.receive()).text;
      // In bytes, which also holds for a server that splits by bytes.
      if (Buffer.byteLength(text) < FRAGMENT_LENGTH) return text;
      link.send(SENTINEL, '');
      for (let packet = await link.receive(); packet.id === id; packet = await link.receive()) {
        if (text.length < MAX_ANSWER_LENGTH) text += packet.text;
      }
      return text;
    } catch (error) {
      this.close();
      throw new ConsoleError(
        `The server's console cannot be reached: ${(error as NodeJS.ErrnoException).code ?? (error as Error).message}.`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  private async logIn(): Promise<Link> {
    this.close();
    const link = new Link(await openSocket(this.address));
    this.link = link;
    link.request(LOGIN, this.#password);
    await link.receive();
    link.isLoggedIn = true;
    this.logins++;
    return link;
  }
}
