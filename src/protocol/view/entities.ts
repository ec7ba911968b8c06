import { Vec3 } from 'vec3';
import { isMob } from '../versions/entity-materials';
import type { Fields, GameVersion } from '../versions/game-version';
import type { Cursor } from '../wire/varint';

/** Is told what becomes of one entity. */
export interface EntityWatcher {
  moved(): void;
  /** It has died, or gone out of this client's sight. */
  gone(): void;
}

export interface Entity {
  readonly id: number;
  readonly uuid: string;
  /** Undefined for a type that the game does not have. */
  readonly type: string | undefined;
  readonly isMob: boolean;
  readonly position: Vec3;
  vehicle?: Entity;
  passengers?: Entity[];
  watcher?: EntityWatcher;
  /** How far it can go before its watcher is told of a move, in MOVE_UNITS_PER_BLOCK. */
  slack: number;
}

export const MOVE_UNITS_PER_BLOCK = 4096;
const MAX_STACK_HEIGHT = 16;

/** Before 1.14, objects have type numbers of their own. These are the ones that can be clicked or do harm. */
const OLD_OBJECTS: Readonly<Record<number, string>> = {
  ...{ 1: 'boat', 2: 'item', 10: 'minecart', 51: 'end_crystal', 63: 'fireball' },
  ...{ 67: 'shulker_bullet', 71: 'item_frame', 77: 'leash_knot', 78: 'armor_stand' },
  ...{ 50: 'tnt', 64: 'small_fireball', 66: 'wither_skull', 70: 'falling_block' },
};

/** They share one number, and differ in the packet's data. */
const OLD_MINECARTS: Readonly<Record<number, string>> = {
  ...{ 1: 'chest_minecart', 2: 'furnace_minecart', 3: 'tnt_minecart' },
  ...{ 4: 'spawner_minecart', 5: 'hopper_minecart', 6: 'commandblock_minecart' },
};

interface EntityType {
  readonly name: string;
  readonly isMob: boolean;
}

const typeTables = new WeakMap<GameVersion, ReadonlyMap<number, EntityType>>();

export function entityTypes(version: GameVersion): ReadonlyMap<number, EntityType> {
  let table = typeTables.get(version);
  if (!table) {
    const types = version.data.entitiesArray.filter(({ type }) => type !== 'object');
    // minecraft-data's name for 1.13's iron golem ends in a brace.
    const named = types.map(({ id, name }) => [id, name.replace('}', '')] as const);
    table = new Map(named.map(([id, name]) => [id, { name, isMob: isMob(name) }]));
    typeTables.set(version, table);
  }
  return table;
}

function oldObjectType({ type, rest }: Fields): string | undefined {
  const name = OLD_OBJECTS[type];
  // The data follows two angles, in the part of the packet that is not decoded.
  return name === 'minecart' ? (OLD_MINECARTS[(rest as Buffer).readInt32BE(2)] ?? name) : name;
}

function tellWatchers({ watcher, passengers }: Entity, depth = 0): void {
  watcher?.moved();
  if (passengers && depth < MAX_STACK_HEIGHT) for (const rider of passengers) tellWatchers(rider, depth + 1);
}

/** The entities that one client has been told of. */
export class Entities {
  private readonly byId = new Map<number, Entity>();

  constructor(private readonly version: GameVersion) {}

  get(id: number): Entity | undefined {
    return this.byId.get(id);
  }

  all(): IterableIterator<Entity> {
    return this.byId.values();
  }

  clear(): void {
    for (const { watcher } of this.byId.values()) watcher?.gone();
    this.byId.clear();
  }

  /** The client is never told to spawn itself, but it can ride. */
  addSelf(id: number): void {
    this.byId.set(id, { id, uuid: '', type: 'player', isMob: false, position: new Vec3(0, 0, 0), slack: 0 });
  }

  /** Follows any of the packets that spawn an entity. */
  spawn(packetName: string, packet: Fields): Entity {
    const { x, y, z } = packet.location ?? packet;
    const fixed = { named_entity_spawn: 'player', spawn_entity_painting: 'painting' }[packetName];
    const isOldObject = packetName === 'spawn_entity' && !this.version.since('1.14');
    const known = fixed || isOldObject ? undefined : entityTypes(this.version).get(packet.type);
    const entity: Entity = {
      id: packet.entityId,
      uuid: packet.objectUUID ?? packet.entityUUID ?? packet.playerUUID,
      type: fixed ?? (isOldObject ? oldObjectType(packet) : known?.name),
      isMob: known?.isMob ?? false,
      position: new Vec3(x, y, z),
      // Set from the start, so that all entities have one shape, which keeps `nudge` fast.
      watcher: undefined,
      slack: 0,
    };
    this.byId.get(entity.id)?.watcher?.gone();
    this.byId.set(entity.id, entity);
    return entity;
  }

  remove(id: number): void {
    this.seat(id, []);
    this.byId.get(id)?.watcher?.gone();
    this.byId.delete(id);
  }

  /** Follows a relative move. These are most of the traffic, so they are read by hand. */
  nudge(fields: Cursor): void {
    const entity = this.byId.get(fields.varInt());
    if (!entity) return;
    const { position } = entity;
    const x = fields.short();
    const y = fields.short();
    const z = fields.short();
    position.x += x / MOVE_UNITS_PER_BLOCK;
    position.y += y / MOVE_UNITS_PER_BLOCK;
    position.z += z / MOVE_UNITS_PER_BLOCK;
    if (entity.watcher) entity.slack -= Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (entity.slack < 0 || entity.passengers) tellWatchers(entity);
  }

  /** Follows a packet that starts with an id and a position. */
  place(fields: Cursor): void {
    this.moveTo(fields.varInt(), fields.double(), fields.double(), fields.double());
  }

  moveTo(id: number, x: number, y: number, z: number): void {
    const entity = this.byId.get(id);
    if (!entity) return;
    entity.position.set(x, y, z);
    tellWatchers(entity);
  }

  seat(vehicleId: number, passengerIds: readonly number[]): void {
    const vehicle = this.byId.get(vehicleId);
    if (!vehicle) return;
    for (const passenger of vehicle.passengers ?? []) {
      passenger.position.update(this.positionOf(passenger));
      if (passenger.vehicle === vehicle) passenger.vehicle = undefined;
    }
    vehicle.passengers = passengerIds.flatMap((id) => this.byId.get(id) ?? []);
    for (const passenger of vehicle.passengers) passenger.vehicle = vehicle;
  }

  /** What an entity rides, at the bottom of the stack; or itself. */
  rootOf(entity: Entity): Entity {
    let root = entity;
    for (let depth = 0; root.vehicle && depth < MAX_STACK_HEIGHT; depth++) root = root.vehicle;
    return root;
  }

  /** A server sends no moves for a passenger. */
  positionOf(entity: Entity): Vec3 {
    return this.rootOf(entity).position;
  }
}
