import { PLOT_NODES } from '../../../../grammar/modules/plots';
import type { Model } from '../../../permissions/model';
import { KEYS } from '../../../permissions/nodes/nodes';
import type { AreaZone } from '../../../permissions/types';
import type { Place } from '../../../permissions/zones/geometry';
import { isPlot, plotOwnerId, plotOwnerName, plotsOf } from '../../../permissions/zones/plots';
import { isClaimed, PROTECTION_KEYS } from '../../../permissions/zones/protection';
import { type Context, type OnlinePlayer, playerOnly } from '../../context';
import { ownedZones } from '../../owners';
import { CommandError, info, type Line, link, suggestion } from '../../reply';

export const HOW_TO_CLAIM: Line = info`To claim the land around you: ${suggestion('/plot claim')}`;

const PLAIN_KEYS: ReadonlySet<string> = new Set([
  ...PROTECTION_KEYS,
  ...[KEYS.plotOwner, KEYS.plotOwnerName, KEYS.zoneEntry, KEYS.zoneExit, KEYS.zoneHidden],
]);

export function plotAt(model: Model, place: Place): AreaZone | undefined {
  return model.zonesAt(place).find((zone) => isPlot(model, zone));
}

/** The node has to be held server-wide, since the plots are everywhere. */
export function seesAll({ resolver, sender: { player } }: Context): boolean {
  return !player || resolver.at(player.actor).has(PLOT_NODES.listAll);
}

/** With no name, the one where the sender stands. A name finds no stranger's plot, which would tell where they live. */
export function findPlot(context: Context, name?: string): AreaZone {
  const { model, sender } = context;
  const here = sender.player && plotAt(model, sender.player.pose);
  if (name === undefined) {
    playerOnly(context, '/area works on a plot by its name.');
    if (here) return here;
    throw new CommandError('You stand on no plot.', [HOW_TO_CLAIM]);
  }
  const own = plotsOf(model, sender.player?.actor ?? {});
  const named = /^\d+$/.test(name) ? [model.zone(Number(name)) ?? []].flat() : model.areasNamed(name);
  const found = named
    .filter((zone) => isPlot(model, zone))
    .find((zone) => zone === here || own.includes(zone) || seesAll(context));
  if (found) return found;
  throw new CommandError(`You have no plot called "${name.slice(0, 40)}".`, [
    info`Your plots: ${link('/plot list', '/plot list')}`,
  ]);
}

/** For its trust and flags, which an operator can put in the hands of more owners. */
export function managedPlot(context: Context, name?: string): { zone: AreaZone; player: OnlinePlayer } {
  const { model, resolver } = context;
  const player = playerOnly(context, '/area works on a plot by its name.');
  const zone = findPlot(context, name);
  if (!isClaimed(model, zone))
    throw new CommandError(`${zone.area.name} was made by ForgeEssentials. An operator can change it.`);
  if (!ownedZones(resolver.in(player.actor, model.zonesAround(zone))).includes(zone))
    throw new CommandError(`This plot belongs to ${plotOwnerName(model, zone)}.`);
  return { zone, player };
}

export function ownPlot(context: Context, name?: string): { zone: AreaZone; player: OnlinePlayer } {
  const { zone, player } = managedPlot(context, name);
  if (plotOwnerId(context.model, zone) === player.actor.uuid) return { zone, player };
  throw new CommandError(`Only ${plotOwnerName(context.model, zone)} can do that with this plot.`);
}

/** An owner must not stretch what staff have allowed on a plot, hand it on, or shed what they have denied there. */
export function requireNoStaffRules({ model }: Context, zone: AreaZone, deed: string): void {
  const keys = [...model.subjects.inZone(zone)].flatMap(({ rules }) => [...(rules.get(zone)?.keys() ?? [])]);
  if (keys.some((key) => !PLAIN_KEYS.has(key)))
    throw new CommandError(`Staff have set rules in ${zone.area.name}, so only an operator can ${deed} it.`);
}
