import type { Vec3 } from 'vec3';
import { lookVector } from '../../../protocol/packets/vectors';
import type { Projectile } from '../../../protocol/versions/materials';

/** One tick of a flight. */
export interface Leg {
  readonly from: Vec3;
  readonly to: Vec3;
  /** How far off this line the projectile may be. */
  readonly stray: number;
}

/** Farther than this, a server sends no animal or frame. */
export const FLIGHT_RANGE = 128;
const MAX_TICKS = 160;
/** Vanilla strays up to 0.0172 on each axis for each block flown. */
const STRAY_PER_BLOCK = 0.025;
const SPEED_STEP = 0.15;

function* legsOf({ drag, gravity }: Projectile, eyes: Vec3, launch: Vec3): Iterable<Leg> {
  let [from, velocity, flown] = [eyes, launch, 0];
  for (let tick = 0; tick < MAX_TICKS && from.distanceTo(eyes) < FLIGHT_RANGE; tick++) {
    const to = from.plus(velocity);
    flown += velocity.norm();
    yield { from, to, stray: flown * STRAY_PER_BLOCK };
    [from, velocity] = [to, velocity.scaled(drag).offset(0, -gravity, 0)];
  }
}

/** Each way that a shot may go, through empty air. A bow that is not fully drawn may have any speed. */
export function flightsOf(
  projectile: Projectile,
  eyes: Vec3,
  { yaw, pitch }: { yaw: number; pitch: number },
  isFullyDrawn: boolean,
): Leg[][] {
  const { speed, weakest = speed, fan, lift = 0 } = projectile;
  const count = isFullyDrawn ? 1 : 1 + Math.floor((speed - weakest) / SPEED_STEP);
  return (fan ? [0, -fan, fan] : [0]).flatMap((turn) => {
    const aim = lookVector(yaw + turn, pitch);
    // Vanilla lifts only the upward part of the aim.
    aim.y = lookVector(yaw, pitch - lift).y;
    return Array.from({ length: count }, (_, index) => [
      ...legsOf(projectile, eyes, aim.unit().scaled(speed - index * SPEED_STEP)),
    ]);
  });
}

/** How near a leg comes to a point. */
export function missBy({ from, to }: Leg, { x, y, z }: Vec3): number {
  const [dx, dy, dz] = [to.x - from.x, to.y - from.y, to.z - from.z];
  const along =
    ((x - from.x) * dx + (y - from.y) * dy + (z - from.z) * dz) / (dx * dx + dy * dy + dz * dz || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.sqrt(
    (from.x + dx * share - x) ** 2 + (from.y + dy * share - y) ** 2 + (from.z + dz * share - z) ** 2,
  );
}
