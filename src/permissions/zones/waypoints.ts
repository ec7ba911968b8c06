import type { Draft } from '../changes/draft';
import type { Model } from '../model';
import type { Subject, SubjectRef, Zone } from '../types';
import { formatSpawn, parseSpawn, type Pose } from './spawn-location';
import { worldKey } from './worlds';

export const HOME_PREFIX = 'fe.internal.home.';
export const WARP_PREFIX = 'fe.internal.warp.';
/** With a warp's name, the node that it takes. */
export const WARP_NODE_PREFIX = 'fe.teleport.warp.warp.';
export const DEFAULT_HOME = 'home';

const NAME = /^[\p{L}\p{N}_-]{1,32}$/u;
/** The widest that a world border can be. */
const WORLD_EDGE = 29_999_984;
const [LOWEST, HIGHEST] = [-2032, 4096];
const WHOLE_NUMBERS = /^fe\.teleport\.(warmup|cooldown|tpa\.timeout|(home|warp)\.max)$/;

/** A home or a warp. */
export interface Waypoint {
  readonly name: string;
  /** Undefined if a hand edit has left no location there. */
  readonly pose: Pose | undefined;
}

/** Takes a name in lower case. */
export function nameProblem(name: string): string | undefined {
  if (name === 'set') return 'that word is part of the command';
  return NAME.test(name) ? undefined : 'a name has up to 32 letters, digits, _ and -';
}

export function isInAnyWorld({ x, y, z }: Pose): boolean {
  return Math.abs(x) < WORLD_EDGE && Math.abs(z) < WORLD_EDGE && y >= LOWEST && y <= HIGHEST;
}

/** As it is stored and sent, so that the block that is checked is the one that a player lands in. */
export function rounded({ world, x, y, z, yaw, pitch }: Pose): Pose {
  const inBlock = (value: number): number =>
    Math.min(Number(value.toFixed(2)), Number((Math.floor(value) + 0.99).toFixed(2)));
  const facing = { yaw: yaw % 360 || 0, pitch: Math.max(-90, Math.min(90, pitch)) || 0 };
  return { world: worldKey(world), x: inBlock(x), y: inBlock(y), z: inBlock(z), ...facing };
}

export function wholeNumberIn(text: string | undefined): number | undefined {
  return /^\s*\d{1,9}$/.test(text ?? '') ? Number(text) : undefined;
}

/** What is wrong with the value of a home, a warp or a number of the teleport module's. */
export function waypointDoubt(key: string, value: string): string | undefined {
  if (WHOLE_NUMBERS.test(key) && wholeNumberIn(value) === undefined)
    return `${key} is a whole number, not "${value}", so its default holds`;
  const prefix = [HOME_PREFIX, WARP_PREFIX].find((each) => key.startsWith(each));
  if (!prefix) return undefined;
  const [problem, pose] = [nameProblem(key.slice(prefix.length)), parseSpawn(value)];
  if (problem) return `${key} is ignored: ${problem}`;
  if (!pose) return `${key} is "${value}", which is not a location. Write [x,y,z,dim=0,pitch=0,yaw=0]`;
  return isInAnyWorld(pose) ? undefined : `${key} lies outside the world`;
}

/** A network's own zone is left out, since a place means something on one server only. */
function zonesWithWaypoints(model: Model): Zone[] {
  return [...model.worlds(), model.local ?? model.server];
}

/** A player's homes, or the warps of `_ALL_`, in the order of their names. */
export function waypointsOf(model: Model, subject: Subject | undefined, prefix: string): Waypoint[] {
  const found = new Map<string, Waypoint>();
  for (const zone of zonesWithWaypoints(model)) {
    for (const [key, { value }] of subject?.rules.get(zone) ?? []) {
      const name = key.startsWith(prefix) && key.slice(prefix.length);
      if (name && !nameProblem(name)) found.set(name, { name, pose: parseSpawn(value) });
    }
  }
  return [...found.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Null deletes it. It is kept in its world's zone, which stays with its server when a store joins a network. */
export function setWaypoint(draft: Draft, ref: SubjectRef, key: string, pose: Pose | null): void {
  const { model } = draft;
  const kept = pose && draft.worldZone(pose.world);
  if (pose && kept) draft.setRule(kept, ref, key, formatSpawn(model, rounded(pose)));
  const subject = model.subjects.exact(ref);
  for (const zone of zonesWithWaypoints(model)) {
    if (zone === kept || !subject?.rules.get(zone)?.has(key)) continue;
    draft.setRule(zone, ref, key, null);
    if (zone.kind === 'world' && subject.rules.get(zone)?.size === 0) draft.removeRuleSet(zone, subject);
  }
}
