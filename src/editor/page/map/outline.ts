import {
  boundsOf,
  type Column,
  polygonOf,
  type Region,
  type Shape,
} from '../../../permissions/zones/geometry';
import type { Outline } from '../../messages';

/** From the floor of today's overworld to its ceiling, which covers the other worlds too. */
export const FULL_HEIGHT = { bottom: -64, top: 319 } as const;
export const BLANK: Outline = { shape: 'BOX', points: [], ...FULL_HEIGHT };

/** A spot on the map that can be dragged, and the outline that comes of dragging it to a block. */
export interface Handle extends Column {
  readonly to: (block: Column) => Outline;
}

export function outlineOf({ shape, low, high, points }: Region): Outline {
  return { shape, points: points ?? [low, high].map(({ x, z }) => ({ x, z })), bottom: low.y, top: high.y };
}

/** Undefined until it has a point. */
export function regionOf({ shape, points, bottom, top }: Outline): Region | undefined {
  if (points.length === 0) return undefined;
  const polygon = polygonOf(points, bottom, top);
  return shape === 'POLYGON' ? polygon : { shape, ...boundsOf(polygon.low, polygon.high) };
}

/** Keeps the ground that it covers, as far as the new shape can. */
export function withShape(outline: Outline, shape: Shape): Outline {
  const region = regionOf(outline);
  if (!region || shape === outline.shape) return { ...outline, shape };
  const [{ x: west, z: north }, { x: east, z: south }] = [region.low, region.high];
  const corners = [
    { x: west, z: north },
    { x: east, z: north },
    { x: east, z: south },
    { x: west, z: south },
  ];
  return { ...outline, shape, points: corners.filter((_, index) => shape === 'POLYGON' || index % 2 === 0) };
}

/** A polygon has one at each point. Another shape has one at each corner and side, and one in the middle to move it. */
export function handlesOf(outline: Outline): Handle[] {
  const { shape, points } = outline;
  if (shape === 'POLYGON')
    return points.map(({ x, z }, index) => ({
      ...{ x: x + 0.5, z: z + 0.5 },
      to: (block) => ({ ...outline, points: points.with(index, block) }),
    }));
  const region = regionOf(outline);
  if (!region) return [];
  const { low, high } = region;
  const at = (axis: 'x' | 'z', side: number): number => low[axis] + ((high[axis] + 1 - low[axis]) * side) / 2;
  return [0, 2, 1].flatMap((across) =>
    [0, 2, 1].map((down): Handle => {
      const span = (axis: 'x' | 'z', side: number, block: Column): [number, number] => {
        const shift = across === 1 && down === 1 ? block[axis] - Math.floor(at(axis, 1)) : 0;
        return [side === 0 ? block[axis] : low[axis] + shift, side === 2 ? block[axis] : high[axis] + shift];
      };
      return {
        x: at('x', across),
        z: at('z', down),
        to(block) {
          const [[x1, x2], [z1, z2]] = [span('x', across, block), span('z', down, block)];
          return between(outline, { x: x1, z: z1 }, { x: x2, z: z2 });
        },
      };
    }),
  );
}

/** A polygon that is being drawn gets its points in order. A finished one takes a new point into its nearest edge. */
export function withPoint(outline: Outline, point: Column, isInOrder: boolean): Outline {
  const { points } = outline;
  const detours = points.map((from, index) => {
    const to = points[(index + 1) % points.length] as Column;
    return distance(from, point) + distance(point, to) - distance(from, to);
  });
  const place = isInOrder ? points.length : detours.indexOf(Math.min(...detours)) + 1;
  return { ...outline, points: points.toSpliced(place, 0, point) };
}

function distance(a: Column, b: Column): number {
  return Math.hypot(a.x - b.x, a.z - b.z);
}

function between(outline: Outline, a: Column, b: Column): Outline {
  const corner = (pick: typeof Math.min): Column => ({ x: pick(a.x, b.x), z: pick(a.z, b.z) });
  return { ...outline, points: [corner(Math.min), corner(Math.max)] };
}

/** What a drag from a spot does to the outline. Undefined if it pans the map. `reach` is in blocks. */
export function dragFrom(outline: Outline, spot: Column, reach: number): Handle['to'] | undefined {
  if (outline.shape !== 'POLYGON' && outline.points.length === 0)
    return (block) => between(outline, { x: Math.floor(spot.x), z: Math.floor(spot.z) }, block);
  const [nearest] = handlesOf(outline).sort((a, b) => distance(a, spot) - distance(b, spot));
  return nearest && distance(nearest, spot) <= reach ? nearest.to : undefined;
}
