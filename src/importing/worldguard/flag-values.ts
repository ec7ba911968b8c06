// WorldGuard's way from the regions at a point to the value of a flag.
import { GLOBAL, type GuardedRegion, lineage } from './regions-file';

export const [OUTSIDER, MEMBER, OWNER] = [0, 1, 2];

/** What someone is to a region or to any of its parents: one of the three above. */
export type Association = (region: GuardedRegion) => number;

/** Whom a flag is for, by the value of its `-group` flag. */
export const FLAG_GROUPS: ReadonlyMap<string, readonly number[]> = new Map([
  ['all', [OUTSIDER, MEMBER, OWNER]],
  ['members', [MEMBER, OWNER]],
  ['owners', [OWNER]],
  ['nonmembers', [OUTSIDER]],
  ['nonowners', [OUTSIDER, MEMBER]],
  ['none', []],
]);

export function groupOf({ flags }: GuardedRegion, flag: string): string {
  const written = flags.get(`${flag}-group`)?.values[0] ?? (flag === 'entry' ? 'nonmembers' : 'all');
  return written.toLowerCase().replace(/[_-]/g, '');
}

function stateIn(values: readonly string[] | undefined): boolean | undefined {
  const word = values?.[0]?.toLowerCase();
  return word === 'allow' || word === 'deny' ? word === 'allow' : undefined;
}

/** The values that the nearest of a region and its parents sets for someone. */
function inherited<T>(
  region: GuardedRegion,
  flag: string,
  association: number,
  read: (values: readonly string[] | undefined) => T | undefined,
): T | undefined {
  const value = read(region.flags.get(flag)?.values);
  if (value !== undefined && FLAG_GROUPS.get(groupOf(region, flag))?.includes(association)) return value;
  return region.parent && inherited(region.parent, flag, association, read);
}

/** Whether membership decides who builds in a region. */
export function isGuarded(region: GuardedRegion, association: number): boolean {
  if (region.id !== GLOBAL) return !inherited(region, 'passthrough', association, stateIn);
  const passes = stateIn(region.flags.get('passthrough')?.values);
  return !(passes ?? region.owners.length + region.members.length === 0);
}

function rankOf({ id, priority }: GuardedRegion): number {
  return id === GLOBAL ? -Infinity : priority;
}

function highest(regions: readonly GuardedRegion[]): GuardedRegion[] {
  const top = Math.max(...regions.map(rankOf));
  return regions.filter((region) => rankOf(region) === top);
}

/** A child speaks for its parents, unless they have the higher priority. */
function withoutParents(regions: readonly GuardedRegion[]): GuardedRegion[] {
  return regions.filter(
    (region) =>
      !regions.some(
        (child) => child.parent && rankOf(child) >= rankOf(region) && lineage(child.parent).includes(region),
      ),
  );
}

/** The flags of the regions at one point, `__global__` among them, as they are for one player. */
export class FlagValues {
  readonly mayBuild: boolean;
  private readonly speaking: readonly GuardedRegion[];
  private readonly states = new Map<string, boolean | undefined>();

  constructor(
    regions: readonly GuardedRegion[],
    private readonly associationOf: Association,
  ) {
    this.speaking = withoutParents(regions);
    const guards = (region: GuardedRegion): boolean => isGuarded(region, associationOf(region));
    const build = (region: GuardedRegion): boolean | undefined => {
      if (region.id !== GLOBAL) return inherited(region, 'build', associationOf(region), stateIn);
      // On the global region, an allow and a group count for nothing.
      return stateIn(region.flags.get('build')?.values) === false ? false : undefined;
    };
    // A guarded region hides the build flags beneath it, even if it sets none.
    const states = highest(
      this.speaking.filter((region) => guards(region) || build(region) !== undefined),
    ).map(build);
    const isMember = (region: GuardedRegion): boolean => associationOf(region) !== OUTSIDER;
    this.mayBuild =
      !states.includes(false) &&
      (states.includes(true) || withoutParents(highest(regions.filter(guards))).every(isMember));
  }

  /** A deny on any of the flags denies, and otherwise an allow on any allows. */
  state(flags: readonly string[]): boolean | undefined {
    const states = flags.map((flag) => {
      if (!this.states.has(flag)) {
        const found = this.deciding(flag, stateIn);
        this.states.set(flag, found.length > 0 ? found.every(Boolean) : undefined);
      }
      return this.states.get(flag);
    });
    return states.includes(false) ? false : states.find(Boolean);
  }

  /** Where regions of one priority each have a list, WorldGuard takes any one of them. This gives all. */
  lists(flag: string): (readonly string[])[] {
    return this.deciding(flag, (values) => values);
  }

  private deciding<T>(flag: string, read: (values: readonly string[] | undefined) => T | undefined): T[] {
    const valueOf = (region: GuardedRegion): T | undefined =>
      inherited(region, flag, this.associationOf(region), read);
    return highest(this.speaking.filter((region) => valueOf(region) !== undefined)).map(valueOf) as T[];
  }
}
