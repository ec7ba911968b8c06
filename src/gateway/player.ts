import type { Vec3 } from 'vec3';
import { ConsoleError, type Order } from '../backend/backend';
import type { OnlinePlayer, PlayerSender } from '../commands/context';
import { CommandError, failure, type Line } from '../commands/reply';
import type { Actor } from '../permissions/subjects/actor';
import { polygonBlockIn, type Region } from '../permissions/zones/geometry';
import type { Resolver } from '../permissions/resolving/resolver';
import type { NameDecoration } from '../permissions/subjects/roles';
import type { Pose } from '../permissions/zones/spawn-location';
import type { Decision, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { NearbyPermissions } from '../permissions/resolving/nearby-permissions';
import { worldKey } from '../permissions/zones/worlds';
import type { Profile } from '../protocol/login/authentication';
import type { Border, ClientView } from '../protocol/view/client-view';
import type { Relay } from '../protocol/relay/relay';
import { toVec3 } from '../protocol/packets/vectors';
import { drawOutline } from './zones/outline';
import { render } from './render';
import type { ContextFor, ServicesFor } from './services';

export type Services = ServicesFor<Player>;
export type GatewayContext = ContextFor<Player>;

const REFUSAL_INTERVAL_MS = 1_000;

/** One connected player, as commands and guards see them. */
export class Player implements OnlinePlayer {
  readonly sender: PlayerSender = {
    player: this,
    tell: (line) =>
      this.relay.output.message(render(line.map((span) => this.context.commands.names.reachable(span)))),
  };
  readonly view: ClientView;
  readonly resolver: Resolver;
  actor: Actor;
  wand: string | undefined;
  /** How the player's name shows in tab lists. */
  tabDecoration: NameDecoration | undefined;
  private afkAt?: Vec3;
  private refusedAt = new Map<string, number>();
  private readonly permissions: NearbyPermissions;

  constructor(
    readonly profile: Profile,
    /** Without forwarding, not the player's real one. */
    readonly backendUuid: string,
    readonly relay: Relay,
    readonly context: GatewayContext,
    readonly address: string,
  ) {
    this.view = relay.view;
    this.resolver = context.commands.services.resolver;
    this.actor = this.currentActor();
    this.permissions = new NearbyPermissions(this.resolver, () => this.actor, this.view);
  }

  get name(): string {
    return this.profile.name;
  }

  get world(): string {
    return worldKey(this.view.world);
  }

  get pose(): Pose {
    const { position, yaw, pitch } = this.view;
    return { world: this.world, x: position.x, y: position.y, z: position.z, yaw, pitch };
  }

  get heights(): [number, number] {
    const { minY, height } = this.view.blocks.shape;
    return [minY, minY + height - 1];
  }

  get heldItem(): string | undefined {
    const item = this.view.inventory.held('main');
    return item === null ? 'air' : item?.name;
  }

  get worldSpawn(): Pose | undefined {
    const spawn = this.view.worldSpawn;
    if (!spawn) return undefined;
    const { x, y, z } = spawn.position.offset(0.5, 0, 0.5);
    return { world: spawn.world, x, y, z, yaw: 0, pitch: 0 };
  }

  get isDead(): boolean {
    return this.view.isDead;
  }

  get isAdrift(): boolean {
    return !this.view.isPlaced || !this.view.blocks.isLoaded(this.view.position);
  }

  get border(): Border | undefined {
    return this.view.border;
  }

  get afk(): boolean {
    return this.afkAt !== undefined;
  }

  set afk(afk: boolean) {
    this.afkAt = afk ? this.view.position : undefined;
  }

  hasLeftAfkSpot(): boolean {
    return this.afkAt !== undefined && this.afkAt.xzDistanceTo(this.view.position) > 1;
  }

  /** Takes in a new game mode or operator level. */
  updateActor(): void {
    const actor = this.currentActor();
    if (actor.opLevel === this.actor.opLevel && actor.gameMode === this.actor.gameMode) return;
    this.actor = actor;
    this.resolver.actorsChanged();
  }

  /** The player's rights at a position in their world; by default, where they stand. */
  at(position: Vec3 = this.view.position): PermissionCalculator {
    return this.permissions.at(position);
  }

  /** Whether a position is sure to be in the same zones as the player. */
  sharesZonesWith(position: Vec3): boolean {
    return this.permissions.isNearby(position);
  }

  /** A point, and for each area within a distance of it, the nearest spots of that area. */
  spotsNear(centre: Vec3, radius: number): Vec3[] {
    const box = {
      low: centre.offset(-radius, -radius, -radius).floored(),
      high: centre.offset(radius, radius, radius),
    };
    const areas = this.resolver.model.world(this.view.world)?.areas.overlapping(box) ?? [];
    const spots = areas.flatMap(({ area }) => {
      if (area.points) return [polygonBlockIn(area, box) ?? []].flat().map(toVec3);
      const [low, high] = [toVec3(area.low), toVec3(area.high)];
      // The nearest corner of a round area is not in it, but the spot nearest its middle is, if any is.
      return [centre.max(low).min(high), low.plus(high).scaled(0.5).max(box.low).min(box.high)];
    });
    return [centre, box.low, box.high, ...spots];
  }

  /** Whether a decision allows, shown to anyone who watches checks. */
  passes(decision: Decision): boolean {
    this.context.debug.report(this.name, decision);
    return decision.allowed;
  }

  /** By default, where the player stands. */
  has(node: string, at: Vec3 = this.view.position): boolean {
    return this.permissions.has(node, at);
  }

  /** The same, shown to anyone who watches checks. */
  may(node: string, at?: Vec3): boolean {
    const allowed = this.has(node, at);
    const { debug } = this.context;
    if (debug.isWatched) debug.report(this.name, this.at(at).check(node));
    return allowed;
  }

  /**
   * One short reason. A held mouse button repeats an action many times a second, so repeats are dropped.
   * `decision` and `recorded` are for /p why, which must not show what a command's own reason may quote.
   */
  refuse(reason: string, decision?: Decision, recorded: string = reason): void {
    const now = Date.now();
    this.refusedAt = new Map([...this.refusedAt].filter(([, at]) => now - at < REFUSAL_INTERVAL_MS));
    if (this.refusedAt.has(reason)) return;
    this.refusedAt.set(reason, now);
    this.context.commands.services.refusals?.add(this.profile.uuid, recorded, decision, this.at().zones[0]);
    this.sender.tell(failure`${reason}`);
  }

  /** Rejects with a CommandError if the backend has no console, or refuses. */
  async order(order: Order): Promise<string> {
    try {
      return await this.context.backend.perform(order);
    } catch (error) {
      throw error instanceof ConsoleError ? new CommandError(error.message) : error;
    }
  }

  async teleport(to: Pose): Promise<void> {
    await this.order({ kind: 'teleport', player: this.name, to, from: this.world });
  }

  showOutline(world: string, region: Region | undefined): boolean {
    return drawOutline(this, world, region);
  }

  tell(...lines: readonly Line[]): void {
    for (const line of lines) this.sender.tell(line);
  }

  private currentActor(): Actor {
    const { uuid, name } = this.profile;
    const opLevel = Math.max(this.view.opLevel, this.context.commands.services.opLevelOf({ uuid, name }));
    return { uuid, name, opLevel, gameMode: this.view.gameMode };
  }
}
