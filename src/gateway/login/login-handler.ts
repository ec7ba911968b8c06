import type { Socket } from 'node:net';
import { BackendStarting } from '../../backend/backend';
import { type Authenticator, type Profile, Refusal } from '../../protocol/login/authentication';
import type { GameVersion } from '../../protocol/versions/game-version';
import { type ForwardedIdentity, ProxySetupError } from '../../protocol/login/forwarded-identity';
import * as login from '../../protocol/login/login';
import { Relay } from '../../protocol/relay/relay';
import { answerStatus, askStatus, type Status } from '../../protocol/login/status';
import type { UuidMap } from '../../protocol/login/uuid-map';
import { ProtocolError } from '../../protocol/wire/varint';
import { Wire } from '../../protocol/wire/wire';
import { standInFor } from './addresses';
import type { FrontProxy } from './front-proxy';
import { DEFAULT_LIMITS, type Limits } from './limits';
import type { Services } from '../player';

export interface LoginOptions {
  readonly version: GameVersion;
  readonly forwarding: login.Forwarding;
  /** Undefined in offline mode. */
  readonly authenticator: Authenticator | undefined;
  readonly proxy?: FrontProxy | undefined;
  readonly maxPlayers: number;
  readonly limits?: Partial<Limits>;
  offlineUuid(name: string): string;
}

/** A player who is logged in on both sides. */
export interface LoggedInPlayer {
  readonly profile: Profile;
  readonly address: string;
  readonly backendUuid: string;
  readonly isNew: boolean;
  readonly relay: Relay;
}

/** The gateway's say in who comes in. Each throws a Refusal to turn the player away. */
export interface Admission {
  checkAddress(address: string): void;
  /** Holds a place until `client` closes. */
  reserve(profile: Profile, client: Wire): Promise<void>;
  playerCount(): number;
}

const STATUS_CACHE_MS = 1_000;

function requireOpen(client: Wire): void {
  if (!client.isOpen) throw new ProtocolError('the connection was closed');
}

/** Takes a new connection through the handshake, to the server list's answer or through the login. */
export class LoginHandler {
  readonly limits: Limits;
  private hasMentionedForwarding = false;
  private status?: { at: number; answer: Promise<Status> };

  constructor(
    readonly options: LoginOptions,
    private readonly services: Services,
    private readonly admission: Admission,
    private readonly uuids: UuidMap,
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
  }

  /** Undefined if the connection does not become a player. Never rejects. */
  async greet(socket: Socket, address: string): Promise<LoggedInPlayer | undefined> {
    const { version } = this.options;
    const client = new Wire(socket, login.LOGIN_LIMITS);
    let isLogin = false;
    const deadline = setTimeout(
      () => (isLogin ? login.refuseLogin(client, version, 'The login took too long.') : client.end()),
      this.limits.loginTimeoutMs,
    );
    try {
      const handshake = await login.readHandshake(client, version);
      isLogin = !handshake.wantsStatus;
      if (isLogin) return await this.logIn(client, handshake, address);
      await answerStatus(client, version, () => this.statusFor(handshake));
    } catch (error) {
      this.turnAway(client, error as Error);
    } finally {
      clearTimeout(deadline);
    }
    return undefined;
  }

  private async identify(
    client: Wire,
    handshake: login.Handshake,
    address: string,
  ): Promise<ForwardedIdentity> {
    const { version, authenticator, proxy, offlineUuid } = this.options;
    if (handshake.protocol !== version.protocol) {
      throw new Refusal(`This server runs Minecraft ${version.name}. Please join with that version.`);
    }
    if (!proxy?.namesPlayers) this.admission.checkAddress(address);
    const name = await login.readName(client, version, proxy?.namesPlayers);
    const forwarded = await proxy?.identify(client, version, handshake, name);
    if (forwarded) return forwarded;
    const profile = authenticator
      ? await login.authenticate(client, version, name, authenticator)
      : { uuid: offlineUuid(name), name, properties: [] };
    return { profile, address, forgeMarker: handshake.forgeMarker };
  }

