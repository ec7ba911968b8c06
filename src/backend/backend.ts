import type { Socket } from 'node:net';
import type { PluginCommands } from './plugin-commands';

export interface Destination {
  readonly world: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly yaw: number;
  readonly pitch: number;
}

/** Whole blocks, both corners included. */
export type Box = Readonly<Record<'low' | 'high', Readonly<Record<'x' | 'y' | 'z', number>>>>;

/** Something that only the server itself can do. `player` is a name that the login has checked. */
export type Order =
  | {
      readonly kind: 'console';
      readonly line: string;
      /** Set when no one reads the answer, so that an error message has to fail the order. */
      readonly mustSucceed?: boolean;
    }
  | {
      readonly kind: 'run-as';
      readonly player: string;
      /** Vanilla's commands only, named without a namespace. */
      readonly line: string;
      /** Where the names of nested commands start in the line, in order. */
      readonly nestedAt?: readonly number[];
    }
  | {
      readonly kind: 'teleport';
      readonly player: string;
      readonly to: Destination;
      /** The world that the player is in. */
      readonly from?: string;
    }
  | { readonly kind: 'game-mode'; readonly player: string; readonly mode: string }
  | { readonly kind: 'damage'; readonly player: string; readonly amount: number }
  | {
      readonly kind: 'effect';
      readonly player: string;
      readonly effect: string;
      readonly seconds: number;
      readonly amplifier: number;
      readonly hidesParticles?: boolean;
    }
  | {
      readonly kind: 'remove-item';
      readonly player: string;
      readonly item: string;
      readonly metadata: number;
    }
  | { readonly kind: 'remove-entity'; readonly uuid: string }
  /** Takes the blast out of an entity, or removes it where its type and the version have no way to. */
  | { readonly kind: 'disarm'; readonly type: string; readonly uuid: string }
  /** Gives a creeper its blast back, if it was ever disarmed. */
  | { readonly kind: 'rearm'; readonly uuid: string }
  | {
      /** For what is not alive, and so leaves no loot. */
      readonly kind: 'remove-all';
      readonly type: string;
      readonly box: Box;
      /** The UUID of an entity in the box's world. Not every version tells a player the world's name. */
      readonly beside: string;
    };

export type HazardOrder = Extract<Order, { kind: 'disarm' | 'rearm' | 'remove-all' }>;

/** These race a fuse, or are in line with those that do, so they go ahead of other orders. */
export function isHazardOrder(order: Order): order is HazardOrder {
  return order.kind === 'disarm' || order.kind === 'rearm' || order.kind === 'remove-all';
}

/** An order that could not be given, or that the server rejected. The message is fit for the player who asked. */
export class ConsoleError extends Error {
  override readonly name = 'ConsoleError';
}

export const STARTING = 'The server is starting. Try again in a moment.';

/** Why a connection to a launched server fails until it is ready. */
export class BackendStarting extends Error {
  override readonly message = STARTING;
}

/** The server behind the gateway. */
export interface Backend {
  /** False if every order would be refused. */
  readonly hasConsole: boolean;
  /** The syntax of its commands, which a player's version does not tell. Unset if it is not vanilla's. */
  readonly syntax?: 'brigadier' | 'legacy';
  /** The commands of its plugins, as its files have them at this moment. */
  pluginCommands?(): PluginCommands;
  /** Opens a game connection: from the loopback address `from`, where that can be done. */
  connect(from?: string): Promise<Socket>;
  /** Resolves with what the server said, or rejects with a ConsoleError. */
  perform(order: Order): Promise<string>;
  stop(): Promise<void>;
}
