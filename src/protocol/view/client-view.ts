import { Vec3 } from 'vec3';
import type { Action } from '../packets/actions';
import { isInert } from '../versions/block-materials';
import { BlockStore } from './block-store';
import { Entities, type Entity } from './entities';
import type { Fields, GameVersion } from '../versions/game-version';
import { Inventory } from './inventory';
import { PlayerList } from './player-list';
import { Registries } from './registries';

export const GAME_MODES = ['survival', 'creative', 'adventure', 'spectator'] as const;
export type GameModeName = (typeof GAME_MODES)[number];

const NUMBERED_WORLDS: Readonly<Record<number, string>> = {
  [-1]: 'minecraft:the_nether',
  0: 'minecraft:overworld',
  1: 'minecraft:the_end',
};

const RELATIVE_BITS = ['x', 'y', 'z', 'yaw', 'pitch'];

export function isRelative(flags: number | Fields, field: string): boolean {
  return typeof flags === 'number'
    ? Boolean(flags & (1 << RELATIVE_BITS.indexOf(field)))
    : Boolean(flags[field]);
}

/** A square round a centre. */
export interface Border {
  readonly x: number;
  readonly z: number;
  readonly width: number;
}

export const NO_BORDER: Border = { x: 0, z: 0, width: Infinity };

/** What one client knows of the game, followed from the packets that pass. */
export class ClientView {
  readonly blocks: BlockStore;
  readonly inventory: Inventory;
  readonly registries: Registries;
  readonly entities: Entities;
  readonly playerList: PlayerList;
  entityId = -1;
  world = 'minecraft:overworld';
  /** The vanilla world that this one behaves like. */
  likeWorld = this.world;
  worlds: readonly string[] = [];
  worldSpawn?: { readonly world: string; readonly position: Vec3 };
  gameMode: GameModeName = 'survival';
  /** As the backend has it. */
  opLevel = 0;
  /** As the client was last told. */
  shownOpLevel = 0;
  position = new Vec3(0, 0, 0);
  yaw = 0;
  pitch = 0;
  /** False from a join or a respawn until the server has said where the player is. */
  isPlaced = false;
  isDead = false;
  /** 0 until the server has said. */
  health = 0;
  /** Followed only once it has been set. */
  border?: Border;
  /** What the server calls its software, once it has said. */
  serverBrand?: string;
  sneaking = false;
  /** Until the client confirms this teleport, a server ignores its moves. */
  awaitedTeleport?: number;
  /** The gateway has pulled the client back, and the client has not confirmed it yet. */
  isBeingPulledBack = false;
  /** The block that the open window belongs to, if a click on one opened it. */
  windowBlock?: Vec3;
  private lastClicked?: Vec3;

  constructor(readonly version: GameVersion) {
    this.blocks = new BlockStore(version);
    this.inventory = new Inventory(version);
    this.registries = new Registries(version);
    this.entities = new Entities(version);
    this.playerList = new PlayerList(version);
  }

  /** Cuberite, which stops at 1.14, does. It gives its brand only to a client that gives its own. */
  get mayTakeOffHandForMain(): boolean {
    return !this.version.since('1.15') && (this.serverBrand ?? 'Cuberite') === 'Cuberite';
  }

  /** Cuberite works out a landing from the blocks. Other servers take the client's word for it. */
  get findsGroundItself(): boolean {
    return this.serverBrand === 'Cuberite';
  }

  /** Before 1.13, a piston points up or down by where its placer stands, and not by where they look. */
  get turnsPistonsByPosition(): boolean {
    return !this.version.since('1.13') || this.serverBrand === 'Cuberite';
  }

  /** An older client stops eating or drinking when it is sent the item in its hand again. */
  get keepsUsingResentItem(): boolean {
    return this.version.since('1.15');
  }

  /** From 1.21, an axe leaves a block alone when the click is meant for the shield in the other hand. */
  get prefersShieldToAxe(): boolean {
    return this.version.since('1.21') && !this.sneaking && this.inventory.held('off')?.name === 'shield';
  }

