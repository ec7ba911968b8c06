// Regions become zones in a model of their own, where the resolver's answers can be held against WorldGuard's.
import { Draft } from '../../permissions/changes/draft';
import { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/nodes/registry';
import { Resolver } from '../../permissions/resolving/resolver';
import { subjectName } from '../../permissions/subjects/subjects';
import type { AreaZone } from '../../permissions/types';
import { type Region, volume } from '../../permissions/zones/geometry';
import { protect, type Protectable, setStanding } from '../../permissions/zones/protection';
import { OVERWORLD } from '../../permissions/zones/worlds';
import { compareAreas } from '../../permissions/zones/zones';
import { addTo } from '../importer';
import type { Actions } from './actions';
import { cellsOf, enclosersOf, type Shaped } from './cells';
import { isGuarded, OUTSIDER, OWNER } from './flag-values';
import { type Notes, someOf, type Weight } from '../notes';
import type { PlannedZone, Source } from '../areas/planned';
import type { People } from './people';
import { propertiesOf } from './properties';
import { GLOBAL, type GuardedRegion, LIST_FLAGS } from './regions-file';
import { type Difference, Scene } from './scene';
import { sharedShapes } from './shared-shapes';
import { chooseTrusted } from './trust';
import { writeRules } from './zone-rules';

export interface PlanContext {
  readonly registry: Registry;
  readonly actions: Actions;
  readonly people: People;
  readonly notes: Notes;
  /** The id of the area that an earlier import made. Of two that are alike, the lower id is asked first. */
  idOf(source: Source): number | undefined;
}

interface Overlap {
  readonly regions: readonly Shaped[];
  readonly zone: AreaZone;
}

/** Above the ids of any store. */
const NEW_IDS = 2 ** 40;

/** One answer that is too wide outweighs all that are too narrow. */
function badness(scene: Scene): number {
  const differences = scene.differences().filter(({ person }) => person !== scene.operator);
  return differences.reduce((sum, { isLooser }) => sum + (isLooser ? 1e6 : 1), 0);
}

class Planner {
  readonly planned: PlannedZone[] = [];
  private readonly draft = new Draft(new Model());
  private readonly world = this.draft.worldZone(OVERWORLD);
  private readonly resolver: Resolver;
  private readonly global: readonly GuardedRegion[];
  private readonly areas = new Map<Shaped, AreaZone>();
  private readonly trusted = new Map<Protectable, ReadonlySet<string>>();
  /** By the smallest of their regions. */
  private readonly overlaps = new Map<Shaped, Overlap[]>();
  private readonly priorities: Set<number>;
  /** Pieces differ in size, so an overlap of several keeps a priority to itself, to have one place in the order. */
  private readonly reserved = new Set<number>();

  constructor(
    regions: readonly GuardedRegion[],
    private readonly context: PlanContext,
  ) {
    this.resolver = new Resolver(this.draft, context.registry);
    this.global = regions.filter(({ id }) => id === GLOBAL);
    this.priorities = new Set(regions.map(({ priority }) => priority));
    const shaped = regions.filter((region): region is Shaped => region.shape !== undefined);
    const cells = cellsOf(shaped);
    const enclosers = enclosersOf(cells);
    for (const region of this.global) this.planRegion(region, this.world, [], []);
    for (const region of shaped)
      this.areas.set(region, this.addArea({ ids: [region.id], piece: 0 }, region.shape, region.priority));
    // The last to be asked comes first, so that each area is made to fit those beneath it.
    const compare = (a: Shaped, b: Shaped): number => compareAreas(this.areaOf(a), this.areaOf(b));
    for (const region of shaped.toSorted(compare).reverse()) {
      const around = enclosers.get(region)?.filter((other) => other !== region) ?? [];
      this.planRegion(
        region,
        this.areaOf(region),
        around,
        around.filter((other) => compare(region, other) < 0),
      );
    }
    for (const cell of cells) this.checkCell(cell);
  }

  private areaOf(region: Shaped): AreaZone {
    return this.areas.get(region) as AreaZone;
  }

  private addArea(source: Source, shape: Region, priority: number): AreaZone {
    const { draft, world } = this;
    const id = world.id + (this.context.idOf(source) ?? Math.max(NEW_IDS, draft.model.maxZoneId));
    draft.apply({ op: 'area', id, area: { ...shape, name: String(id), priority, worldId: world.id } });
    return draft.model.zone(id) as AreaZone;
  }

  private sceneOf(regions: readonly GuardedRegion[], areas: readonly AreaZone[]): Scene {
    const { actions, people } = this.context;
    const all = [...new Set([...regions, ...this.global])];
    const zones = [...areas.toSorted(compareAreas), this.world];
    const kinds = people.in(
      all,
      zones.flatMap((zone) => this.trusted.get(zone) ?? []),
    );
    return new Scene(this.resolver, [...zones, this.draft.model.server], kinds, actions.in(all));
  }

  /** Fills an empty zone that is asked before the others of a place. `own` is the region that it stands for. */
  private fill(
    zone: Protectable,
    regions: readonly GuardedRegion[],
    areas: readonly AreaZone[],
    own?: GuardedRegion,
  ): void {
    const { draft } = this;
    const { people, registry } = this.context;
    const before = this.sceneOf(regions, areas);
    const wrong = before.actions.filter((action) => !before.isRight(before.people, action));
    // Protection hides the zones beneath, so it is used only where they are wrong about building, or there are none.
    const isProtected =
      (own && isGuarded(own, OUTSIDER)) ||
      wrong.some(({ opens }) => (zone.kind === 'world' ? opens : opens === 'build'));
    // A rule that has to be written on a wildcard hides them too, for the nodes under it.
    const written = new Set(wrong.map(({ nodes }) => nodes[0]));
    const isHidden = (node: string | undefined): boolean =>
      node !== undefined &&
      ((isProtected && registry.flags.flagsOf(node).length > 0) ||
        registry.searchKeys(node).some((key) => key !== node && written.has(key)));
    const replaced = new Set(
      before.actions.filter(({ nodes, also }) => isHidden(nodes[0]) || isHidden(also?.[0])),
    );
    const roster = own ? people.rosterOf(own) : new Map<string, number>();
    const trusted = chooseTrusted(before, new Set(roster.keys()), replaced);
    this.trusted.set(zone, trusted);
    if (isProtected) protect(draft, zone);
    for (const key of trusted)
      setStanding(draft, zone, people.ref(key), roster.get(key) === OWNER ? 'owner' : 'trusted');
    writeRules(draft, zone, this.sceneOf(regions, areas), trusted);
  }

  private planRegion(
    region: GuardedRegion,
    zone: Protectable,
    around: readonly Shaped[],
    beneath: readonly Shaped[],
  ): void {
    const { people, notes } = this.context;
    const { id, line, shape } = region;
    const areas = [...(zone.kind === 'area' ? [zone] : []), ...beneath.map((other) => this.areaOf(other))];
    this.fill(zone, [region, ...beneath], areas, region);
    for (const [key, text] of propertiesOf(region, [...around, ...(shape ? this.global : [])]))
      this.draft.setRule(zone, this.draft.model.everyone, key, text);
    this.planned.push({ source: { ids: [id], piece: 0 }, line, shape, zone });
    const dropped = [...people.rosterOf(region).keys()].filter((key) => !this.trusted.get(zone)?.has(key));
    const names = someOf(dropped.map((key) => subjectName(people.ref(key))));
    if (names)
      notes.add(
        'stricter',
        region,
        id,
        `not trusted, since WorldGuard's flags or another region hold them back there: ${names}`,
        'not trusted',
      );
  }

  private checkCell(cell: readonly Shaped[]): void {
    const overlaps = cell
      .flatMap((region) => this.overlaps.get(region) ?? [])
      .filter(({ regions }) => regions.every((region) => cell.includes(region)));
    const areas = [...cell.map((region) => this.areaOf(region)), ...overlaps.map(({ zone }) => zone)];
    const scene = this.sceneOf(cell, areas);
    let differences = scene.differences();
    if (cell.length > 1 && differences.some(({ person }) => person !== scene.operator))
      differences = this.addOverlap(cell, areas, badness(scene))?.differences() ?? differences;
    this.noteDifferences(cell, differences);
    for (const flag of LIST_FLAGS)
      if (new Set(scene.outsider.values.lists(flag).map(String)).size > 1)
        this.note(
          'stricter',
          cell,
          `each has its own ${flag}. WorldGuard takes any one of the lists, and here all of them hold`,
        );
  }

  /** WorldGuard asks all the regions at a point together, and here one area comes first. So their overlap gets its own. */
  private addOverlap(
    regions: readonly Shaped[],
    areas: readonly AreaZone[],
    toBeat: number,
  ): Scene | undefined {
    const shapes = sharedShapes(regions.map(({ shape }) => shape));
    const [shape] = shapes;
    if (!shape) return undefined;
    const [top] = areas.toSorted(compareAreas) as [AreaZone];
    const isFirst = compareAreas({ ...top, id: Infinity, area: { ...top.area, ...shape } }, top) < 0;
    const taken = shapes.length > 1 ? this.priorities : this.reserved;
    let priority = top.area.priority + (isFirst ? 0 : 1);
    while (taken.has(priority)) priority++;

    const ids = regions.map(({ id }) => id).sort();
    const zone = this.addArea({ ids, piece: 0 }, shape, priority);
    this.fill(zone, regions, [zone, ...areas]);
    const scene = this.sceneOf(regions, [zone, ...areas]);
    if (badness(scene) >= toBeat) return undefined;
    this.priorities.add(priority);
    if (shapes.length > 1) this.reserved.add(priority);
    const smallest = regions.reduce((a, b) => (volume(b.shape) < volume(a.shape) ? b : a));
    addTo(this.overlaps, smallest, { regions, zone });
    this.planned.push(
      ...shapes.map((each, piece) => ({ source: { ids, piece }, line: smallest.line, shape: each, zone })),
    );
    return scene;
  }

  private noteDifferences(cell: readonly Shaped[], differences: readonly Difference[]): void {
    const actionsByStart = new Map<string, string[]>();
    for (const { person, action, isLooser } of differences) {
      const who = person.actor.opLevel ? 'operators' : person.held.length > 0 ? 'some members' : 'outsiders';
      const start = isLooser
        ? `LOOSER than WorldGuard: ${who} may`
        : `stricter than WorldGuard: ${who} may not`;
      addTo(actionsByStart, start, action.name);
    }
    for (const [start, names] of actionsByStart)
      this.note(
        start.startsWith('LOOSER') ? 'looser' : 'stricter',
        cell,
        `${start} ${someOf([...new Set(names)])}`,
        start,
      );
  }

  private note(weight: Weight, cell: readonly Shaped[], message: string, cause?: string): void {
    const regions = cell.length > 0 ? cell : this.global;
    this.context.notes.add(
      weight,
      regions.at(-1) ?? { line: 1 },
      regions.map(({ id }) => id).join(' + '),
      message,
      cause,
    );
  }
}

/** In the order of their ids, which new areas have to keep. Notes each place that does not give WorldGuard's answers. */
export function planZones(regions: readonly GuardedRegion[], context: PlanContext): PlannedZone[] {
  return new Planner(regions, context).planned.sort((a, b) => a.zone.id - b.zone.id);
}
