import type { AreaDigest } from './area-digest';
import type { AreaIndex } from './area-index';
import { type Region, volume } from './geometry';
import type { Subject } from './subjects';
import { VANILLA_WORLDS, worldKey } from './worlds';

export const SERVER_ZONE_ID = 1;

export interface AreaDefinition extends Region {
  readonly name: string;
  /** The id of the world zone that holds it. */
  readonly worldId: number;
  readonly priority: number;
}

interface BaseZone {
  readonly id: number;
  /** Every subject that has a rule set here. */
  readonly subjects: Set<Subject>;
}

export interface ServerZone extends BaseZone {
  readonly kind: 'server';
}

export interface WorldZone extends BaseZone {
  readonly kind: 'world';
  readonly world: string;
  /** As the store spells it: a number for ForgeEssentials 1.12, a name for 1.16. */
  readonly dimId: string;
  readonly areas: AreaIndex;
}

export interface AreaZone extends BaseZone {
  readonly kind: 'area';
  readonly parent: WorldZone;
  area: AreaDefinition;
  /** The area's rules in a form that is quick to search. Made on first use, and dropped when they change. */
  digest: AreaDigest | undefined;
  /** Has the bit of every key in the digest; all bits while there is none. */
  digestMask: number;
}

/** One server of a network. It lies between that server's worlds and the ServerZone, which is then the network. */
export interface MemberZone extends BaseZone {
  readonly kind: 'member';
  readonly name: string;
}

/** Another server's world or area. No one is ever in it here, but a group's rules there go where the group goes. */
export interface RemoteZone extends BaseZone {
  readonly kind: 'remote';
  name: string;
  readonly parent: Zone;
}

export type Zone = ServerZone | MemberZone | WorldZone | AreaZone | RemoteZone;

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
export function compareAreas(a: AreaZone, b: AreaZone): number {
  return (
    b.area.priority - a.area.priority ||
    frontSize(a.area) - frontSize(b.area) ||
    volume(a.area) - volume(b.area) ||
    a.id - b.id
  );
}