  /** Follows login and respawn. */
  enterWorld(packet: Fields): void {
    const isLogin = 'entityId' in packet;
    if (packet.dimensionCodec) this.registries.readCodec(packet.dimensionCodec);
    const { name, worldName, worldType, dimension, gameMode, gamemode } = packet.worldState ?? packet;
    const world: string = name ?? worldName ?? NUMBERED_WORLDS[dimension] ?? String(dimension);
    // A client keeps its chunks when it respawns in the same world, and a server need not send them again.
    if (isLogin || world !== this.world) {
      this.blocks.clear();
      this.entities.clear();
      this.border &&= NO_BORDER;
    }
    this.world = world;
    const type = this.version.since('1.16') ? (worldType ?? dimension) : undefined;
    this.blocks.shape = this.registries.worldShape(type, world);
    this.likeWorld = this.registries.likeWorld(type, world);
    this.entityId = packet.entityId ?? this.entityId;
    this.entities.addSelf(this.entityId);
    this.shownOpLevel = 0;
    this.isBeingPulledBack = false;
    this.worlds = packet.worldNames ?? this.worlds;
    this.setGameMode(gameMode ?? gamemode);
    this.inventory.window = 0;
    this.isPlaced = false;
  }

  setGameMode(mode: number | GameModeName): void {
    // Before 1.16, a higher bit says "hardcore".
    this.gameMode = typeof mode === 'number' ? (GAME_MODES[mode & 3] as GameModeName) : mode;
  }

  /** Follows an action that the server has been sent. */
  follow(action: Action): void {
    const { inventory } = this;
    if (action.kind === 'move' && this.awaitedTeleport === undefined) {
      this.position = action.to ?? this.position;
      const vehicle = action.vehicle && this.vehicle();
      if (vehicle) this.entities.moveTo(vehicle.id, ...this.position.toArray());
      this.yaw = action.yaw ?? this.yaw;
      this.pitch = action.pitch ?? this.pitch;
    }
    if (action.kind === 'confirm-teleport' && action.id === this.awaitedTeleport)
      this.awaitedTeleport = undefined;
    if (action.kind === 'click-entity' && action.sneaking) this.sneaking = true;
    if (action.kind === 'click-block') inventory.lastUsed = inventory.held(action.hand) ?? undefined;
    if (action.kind === 'click-block') this.lastClicked = action.at;
    if (action.kind === 'click-entity' || action.kind === 'command') this.lastClicked = undefined;
    if (action.kind === 'sneak') this.sneaking = action.sneaking;
    if (action.kind === 'select-slot') inventory.select(action.index);
    if (action.kind === 'drop') inventory.dropHeld(action.wholeStack);
    if (action.kind === 'swap-hands' && this.gameMode !== 'spectator') inventory.swapHands();
    if (action.kind === 'click-slot' || action.kind === 'pick-item') inventory.clicks++;
    if (action.kind === 'close-window') inventory.window = 0;
    if (action.kind === 'conjure' && this.gameMode === 'creative') inventory.put(action.slot, action.stack);
  }

  openWindow(id: number): void {
    const block = this.lastClicked && this.blocks.at(this.lastClicked);
    this.windowBlock = !block || !isInert(block) ? this.lastClicked : undefined;
    this.lastClicked = undefined;
    this.inventory.window = id;
    this.inventory.shown = [];
  }

  /** A passenger sends no moves of their own. Returns whether the player is one. */
  followVehicle(): boolean {
    const vehicle = this.vehicle();
    if (vehicle) this.position = vehicle.position.clone();
    return vehicle !== undefined;
  }

  private vehicle(): Entity | undefined {
    const self = this.entities.get(this.entityId);
    return self?.vehicle && this.entities.rootOf(self);
  }

  /** Follows the server's position packet. */
  teleport(packet: Fields): void {
    const value = (field: string, now: number): number =>
      packet[field] + (isRelative(packet.flags, field) ? now : 0);
    const { x, y, z } = this.position;
    this.position = new Vec3(value('x', x), value('y', y), value('z', z));
    this.yaw = value('yaw', this.yaw);
    this.pitch = value('pitch', this.pitch);
    this.awaitedTeleport = packet.teleportId;
    this.isPlaced = true;
  }
}
