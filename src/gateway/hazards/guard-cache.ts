import type { PermissionCache } from '../../permissions/resolving/permission-cache';
import type { Decision, PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { AreaZone, Zone } from '../../permissions/types';
import { type Bounds, WORLD_EDGE } from '../../permissions/zones/geometry';
import { isProtected } from '../../permissions/zones/protection';
import { ANYONE } from './anyone';
import type { Harm } from './entity-hazards';
import { HARM_NODES, HARMS, type Origin, refusalOf } from './harm-rules';
import { grown } from './spots';

const MAX_REMEMBERED = 4096;
/** Areas are remembered for squares of this side, and this far around each. */
const [SQUARE, AROUND] = [32, 48];

/** The zones that hold some place, and what is known of them. */
export interface Stack {
  readonly zones: readonly Zone[];
  readonly anyone: PermissionCalculator;
  /** For what comes from outside. Null if it is let in. */
  readonly refusals: Partial<Record<Harm, Decision | null>>;
  /** By the area that is asked before all of these. */
  readonly inner: Map<AreaZone, Stack>;
}

/** An area with a say in some harms, whether it allows or denies them. */
interface Guard {
  readonly zone: AreaZone;
  readonly harms: readonly Harm[];
}

interface KnownWorld {
  /** Where no area is. */
  readonly outside: Stack;
  readonly squares: Map<number, readonly Guard[]>;
}

export function refusalIn(stack: Stack, harm: Harm, origin?: Origin): Decision | undefined {
  if (origin) return refusalOf(harm, stack.anyone, origin);
  if (stack.refusals[harm] === undefined) stack.refusals[harm] = refusalOf(harm, stack.anyone) ?? null;
  return stack.refusals[harm] ?? undefined;
}

/** Which areas have a say in hazards, and the rules for anyone in them, until the rules change. */
export class GuardCache {
  /** Unlike the resolver's revision, it stays the same when a player joins or leaves. */
  private validFor?: PermissionCache;
  private validAt = -1;
  private remembered = 0;
  private readonly worlds = new Map<string, KnownWorld>();
  private readonly harmsByArea = new Map<AreaZone, readonly Harm[]>();

  constructor(private readonly resolver: Resolver) {}

  outside(world: string): Stack {
    return this.knownOf(world).outside;
  }

  /** Those within a distance of a span, and perhaps some more. */
  guardsNear(world: string, span: Bounds, distance: number): readonly Guard[] {
    const { low, high } = span;
    if (Math.max(high.x - low.x, high.z - low.z) + distance > AROUND)
      return this.guardsIn(world, grown(span, distance));
    const { squares } = this.knownOf(world);
    const [column, row] = [Math.floor(low.x / SQUARE), Math.floor(low.z / SQUARE)];
    const key = column * WORLD_EDGE + row;
    let guards = squares.get(key);
    if (!guards) {
      const corner = { x: column * SQUARE, y: -Infinity, z: row * SQUARE };
      const square = { low: corner, high: { x: corner.x + SQUARE, y: Infinity, z: corner.z + SQUARE } };
      squares.set(key, (guards = this.guardsIn(world, grown(square, AROUND))));
      this.remembered++;
    }
    return guards;
  }

  guardsIn(world: string, box: Bounds): Guard[] {
    const { outside } = this.knownOf(world);
    return (this.resolver.model.world(world)?.areas.overlapping(box) ?? [])
      .map((zone) => ({ zone, harms: this.harmsOf(zone, outside) }))
      .filter(({ harms }) => harms.length > 0);
  }

  /** Every question starts here, so this is where what no longer holds is forgotten. */
  private knownOf(world: string): KnownWorld {
    const { resolver, worlds } = this;
    const { revision } = resolver;
    const hasChanged = revision !== this.validAt && resolver.sharedCache() !== this.validFor;
    this.validAt = revision;
    if (hasChanged) this.harmsByArea.clear();
    if (hasChanged || this.remembered > MAX_REMEMBERED) {
      [this.validFor, this.remembered] = [resolver.sharedCache(), 0];
      worlds.clear();
    }
    if (!worlds.has(world))
      worlds.set(world, { outside: this.stackOf(resolver.model.zonesAt({ world })), squares: new Map() });
    return worlds.get(world) as KnownWorld;
  }

  within(outer: Stack, zone: AreaZone): Stack {
    let stack = outer.inner.get(zone);
    if (!stack) outer.inner.set(zone, (stack = this.stackOf([zone, ...outer.zones])));
    return stack;
  }

  private stackOf(zones: readonly Zone[]): Stack {
    this.remembered++;
    return { zones, anyone: this.resolver.in(ANYONE, zones), refusals: {}, inner: new Map() };
  }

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
}
