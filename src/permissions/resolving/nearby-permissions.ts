import type { Actor } from '../subjects/actor';
import { blockOf, type Bounds, boxWithNoBorder, type Place, type Point } from '../zones/geometry';
import { CachedPermissions } from './cached-permissions';
import type { PermissionCalculator } from './permission-calculator';
import type { Resolver } from './resolver';

const REACH = 24;
const MAX_REMEMBERED = 512;

/** Always says where it is now. */
export interface Locatable {
  readonly world: string;
  readonly position: Point;
}

/**
 * The answers of someone who walks about. They are kept for a box around them that no area's border crosses, so most
 * steps look for no area at all.
 */
export class NearbyPermissions {
  private validAt = -1;
  private world = '';
  // Plain numbers, since each step reads them. The high ends are exclusive.
  private lowX = 0;
  private lowY = 0;
  private lowZ = 0;
  private highX = 0;
  private highY = 0;
  private highZ = 0;
  private readonly answers = new Map<string, boolean>();
  private calculator: PermissionCalculator | undefined;
  private readonly anywhere: CachedPermissions;

  constructor(
    private readonly resolver: Resolver,
    currentActor: () => Actor,
    private readonly walker: Locatable,
  ) {
    this.anywhere = new CachedPermissions(resolver, currentActor);
  }

  has(node: string, at: Point): boolean {
    // A validator may answer differently each time.
    const isKept = this.holds(at) && this.isCurrent() && !this.resolver.validate;
    const known = isKept ? this.answers.get(node) : undefined;
    if (known !== undefined) return known;
    const allowed = this.anywhere.has(node, this.placeOf(at));
    if (isKept && this.answers.size < MAX_REMEMBERED) this.answers.set(node, allowed);
    return allowed;
  }

  at(at: Point): PermissionCalculator {
    const isNearby = this.isNearby(at);
    if (isNearby && this.calculator && !this.calculator.hasExpired) return this.calculator;
    const calculator = this.anywhere.at(this.placeOf(at));
    if (isNearby) this.calculator = calculator;
    return calculator;
  }

  /** Whether a point is sure to be in the same zones as they are. The box follows them here. */
  isNearby(at: Point): boolean {
    const { world, position } = this.walker;
    if (!this.isCurrent() || !this.holds(position)) this.centreOn(world, blockOf(position));
    return this.holds(at);
  }

  private isCurrent(): boolean {
    return this.validAt === this.resolver.revision && this.world === this.walker.world;
  }

  private placeOf({ x, y, z }: Point): Place {
    return { world: this.walker.world, x, y, z };
  }

  private holds({ x, y, z }: Point): boolean {
    return (
      x >= this.lowX && x < this.highX && z >= this.lowZ && z < this.highZ && y >= this.lowY && y < this.highY
    );
  }

  private centreOn(world: string, block: Point): void {
    const shifted = (by: number): Point => ({ x: block.x + by, y: block.y + by, z: block.z + by });
    const widest: Bounds = { low: shifted(-REACH), high: shifted(REACH) };
    const areas = this.resolver.model.world(world)?.areas.overlapping(widest) ?? [];
    const { low, high } = areas.reduce((box, { area }) => boxWithNoBorder(box, block, area), widest);
    [this.lowX, this.lowY, this.lowZ] = [low.x, low.y, low.z];
    [this.highX, this.highY, this.highZ] = [high.x + 1, high.y + 1, high.z + 1];
    this.validAt = this.resolver.revision;
    this.world = world;
    this.answers.clear();
    this.calculator = undefined;
  }
}
