import { PLOT_NODES } from '../../../../grammar/modules/plots';
import { KNOCKBACK } from '../../../permissions/nodes/search-keys';
import type { PermissionCalculator } from '../../../permissions/resolving/permission-calculator';
import type { Actor } from '../../../permissions/subjects/actor';
import type { AreaZone, WorldZone, Zone } from '../../../permissions/types';
import { type Bounds, intersection } from '../../../permissions/zones/geometry';
import { ANY_DEPTH } from '../../../permissions/zones/hazard-table';
import { isPlot, plotOwnerName, plotsOf } from '../../../permissions/zones/plots';
import { BUILDING, hasAudiences } from '../../../permissions/zones/protection';
import { compareAreas, zoneName } from '../../../permissions/zones/zones';
import type { Context } from '../../context';
import { CommandError, info, suggestion } from '../../reply';
import { Limits } from './limits';

/** What someone is about to own. */
export interface Land extends Bounds {
  readonly world: WorldZone;
  /** The plot that it is already, or that grows into it. */
  readonly plot?: AreaZone;
}

export function landOf(plot: AreaZone): Land {
  return { ...plot.area, world: plot.parent, plot };
}

export function landRefusal(reason: string): CommandError {
  return new CommandError(reason, [info`Try another place, or less land: ${suggestion('/plot claim 3')}`]);
}

/** The land and some blocks around it, at any height. */
export function widened({ low, high }: Bounds, blocks: number): Bounds {
  return {
    low: { x: low.x - blocks, y: -ANY_DEPTH, z: low.z - blocks },
    high: { x: high.x + blocks, y: ANY_DEPTH, z: high.z + blocks },
  };
}

/** Each counts as the box around it, so no shape slips through. */
export function areasNear(land: Land, blocks: number): AreaZone[] {
  return land.world.areas.overlapping(widened(land, blocks)).filter((zone) => zone !== land.plot);
}

function holds({ area }: AreaZone, { low, high }: Bounds): boolean {
  const isWithin = (axis: 'x' | 'y' | 'z'): boolean =>
    area.low[axis] <= low[axis] && area.high[axis] >= high[axis];
  return area.shape === 'BOX' && isWithin('x') && isWithin('y') && isWithin('z');
}

/** What stops a player from claiming in some zones, as the words after "You may not". */
export function lackOf(calculator: PermissionCalculator): string | undefined {
  if (calculator.has(KNOCKBACK)) return 'enter';
  if (!BUILDING.every((node) => calculator.has(node))) return 'build in';
  return calculator.has(PLOT_NODES.claim) ? undefined : 'claim land in';
}

/** Throws unless a player may own the land, by the areas on it, their rights in each, and their limits. */
export function requireOwnable({ model, resolver }: Context, actor: Actor, land: Land): Limits {
  const areas = areasNear(land, 0);
  const outer = model.zonesAround(land.world);
  const taken = areas.find((zone) => isPlot(model, zone));
  if (taken) throw landRefusal(`That overlaps ${taken.area.name}, a plot of ${plotOwnerName(model, taken)}.`);
  // Even for those who are trusted there: the plot would decide in its place, and could open it or shut its owners out.
  const guarded = [...areas, land.world].find(hasAudiences);
  if (guarded) throw landRefusal(`That overlaps ${zoneName(guarded)}, which is protected.`);

  const around = areas.filter((zone) => holds(zone, land));
  const rightsIn = (inner: readonly AreaZone[]): PermissionCalculator =>
    resolver.in(actor, [...[...new Set([...inner, ...around])].sort(compareAreas), ...outer]);
  const throughout = rightsIn([]);
  const refuseLack = (calculator: PermissionCalculator, zone: Zone): void => {
    const lack = lackOf(calculator);
    if (lack) throw landRefusal(`That takes in land of ${zoneName(zone)}, and you may not ${lack} it.`);
  };
  refuseLack(throughout, throughout.zones[0] as Zone);
  const others = plotsOf(model, actor).filter((zone) => zone !== land.plot);
  const limits = new Limits(throughout, others);
  limits.require(land);
  for (const zone of areas) refuseLack(rightsIn([zone]), zone);
  return limits;
}

export function isOn(bounds: Bounds, { x, z }: { x: number; z: number }): boolean {
  const block = { x: Math.floor(x), y: 0, z: Math.floor(z) };
  return intersection(widened(bounds, 0), { low: block, high: block }) !== undefined;
}
