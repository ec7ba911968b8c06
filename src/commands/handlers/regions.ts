import type { CommandOf } from '../../../grammar/command';
import {
  blockOf,
  boundsOf,
  type Column,
  polygonOf,
  polygonProblem,
  type Region,
  type Shape,
} from '../../permissions/geometry';
import type { AreaZone } from '../../permissions/types';
import type { Context } from '../context';
import { findWorld } from '../lookup';
import { CommandError } from '../reply';
import { selectedBounds } from './selection';

function readPoint(word: string): Column {
  const [, x, z] = /^([-+]?\d{1,9}),([-+]?\d{1,9})$/.exec(word) ?? [];
  if (x === undefined)
    throw new CommandError(`"${word.slice(0, 40)}" is not a point. Write X,Z, as in 10,-3.`);
  return { x: Number(x), z: Number(z) };
}

function checkedPolygon(points: readonly Column[], bottom: number, top: number): Region {
  const problem = polygonProblem(points);
  if (problem) throw new CommandError(`That makes no area: ${problem}.`);
  return polygonOf(points, bottom, top);
}

/** The region that `/area define` names, or else the selection. `existing` is the area that it is to replace. */
export function regionFor(
  { shape: typed, corners, polygon }: CommandOf<'defineArea'>,
  context: Context,
  existing?: AreaZone,
): Region & { world: string } {
  const worldOf = (name: string | undefined): string =>
    (name === undefined && existing?.parent.world) || findWorld(context, name);
  if (polygon) {
    const { words, bottom, top } = polygon;
    const world = /^[a-z_]/i.test(words.at(-1) ?? '') ? words.at(-1) : undefined;
    const points = (world ? words.slice(0, -1) : words).map(readPoint);
    return { ...checkedPolygon(points, bottom, top), world: worldOf(world) };
  }
  const { low, high, world, points } = corners
    ? {
        ...boundsOf(blockOf(corners.from), blockOf(corners.to)),
        world: worldOf(corners.world),
        points: undefined,
      }
    : selectedBounds(context);
  const shape = (typed?.toUpperCase() ?? (points ? 'POLYGON' : existing?.area.shape) ?? 'BOX') as Shape;
  if (shape !== 'POLYGON') return { low, high, shape, world };
  if (points) return { ...checkedPolygon(points, low.y, high.y), world };
  throw new CommandError(
    'Two corners make no polygon. Select one with //fepoly, give "polygon BOTTOM TOP X,Z X,Z X,Z", or name another shape.',
  );
}
