import type { Bounds } from '../../../permissions/zones/geometry';
import { type Grid, MAX_CELLS } from '../../messages';

/** The spot in the middle of the map, and how many pixels a block takes. North is up. */
export interface Camera {
  readonly x: number;
  readonly z: number;
  readonly scale: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const [MIN_SCALE, MAX_SCALE] = [0.00001, 48];
const WORLD_EDGE = 30_000_000;
const FITTED_SHARE = 0.86;
const CLOSEST_FIT = 12;

const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** Takes pixels from the middle of the map. */
export function panned({ x, z, scale }: Camera, right: number, down: number): Camera {
  const inWorld = (value: number): number => clamp(value, -WORLD_EDGE, WORLD_EDGE);
  return { x: inWorld(x + right / scale), z: inWorld(z + down / scale), scale };
}

/** Keeps still the spot that is some pixels from the middle. */
export function zoomed(camera: Camera, factor: number, right = 0, down = 0): Camera {
  const scale = clamp(camera.scale * factor, MIN_SCALE, MAX_SCALE);
  return panned({ ...panned(camera, right, down), scale }, -right, -down);
}

export function fitted(boxes: readonly Bounds[], { width, height }: Size): Camera {
  if (boxes.length === 0) return { x: 0, z: 0, scale: 4 };
  const extent = (axis: 'x' | 'z'): [number, number] => [
    boxes.reduce((min, { low }) => Math.min(min, low[axis]), Infinity),
    boxes.reduce((max, { high }) => Math.max(max, high[axis] + 1), -Infinity),
  ];
  const [[west, east], [north, south]] = [extent('x'), extent('z')];
  const scale = FITTED_SHARE * Math.min(width / (east - west), height / (south - north));
  return { x: (west + east) / 2, z: (north + south) / 2, scale: clamp(scale, MIN_SCALE, CLOSEST_FIT) };
}

/** The finest grid over the view that the server takes. It keeps to multiples of its step, so panning does not shimmer. */
export function gridOver({ x, z, scale }: Camera, size: Size): Omit<Grid, 'world' | 'y'> {
  const [across, down] = [size.width / scale, size.height / scale];
  const step = Math.max(1, Math.ceil(Math.sqrt((across * down) / (MAX_CELLS * 0.9))));
  const start = (middle: number, length: number): number => Math.floor((middle - length / 2) / step) * step;
  const cells = (length: number): number => Math.ceil(length / step) + 1;
  return { x: start(x, across), z: start(z, down), step, columns: cells(across), rows: cells(down) };
}
