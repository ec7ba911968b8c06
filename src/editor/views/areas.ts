import type { Context } from '../../commands/context';
import { knownWorlds } from '../../commands/lookup';
import { readableBy } from '../../commands/read-access';
import type { Model } from '../../permissions/model';
import { allows, KEYS } from '../../permissions/nodes/nodes';
import { isPlot, plotOwnerName } from '../../permissions/zones/plots';
import { compareAreas } from '../../permissions/zones/zones';
import type { AreaZone } from '../../permissions/types';
import { batches, sorted, type Steps } from '../../permissions/steps';
import type { Input } from '../input';
import type { MapArea, Routes, Sight } from '../messages';
import { worldWord, zoneWord } from './causes';
import type { Viewer } from './shading';

const ZONES_SHOWN = 30;
const AREAS_A_STEP = 250;

/** As with `/area info NAME`, it is the right in that area that counts. */
export function mayInspect({ model, resolver, sender: { player } }: Context, zone: AreaZone): boolean {
  return !player || resolver.in(player.actor, model.zonesAround(zone)).has('fe.perm.zone.info');
}

/** `/area list` leaves hidden areas out, and `/area info` shows them. */
function listed(context: Context, areas: readonly AreaZone[], sees: readonly Sight[]): AreaZone[] {
  const { services, model, sender } = context;
  return areas
    .filter(readableBy(services, sender, 'area list'))
    .filter(
      (zone) =>
        !allows(model.value(model.everyone, KEYS.zoneHidden, zone) ?? 'false') ||
        (sees.includes('areaInfo') && mayInspect(context, zone)),
    );
}

export function mapArea(model: Model, zone: AreaZone): MapArea {
  const { name, shape, priority, low, high, points } = zone.area;
  const plotOwner = isPlot(model, zone) ? plotOwnerName(model, zone) : undefined;
  return { name, shape, priority, low, high, points, plotOwner, zone: zoneWord(model, zone) ?? '' };
}

export function worlds(context: Context, _: Input, sees: readonly Sight[]): Routes['worlds'][1] {
  const { services, model } = context;
  return knownWorlds(services).map((world) => ({
    world,
    areas: listed(context, model.world(world)?.areas.all() ?? [], sees).length,
  }));
}

/** In the order that they are asked. */
export function* areasIn(showing: Viewer, input: Input, sees: readonly Sight[]): Steps<MapArea[]> {
  // A staged area is another object each time that it is shown, so ids cross the pauses.
  const all = showing(({ model }) =>
    (model.world(input.word('world'))?.areas.all() ?? []).map(({ id, area }) => ({ id, area })),
  );
  const areas: MapArea[] = [];
  for (const some of batches(yield* sorted(all, compareAreas), AREAS_A_STEP)) {
    yield;
    showing((context) => {
      const zones = some.map(({ id }) => context.model.zone(id)).filter((zone) => zone?.kind === 'area');
      areas.push(...listed(context, zones, sees).map((zone) => mapArea(context.model, zone)));
    });
  }
  return areas;
}

export function zoneNames(context: Context, input: Input, sees: readonly Sight[]): string[] {
  const { services, model } = context;
  const search = input.text('search').toLowerCase();
  const areas = sees.includes('areas') ? listed(context, model.areas(), sees) : [];
  const found = areas.filter(({ area }) => area.name.toLowerCase().includes(search)).slice(0, ZONES_SHOWN);
  return [
    ...knownWorlds(services).flatMap((world) => (world.includes(search) ? worldWord(world) : [])),
    ...found.flatMap((zone) => zoneWord(model, zone) ?? []),
  ];
}
