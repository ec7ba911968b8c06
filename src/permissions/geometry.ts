export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** A point in a world. */
export interface Place extends Point {
  readonly world: string;
}

export const SHAPES = ['BOX', 'CYLINDER', 'ELLIPSOID'] as const;
export type Shape = (typeof SHAPES)[number];

/** Inclusive integer corners. */
export interface Bounds {
  readonly low: Point;
  readonly high: Point;
}

export interface Region extends Bounds {
  readonly shape: Shape;
}

export function boundsOf(a: Point, b: Point): Bounds {
  return {
    low: { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), z: Math.min(a.z, b.z) },
    high: { x: Math.max(a.x, b.x), y: Math.max(a.y, b.y), z: Math.max(a.z, b.z) },
  };
}

export function blockOf({ x, y, z }: Point): Point {
  return { x: Math.floor(x), y: Math.floor(y), z: Math.floor(z) };
}

export function formatPoint({ x, y, z }: Point): string {
  return `${x} ${y} ${z}`;
}

function squaredOffset(value: number, low: number, high: number): number {
  return high === low ? 0 : (((value - low) / (high - low)) * 2 - 1) ** 2;
}

/** Takes block coordinates. */
export function contains({ low, high, shape }: Region, x: number, y: number, z: number): boolean {
  if (x < low.x || x > high.x || z < low.z || z > high.z || y < low.y || y > high.y) return false;
  if (shape === 'BOX') return true;
  const flat = squaredOffset(x, low.x, high.x) + squaredOffset(z, low.z, high.z);
  return (shape === 'CYLINDER' ? flat : flat + squaredOffset(y, low.y, high.y)) <= 1;
}

export function volume({ low, high }: Bounds): number {
  return (high.x - low.x + 1) * (high.y - low.y + 1) * (high.z - low.z + 1);
}
