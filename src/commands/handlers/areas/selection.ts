import type { CommandOf } from '../../../../grammar/command';
import {
  blockOf,
  type Bounds,
  boundsOf,
  formatPoint,
  MAX_POLYGON_POINTS,
  type Point,
  volume,
} from '../../../permissions/zones/geometry';
import type { Pose } from '../../../permissions/zones/spawn-location';
import { type Context, type Handler, playerOnly, type Selection, type Sender } from '../../context';
import { findWorld } from '../../lookup';
import { CommandError, count, done, failure, type Line, type Reply, reply } from '../../reply';

type Direction = NonNullable<CommandOf<'expand'>['direction']>;

const SIDES: Record<Direction, [axis: keyof Point, corner: keyof Bounds]> = {
  north: ['z', 'low'],
  south: ['z', 'high'],
  west: ['x', 'low'],
  east: ['x', 'high'],
  down: ['y', 'low'],
  up: ['y', 'high'],
};

/** The heights of the tallest vanilla world, for the console, which stands in none. */
const FULL_HEIGHT = [-64, 319] as const;

export function selectedBounds({
  sender: { selection },
}: Context): Bounds & Pick<Selection, 'world' | 'points'> {
  if (!selection?.first || !selection.second) {
    throw new CommandError('Select two corners first, with //fewand, or with //fepos1 and //fepos2.');
  }
  return { ...boundsOf(selection.first, selection.second), world: selection.world, points: selection.points };
}

/** Every change of the selection is drawn. */
export function select(sender: Sender, selection: Selection | undefined): void {
  sender.selection = selection;
  const { world = '', first, second, points } = selection ?? {};
  const [a, b] = [first ?? second, second ?? first];
  sender.player?.showOutline?.(
    world,
    a && b && { ...boundsOf(a, b), shape: points ? 'POLYGON' : 'BOX', points },
  );
}

/** The first corner starts a polygon again, and the second adds to it. */
function addPoint(sender: Sender, kept: Selection, point: Point): Line {
  const { world, first = point, second = point, points: before = [] } = kept;
  const last = before.at(-1);
  if (before.length >= MAX_POLYGON_POINTS)
    return failure`A polygon has at most ${MAX_POLYGON_POINTS} points.`;
  const isSameColumn = last?.x === point.x && last.z === point.z;
  const points = isSameColumn ? before : [...before, { x: point.x, z: point.z }];
  select(sender, { world, points, first: boundsOf(first, point).low, second: boundsOf(second, point).high });
  return done`Point ${points.length} is ${formatPoint(point)}.`;
}

/** A corner in another world starts a new selection. */
export function setCorner(sender: Sender, corner: 1 | 2, world: string, point: Point): Line {
  const kept = sender.selection?.world === world ? sender.selection : { world };
  if (sender.selection?.points) return addPoint(sender, corner === 1 ? { world } : kept, point);
  const selection: Selection = { ...kept, [corner === 1 ? 'first' : 'second']: point };
  select(sender, selection);
  const { first, second } = selection;
  const size = first && second ? done` (${count(volume(boundsOf(first, second)), 'block')})` : [];
  return done`Corner ${corner} is ${formatPoint(point)}${size}.`;
}

function resize({ sender }: Context, world: string, { low, high }: Bounds): Reply {
  const points = sender.selection?.points;
  select(sender, { world, first: low, second: high, points });
  const size = points ? count(points.length, 'point') : count(volume({ low, high }), 'block');
  return reply(done`Selected ${formatPoint(low)} to ${formatPoint(high)} (${size}).`);
}

function facing({ yaw, pitch }: Pose): Direction {
  if (Math.abs(pitch) > 60) return pitch < 0 ? 'up' : 'down';
  return (['south', 'west', 'north', 'east'] as const)[Math.round(yaw / 90) & 3] as Direction;
}

export const wand: Handler<'wand'> = (_, context) => {
  const player = playerOnly(context);
  if (player.heldItem === undefined)
    throw new CommandError('Cannot tell what you hold. Pick another slot, and try again.');
  player.wand = player.wand === player.heldItem ? undefined : player.heldItem;
  if (!player.wand) return reply(done`The wand is put away.`);
  const item = player.wand === 'air' ? 'your empty hand' : player.wand;
  return reply(
    done`The wand is ${item}. Left-click one corner and right-click the other. //fewand puts it away.`,
  );
};

export const selectPolygon: Handler<'selectPolygon'> = (_, context) => {
  select(context.sender, { world: findWorld(context, undefined), points: [] });
  return reply(
    done`Selecting a polygon. Left-click or //fepos1 starts it, and right-click or //fepos2 adds a point. //desel ends it.`,
  );
};

export const corner: Handler<'corner'> = (command, context) => {
  const point = blockOf(command.point ?? playerOnly(context, 'Give X Y Z instead.').pose);
  return reply(setCorner(context.sender, command.corner, findWorld(context, undefined), point));
};

export const expand: Handler<'expand'> = ({ blocks, direction }, context) => {
  const { world, points, ...bounds } = selectedBounds(context);
  const [axis, side] = SIDES[direction ?? facing(playerOnly(context, 'Name a direction.').pose)];
  if (points && axis !== 'y') throw new CommandError('A polygon expands only up or down.');
  const moved = {
    ...bounds,
    [side]: { ...bounds[side], [axis]: bounds[side][axis] + (side === 'low' ? -blocks : blocks) },
  };
  if (moved.low[axis] > moved.high[axis]) throw new CommandError('That would leave nothing selected.');
  return resize(context, world, moved);
};

export const expandY: Handler<'expandY'> = (_, context) => {
  const { world, low, high } = selectedBounds(context);
  const [bottom, top] = context.sender.player?.heights ?? FULL_HEIGHT;
  return resize(context, world, { low: { ...low, y: bottom }, high: { ...high, y: top } });
};

export const deselect: Handler<'deselect'> = (_, { sender }) => {
  select(sender, undefined);
  return reply(done`The selection is cleared.`);
};
