import type { PermissionCache } from '../../permissions/resolving/permission-cache';
import type { Decision, PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { AreaZone, Zone } from '../../permissions/types';
import { type Bounds, contains, type Place } from '../../permissions/zones/geometry';
import { isProtected } from '../../permissions/zones/protection';
import { compareAreas } from '../../permissions/zones/zones';
import { ANYONE } from './anyone';
import type { Harm } from './entity-hazards';
import { HARM_NODES, type Origin, refusalOf } from './harm-rules';
import { gapBetween, grown, spotsWithin } from './spots';

/** How far beyond a hazard's reach areas are looked for. */
export const HORIZON = 16;
const MAX_CALCULATORS = 4096;
const HARMS = Object.keys(HARM_NODES) as Harm[];

export interface Threat {
  readonly world: string;
  readonly harm: Harm;
  /** The blocks that it may act from. */
  readonly span: Bounds;
  readonly reach: number;
  /** Where it started, if that can make it an area's own. */
  readonly start: Place | undefined;
}

export interface Survey {
  /** Set if a place within reach is guarded against it. */
  readonly refusal: Decision | undefined;
  /** How many blocks it can move before the answer can change. At most HORIZON. */
  readonly clearance: number;
}

/** Finds the places that are guarded against what no player does. */
export class GuardedPlaces {
  private validAt = -1;
  /** Unlike the revision, it stays the same when a player joins or leaves. */
  private validFor?: PermissionCache;
  /** By the ids of their zones. */
  private readonly calculators = new Map<string, PermissionCalculator>();
  private readonly harmsByArea = new Map<AreaZone, readonly Harm[]>();

  constructor(private readonly resolver: Resolver) {}

  survey({ world, harm, span, reach, start }: Threat): Survey {
    const around = this.areasIn(world, grown(span, reach + HORIZON)).filter((zone) =>
      this.harmsOf(zone).includes(harm),
    );
    const clearance = Math.min(HORIZON, ...around.map(({ area }) => gapBetween(area, span) - reach));
    const near = around.filter(({ area }) => gapBetween(area, span) <= reach).sort(compareAreas);
    const outer = this.resolver.model.zonesAt({ world });
    const origin = start && this.originAt(start);
    const regions = near.map(({ area }) => area);
    const spots = spotsWithin(span, reach, regions);
    // With too many borders to follow, each area counts whole.
    const stacks = spots
      ? spots.map(({ x, y, z }) => near.filter(({ area }) => contains(area, x, y, z)))
      : [[], ...near.map((zone) => [zone])];
    for (const anyone of new Set(stacks.map((areas) => this.anyoneIn([...areas, ...outer])))) {
      const refusal = refusalOf(harm, anyone, origin);
      if (refusal) return { refusal, clearance };
    }
    return { refusal: undefined, clearance };
  }

  /** Whether a box may hold a place that is guarded against anything. */
  hasAnyIn(world: string, box: Bounds): boolean {
    if (this.areasIn(world, box).some((zone) => this.harmsOf(zone).length > 0)) return true;
    const zones = this.resolver.model.zonesAt({ world });
    return HARMS.some((harm) => refusalOf(harm, this.anyoneIn(zones), { zones, home: undefined }));
  }

  private areasIn(world: string, box: Bounds): AreaZone[] {
    const { revision, model } = this.resolver;
    if (revision !== this.validAt && this.resolver.sharedCache() !== this.validFor) {
      this.validFor = this.resolver.sharedCache();
      this.calculators.clear();
      this.harmsByArea.clear();
    }
    this.validAt = revision;
    return model.world(world)?.areas.overlapping(box) ?? [];
  }

  /** The harms that an area has a say in, whether it allows or denies them. */
  private harmsOf(zone: AreaZone): readonly Harm[] {
    let harms = this.harmsByArea.get(zone);
    if (!harms) {
      const { model } = this.resolver;
      const hasRuleOn = (node: string): boolean =>
        this.anyoneIn(model.zonesAround(zone))
          .matches(node)
          .some((match) => match.zone === zone);
      harms = isProtected(model, zone) ? HARMS : HARMS.filter((harm) => HARM_NODES[harm].some(hasRuleOn));
      this.harmsByArea.set(zone, harms);
    }
    return harms;
  }

  private originAt(start: Place): Origin {
    const { model } = this.resolver;
    const zones = model.zonesAt(start);
    return { zones, home: zones.find((zone) => isProtected(model, zone)) };
  }

  private anyoneIn(zones: readonly Zone[]): PermissionCalculator {
    const key = zones.map(({ id }) => id).join();
    let anyone = this.calculators.get(key);
    if (!anyone) {
      if (this.calculators.size >= MAX_CALCULATORS) this.calculators.clear();
      this.calculators.set(key, (anyone = this.resolver.in(ANYONE, zones)));
    }
    return anyone;
  }
}
