import { ACTION_READERS, type Reader } from '../packets/action-readers';
import type { Action } from '../packets/actions';
import { SIGNING_PACKETS, unsigned } from '../packets/chat';
import { ClientOutput, PULL_BACK_ID } from './client-output';
import { ClientView } from '../view/client-view';
import { CONFIGURATION_HANDLERS, PLAY_HANDLERS } from './clientbound';
import type { Frame } from '../wire/frames';
import type { Codec, Fields, GameVersion } from '../versions/game-version';
import { allFields, type Handler, type HandlerContext, type RelayedState } from './handlers';
import type { Hand } from '../view/inventory';
import { InventoryRefresh } from './inventory-refresh';
import { isOnProxyChannel } from '../packets/proxy-channels';
import { RateLimit } from '../wire/rate-limit';
import type { RelayListener, Verdict } from './relay-listener';
import { encodeText, type Text } from '../packets/text';
import { ViewDistance } from './view-distance';
import { ProtocolError } from '../wire/varint';
import type { Wire } from '../wire/wire';

const REQUEST_STATISTICS = 1;
const DISCONNECT_PACKETS: Readonly<Record<RelayedState, string>> = {
  configuration: 'disconnect',
  play: 'kick_disconnect',
};

/** Carries one logged-in player's frames both ways, and decodes only those that someone needs. */
export class Relay implements HandlerContext {
  readonly view: ClientView;
  readonly output: ClientOutput;
  readonly refresh: InventoryRefresh;
  readonly viewDistance: ViewDistance;
  listener!: RelayListener;
  backendGaveReason = false;
  private clientboundState: RelayedState = 'play';
  private clientbound!: Codec;
  private serverboundState!: RelayedState | 'login';
  private serverbound!: Codec;
  private handlers: readonly (Handler | undefined)[] = [];
  private readers: readonly (Reader | undefined)[] = [];

  constructor(
    readonly version: GameVersion,
    readonly client: Wire,
    readonly backend: Wire,
  ) {
    this.view = new ClientView(version);
    this.output = new ClientOutput(this.view, (body) => this.sendToClient(body));
    this.refresh = new InventoryRefresh(this.view, (name, fields) => this.sendToBackend(name, fields));
    this.viewDistance = new ViewDistance(version, (body) => {
      if (this.serverboundState === 'play') this.backend.send(body);
    });
    this.setServerboundState(version.since('1.20.2') ? 'login' : 'play');
    this.setClientboundState(version.since('1.20.2') ? 'configuration' : 'play');
  }

  /** Whether the client is in a world, and so can take play packets. */
  get isInPlay(): boolean {
    return this.clientboundState === 'play' && this.view.entityId !== -1;
  }

  /** Resolves when the player is gone, with the fault that ended the connection, if one did. */
  async run(listener: RelayListener, packetsPerSecond: number): Promise<Error | undefined> {
    const { client, backend } = this;
    this.listener = listener;
    client.takesTurns = true;
    const rate = new RateLimit(packetsPerSecond, packetsPerSecond * 5);
    let fault: Error | undefined;
    client.onError = backend.onError = (error) => {
      fault = error;
      this.kick(
        error instanceof ProtocolError ? `Disconnected: ${error.message}.` : 'The gateway met an error.',
      );
    };
    // A client that does not read is not read either, or it could have us pile up answers for it.
    client.onCongestion = (congested) =>
      [client, backend].forEach((wire) => (congested ? wire.hold() : wire.release()));
    backend.onCongestion = (congested) => (congested ? client.hold() : client.release());
    backend.receive((frame) => this.fromBackend(frame));
    client.receive((frame) => {
      if (!rate.take(frame.weight)) throw new ProtocolError('too many packets');
      this.fromClient(frame);
    });
    await Promise.race([client.closed, backend.closed]);
    this.kick('The server behind this gateway has gone away. Try again in a moment.');
    this.view.blocks.clear();
    this.view.entities.clear();
    return fault;
  }

  kick(reason: Text): void {
    if (this.client.isOpen && !this.backendGaveReason) {
      const fields = { reason: encodeText(this.version, reason) };
      this.client.send(this.clientbound.encode(DISCONNECT_PACKETS[this.clientboundState], fields));
    }
    this.client.end();
    this.backend.end();
  }

  decode(frame: Frame): Fields {
    return this.clientbound.decode(frame.body());
  }

  /** The packets that `write` would send, to give to `sendToClient` as often as they are needed. */
  prepare(write: (output: ClientOutput) => void): Buffer[] {
    const bodies: Buffer[] = [];
    write(new ClientOutput(this.view, (body) => bodies.push(body)));
    return bodies;
  }

