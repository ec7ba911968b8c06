import type { PermissionCache } from '../../permissions/resolving/permission-cache';
import type { Decision, PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { AreaZone, Zone } from '../../permissions/types';
import { type Bounds, contains, type Place, type Point } from '../../permissions/zones/geometry';
import { isProtected } from '../../permissions/zones/protection';
import { compareAreas } from '../../permissions/zones/zones';
import { ANYONE } from './anyone';
import type { Harm } from './entity-hazards';
import { HARM_NODES, type Origin, refusalOf } from './harm-rules';
import { gapBetween, grown, nearestIn, spotsWithin } from './spots';

/** How far beyond a hazard's reach areas are looked for. */
export const HORIZON = 16;
const MAX_STACKS = 4096;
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
  /** How far it can move before the answer can change. At most HORIZON. */
  readonly clearance: number;
}

/** The zones that hold some place, and what is known of them. */
interface Stack {
  readonly zones: readonly Zone[];
  readonly anyone: PermissionCalculator;
  /** For what comes from outside. Null if it is let in. */
  readonly refusals: Partial<Record<Harm, Decision | null>>;
  /** By the area that is asked before all of these. */
  readonly inner: Map<AreaZone, Stack>;
}

function refusalIn(stack: Stack, harm: Harm, origin?: Origin): Decision | undefined {
  if (origin) return refusalOf(harm, stack.anyone, origin);
  if (stack.refusals[harm] === undefined) stack.refusals[harm] = refusalOf(harm, stack.anyone) ?? null;
  return stack.refusals[harm] ?? undefined;
}

/** Finds the places that are guarded against what no player does. */
export class GuardedPlaces {
  /** Unlike the resolver's revision, it stays the same when a player joins or leaves. */
  private validFor?: PermissionCache;
  private validAt = -1;
  private stackCount = 0;
  private readonly worlds = new Map<string, Stack>();
  private readonly harmsByArea = new Map<AreaZone, readonly Harm[]>();

  constructor(private readonly resolver: Resolver) {}

  survey({ world, harm, span, reach, start }: Threat): Survey {
    const outside = this.outsideAreas(world);
    const origin = start && this.originAt(start);
    const near: AreaZone[] = [];
    let clearance = HORIZON;
    for (const zone of this.areasIn(world, grown(span, reach + HORIZON))) {
      if (!this.harmsOf(zone, outside).includes(harm)) continue;
      const gap = gapBetween(zone.area, span);
      clearance = Math.min(clearance, gap - reach);
      if (gap <= reach) near.push(zone);
    }
    if (near.length === 0) return { refusal: refusalIn(outside, harm, origin), clearance };
    near.sort((a, b) => compareAreas(b, a));
    const firstRefused = (spots: readonly Point[]): Survey | undefined => {
      const asked: Stack[] = [];
      for (const spot of spots) {
        let stack = outside;
        for (const zone of near)
          if (contains(zone.area, spot.x, spot.y, spot.z)) stack = this.within(stack, zone);
        if (asked.includes(stack)) continue;
        asked.push(stack);
        const refusal = refusalIn(stack, harm, origin);
        const spare = reach - gapBetween(span, { low: spot, high: spot });
        if (refusal && spare >= 0) return { refusal, clearance: Math.min(HORIZON, spare) };
        if (refusal) asked.pop();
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
    const stacks = [outside, ...near.map((zone) => this.within(outside, zone))];
    return { refusal: stacks.map((stack) => refusalIn(stack, harm, origin)).find(Boolean), clearance };
  }

  /** Whether a box may hold a place that is guarded against anything. */
  hasAnyIn(world: string, box: Bounds): boolean {
    const outside = this.outsideAreas(world);
    return (
      this.areasIn(world, box).some((zone) => this.harmsOf(zone, outside).length > 0) ||
      HARMS.some((harm) => refusalIn(outside, harm, { zones: outside.zones, home: undefined }))
    );
  }

  private areasIn(world: string, box: Bounds): AreaZone[] {
    return this.resolver.model.world(world)?.areas.overlapping(box) ?? [];
  }

  /** Every question starts here, so this is where what no longer holds is forgotten. */
  private outsideAreas(world: string): Stack {
    const { resolver, worlds } = this;
    const { revision } = resolver;
    const hasChanged = revision !== this.validAt && resolver.sharedCache() !== this.validFor;
    this.validAt = revision;
    if (hasChanged) this.harmsByArea.clear();
    if (hasChanged || this.stackCount > MAX_STACKS) {
      [this.validFor, this.stackCount] = [resolver.sharedCache(), 0];
      worlds.clear();
    }
    if (!worlds.has(world)) worlds.set(world, this.stackOf(resolver.model.zonesAt({ world })));
    return worlds.get(world) as Stack;
  }

  private within(outer: Stack, zone: AreaZone): Stack {
    let stack = outer.inner.get(zone);
    if (!stack) outer.inner.set(zone, (stack = this.stackOf([zone, ...outer.zones])));
    return stack;
  }

  private stackOf(zones: readonly Zone[]): Stack {
    this.stackCount++;
    return { zones, anyone: this.resolver.in(ANYONE, zones), refusals: {}, inner: new Map() };
  }

  /** The harms that an area has a say in, whether it allows or denies them. */
  private harmsOf(zone: AreaZone, outside: Stack): readonly Harm[] {
    let harms = this.harmsByArea.get(zone);
    if (!harms) {
      const hasRuleOn = (node: string): boolean =>
        this.within(outside, zone)
          .anyone.matches(node)
          .some((match) => match.zone === zone);
      const { model } = this.resolver;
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
}