  private async logIn(client: Wire, greeting: login.Handshake, peer: string): Promise<LoggedInPlayer> {
    const { version, forwarding, offlineUuid } = this.options;
    const { profile, address, forgeMarker } = await this.identify(client, greeting, peer);
    const handshake = { ...greeting, forgeMarker };
    this.services.checkLists?.(profile, address);
    const refuse = (error: Error): never => {
      this.services.log(`${profile.name} was not let in: ${error.message}`);
      throw new Refusal('Your permissions could not be loaded. Try again later.');
    };
    // First, since their rules may give them a place on a full server.
    await this.services.load?.(profile, client.closed).catch(refuse);
    for (const module of this.services.commands.services.modules ?? []) {
      const reason = module.keepsOut?.(profile);
      if (reason) throw new Refusal(reason, { cause: `${profile.name} was not let in: ${reason}` });
    }
    // One who has given up must not push out the player whom they would have replaced.
    requireOpen(client);
    await this.admission.reserve(profile, client);
    requireOpen(client);
    const backend = await this.connect(
      client,
      login.forwardsAddress(forwarding) ? undefined : standInFor(address),
    );
    const mapUuid = (uuid: string): void => void client.closed.then(this.uuids.add(uuid, profile));
    // Other players can hear of the newcomer before the login's own answer is read.
    if (forwarding.mode === 'none') mapUuid(offlineUuid(profile.name));
    const { isNew } = await this.services.admit(profile).catch(refuse);
    const backendUuid = await login.logInToBackend(client, backend, {
      version,
      handshake,
      profile,
      address,
      forwarding,
    });
    mapUuid(backendUuid);
    if (forwarding.mode !== 'none' && backendUuid !== profile.uuid) this.mentionForwarding();
    return { profile, address, backendUuid, isNew, relay: this.relayBetween(client, backend) };
  }

  private relayBetween(client: Wire, backend: Wire): Relay {
    const relay = new Relay(this.options.version, client, backend);
    client.rewrite = (frame) => (relay.isInPlay ? this.uuids.toClient(frame) : undefined);
    backend.rewrite = (frame) => this.uuids.toBackend(frame);
    client.limitIdleTime(this.limits.idleTimeoutMs, 'the connection');
    backend.limitIdleTime(this.limits.idleTimeoutMs, 'the server behind this gateway');
    return relay;
  }

  private mentionForwarding(): void {
    if (this.hasMentionedForwarding) return;
    this.hasMentionedForwarding = true;
    this.services.log(
      'Warning: the backend did not take the forwarded UUID, so it keeps bans and player data under another. Turn forwarding on there.',
    );
  }

  private async connect(client: Wire, from: string | undefined): Promise<Wire> {
    const socket = await this.services.backend.connect(from).catch((error: unknown) => {
      if (error instanceof BackendStarting) throw new Refusal(error.message);
      throw new Refusal('The server behind this gateway is not running. Try again in a moment.');
    });
    const backend = new Wire(socket, login.GAME_LIMITS);
    void client.closed.then(() => backend.end());
    return backend;
  }

  private turnAway(client: Wire, error: Error): void {
    const { version } = this.options;
    if (error instanceof Refusal) {
      if (typeof error.cause === 'string') this.services.log(error.cause);
      return login.refuseLogin(client, version, error.message);
    }
    if (error instanceof login.BackendSetupError || error instanceof ProxySetupError) {
      const culprit = error instanceof ProxySetupError ? 'proxy' : 'backend';
      this.services.log(`No one can join, because of the ${culprit}: ${error.message}`);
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
        answer: answer.catch((error: unknown) => ({
          description: {
            text: error instanceof BackendStarting ? error.message : 'The server is not running.',
          },
        })),
      };
    }
    const status = await this.status.answer;
    const players = {
      ...status.players,
      online: this.admission.playerCount(),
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
  const wire = new Wire(await connect(), login.GAME_LIMITS);
  const timer = setTimeout(() => wire.end(new ProtocolError('it did not answer in time')), PING_TIMEOUT_MS);
  try {
    return await askStatus(wire, version, handshake);
  } finally {
    clearTimeout(timer);
    wire.end();
  }
}
