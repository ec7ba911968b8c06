import type { Frame } from './frames';
import type { Fields } from './game-version';
import type { Relay } from './relay';
import { Cursor } from './varint';

/** Sees a packet on its way to the client, and has to forward it, or something in its place. */
export type Handler = (relay: Relay, frame: Frame) => void;

/** The packet goes first, so that what the gateway sends in answer comes after it. */
export function watch(follow: (relay: Relay, frame: Frame) => void): Handler {
  return (relay, frame) => {
    relay.client.forward(frame);
    follow(relay, frame);
  };
}

export function read(follow: (relay: Relay, packet: Fields) => void): Handler {
  return watch((relay, frame) => follow(relay, relay.decode(frame)));
}

/** A cursor after the id, over the whole packet. */
export function allFields(frame: Frame): Cursor {
  const cursor = new Cursor(frame.body());
  cursor.varInt();
  return cursor;
}
