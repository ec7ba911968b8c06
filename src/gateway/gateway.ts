import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Line } from '../commands/reply';
import { type Profile, Refusal } from '../protocol/authentication';
import { UuidMap } from '../protocol/uuid-map';
import { ProtocolError } from '../protocol/varint';
import type { Wire } from '../protocol/wire';
import { AddressLimits } from './address-limits';
import { DebugFeed } from './debug-feed';
import { type Arrival, type Doorkeeper, Doorway, type DoorwayOptions } from './doorway';
import { Player, type Services, type Surroundings } from './player';
import { Session } from './session';

/** Listens for players, and holds everyone who is in the game. */
export class Gateway {
  readonly surroundings: Surroundings;
  readonly uuids: UuidMap;
  private readonly server = createServer((socket) => void this.accept(socket));
  private readonly doorway: Doorway;
  private readonly addresses: AddressLimits;
  /** Connections that are not yet players, oldest first. */
  private readonly strangers = new Set<Socket>();
  /** Everyone who is in or on the way in, by lower-case name. */
  private readonly places = new Map<string, Wire>();
  private sessions: readonly Session[] = [];
  private players: readonly Player[] = [];
  /** Those whose command tree, effects and name have yet to follow a change. Their checks already do. */
  private readonly outdated = new Set<Session>();
  private refreshIsDue = false;

  constructor(
    options: DoorwayOptions,
    private readonly services: Services,
  ) {
    const players = (): readonly Player[] => this.players;
    this.surroundings = {
      ...services,
      debug: new DebugFeed(() => [services.console, ...players().map(({ sender }) => sender)]),
      players,

      renamed: (player) => this.sessions.forEach(({ tabList }) => tabList.update(player)),
      worlds: () => players().flatMap(({ view }) => [view.world, ...view.worlds]),
      broadcast: (line: Line) => [services.console, ...players()].forEach((listener) => listener.tell(line)),
    };
    const keeper: Doorkeeper = {
      checkAddress: (address) => {
        if (!this.addresses.tryLogin(address))
          throw new Refusal('You are logging in too fast. Try again in a moment.');
      },
      reserve: (profile, client) => this.reserve(profile, client),
      playerCount: () => this.sessions.length,
    };
    this.uuids = new UuidMap(options.version);
    this.doorway = new Doorway(options, services, keeper, this.uuids);
    this.addresses = new AddressLimits(this.doorway.limits);
  }

  async listen(host: string, port: number): Promise<AddressInfo> {
    const { version } = this.doorway.options;
    for (const direction of ['toClient', 'toServer'] as const) version.codec('play', direction).prepare();
    await once(this.server.listen(port, host), 'listening');
    const stopWaking = this.services.commands.host.resolver.onExpiry(() => this.rulesChanged());
    this.server.once('close', stopWaking);
    this.server.on('error', (error) => this.services.log(`Could not accept a connection: ${error.message}`));
    return this.server.address() as AddressInfo;
  }

  /** Brings every player up to date with the rules. Many changes in a row cost one pass. */
  rulesChanged(): void {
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
    for (const socket of this.strangers) socket.destroy();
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
    const release = socket.remoteAddress && this.addresses.open(socket.remoteAddress);
    if (!release) return void socket.destroy();
    this.makeRoom();
    this.strangers.add(socket);
    socket.once('close', () => {
      this.strangers.delete(socket);
      release();
    });
    const arrival = await this.doorway.greet(socket);
    if (!arrival) return;
    this.strangers.delete(socket);
    await this.play(arrival).catch((error: Error) => {
      this.services.log(`Error while handling ${arrival.profile.name}: ${error.stack}`);
      arrival.relay.kick('The gateway met an error.');
    });
  }

  /** The oldest stranger goes, and not the newest, or silent connections could keep everyone out. */
  private makeRoom(): void {
    const [oldest] = this.strangers;
    if (!oldest || this.strangers.size < this.doorway.limits.maxStrangers) return;
    this.strangers.delete(oldest);
    oldest.destroy();
  }

  private async reserve(profile: Profile, client: Wire): Promise<void> {
    const key = profile.name.toLowerCase();
    const earlier = this.places.get(key);
    if (
      !earlier &&
      this.places.size >= this.doorway.options.maxPlayers &&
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
    this.services.commands.host.resolver.actorsChanged();
  }

  private async play({ profile, backendUuid, isNew, relay }: Arrival): Promise<void> {
    const { log } = this.services;
    const session = new Session(new Player(profile, backendUuid, relay, this.surroundings), isNew);
    this.setSessions([...this.sessions, session]);
    log(`${profile.name} joined.`);
    try {
      const fault = await relay.run(session, this.doorway.limits.packetsPerSecond);
      const cause = fault instanceof ProtocolError ? fault.message : fault?.stack;
      log(cause ? `${profile.name} was disconnected: ${cause}` : `${profile.name} left.`);
    } finally {
      this.outdated.delete(session);
      this.setSessions(this.sessions.filter((other) => other !== session));
      this.surroundings.debug.update();
    }
  }
}
