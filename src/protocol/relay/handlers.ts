import type { ClientOutput } from './client-output';
import type { ClientView } from '../view/client-view';
import type { Frame } from '../wire/frames';
import type { Fields, GameVersion } from '../versions/game-version';
import type { InventoryRefresh } from './inventory-refresh';
import type { RelayListener } from './relay-listener';
import { Cursor } from '../wire/varint';
import type { Wire } from '../wire/wire';

export type RelayedState = 'configuration' | 'play';

/** The relay, as a handler sees it. */
export interface HandlerContext {
  readonly version: GameVersion;
  readonly client: Wire;
  readonly view: ClientView;
  readonly output: ClientOutput;
  readonly refresh: InventoryRefresh;
  readonly listener: RelayListener;
  backendGaveReason: boolean;
  decode(frame: Frame): Fields;
  prepare(write: (output: ClientOutput) => void): Buffer[];
  sendToClient(...bodies: readonly Buffer[]): void;
  sendToBackend(name: string, fields: Fields): void;
  setClientboundState(state: RelayedState): void;
}

/** Sees a packet on its way to the client, and has to forward it, or something in its place. */
export type Handler = (relay: HandlerContext, frame: Frame) => void;

/** The packet goes first, so that what the gateway sends in answer comes after it. */
export function watch(follow: (relay: HandlerContext, frame: Frame) => void): Handler {
  return (relay, frame) => {
    relay.client.forward(frame);
    follow(relay, frame);
  };
}

export function read(follow: (relay: HandlerContext, packet: Fields) => void): Handler {
  return watch((relay, frame) => follow(relay, relay.decode(frame)));
}

/** A cursor after the id, over the whole packet. */
export function allFields(frame: Frame): Cursor {
  const cursor = new Cursor(frame.body());
  cursor.varInt();
  return cursor;
}
