import { type Bounds, intersection, volume } from '../../permissions/geometry';
import type { Model } from '../../permissions/model';
import { compareAreas } from '../../permissions/zones';
import type { AreaDefinition, AreaZone, Zone } from '../../permissions/types';
import type { Edit, Side } from './edit';

/** An area as a piece of land. One that an edit changes is two, each there on one side of the edit. */
export interface Footprint {
  readonly id: number;
  readonly area: AreaDefinition;
  readonly only?: Side;
}

/** Where some areas overlap, or with none, the rest of a wider zone. */
export interface Place {
  /** The id of the innermost zone that is not an area. */
  readonly outer: number;
  readonly areas: readonly Footprint[];
}

export function zonesOf(model: Model, { outer, areas }: Place, side: Side): Zone[] {
  const around = model.zone(outer);
  const inner = areas.flatMap(({ id, only = side }) => (only === side ? (model.zone(id) as AreaZone) : []));
  return [...inner.sort(compareAreas), ...(around ? model.zonesAround(around) : model.outer)];
}

export function overlap({ area: a }: Footprint, { area: b }: Footprint): boolean {
  return a.worldId === b.worldId && intersection(a, b) !== undefined;
}

export function encloses(outer: Bounds, inner: Bounds): boolean {
  const shared = intersection(outer, inner);
  return shared !== undefined && volume(shared) === volume(inner);
}

/** A round area or a polygon counts as its box, so it gives places both with it and without it. */
function covers(outer: Footprint, inner: Footprint): boolean {
  const form = ({ area: { low, high, shape, points } }: Footprint): string =>
    JSON.stringify([low, high, shape, points]);
  return outer.area.shape === 'BOX'
    ? encloses(outer.area, inner.area)
    : outer.id === inner.id && form(outer) === form(inner);
}

/** The places where a footprint meets up to `room` of some others. Those that cover it are in them all. */
export function overlapsOf(first: Footprint, others: readonly Footprint[], room: number): Place[] {
  if (others.length === 0) return [{ outer: first.area.worldId, areas: [first] }];
  const always = others.filter((other) => covers(other, first));
  const optional = others.filter((other) => !always.includes(other));
  const places: Place[] = [];
  const visit = (areas: readonly Footprint[], box: Bounds, from: number, left: number): void => {
    places.push({ outer: first.area.worldId, areas });
    for (let i = from; left > 0 && i < optional.length; i++) {
      const other = optional[i] as Footprint;
      const shared = intersection(box, other.area);
      if (shared) visit([...areas, other], shared, i + 1, left - 1);
    }
  };
  visit([first, ...always], first.area, 0, room);
  return places;
}

/** Where the areas lie, on both sides of an edit. Made and used after it. */
export class AreaMap {
  private readonly byId = new Map<number, Footprint[]>();
  private readonly byWorld = new Map<number, Footprint[]>();
  private readonly neighbours = new Map<Footprint, Footprint[]>();

  constructor(
    private readonly model: Model,
    private readonly edit: Edit,
  ) {}

  /** Empty for a zone that is not an area. */
  footprints(id: number): Footprint[] {
    let found = this.byId.get(id);
    if (!found) {
      const [zone, edited] = [this.model.zone(id), this.edit.areas.get(id)];
      const onSide = (only: Side): Footprint[] => (edited?.[only] ? [{ id, area: edited[only], only }] : []);
      found = [...onSide('before'), ...onSide('after')];
      if (!edited && zone?.kind === 'area') found.push({ id, area: zone.area });
      this.byId.set(id, found);
    }
    return found;
  }

  overlapping(footprint: Footprint): Footprint[] {
    let found = this.neighbours.get(footprint);
    if (!found) {
      found = this.inWorld(footprint.area.worldId).filter(
        (other) => other !== footprint && overlap(footprint, other),
      );
      this.neighbours.set(footprint, found);
    }
    return found;
  }

  private inWorld(worldId: number): Footprint[] {
    let found = this.byWorld.get(worldId);
    if (!found) {
      const world = this.model.zone(worldId);
      const standing = world?.kind === 'world' ? world.areas.all().map(({ id }) => id) : [];
      found = [...new Set([...standing, ...this.edit.areas.keys()])]
        .flatMap((id) => this.footprints(id))
        .filter(({ area }) => area.worldId === worldId);
      this.byWorld.set(worldId, found);
    }
    return found;
  }
}
