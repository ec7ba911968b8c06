import type { Decision } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { AreaZone } from '../../permissions/types';
import { type Bounds, contains, type Place, type Point } from '../../permissions/zones/geometry';
import { isProtected } from '../../permissions/zones/protection';
import { compareAreas } from '../../permissions/zones/zones';
import type { Harm } from './entity-hazards';
import { GuardCache, refusalIn, type Stack } from './guard-cache';
import { HARMS, type Origin } from './harm-rules';
import { gapBetween, nearestIn, spotsWithin } from './spots';

/** How far beyond a hazard's reach areas are looked for. */
export const HORIZON = 16;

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
  /** How far it can move before the answer can change. At most HORIZON. */
  readonly clearance: number;
}

/** Finds the places that are guarded against what no player does. */
export class GuardedPlaces {
  private readonly cache: GuardCache;

  constructor(private readonly resolver: Resolver) {
    this.cache = new GuardCache(resolver);
  }

  survey({ world, harm, span, reach, start }: Threat): Survey {
    const outside = this.cache.outside(world);
    const origin = start && this.originAt(start);
    const near: AreaZone[] = [];
    let clearance = HORIZON;
    for (const { zone, harms } of this.cache.guardsNear(world, span, reach + HORIZON)) {
      if (!harms.includes(harm)) continue;
      const gap = gapBetween(zone.area, span);
      clearance = Math.min(clearance, gap - reach);
      if (gap <= reach) near.push(zone);
    }
    if (near.length === 0) return { refusal: refusalIn(outside, harm, origin), clearance };
    near.sort((a, b) => compareAreas(b, a));
    const firstRefused = (spots: readonly Point[]): Survey | undefined => {
      const asked: Stack[] = [];
      for (const spot of spots) {
        const spare = reach - gapBetween(span, { low: spot, high: spot });
        if (spare < 0) continue;
        let stack = outside;
        for (const zone of near)
          if (contains(zone.area, spot.x, spot.y, spot.z)) stack = this.cache.within(stack, zone);
        if (asked.includes(stack)) continue;
        asked.push(stack);
        const refusal = refusalIn(stack, harm, origin);
        if (refusal) return { refusal, clearance: Math.min(HORIZON, spare) };
      }
      return undefined;
    };
    // Most often an area's nearest block settles it.
    const likely = firstRefused(near.map(({ area }) => nearestIn(area, span.low)));
    if (likely) return likely;
    const regions = near.map(({ area }) => area);
    const spots = spotsWithin(span, reach, regions);
    if (spots) return firstRefused(spots) ?? { refusal: undefined, clearance };
    // With too many borders to follow, each area counts whole.
    const stacks = [outside, ...near.map((zone) => this.cache.within(outside, zone))];
    return { refusal: stacks.map((stack) => refusalIn(stack, harm, origin)).find(Boolean), clearance };
  }

  /** Whether a box may hold a place that is guarded against anything. */
  hasAnyIn(world: string, box: Bounds): boolean {
    const outside = this.cache.outside(world);
    return (
      this.cache.guardsIn(world, box).length > 0 ||
      HARMS.some((harm) => refusalIn(outside, harm, { zones: outside.zones, home: undefined }))
    );
  }

  private originAt(start: Place): Origin {
    const { model } = this.resolver;
    const zones = model.zonesAt(start);
    return { zones, home: zones.find((zone) => isProtected(model, zone)) };
  }
}
