import { Vec3 } from 'vec3';

/** By the protocol's face number. */
const FACES = [
  new Vec3(0, -1, 0),
  new Vec3(0, 1, 0),
  new Vec3(0, 0, -1),
  new Vec3(0, 0, 1),
  new Vec3(-1, 0, 0),
  new Vec3(1, 0, 0),
];
const FACE_NAMES = ['down', 'up', 'north', 'south', 'west', 'east'];

export function toVec3({ x, y, z }: { x: number; y: number; z: number }): Vec3 {
  return new Vec3(x, y, z);
}

/** Vanilla wraps a face number that is out of range, so the same is done here. */
export function faceVector(face: number | string): Vec3 {
  return FACES[typeof face === 'string' ? FACE_NAMES.indexOf(face) : Math.abs(face % 6)] as Vec3;
}

export function lookVector(yaw: number, pitch: number): Vec3 {
  const [y, p] = [(yaw * Math.PI) / 180, (pitch * Math.PI) / 180];
  return new Vec3(-Math.sin(y) * Math.cos(p), -Math.sin(p), Math.cos(y) * Math.cos(p));
}
