import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Line } from '../commands/reply';
import type { Change } from '../permissions/changes/changes';
import { onlyRecordJoins } from '../permissions/subjects/join';
import { type Profile, Refusal } from '../protocol/login/authentication';
import { UuidMap } from '../protocol/login/uuid-map';
import { ProtocolError } from '../protocol/wire/varint';
import type { Wire } from '../protocol/wire/wire';
import { AddressLimits } from './login/address-limits';
import { plainAddress } from './login/addresses';
import { DebugFeed } from './debug-feed';
import { Disarmer } from './hazards/disarmer';
import { type LoggedInPlayer, type Admission, LoginHandler, type LoginOptions } from './login/login-handler';
import { Player, type Services, type GatewayContext } from './player';
import { Session } from './session';

const TICK_MS = 250;

/** Listens for players, and holds everyone who is in the game. */
export class Gateway {
  readonly context: GatewayContext;
  readonly uuids: UuidMap;
  private readonly server = createServer((socket) => void this.accept(socket));
  private readonly logins: LoginHandler;
  private readonly addresses: AddressLimits;
  private readonly disarmer: Disarmer;
  /** Connections that are not yet players, oldest first. */
  private readonly pendingConnections = new Set<Socket>();
  /** Everyone who is in or on the way in, by lower-case name. */
  private readonly places = new Map<string, Wire>();
  private sessions: readonly Session[] = [];
  private players: readonly Player[] = [];
  /** Those whose command tree, effects and name have yet to follow a change. Their checks already do. */
  private readonly outdated = new Set<Session>();
  private refreshIsDue = false;

  constructor(
    options: LoginOptions,
    private readonly services: Services,
  ) {
    const players = (): readonly Player[] => this.players;
    this.context = {
      ...services,
      debug: new DebugFeed(() => [services.console, ...players().map(({ sender }) => sender)]),
      players,

      renamed: (player) => this.sessions.forEach(({ tabList }) => tabList.update(player)),
      worlds: () => players().flatMap(({ view }) => [view.world, ...view.worlds]),
      broadcast: (line: Line) => [services.console, ...players()].forEach((listener) => listener.tell(line)),
    };
    const admission: Admission = {
      checkAddress: (address) => {
        if (!this.addresses.tryLogin(address))
          throw new Refusal('You are logging in too fast. Try again in a moment.');
      },
      reserve: (profile, client) => this.reserve(profile, client),
      playerCount: () => this.sessions.length,
    };
    this.disarmer = new Disarmer(services.commands.services.resolver);
    this.uuids = new UuidMap(options.version);
    this.logins = new LoginHandler(options, services, admission, this.uuids);
    this.addresses = new AddressLimits(this.logins.limits);
  }

  async listen(host: string, port: number): Promise<AddressInfo> {
    const { version } = this.logins.options;
    for (const direction of ['toClient', 'toServer'] as const) version.codec('play', direction).prepare();
    await once(this.server.listen(port, host), 'listening');
    const stopWaking = this.services.commands.services.resolver.onExpiry(() => this.rulesChanged());
    const ticker = setInterval(() => this.sessions.forEach((session) => session.tick()), TICK_MS).unref();
    this.server.once('close', stopWaking).once('close', () => clearInterval(ticker));
    this.server.on('error', (error) => this.services.log(`Could not accept a connection: ${error.message}`));
    return this.server.address() as AddressInfo;
  }

