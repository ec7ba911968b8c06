import { nodeKey } from '../nodes/nodes';
import type { Decision, PermissionCalculator } from '../resolving/permission-calculator';
import type { Resolver } from '../resolving/resolver';
import type { Actor } from '../subjects/actor';
import type { AreaZone, WorldZone } from '../types';
import { type Barrier, denialOf, type Impact, NOTHING } from './barriers';
import { blockOf, type Bounds, intersection, type Place, type Point } from './geometry';
import type { Extent, Hazard } from './hazard-table';
import { OVERWORLD, VANILLA_WORLDS } from './worlds';

/** The most places that one survey looks at in its searches. Past that, any guarded area nearby counts as reached. */
const MAX_SPOTS = 8_000;

/** One stack of zones, and what has been asked there. */
interface Stack {
  readonly calculator: PermissionCalculator;
  readonly denials: Map<string, Decision | undefined>;
}

function boxAround({ x, y, z }: Point, { across, up, down }: Extent): Bounds {
  return {
    low: { x: x - across, y: y - down, z: z - across },
    high: { x: x + across, y: y + up, z: z + across },
  };
}

function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

/** Along one axis, nearest first: the point nearest the start, and both sides of each place where an area can begin or end. */
function stopsAlong(axis: keyof Point, from: Point, box: Bounds, areas: readonly AreaZone[]): number[] {
  const [first, last] = [box.low[axis], box.high[axis]];
  const stops = new Set([Math.max(first, Math.min(last, from[axis]))]);
  for (const { area } of areas) {
    const [low, high] = [area.low[axis], area.high[axis]];
    for (const edge of [low - 1, low, high, high + 1]) if (edge >= first && edge <= last) stops.add(edge);
    if (area.shape === 'BOX' || (axis === 'y' && area.shape !== 'ELLIPSOID')) continue;
    for (let stop = Math.max(low, first); stop <= Math.min(high, last); stop++) stops.add(stop);
  }
  return [...stops].sort((a, b) => Math.abs(a - from[axis]) - Math.abs(b - from[axis]));
}

/** Where one actor's hazards may not reach in one world. It remembers its answers, so it serves one action. */
export class ReachSurvey {
  private readonly world: WorldZone | undefined;
  private readonly stacks = new Map<string | number, Stack>();
  private spotsLeft = MAX_SPOTS;

  constructor(
    private readonly resolver: Resolver,
    private readonly actor: Actor,
    world: string,
  ) {
    this.world = resolver.model.world(world);
  }

  /** Whether an impact is denied anywhere near. It asks the area index, and no block. */
  isGuarded(from: Point, extent: Extent, impact: Impact): boolean {
    return !this.guardedParts(boxAround(from, extent), impact).next().done;
  }

  /** Boxes that hold every place where it is. */
  guardedBoxes(from: Point, extent: Extent, impact: Impact): Bounds[] {
    return [...this.guardedParts(boxAround(from, extent), impact)].map(([box]) => box);
  }

  /** What stops an impact at one block. */
  barrierAt(from: Point, at: Point, impact: Impact): Barrier | undefined {
    return this.barrierIn(this.world?.areas.at(at.x, at.y, at.z) ?? [], impact, distanceBetween(from, at));
  }

  /** The nearest barrier in an extent. Where areas overlap, the one that decides at a block answers for it. */
  nearest(from: Point, extent: Extent, impact: Impact): Barrier | undefined {
    let best: Barrier | undefined;
    for (const [box, rough] of this.guardedParts(boxAround(from, extent), impact)) {
      const areas = this.world?.areas.overlapping(box) ?? [];
      const stops = (axis: keyof Point): number[] => stopsAlong(axis, from, box, areas);
      const [xs, ys, zs] = [stops('x'), stops('y'), stops('z')];
      for (const x of xs) {
        for (const z of zs) {
          for (const y of ys) {
            const at = { x, y, z };
            const distance = distanceBetween(from, at);
            if (best && Math.round(distance) >= best.distance) break;
            if (extent.covers?.({ x: x - from.x, y: y - from.y, z: z - from.z }) === false) continue;
            if (--this.spotsLeft < 0) return best ?? { ...rough, distance: Math.round(distance) };
            best = this.barrierAt(from, at, impact) ?? best;
          }
        }
      }
    }
    return best;
  }

  /** The parts of a box where an impact may be denied, taking each area alone, and as the box around it. */
  private *guardedParts(box: Bounds, impact: Impact): Generator<[Bounds, Barrier]> {
    const outside = this.barrierIn([], impact, 0);
    if (outside) return yield [box, outside];
    for (const zone of this.world?.areas.overlapping(box) ?? []) {
      const barrier = this.barrierIn([zone], impact, 0);
      if (barrier) yield [intersection(zone.area, box) as Bounds, barrier];
    }
  }

  private barrierIn(areas: readonly AreaZone[], impact: Impact, distance: number): Barrier | undefined {
    const { resolver, world } = this;
    const key = areas.length > 1 ? areas.map(({ id }) => id).join() : (areas[0]?.id ?? '');
    let stack = this.stacks.get(key);
    if (!stack) {
      const zones = [...areas, ...(world ? [world] : []), ...resolver.model.outer];
      this.stacks.set(key, (stack = { calculator: resolver.in(this.actor, zones), denials: new Map() }));
    }
    const { calculator, denials } = stack;
    const question = `${impact.effect} ${impact.victim} ${impact.leaves}`;
    if (!denials.has(question)) denials.set(question, denialOf(calculator, impact));
    const decision = denials.get(question);
    return decision && { effect: impact.effect, calculator, decision, distance: Math.round(distance) };
  }
}

/** A barrier that was found with no terrain. */
export interface Forecast extends Barrier {
  readonly hazard: Hazard;
}

/** What stops the hazard that a node's action sets going. With no point, only the calculator's own zones are asked. */
export function barrierToNode(
  resolver: Resolver,
  calculator: PermissionCalculator,
  node: string,
  { world, x, y, z }: Partial<Place> = {},
): Forecast | undefined {
  const [root, group, family = '', ...path] = nodeKey(node).split('.');
  if (root !== 'fe' || group !== 'protection') return undefined;
  const name = path[path[0] === 'minecraft' ? 1 : 0] ?? '';
  const named = world ?? calculator.zones.find((zone) => zone.kind === 'world')?.world;
  const likeWorld = [...VANILLA_WORLDS.values()].find((each) => each === named) ?? OVERWORLD;
  const hazard = resolver.registry.hazards.of(name, likeWorld);
  if (!hazard?.startedBy.includes(family)) return undefined;
  const { effect } = hazard;
  const impact = { effect, victim: NOTHING, leaves: leftBy(hazard, name) };
  if (world === undefined || x === undefined || y === undefined || z === undefined) {
    const decision = denialOf(calculator, impact);
    return decision && { effect, calculator, decision, distance: 0, hazard };
  }
  const survey = new ReachSurvey(resolver, calculator.actor, world);
  const barrier = survey.nearest(blockOf({ x, y, z }), hazard.reach, impact);
  return barrier && { ...barrier, hazard };
}

/** The path of the block that a hazard leaves where it reaches, if that is known. */
export function leftBy({ effect, leaves }: Hazard, name: string): string | undefined {
  const left = effect === 'fall' ? name : leaves;
  return left && `minecraft.${left}`;
}
