import type { Actor } from '../../permissions/subjects/actor';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { SubjectRef } from '../../permissions/types';
import { TooIntricate } from './cells';
import { FlagValues, MEMBER, OUTSIDER, OWNER } from './flag-values';
import { type GuardedRegion, lineage } from './regions-file';

const MAX_KINDS = 1000;

/** Stands for all whom some regions, and the areas made of them, cannot tell apart. */
export interface Person {
  readonly actor: Actor;
  /** The keys of the players and groups who are this by their own name. */
  readonly keys: string[];
  /** The keys of those that the actor is or is in. */
  readonly held: readonly string[];
  readonly values: FlagValues;
}

/** Who belongs to which region. Each goes by a `subjectKey`. */
export class People {
  private readonly refs = new Map<string, SubjectRef>();
  private readonly rosters = new Map<GuardedRegion, ReadonlyMap<string, number>>();

  /** `find` gives the store's own name for a group, and nothing for one that it lacks. */
  constructor(private readonly find: (ref: SubjectRef) => SubjectRef | undefined) {}

  ref(key: string): SubjectRef {
    return this.refs.get(key) as SubjectRef;
  }

  /** The owners and members of a region and of its parents. */
  rosterOf(region: GuardedRegion): ReadonlyMap<string, number> {
    const known = this.rosters.get(region);
    if (known) return known;
    const roster = new Map<string, number>();
    for (const [list, association] of [
      ['members', MEMBER],
      ['owners', OWNER],
    ] as const) {
      for (const ref of lineage(region).flatMap((each) =>
        each[list].flatMap((listed) => this.find(listed) ?? []),
      )) {
        this.refs.set(subjectKey(ref), ref);
        roster.set(subjectKey(ref), association);
      }
    }
    this.rosters.set(region, roster);
    return roster;
  }

  /** An outsider, and then every other kind of player. The file does not say who is in a group, so anyone may be in any. */
  in(regions: readonly GuardedRegion[], trusted: readonly ReadonlySet<string>[]): Person[] {
    const rosters = regions.map((region) => this.rosterOf(region));
    const kinds = new Map<string, Person>();
    const kindOf = (held: readonly string[]): Person => {
      const associations = rosters.map((roster) =>
        Math.max(OUTSIDER, ...held.map((key) => roster.get(key) ?? OUTSIDER)),
      );
      const signature = [...associations, ...trusted.map((keys) => held.some((key) => keys.has(key)))].join();
      let person = kinds.get(signature);
      if (!person) {
        if (kinds.size >= MAX_KINDS) throw new TooIntricate(regions[0] as GuardedRegion);
        const values = new FlagValues(regions, (region) => associations[regions.indexOf(region)] as number);
        kinds.set(signature, (person = { actor: this.actorOf(held), keys: [], held, values }));
      }
      return person;
    };
    kindOf([]);
    for (const key of new Set(rosters.flatMap((roster) => [...roster.keys()]))) kindOf([key]).keys.push(key);
    const groups = [...kinds.values()].flatMap(
      ({ keys }) => keys.find((key) => this.ref(key).kind === 'group') ?? [],
    );
    for (const group of groups) for (const { held } of [...kinds.values()]) kindOf([...held, group]);
    return [...kinds.values()];
  }

  private actorOf(held: readonly string[]): Actor {
    const refs = held.map((key) => this.ref(key));
    const groups = refs.flatMap((ref) => (ref.kind === 'group' ? ref.name : []));
    return { ...refs.find(({ kind }) => kind === 'player'), groups };
  }
}
