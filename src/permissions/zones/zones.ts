import { type Region, volume } from './geometry';
import type { AreaZone, Zone } from '../types';
import { VANILLA_WORLDS, worldKey } from './worlds';

export const SERVER_ZONE_ID = 1;

export function zoneName(zone: Zone): string {
  if (zone.kind === 'member') return `server:${zone.name}`;
  if (zone.kind === 'remote') return zone.name;
  return zone.kind === 'area' ? zone.area.name : zone.kind === 'world' ? zone.world : 'server';
}

/** True for a word that commands read as an id, a world or the server, and so no area can be called. */
export function meansAnotherZone(name: string): boolean {
  return (
    /^(\d+|here|server|_server_|global|world_-?\d+)$/i.test(name) ||
    // Bukkit's names for the worlds give way to an area that has one.
    (!/^world/i.test(name) && [...VANILLA_WORLDS.values()].includes(worldKey(name)))
  );
}

/** ForgeEssentials measures x by y, not x by z. Kept, so that old stores answer as they did. */
function frontSize({ low, high }: Region): number {
  return (high.x - low.x) * (high.y - low.y);
}

/** The order in which overlapping areas are asked. */
export function compareAreas(a: Pick<AreaZone, 'id' | 'area'>, b: typeof a): number {
  return (
    b.area.priority - a.area.priority ||
    frontSize(a.area) - frontSize(b.area) ||
    volume(a.area) - volume(b.area) ||
    a.id - b.id
  );
}
