import type { Place } from './geometry';
import type { Model } from '../model';
import { worldKey } from './worlds';

/** A place, and the way to face there. */
export interface Pose extends Place {
  readonly yaw: number;
  readonly pitch: number;
}

const NUMBER = String.raw`(-?\d+(?:\.\d+)?(?:e-?\d+)?)`;
const LOCATION = new RegExp(
  String.raw`^\[${NUMBER},${NUMBER},${NUMBER},dim=([\w:./-]+)(?:,pitch=${NUMBER},yaw=${NUMBER})?\]$`,
  'i',
);

/** Reads `[x,y,z,dim=D,pitch=P,yaw=Y]`. */
export function parseSpawn(text: string): Pose | undefined {
  const [, x, y, z, dimension, pitch = 0, yaw = 0] = LOCATION.exec(text.replace(/\s/g, '')) ?? [];
  if (!dimension) return undefined;
  const numbers = { x: Number(x), y: Number(y), z: Number(z), pitch: Number(pitch), yaw: Number(yaw) };
  return Object.values(numbers).every(Number.isFinite)
    ? { ...numbers, world: worldKey(dimension) }
    : undefined;
}

export function formatSpawn(model: Model, { x, y, z, world, pitch, yaw }: Pose): string {
  const position = [x, y, z].map((value) => value.toFixed(2)).join(',');
  return `[${position},dim=${model.spellWorld(world)},pitch=${pitch.toFixed(1)},yaw=${yaw.toFixed(1)}]`;
}
