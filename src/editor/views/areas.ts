import type { Context } from '../../commands/context';
import { knownWorlds } from '../../commands/lookup';
import type { Model } from '../../permissions/model';
import { allows, KEYS } from '../../permissions/nodes';
import { type AreaZone, compareAreas } from '../../permissions/zones';
import type { Input } from '../input';
import type { AreaDetails, MapArea, Routes, Sight } from '../messages';
import { causeOf, zoneWord } from './causes';

const ZONES_SHOWN = 30;
const AREAS_AT_A_POINT = 50;

/** `/area list` leaves hidden areas out, and `/area info` shows them. */
function listed(model: Model, areas: readonly AreaZone[], sees: readonly Sight[]): readonly AreaZone[] {
  if (sees.includes('areaInfo')) return areas;
  return areas.filter((zone) => !allows(model.value(model.everyone, KEYS.zoneHidden, zone) ?? 'false'));
}

function mapArea(model: Model, zone: AreaZone): MapArea {
  const { worldId, ...area } = zone.area;
  return { ...area, zone: zoneWord(model, zone) ?? '' };
}

export function worlds({ host, model }: Context, _: Input, sees: readonly Sight[]): Routes['worlds'][1] {
  return knownWorlds(host).map((world) => ({
    world,
    areas: listed(model, model.world(world)?.areas.all() ?? [], sees).length,
  }));
}

/** In the order that they are asked. */
export function areasIn({ model }: Context, input: Input, sees: readonly Sight[]): MapArea[] {
  const areas = model.world(input.word('world'))?.areas.all() ?? [];
  return listed(model, areas.sort(compareAreas), sees).map((zone) => mapArea(model, zone));
}

export function areasAt({ model }: Context, input: Input, sees: readonly Sight[]): AreaDetails[] {
  const areas = model.zonesAt(input.part('at').place()).filter((zone) => zone.kind === 'area');
  return areas.slice(0, AREAS_AT_A_POINT).map((zone) => ({
    ...mapArea(model, zone),
    entry: model.value(model.everyone, KEYS.zoneEntry, zone) ?? '',
    exit: model.value(model.everyone, KEYS.zoneExit, zone) ?? '',
    rules: [...zone.subjects]
      .filter(({ kind }) => sees.includes(kind === 'group' ? 'groups' : 'players'))
      .flatMap((subject) =>
        [...(subject.rules.get(zone) ?? [])]
          .filter(([key]) => subject !== model.everyone || (key !== KEYS.zoneEntry && key !== KEYS.zoneExit))
          .map(([, rule]) => causeOf(model, { rule, subject, zone })),
      ),
  }));
}

export function zoneNames({ host, model }: Context, input: Input, sees: readonly Sight[]): string[] {
  const search = input.text('search').toLowerCase();
  const areas = sees.includes('areas') ? listed(model, model.areas(), sees) : [];
  const found = areas.filter(({ area }) => area.name.toLowerCase().includes(search)).slice(0, ZONES_SHOWN);
  return [
    ...knownWorlds(host).flatMap((world) =>
      world.includes(search) ? world.replace(/^-?\d+$/, 'WORLD_$&') : [],
    ),
    ...found.flatMap((zone) => zoneWord(model, zone) ?? []),
  ];
}
