import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { STARTING } from '../backend/backend';
import { LOGIN_LIMITS, readHandshake, refuseLogin } from '../protocol/login/login';
import { readProxyHeader } from '../protocol/login/proxy-header';
import { answerStatus } from '../protocol/login/status';
import { GameVersion, OLDEST_VERSION } from '../protocol/versions/game-version';
import { Wire } from '../protocol/wire/wire';

const MAX_CONNECTIONS = 256;
const TIMEOUT_MS = 5_000;

/** Holds the public port until the server has said which version it runs, and tells whoever comes. */
export class WaitingRoom {
  /** What is said here is the same on every version. */
  private readonly version = GameVersion.named(OLDEST_VERSION) as GameVersion;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => void this.greet(socket).catch(() => socket.destroy()));

  constructor(private readonly expectsProxyHeader: boolean) {}

  /** Resolves with the port. */
  async listen(host: string, port: number): Promise<number> {
    this.server.maxConnections = MAX_CONNECTIONS;
    await once(this.server.listen(port, host), 'listening');
    this.server.on('error', () => undefined);
    return (this.server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.sockets) socket.destroy();
    await closed;
  }

  private async greet(socket: Socket): Promise<void> {
    const timer = setTimeout(() => socket.destroy(), TIMEOUT_MS);
    this.sockets.add(socket);
    socket.once('close', () => {
      clearTimeout(timer);
      this.sockets.delete(socket);
    });
    socket.on('error', () => undefined);
    if (this.expectsProxyHeader && !(await readProxyHeader(socket))) return;
    const client = new Wire(socket, LOGIN_LIMITS);
    const { protocol, wantsStatus } = await readHandshake(client, this.version);
    if (!wantsStatus) return refuseLogin(client, this.version, STARTING);
    const status = {
      version: { name: 'Starting', protocol },
      players: { online: 0, max: 0 },
      description: { text: STARTING },
    };
    await answerStatus(client, this.version, () => Promise.resolve(status));
  }
}
