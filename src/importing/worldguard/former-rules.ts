import type { Actor } from '../../permissions/subjects/actor';
import { intersection } from '../../permissions/zones/geometry';
import { covers } from '../../permissions/nodes/nodes';
import { BUILDING, type Verdicts, verdictsIn } from './protection';
import type { Resolver } from '../../permissions/resolving/resolver';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { compareAreas } from '../../permissions/zones/zones';
import type { AreaZone, WorldZone, Zone } from '../../permissions/types';
import type { RegionSet } from './region-sets';

/** What the store says where a region set is to go. An imported allow outranks all of it, so it must lift none. */
export class FormerRules {
  private readonly stacks: readonly (readonly Zone[])[];
  /** Protected areas that will be asked first, and so go on deciding who builds in them. */
  private readonly sheltered: ReadonlySet<Zone | undefined>;

  constructor(
    private readonly resolver: Resolver,
    world: WorldZone,
    { shape, priority }: RegionSet,
  ) {
    const areas = world.areas.all().filter(({ area }) => !shape || intersection(shape, area));
    this.stacks = [world, ...areas].map((zone) => resolver.model.zonesAround(zone));
    const future = shape && ({ id: Infinity, area: { ...shape, priority } } as AreaZone);
    const isClosed = (zone: Zone): boolean =>
      BUILDING.every((node) => verdictsIn(zone, 'everyone').get(node) === false);
    this.sheltered = new Set(
      areas.filter((zone) => isClosed(zone) && (!future || compareAreas(zone, future) < 0)),
    );
  }

  /** Those of the allowed nodes, and of the narrower ones under them, that any of the actors is denied somewhere here. */
  denials(actors: readonly Actor[], verdicts: Verdicts): Set<string> {
    const allowed = [...verdicts].filter(([, value]) => value).map(([node]) => node);
    const denied = new Set<string>();
    for (const actor of allowed.length > 0 ? actors : []) {
      for (const zones of this.stacks) {
        const calculator = this.resolver.in(actor, zones);
        const narrower = calculator
          .keysUnder('fe.protection.')
          .filter((key) => allowed.some((node) => covers(node, key)));
        for (const node of [...allowed, ...narrower]) {
          if (this.sheltered.has(zones[0]) && BUILDING.some((wide) => covers(wide, node))) continue;
          if (calculator.decide(node).allowed === (node === KNOCKBACK)) denied.add(node);
        }
      }
    }
    return denied;
  }
}
