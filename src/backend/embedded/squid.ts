import { comp, string } from 'prismarine-nbt';
import type { FromWorld } from './messages';

/** flying-squid has no types, and its plugins add to its objects freely. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = Record<string, any>;
export type Server = Loose;
export type Player = Loose;

export const GAME_MODES: readonly string[] = ['survival', 'creative', 'adventure', 'spectator'];
/** The inventory's first slot of the hotbar. */
export const HOTBAR = 36;

/** One repair to flying-squid. `player` runs after its own plugins, and before the player logs in. */
export interface Mend {
  server?(server: Server): void;
  player?(player: Player, server: Server): void;
}

/** flying-squid shows the message of such an error to whoever typed the command. */
export class UserError extends Error {
  readonly userError = true;
}

export function since(server: Server, version: string): boolean {
  return server.registry.version['>='](version);
}

export function tellGateway(message: FromWorld): void {
  if (process.connected) process.send?.(message, undefined, undefined, () => undefined);
}

/** Replaces flying-squid's handling of a packet. `original` runs what it would have done. */
export function takeOver(
  player: Player,
  name: string,
  handle: (packet: Loose, original: () => Promise<unknown>) => unknown,
): void {
  const listeners: ((packet: Loose) => unknown)[] = player._client.listeners(name);
  player._client.removeAllListeners(name);
  player._client.on(name, (packet: Loose) =>
    handle(packet, () => Promise.all(listeners.map((listener) => listener(packet)))),
  );
}

export function textComponent(server: Server, text: string): unknown {
  if (!since(server, '1.20.3')) return JSON.stringify({ text });
  // The NBT library writes an emoji in a form that a real client refuses.
  return comp({ text: string(text.replace(/[\u{10000}-\u{10ffff}]/gu, '?')) });
}

export function itemToWire(server: Server, item: Loose | null | undefined): unknown {
  const count = Number(item?.count ?? 0);
  if (!item || count <= 0) return { blockId: -1, present: false, itemCount: 0 };
  const components = {
    addedComponentCount: 0,
    removedComponentCount: 0,
    components: [],
    removeComponents: [],
  };
  const nbtData = since(server, '1.20.5') ? undefined : (item.nbt ?? undefined);
  return {
    present: true,
    blockId: item.type,
    itemId: item.type,
    itemCount: count,
    itemDamage: item.metadata ?? 0,
    nbtData,
    ...components,
  };
}

export function withoutNamespace(name: string): string {
  return name.replace(/^minecraft:/, '');
}
