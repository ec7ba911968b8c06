import { KEYS } from '../../../permissions/nodes/nodes';
import type { AreaZone, PlayerRef } from '../../../permissions/types';
import { blockOf, type Bounds, WORLD_EDGE } from '../../../permissions/zones/geometry';
import { isOpen, makeClaim, setStanding } from '../../../permissions/zones/protection';
import { type Context, type Handler, type OnlinePlayer, playerOnly } from '../../context';
import { selectedBounds } from '../../handlers/areas/selection';
import { CommandError, done, info, link, reply, suggestion } from '../../reply';
import { noteSeen } from '../note-seen';
import { ownPlot, requireNoStaffRules } from './find';
import { isOn, type Land, landRefusal, requireOwnable, widened } from './land';
import { extentOf, freeName, plotLink } from './names';
import { othersOn, requireClearOfPlots, requireClearOfSpawns, requireCorridor } from './neighbours';

const DEFAULT_RADIUS = 8;

export function handTo(
  { draft, model }: Context,
  zone: AreaZone,
  { actor: { uuid }, name }: OnlinePlayer,
): void {
  if (!uuid) throw new CommandError('Only a player who has joined can own a plot.');
  const owner: PlayerRef = { kind: 'player', uuid, name };
  makeClaim(draft, zone);
  setStanding(draft, zone, owner, 'owner');
  draft.setRule(zone, model.everyone, KEYS.plotOwner, uuid);
  draft.setRule(zone, model.everyone, KEYS.plotOwnerName, name);
}

function requireClaimable(context: Context, player: OnlinePlayer, land: Land): void {
  const { low, high, plot } = land;
  if ([low.x, low.z, high.x, high.z].some((edge) => Math.abs(edge) > WORLD_EDGE))
    throw landRefusal('That is beyond the edge of the world.');
  const limits = requireOwnable(context, player.actor, land);
  requireClearOfPlots(context, player.actor, land, limits.of('fromPlots'));
  requireClearOfSpawns(context, player, land, limits.of('fromSpawn'));
  // They could not dig their way out.
  if (othersOn(context, player.actor, land).some(({ pose }) => !plot || !isOn(plot.area, pose)))
    throw landRefusal('Another player is on that land. It can be claimed once they have left it.');
}

function wanted(context: Context, { pose }: OnlinePlayer, radius: number | undefined): Bounds {
  if (radius !== undefined || !context.sender.selection) {
    if (radius !== undefined && radius < 0) throw new CommandError('A radius cannot be negative.');
    return widened({ low: blockOf(pose), high: blockOf(pose) }, radius ?? DEFAULT_RADIUS);
  }
  const { world, points, ...bounds } = selectedBounds(context);
  if (!points && world === pose.world) return bounds;
  throw new CommandError(points ? 'A plot is a box, not a polygon.' : `Your selection is in ${world}.`, [
    info`For a square around you: ${suggestion(`/plot claim ${DEFAULT_RADIUS}`)}`,
  ]);
}

function between({ low, high }: Bounds, [bottom, top]: readonly [number, number]): Bounds {
  return { low: { ...low, y: bottom }, high: { ...high, y: top } };
}

export const claim: Handler<'plotClaim'> = ({ radius }, context) => {
  const { model, draft, services } = context;
  const player = playerOnly(context);
  const bounds = between(wanted(context, player, radius), player.heights);
  const world = draft.worldZone(player.pose.world);
  requireClaimable(context, player, { ...bounds, world });
  const name = freeName(model, player.name);
  const zone = draft.addArea({ ...bounds, shape: 'BOX', name, priority: 0, worldId: world.id });
  handTo(context, zone, player);
  const answer = reply(
    done`Claimed ${plotLink(model, zone)}: ${extentOf(bounds)}. Visitors cannot build here or open your chests.`,
    info`Next: ${suggestion('/plot trust ', '/plot trust NAME')}, ${link('/plot flag', '/plot flag')}, ${suggestion('/plot expand 4')}`,
  );
  return async () => {
    player.showOutline?.(world.world, zone.area);
    await noteSeen(services, player.actor);
    return answer;
  };
};

export const expand: Handler<'plotExpand'> = ({ blocks, side }, context) => {
  const { model, draft } = context;
  const { zone, player } = ownPlot(context);
  if (blocks < 1) throw new CommandError('Expand by 1 block or more.');
  requireNoStaffRules(context, zone, 'expand');
  const { low, high, shape } = zone.area;
  if (shape !== 'BOX')
    throw new CommandError(`${zone.area.name} is not a box, so only an operator can expand it.`);
  const by = (each: typeof side): number => (side === undefined || side === each ? blocks : 0);
  const bounds = {
    low: { ...low, x: low.x - by('west'), z: low.z - by('north') },
    high: { ...high, x: high.x + by('east'), z: high.z + by('south') },
  };
  const land = { ...bounds, world: zone.parent, plot: zone };
  requireClaimable(context, player, land);
  if (!isOpen(model, zone, 'entry')) requireCorridor(context, land);
  draft.changeArea(zone, bounds);
  const { area, parent } = zone;
  const answer = reply(done`Expanded ${plotLink(model, zone)} to ${extentOf(bounds)}.`);
  return () => {
    player.showOutline?.(parent.world, area);
    return Promise.resolve(answer);
  };
};
