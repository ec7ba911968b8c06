import type { Vec3 } from 'vec3';
import type { Fields } from '../versions/game-version';

/** The fields, on every version, of a position packet that says the player stands on the ground. */
export function groundedAt({ x, y, z }: Vec3): Fields {
  return { x, y, z, onGround: true, flags: { onGround: true } };
}