  /** Brings every player up to date with the rules. Many changes in a row cost one pass. */
  rulesChanged(changes?: readonly Change[]): void {
    // Or each of a crowd's joins would have all the others looked at again.
    if (changes && onlyRecordJoins(changes)) return;
    for (const session of this.sessions) {
      // A lost operator level must not wait its turn.
      session.player.updateActor();
      this.outdated.add(session);
    }
    if (this.refreshIsDue) return;
    this.refreshIsDue = true;
    setImmediate(() => this.refreshNext());
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const { player } of this.sessions) player.relay.kick('The server is stopping.');
    for (const socket of this.pendingConnections) socket.destroy();
    await closed;
  }

  /** One player at a time, so that packets are relayed in between. */
  private refreshNext(): void {
    const [session] = this.outdated;
    this.refreshIsDue = session !== undefined;
    if (!session) return;
    this.outdated.delete(session);
    setImmediate(() => this.refreshNext());
    session.standingChanged();
  }

  private async accept(socket: Socket): Promise<void> {
    const { proxy } = this.logins.options;
    const peer = plainAddress(socket.remoteAddress ?? '');
    // A proxy speaks for many, so the limits by address are not for its own.
    const mayOpen = peer && (proxy ? proxy.trusts(peer) : this.countConnection(socket, peer));
    if (!mayOpen) return void socket.destroy();
    this.makeRoom();
    this.pendingConnections.add(socket);
    socket.on('error', () => undefined).once('close', () => this.pendingConnections.delete(socket));
    const address = proxy ? await proxy.addressOf(socket, peer, this.logins.limits.loginTimeoutMs) : peer;
    if (!address || socket.destroyed || (address !== peer && !this.countConnection(socket, address)))
      return void socket.destroy();
    const loggedIn = await this.logins.greet(socket, address);
    if (!loggedIn) return;
    this.pendingConnections.delete(socket);
    await this.play(loggedIn).catch((error: Error) => {
      this.services.log(`Error while handling ${loggedIn.profile.name}: ${error.stack}`);
      loggedIn.relay.kick('The gateway met an error.');
    });
  }

  /** False if the address has too many. */
  private countConnection(socket: Socket, address: string): boolean {
    const release = this.addresses.open(address);
    if (release) socket.once('close', release);
    return release !== undefined;
  }

  /** The oldest stranger goes, and not the newest, or silent connections could keep everyone out. */
  private makeRoom(): void {
    const [oldest] = this.pendingConnections;
    if (!oldest || this.pendingConnections.size < this.logins.limits.maxPendingConnections) return;
    this.pendingConnections.delete(oldest);
    oldest.destroy();
  }

  private async reserve(profile: Profile, client: Wire): Promise<void> {
    const key = profile.name.toLowerCase();
    const earlier = this.places.get(key);
    if (
      !earlier &&
      this.places.size >= this.logins.options.maxPlayers &&
      !this.services.bypassesLimit?.(profile)
    )
      throw new Refusal('The server is full.');
    this.places.set(key, client);
    void client.closed.then(() => this.places.get(key) === client && this.places.delete(key));
    if (!earlier) return;
    const relay = this.sessions.find(({ player }) => player.relay.client === earlier)?.player.relay;
    relay?.kick('You logged in from another place.');
    earlier.end();
    // The backend has to see the old connection go before it sees the new one.
    if (relay && !relay.backend.socket.closed)
      await new Promise((resolve) => relay.backend.socket.once('close', resolve));
  }

  private setSessions(sessions: readonly Session[]): void {
    this.sessions = sessions;
    this.players = sessions.map(({ player }) => player);
    // A player who is in the game has a game mode and a level that the store does not know of.
    this.services.commands.services.resolver.actorsChanged();
  }

  private async play({ profile, address, backendUuid, isNew, relay }: LoggedInPlayer): Promise<void> {
    const { log } = this.services;
    const session = new Session(
      new Player(profile, backendUuid, relay, this.context, address),
      isNew,
      this.disarmer,
    );
    this.setSessions([...this.sessions, session]);
    log(`${profile.name} joined.`);
    try {
      const fault = await relay.run(session, this.logins.limits.packetsPerSecond);
      const cause = fault instanceof ProtocolError ? fault.message : fault?.stack;
      log(cause ? `${profile.name} was disconnected: ${cause}` : `${profile.name} left.`);
    } finally {
      this.outdated.delete(session);
      this.setSessions(this.sessions.filter((other) => other !== session));
      this.context.debug.update();
    }
  }
}
