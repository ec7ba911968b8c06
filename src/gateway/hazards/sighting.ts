import type { Vec3 } from 'vec3';
import { blockOf, boundsOf, type Bounds, type Place } from '../../permissions/zones/geometry';
import { type Entity, type EntityWatcher, MOVE_UNITS_PER_BLOCK } from '../../protocol/view/entities';
import type { Player } from '../player';
import type { EntityHazard } from './entity-hazards';
import { type GuardedPlaces, HORIZON, type Survey } from './guarded-places';

/** A longer step is a teleport. */
const MAX_STEP = 64;
/** A survey counts whole blocks, and an entity can be anywhere in its own. */
const BLOCK_DIAGONAL = Math.sqrt(3);
/** How much farther a threat must get before it is none, so that a creeper on the line is not ordered to and fro. */
const LEEWAY = 5;

export interface SightingListener {
  changed(): void;
  lost(sighting: Sighting): void;
}

/** One player's sight of a hazard. Each is judged apart, since one player's packets can lag behind another's. */
export class Sighting implements EntityWatcher {
  isThreat = false;
  /** Whether a guarded area is within reach, or not far beyond. */
  isNearArea = false;
  private readonly previous: Vec3;
  private readonly judgedAt: Vec3;
  /** How far it can get from `judgedAt` with no new look. */
  private clearance = 0;

  constructor(
    readonly player: Player,
    private readonly entity: Entity,
    private readonly hazard: EntityHazard,
    private readonly start: Place,
    private readonly places: GuardedPlaces,
    private readonly listener: SightingListener,
  ) {
    this.previous = entity.position.clone();
    this.judgedAt = entity.position.clone();
  }

  get position(): Vec3 {
    return this.entity.vehicle ? this.player.view.entities.positionOf(this.entity) : this.entity.position;
  }

  private get leeway(): number {
    return this.entity.isMob ? LEEWAY : 0;
  }

  moved(): void {
    const { position, previous, judgedAt } = this;
    const { isThrown } = this.hazard;
    const step = isThrown ? position.distanceTo(previous) : 0;
    const left = this.clearance - position.distanceTo(judgedAt) - step;
    if (left > 0) this.allow(left);
    else this.look();
    if (isThrown) previous.update(position);
  }

  gone(): void {
    this.listener.lost(this);
  }

  look(): void {
    const { position, previous, hazard } = this;
    const isUnderWay = hazard.isThrown && position.distanceTo(previous) < MAX_STEP;
    const next = isUnderWay ? position.scaled(2).subtract(previous) : position;
    const { refusal, clearance } = this.survey(boundsOf(blockOf(position), blockOf(next)));
    this.judgedAt.update(position);
    // What is thrown is judged along its next step, which differs each time.
    const spare = refusal && hazard.isThrown ? 0 : clearance + (refusal && !this.isThreat ? this.leeway : 0);
    this.clearance = Math.max(hazard.margin ?? 0, spare - BLOCK_DIAGONAL);
    this.allow(this.clearance);
    this.isNearArea = clearance < HORIZON;
    if (this.isThreat === (refusal !== undefined)) return;
    this.isThreat = !this.isThreat;
    if (refusal) this.player.passes(refusal);
    this.listener.changed();
  }

  /** Most moves are not worth a call. What is thrown is followed at each, for the length of its step. */
  private allow(blocks: number): void {
    this.entity.slack = this.hazard.isThrown ? 0 : Math.floor(blocks * MOVE_UNITS_PER_BLOCK);
  }

  private survey(path: Bounds): Survey {
    const { harm, reach, canBeOwn } = this.hazard;
    const { world, blocks } = this.player.view;
    const start = canBeOwn ? this.start : undefined;
    if (harm !== 'landing')
      return this.places.survey({
        world,
        harm,
        start,
        span: path,
        reach: this.isThreat ? reach + this.leeway : reach,
      });
    const threat = { world, harm, start, reach };
    const down = (y: number): Bounds => ({ low: { ...path.low, y }, high: path.high });
    const whole = this.places.survey({
      ...threat,
      span: down(Math.min(blocks.shape.minY, path.low.y)),
    });
    if (!whole.refusal || path.low.x < path.high.x || path.low.z < path.high.z) return whole;
    // Only now is it worth reading blocks: the ground may stop it short of the area.
    const rest = this.position.floored();
    rest.y = Math.min(rest.y, blocks.shape.minY + blocks.shape.height);
    while (rest.y > blocks.shape.minY && !blocks.at(rest.offset(0, -1, 0))?.full) rest.y--;
    return { ...this.places.survey({ ...threat, span: down(rest.y) }), clearance: 0 };
  }
}