  sendToClient(...bodies: readonly Buffer[]): void {
    if (this.isInPlay) for (const body of bodies) this.client.send(body);
  }

  sendToBackend(name: string, fields: Fields): void {
    if (this.serverboundState === 'play') this.backend.send(this.serverbound.encode(name, fields));
  }

  requestInventory(): void {
    this.refresh.start();
  }

  /** Shows the client what a hand really holds. */
  restoreHand(hand: Hand): void {
    if (!this.output.restoreHand(hand)) this.requestInventory();
  }

  dropSlot(slot: number): void {
    const request = this.view.inventory.dropRequest(slot);
    if (request) this.sendToBackend('window_click', request);
  }

  setClientboundState(state: RelayedState): void {
    this.clientboundState = state;
    this.clientbound = this.version.codec(state, 'toClient');
    if (state === 'configuration') this.view.entityId = -1;
    this.handlers = this.clientbound.byId(state === 'play' ? PLAY_HANDLERS : CONFIGURATION_HANDLERS);
  }

  private fromBackend(frame: Frame): void {
    const handler = this.handlers[frame.id];
    if (!handler) return this.client.forward(frame);
    try {
      handler(this, frame);
    } catch (error) {
      // The client may well read what we could not, as with a mod's packets.
      this.listener.failed(error);
      if (!frame.wasForwarded) this.client.forward(frame);
    }
  }

  private fromClient(frame: Frame): void {
    const name = this.serverbound.names[frame.id];
    if (name === undefined) throw new ProtocolError(`there is no packet with id ${frame.id}`);
    if (name === 'custom_payload' && isOnProxyChannel(frame)) return;
    const body = frame.body();
    const reader = this.readers[frame.id];
    const packet = reader && this.serverbound.decode(body);
    const action = packet && reader(packet, this.version);
    if (action) return this.judge(action, frame, packet, true);
    if (this.serverboundState === 'play' && SIGNING_PACKETS.includes(name)) return;
    if (name === 'settings') return this.backend.send(this.viewDistance.fromClient(body));
    this.backend.forward(frame);
    if (name === 'client_command' && allFields(frame).varInt() === REQUEST_STATISTICS)
      this.refresh.statisticsAsked();
    if (name === 'login_acknowledged' || name === 'configuration_acknowledged')
      this.setServerboundState('configuration');
    else if (name === 'finish_configuration') this.enterPlay();
  }

  /** A client that ran ahead of the server could have packets read as one thing here and another there. */
  private enterPlay(): void {
    if (this.clientboundState !== 'play') throw new ProtocolError('the configuration was ended too soon');
    this.setServerboundState('play');
  }

  private setServerboundState(state: RelayedState | 'login'): void {
    if (state === 'configuration' && this.serverboundState === 'play' && this.clientboundState === 'play') {
      throw new ProtocolError('the server did not ask for configuration');
    }
    this.serverboundState = state;
    this.serverbound = this.version.codec(state, 'toServer');
    this.readers = state === 'play' ? this.serverbound.byId(ACTION_READERS) : [];
  }

  private judge(action: Action, frame: Frame, packet: Fields, canRefresh: boolean): void {
    // The server knows nothing of our pulling a client back, nor of the moves that were under way meanwhile.
    if (action.kind === 'move' && this.view.isBeingPulledBack) return;
    if (action.kind === 'confirm-teleport' && action.id === PULL_BACK_ID)
      return void (this.view.isBeingPulledBack = false);
    const verdict = this.decide(action, canRefresh);
    if (verdict === 'refresh' && canRefresh)
      return this.afterRefresh(() => this.judge(action, frame, packet, false));
    if (verdict !== 'pass') return;
    const isSpeech = action.kind === 'chat' || action.kind === 'command';
    if (isSpeech && this.version.since('1.19'))
      this.backend.send(unsigned(this.version, action, packet.timestamp));
    else this.backend.forward(frame);
    this.view.follow(action);
    this.listener.passed(action);
  }

  private decide(action: Action, canRefresh: boolean): Verdict {
    const verdict = this.listener.decide(action, canRefresh);
    const isAlsoMain = 'hand' in action && action.hand === 'off' && this.view.mayTakeOffHandForMain;
    return verdict === 'pass' && isAlsoMain
      ? this.listener.decide({ ...action, hand: 'main' }, canRefresh)
      : verdict;
  }

  /** Holds the client's later packets meanwhile, so that their order is kept. */
  private afterRefresh(then: () => void): void {
    this.client.hold();
    this.refresh.start(() => {
      then();
      this.client.release();
    });
  }
}
