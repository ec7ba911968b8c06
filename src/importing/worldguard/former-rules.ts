import type { Actor } from '../../permissions/actor';
import { intersection } from '../../permissions/geometry';
import { covers } from '../../permissions/nodes';
import type { Verdicts } from '../../permissions/protection';
import type { Resolver } from '../../permissions/resolver';
import { KNOCKBACK } from '../../permissions/search-keys';
import type { WorldZone, Zone } from '../../permissions/zones';
import type { Parcel } from './parcels';

/** What the store says where a parcel is to go. An imported allow outranks all of it, so it must lift none. */
export class FormerRules {
  private readonly stacks: readonly (readonly Zone[])[];

  constructor(
    private readonly resolver: Resolver,
    world: WorldZone,
    { shape }: Parcel,
  ) {
    const areas = world.areas.all().filter(({ area }) => !shape || intersection(shape, area));
    this.stacks = [world, ...areas].map((zone) => resolver.model.zonesAround(zone));
  }

  /** Those of the allowed nodes, and of the narrower ones under them, that any of the actors is denied somewhere here. */
  denials(actors: readonly Actor[], verdicts: Verdicts): Set<string> {
    const allowed = [...verdicts].filter(([, value]) => value).map(([node]) => node);
    const denied = new Set<string>();
    for (const actor of allowed.length > 0 ? actors : []) {
      for (const zones of this.stacks) {
        const standpoint = this.resolver.in(actor, zones);
        const narrower = standpoint
          .keysUnder('fe.protection.')
          .filter((key) => allowed.some((node) => covers(node, key)));
        for (const node of [...allowed, ...narrower])
          if (standpoint.decide(node).allowed === (node === KNOCKBACK)) denied.add(node);
      }
    }
    return denied;
  }
}
