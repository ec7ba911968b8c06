import type { Socket } from 'node:net';

export interface Destination {
  readonly world: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly yaw: number;
  readonly pitch: number;
}

/** Something that only the server itself can do. `player` is a name that the login has checked. */
export type Order =
  | { readonly kind: 'console'; readonly line: string }
  | { readonly kind: 'teleport'; readonly player: string; readonly to: Destination };

/** An order that could not be given. The message is fit for the player who asked. */
export class ConsoleError extends Error {
  override readonly name = 'ConsoleError';
}

/** The server behind the gateway. */
export interface Backend {
  /** Opens a game connection. */
  connect(): Promise<Socket>;
  /** Resolves with what the server said, or rejects with a ConsoleError. */
  perform(order: Order): Promise<string>;
  stop(): Promise<void>;
}
