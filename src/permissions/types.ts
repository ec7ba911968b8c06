// The shapes that the model is made of. Subjects and zones refer to each other, so they stand together.
import type { AreaIndex } from './zones/area-index';
import type { Region } from './zones/geometry';

export type GameMode = 'survival' | 'creative' | 'adventure' | 'spectator';

export type GrantKind = 'allow' | 'deny' | 'group';

export interface Grant {
  readonly kind: GrantKind;
  /** A node, or a group's name. */
  readonly name: string;
  /** In milliseconds since 1970. */
  readonly ends: number;
}

export interface Rule {
  /** As it was written. */
  readonly node: string;
  readonly value: string;
  /** Where a rule that is not the store's is written, as FILE:LINE. */
  readonly source?: string;
  /** For a rule that holds only for a time, the grant that it comes from. */
  readonly grant?: Grant;
  /** For a role's command rule, the word that it was written with. */
  readonly verdict?: 'allow' | 'deny' | 'hidden';
}

/** One subject's rules in one zone, by node key. */
export type RuleSet = Map<string, Rule>;

export interface GroupRef {
  readonly kind: 'group';
  readonly name: string;
}

/** At least one of the two is set. A player with no UUID has been named, and has not joined yet. */
export interface PlayerIdentity {
  readonly uuid?: string;
  readonly name?: string;
}

export interface PlayerRef extends PlayerIdentity {
  readonly kind: 'player';
}

export type SubjectRef = GroupRef | PlayerRef;

export interface Group extends GroupRef {
  readonly rules: Map<Zone, RuleSet>;
}

export interface Player extends PlayerRef {
  uuid?: string;
  name?: string;
  readonly rules: Map<Zone, RuleSet>;
}

export type Subject = Group | Player;

export interface AreaDefinition extends Region {
  readonly name: string;
  /** The id of the world zone that holds it. */
  readonly worldId: number;
  readonly priority: number;
}

interface BaseZone {
  readonly id: number;
  /** Every subject that has a rule set here. */
  readonly subjects: Set<Subject>;
}

export interface ServerZone extends BaseZone {
  readonly kind: 'server';
}

export interface WorldZone extends BaseZone {
  readonly kind: 'world';
  readonly world: string;
  /** As the store spells it: a number for ForgeEssentials 1.12, a name for 1.16. */
  readonly dimId: string;
  readonly areas: AreaIndex<AreaZone>;
}

export interface AreaZone extends BaseZone {
  readonly kind: 'area';
  readonly parent: WorldZone;
  area: AreaDefinition;
  /** The area's rules in a form that is quick to search. Made on first use, and dropped when they change. */
  digest: AreaDigest | undefined;
  /** Has the bit of every key in the digest; all bits while there is none. */
  digestMask: number;
}

/** One server of a network. It lies between that server's worlds and the ServerZone, which is then the network. */
export interface MemberZone extends BaseZone {
  readonly kind: 'member';
  readonly name: string;
}

/** Another server's world or area. No one is ever in it here, but a group's rules there go where the group goes. */
export interface RemoteZone extends BaseZone {
  readonly kind: 'remote';
  name: string;
  readonly parent: Zone;
}

export type Zone = ServerZone | MemberZone | WorldZone | AreaZone | RemoteZone;

/** All of an area's rules in one flat list: a key's hash, the subject, the key, and whether it allows. See `digestOf`. */
export type AreaDigest = readonly (number | Subject | string | boolean)[];
