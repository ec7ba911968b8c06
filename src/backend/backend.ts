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
    }
  | {
      readonly kind: 'remove-item';
      readonly player: string;
      readonly item: string;
      readonly metadata: number;
    }
  | { readonly kind: 'remove-entity'; readonly uuid: string };

/** An order that could not be given, or that the server rejected. The message is fit for the player who asked. */
export class ConsoleError extends Error {
  override readonly name = 'ConsoleError';
}

/** The server behind the gateway. */
export interface Backend {
  /** False if every order would be refused. */
  readonly hasConsole: boolean;
  /** The syntax of its commands, which a player's version does not tell. Unset if it is not vanilla's. */
  readonly syntax?: 'brigadier' | 'legacy';
  /** The commands of its plugins, as its files have them at this moment. */
  pluginCommands?(): PluginCommands;
  /** Opens a game connection. */
  connect(): Promise<Socket>;
  /** Resolves with what the server said, or rejects with a ConsoleError. */
  perform(order: Order): Promise<string>;
  stop(): Promise<void>;
}
