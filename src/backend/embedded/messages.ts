import type { Order } from '../backend';

export interface WorldOptions {
  readonly version: string;
  /** The definition of its packets, in place of minecraft-data's, which misreads some items. */
  readonly packets: object;
  readonly folder: string;
  /** Where the lists of bans are. */
  readonly serverFolder: string;
  readonly terrain: 'flat' | 'hills';
  readonly gameMode: number;
  readonly viewDistance: number;
  readonly motd: string;
}

export type ToWorld =
  | { readonly type: 'start'; readonly options: WorldOptions }
  | { readonly type: 'order'; readonly id: number; readonly order: Order }
  | { readonly type: 'op-level'; readonly player: string; readonly level: number };

export type FromWorld =
  | { readonly type: 'ready'; readonly socketPath: string }
  | { readonly type: 'answer'; readonly id: number; readonly text: string; readonly failed?: boolean }
  | { readonly type: 'log'; readonly text: string }
  /** Someone typed /op or /deop. The gateway keeps the list. */
  | { readonly type: 'set-op'; readonly player: string; readonly level: number }
  | { readonly type: 'stop' };
