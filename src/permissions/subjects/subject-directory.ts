import { audienceOf } from './audiences';
import { GUESTS, subjectKey, SYSTEM_GROUPS } from './subjects';
import type { Group, Player, PlayerIdentity, Subject, SubjectRef, Zone } from '../types';

const OLD_GUEST_NAMES: ReadonlySet<string> = new Set(['_guest_', 'guests']);

/** In offline mode a UUID is made from the name as it is spelt, so `MOD` and `Mod` are two players. */
export function isOffline({ uuid }: PlayerIdentity): boolean {
  return uuid?.[14] === '3';
}

/** A question about players. `text` is a UUID, a name in lower case, the start of a key, or a zone's id. */
export interface Lookup {
  readonly by: 'uuid' | 'name' | 'group' | 'prefix' | 'zone' | 'all';
  readonly text: string;
}

/** Groups and players by name and UUID. Only the model changes it. */
export class SubjectDirectory {
  /** Set during an edit by a store that loads players on demand, to learn which ones the edit needs. */
  onLookup: ((lookup: Lookup) => void) | undefined;
  private readonly groupsByName = new Map<string, Group>();
  private readonly playersByKey = new Map<string, Player>();
  /** Old stores can hold one name under several UUIDs; the last one answers to it. */
  private readonly playersByName = new Map<string, Player[]>();

  constructor() {
    for (const name of SYSTEM_GROUPS.keys()) this.ensure({ kind: 'group', name });
  }

  groups(): Group[] {
    return this.groupsAndAudiences().filter((group) => !audienceOf(group));
  }

  /** With those that hold zones' rules for visitors and for the trusted. */
  groupsAndAudiences(): Group[] {
    return [...this.groupsByName.values()];
  }

  /** In an edit on a network, this reads every stored player. The next four cost less. */
  players(): IterableIterator<Player> {
    this.onLookup?.({ by: 'all', text: '' });
    return this.playersByKey.values();
  }

  /** Those who are in memory, which on a network is not everyone. */
  loadedPlayers(): IterableIterator<Player> {
    return this.playersByKey.values();
  }

  /** At least the players who are put in a group by name, in any zone, for good or for a time. */
  possibleMembers(name: string): IterableIterator<Player> {
    if (SYSTEM_GROUPS.has(name)) return this.players();
    this.onLookup?.({ by: 'group', text: name.toLowerCase() });
    return this.playersByKey.values();
  }

  /** At least the players who have a rule whose key starts with one of these. */
  possibleHolders(prefixes: readonly string[]): IterableIterator<Player> {
    for (const text of prefixes) this.onLookup?.({ by: 'prefix', text });
    return this.playersByKey.values();
  }

  /** Every subject that has a rule set in a zone. */
  inZone(zone: Zone): ReadonlySet<Subject> {
    this.onLookup?.({ by: 'zone', text: String(zone.id) });
    return zone.subjects;
  }

  /** Takes the older names of `_GUESTS_` too, unless a group has that name. */
  group(name: string): Group | undefined {
    const key = name.toLowerCase();
    return this.groupsByName.get(key) ?? (OLD_GUEST_NAMES.has(key) ? this.group(GUESTS) : undefined);
  }

  /**
   * A known UUID decides. A name never leads to a player who is bound to another UUID. It matches in any letter case,
   * unless either side is in offline mode.
   */
  player(identity: PlayerIdentity): Player | undefined {
    const { uuid, name = '' } = identity;
    if (uuid) this.onLookup?.({ by: 'uuid', text: uuid });
    const known = uuid && this.playersByKey.get(subjectKey({ kind: 'player', uuid }));
    if (known) return known;
    const candidates = this.named(name).filter((player) => !uuid || !player.uuid);
    if (!isOffline(identity) && !candidates.some(isOffline)) return candidates.at(-1);
    return candidates.findLast((player) => player.name === name);
  }

  /** For a name that someone typed. All in lower case, it states no spelling, and finds the only one that there is. */
  typed(identity: PlayerIdentity): Player | undefined {
    const { name = '' } = identity;
    const [only, ...others] = name === name.toLowerCase() ? this.named(name) : [];
    return this.player(identity) ?? (others.length === 0 ? only : undefined);
  }

  named(name: string): readonly Player[] {
    if (name) this.onLookup?.({ by: 'name', text: name.toLowerCase() });
    return this.playersByName.get(name.toLowerCase()) ?? [];
  }

  /** The subject with exactly this identity. */
  exact(ref: SubjectRef): Subject | undefined {
    if (ref.kind === 'group') return this.groupsByName.get(ref.name.toLowerCase());
    this.onLookup?.(
      ref.uuid ? { by: 'uuid', text: ref.uuid } : { by: 'name', text: (ref.name ?? '').toLowerCase() },
    );
    return this.playersByKey.get(subjectKey(ref));
  }

  ensure(ref: SubjectRef): Subject {
    const existing = this.exact(ref);
    if (existing) return existing;
    const subject: Subject =
      ref.kind === 'group'
        ? { kind: 'group', name: ref.name, rules: new Map() }
        : { kind: 'player', uuid: ref.uuid, name: ref.name, rules: new Map() };
    this.add(subject);
    return subject;
  }

  add(subject: Subject): void {
    if (subject.kind === 'group') {
      this.groupsByName.set(subject.name.toLowerCase(), subject);
      return;
    }
    this.playersByKey.set(subjectKey(subject), subject);
    if (subject.name)
      this.playersByName.set(subject.name.toLowerCase(), [...this.named(subject.name), subject]);
  }

  remove(subject: Subject): void {
    if (subject.kind === 'group') {
      if (!SYSTEM_GROUPS.has(subject.name)) this.groupsByName.delete(subject.name.toLowerCase());
      return;
    }
    this.playersByKey.delete(subjectKey(subject));
    if (!subject.name) return;
    const others = this.named(subject.name).filter((player) => player !== subject);
    if (others.length > 0) this.playersByName.set(subject.name.toLowerCase(), others);
    else this.playersByName.delete(subject.name.toLowerCase());
  }
}
