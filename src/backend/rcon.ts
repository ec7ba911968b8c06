import type { Socket } from 'node:net';
import { ConsoleError } from './backend';
import { openSocket } from './connect';

const [COMMAND, LOGIN] = [2, 3];
/** A type that no server knows. Its error comes after the last fragment of the answer before it. */
const SENTINEL = 200;
const MAX_REQUEST_BYTES = 1446;
/** An answer is split every 4,096 UTF-16 units, each of up to three bytes. */
const FRAGMENT_LENGTH = 4096;
const MAX_PACKET_BYTES = FRAGMENT_LENGTH * 3 + 10;
const MAX_ANSWER_LENGTH = 1024 * 1024;
const MAX_WAITING = 256;
const TIMEOUT_MS = 10_000;

interface Packet {
  readonly id: number;
  readonly text: string;
}

async function* readPackets(socket: Socket): AsyncGenerator<Packet, void> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk as Buffer]);
    while (bytes.length >= 4) {
      const length = bytes.readInt32LE(0);
      if (length < 10 || length > MAX_PACKET_BYTES) throw new Error('its answer is not RCON');
      if (bytes.length < length + 4) break;
      yield { id: bytes.readInt32LE(4), text: bytes.toString('utf8', 12, length + 2) };
      bytes = bytes.subarray(length + 4);
    }
  }
}

/** A server's remote console. One request at a time, since vanilla drops a connection that sends ahead. */
export class Rcon {
  private link?: { socket: Socket; packets: AsyncGenerator<Packet, void> };
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private lastId = 0;
  // A true private field, so that it cannot show when the object is logged.
  readonly #password: string;

  constructor(
    private readonly address: { host: string; port: number },
    password: string,
    private readonly timeoutMs: number = TIMEOUT_MS,
  ) {
    this.#password = password;
  }

  /** With no command, it only logs in. */
  async run(command?: string): Promise<string> {
    if (command && /\p{Cc}/u.test(command))
      throw new ConsoleError('A command cannot hold line breaks or control characters.');
    if (Buffer.byteLength(command ?? '') > MAX_REQUEST_BYTES)
      throw new ConsoleError("That command is too long for the server's console.");
    if (this.waiting >= MAX_WAITING)
      throw new ConsoleError("The server's console is busy. Try again in a moment.");
    this.waiting++;
    const answer = this.queue.then(() => this.exchange(command)).finally(() => this.waiting--);
    this.queue = answer.catch(() => undefined);
    return answer;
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
      if (!this.link?.socket.writable) await this.logIn();
      if (command === undefined) return '';
      const id = this.send(COMMAND, command);
      const first = await this.receive();
      if (first.id !== id) throw new Error('it answered out of turn');
      let { text } = first;
      // In bytes, which also holds for a server that splits by bytes.
      if (Buffer.byteLength(text) < FRAGMENT_LENGTH) return text;
      this.send(SENTINEL, '');
      for (let packet = await this.receive(); packet.id === id; packet = await this.receive()) {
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

  private async logIn(): Promise<void> {
    this.close();
    const socket = await openSocket(this.address);
    this.link = { socket, packets: readPackets(socket) };
    const id = this.send(LOGIN, this.#password);
    if ((await this.receive()).id !== id) throw new Error('the RCON password is wrong');
  }

  private send(type: number, text: string): number {
    const packet = Buffer.alloc(Buffer.byteLength(text) + 14);
    this.lastId = (this.lastId % 2 ** 30) + 1;
    packet.writeInt32LE(packet.length - 4, 0);
    packet.writeInt32LE(this.lastId, 4);
    packet.writeInt32LE(type, 8);
    packet.write(text, 12);
    this.link?.socket.write(packet);
    return this.lastId;
  }

  private async receive(): Promise<Packet> {
    const packet = (await this.link?.packets.next())?.value;
    if (!packet) throw new Error('it hung up');
    return packet;
  }
}
