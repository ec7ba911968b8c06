import type { CommandOf } from '../../../grammar/command';
import { blockOf, type Bounds, boundsOf, formatPoint, type Point, volume } from '../../permissions/geometry';
import type { Pose } from '../../permissions/spawn-location';
import { type Context, type Handler, playerOnly, type Sender } from '../context';
import { findWorld } from '../lookup';
import { CommandError, count, done, type Line, type Reply, reply } from '../reply';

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

export function selectedBounds({ sender: { selection } }: Context): Bounds & { world: string } {
  if (!selection?.first || !selection.second) {
    throw new CommandError('Select two corners first, with //fewand, or with //fepos1 and //fepos2.');
  }
  return { ...boundsOf(selection.first, selection.second), world: selection.world };
}

/** A corner in another world starts a new selection. */
export function setCorner(sender: Sender, corner: 1 | 2, world: string, point: Point): Line {
  const kept = sender.selection?.world === world ? sender.selection : { world };
  const { first, second } = (sender.selection = { ...kept, [corner === 1 ? 'first' : 'second']: point });
  const size = first && second ? done` (${count(volume(boundsOf(first, second)), 'block')})` : [];
  return done`Corner ${corner} is ${formatPoint(point)}${size}.`;
}

function select({ sender }: Context, world: string, { low, high }: Bounds): Reply {
  sender.selection = { world, first: low, second: high };
  return reply(
    done`Selected ${formatPoint(low)} to ${formatPoint(high)} (${count(volume({ low, high }), 'block')}).`,
  );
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

export const corner: Handler<'corner'> = (command, context) => {
  const point = blockOf(command.point ?? playerOnly(context, 'Give X Y Z instead.').pose);
  return reply(setCorner(context.sender, command.corner, findWorld(context, undefined), point));
};

export const expand: Handler<'expand'> = ({ blocks, direction }, context) => {
  const { world, ...bounds } = selectedBounds(context);
  const [axis, side] = SIDES[direction ?? facing(playerOnly(context, 'Name a direction.').pose)];
  const moved = {
    ...bounds,
    [side]: { ...bounds[side], [axis]: bounds[side][axis] + (side === 'low' ? -blocks : blocks) },
  };
  if (moved.low[axis] > moved.high[axis]) throw new CommandError('That would leave nothing selected.');
  return select(context, world, moved);
};

export const expandY: Handler<'expandY'> = (_, context) => {
  const { world, low, high } = selectedBounds(context);
  const [bottom, top] = context.sender.player?.heights ?? FULL_HEIGHT;
  return select(context, world, { low: { ...low, y: bottom }, high: { ...high, y: top } });
};

export const deselect: Handler<'deselect'> = (_, { sender }) => {
  sender.selection = undefined;
  return reply(done`The selection is cleared.`);
};
