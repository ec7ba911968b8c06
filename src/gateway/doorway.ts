import type { Socket } from 'node:net';
import { type Authenticator, type Profile, Refusal } from '../protocol/authentication';
import type { GameVersion } from '../protocol/game-version';
import * as login from '../protocol/login';
import { Relay } from '../protocol/relay';
import { answerStatus, askStatus, type Status } from '../protocol/status';
import { ProtocolError } from '../protocol/varint';
import { Wire } from '../protocol/wire';
import type { Services } from './services';

export interface DoorwayOptions {
  readonly version: GameVersion;
  readonly forwarding: login.Forwarding;
  /** Undefined in offline mode. */
  readonly authenticator: Authenticator | undefined;
  readonly maxPlayers: number;
  readonly loginTimeoutMs: number;
  offlineUuid(name: string): string;
}

/** A player who is logged in on both sides. */
export interface Arrival {
  readonly profile: Profile;
  readonly backendUuid: string;
  readonly isNew: boolean;
  readonly relay: Relay;
}

/** The gateway's say in who comes in. Each throws a Refusal to turn the player away. */
export interface Doorkeeper {
  checkAddress(address: string): void;
  /** Holds a place until `client` closes. */
  reserve(profile: Profile, client: Wire): Promise<void>;
  playerCount(): number;
}

const STATUS_CACHE_MS = 1_000;

/** Takes a new connection through the handshake, to the server list's answer or through the login. */
export class Doorway {
  private status?: { at: number; answer: Promise<Status> };

  constructor(
    readonly options: DoorwayOptions,
    private readonly services: Services,
    private readonly keeper: Doorkeeper,
  ) {}

  /** Undefined if the connection does not become a player. Never rejects. */
  async greet(socket: Socket): Promise<Arrival | undefined> {
    const { version, loginTimeoutMs } = this.options;
    const client = new Wire(socket, login.STRANGER_LIMITS);
    const deadline = setTimeout(
      () => client.end(new ProtocolError('the login took too long')),
      loginTimeoutMs,
    );
    try {
      const handshake = await login.readHandshake(client, version);
      if (!handshake.wantsStatus) return await this.logIn(client, handshake, socket.remoteAddress ?? '');
      await answerStatus(client, version, () => this.statusFor(handshake));
    } catch (error) {
      this.turnAway(client, error as Error);
    } finally {
      clearTimeout(deadline);
    }
    return undefined;
  }

  private async logIn(client: Wire, handshake: login.Handshake, address: string): Promise<Arrival> {
    const { version, authenticator, forwarding, offlineUuid } = this.options;
    if (handshake.protocol !== version.protocol) {
      throw new Refusal(`This server runs Minecraft ${version.name}. Please join with that version.`);
    }
    this.keeper.checkAddress(address);
    const name = await login.readName(client, version);
    const profile = authenticator
      ? await login.authenticate(client, version, name, authenticator)
      : { uuid: offlineUuid(name), name, properties: [] };
    await this.keeper.reserve(profile, client);
    const backend = await this.connect(client);
    const { isNew } = await this.services.admit(profile).catch((error: Error) => {
      this.services.log(`${name} was not let in: ${error.message}`);
      throw new Refusal('Your permissions could not be loaded. Try again later.');
    });
    const backendUuid = await login.logInToBackend(client, backend, {
      version,
      handshake,
      profile,
      address,
      forwarding,
    });
    return { profile, backendUuid, isNew, relay: new Relay(version, client, backend) };
  }

  private async connect(client: Wire): Promise<Wire> {
    const socket = await this.services.backend.connect().catch(() => {
      throw new Refusal('The server behind this gateway is not running. Try again in a moment.');
    });
    const backend = new Wire(socket, login.BACKEND_LIMITS);
    void client.closed.then(() => backend.end());
    return backend;
  }

  private turnAway(client: Wire, error: Error): void {
    const { version } = this.options;
    if (error instanceof Refusal) return login.refuseLogin(client, version, error.message);
    if (error instanceof login.BackendSetupError) {
      this.services.log(`No one can join, because of the backend: ${error.message}`);
      return login.refuseLogin(client, version, 'This server is not set up correctly. Its console says why.');
    }
    if (!(error instanceof ProtocolError || error instanceof login.RefusedByBackend)) {
      this.services.log(`Error during a login: ${error.stack}`);
    }
    client.end();
  }

  /** The backend's own entry, asked for at most once a second however many ask us. */
  private async statusFor(handshake: login.Handshake): Promise<Status> {
    const { version, maxPlayers } = this.options;
    if (!this.status || Date.now() - this.status.at > STATUS_CACHE_MS) {
      const answer = pingBackend(() => this.services.backend.connect(), version, {
        ...handshake,
        protocol: version.protocol,
      });
      this.status = {
        at: Date.now(),
        answer: answer.catch(() => ({ description: { text: 'The server is not running.' } })),
      };
    }
    const status = await this.status.answer;
    const players = {
      ...status.players,
      online: this.keeper.playerCount(),
      max: Math.min(maxPlayers, status.players?.max ?? maxPlayers),
    };
    return {
      ...status,
      players,
      version: { name: version.name, protocol: version.protocol },
      enforcesSecureChat: false,
    };
  }
}

const PING_TIMEOUT_MS = 5_000;

export async function pingBackend(
  connect: () => Promise<Socket>,
  version: GameVersion,
  handshake: login.Handshake,
): Promise<Status> {
  const wire = new Wire(await connect(), login.BACKEND_LIMITS);
  const timer = setTimeout(() => wire.end(new ProtocolError('it did not answer in time')), PING_TIMEOUT_MS);
  try {
    return await askStatus(wire, version, handshake);
  } finally {
    clearTimeout(timer);
    wire.end();
  }
}
