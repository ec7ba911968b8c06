import { type Bounds, intersection, volume } from '../../permissions/zones/geometry';
import type { Model } from '../../permissions/model';
import { forEach, type Steps } from '../../permissions/steps';
import { compareAreas } from '../../permissions/zones/zones';
import type { AreaDefinition, AreaZone, Zone } from '../../permissions/types';
import type { Edit, Side } from './edit';

/** Beyond this, reading the cells under an area takes longer than reading every area. */
const MAX_INDEXED_WIDTH = 2048;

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
  const inner = areas.filter(({ only = side }) => only === side).map(({ id }) => model.zone(id) as AreaZone);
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
  private readonly neighbours = new Map<Footprint, ReadonlySet<number>>();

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

  /** The ids of a footprint's area and of those that it overlaps. The same set each time. */
  *overlapping(footprint: Footprint): Steps<ReadonlySet<number>> {
    const known = this.neighbours.get(footprint);
    if (known) return known;
    const ids = new Set([footprint.id]);
    yield* forEach(this.near(footprint.area), (id) => {
      if (this.footprints(id).some((other) => overlap(footprint, other))) ids.add(id);
    });
    this.neighbours.set(footprint, ids);
    return ids;
  }

  /** The ids of at least the areas that one overlaps. */
  private near(area: AreaDefinition): number[] {
    const world = this.model.zone(area.worldId);
    const isSmall = Math.max(area.high.x - area.low.x, area.high.z - area.low.z) <= MAX_INDEXED_WIDTH;
    const standing =
      world?.kind !== 'world' ? [] : isSmall ? world.areas.overlapping(area) : world.areas.all();
    return [...standing.map(({ id }) => id), ...this.edit.areas.keys()];
  }
}
