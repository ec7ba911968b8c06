// What the page and the server say to each other. A released route keeps its fields, and may gain more.
import type { Column, Place, Point, Region, Shape } from '../permissions/zones/geometry';
import type { Flag } from '../permissions/zones/flags';
import type { ZoneFlag } from '../permissions/zones/hazards';

/** A group or a player, as a command names them. */
export interface Who {
  readonly kind: 'group' | 'user';
  readonly name: string;
}

/** A `zone` is always as a command names it, and the server when it is left out. */
export interface Target {
  readonly who: Who;
  readonly zone?: string;
}

type AddOrRemove = 'add' | 'remove';
export type Setting = 'allow' | 'deny' | 'clear';

/** `was` is the value that the page showed. An empty `text` clears, and a track with no groups is deleted. */
export type Edit =
  | (Target & { kind: 'rule'; node: string; value: Setting; lasts?: string; was?: string })
  | (Target & { kind: 'property'; node: string; text: string; was?: string })
  | (Target & { kind: 'membership'; action: AddOrRemove; group: string; lasts?: string })
  | { kind: 'role'; who: Who; action: AddOrRemove; role: string }
  | { kind: 'group'; who: Who; action: 'create' | 'delete' }
  | { kind: 'priority'; who: Who; priority: number }
  | { kind: 'link'; who: Who; link: 'parent' | 'include'; action: AddOrRemove; group: string }
  | { kind: 'groupCopy'; who: Who; action: 'rename' | 'clone'; name: string }
  | { kind: 'track'; track: string; groups: readonly string[] }
  | { kind: 'trackMove'; who: Who; action: 'promote' | 'demote'; track: string }
  | AreaEdit;

/** A floor plan between two heights. The points are a polygon's corners, or two opposite corners of another shape. */
export interface Outline {
  readonly shape: Shape;
  readonly points: readonly Column[];
  readonly bottom: number;
  readonly top: number;
}

export type AreaEdit =
  | { kind: 'areaDefine'; name: string; world: string; outline: Outline }
  | { kind: 'areaRedefine'; area: string; outline: Outline }
  | { kind: 'areaRename'; area: string; name: string }
  | { kind: 'areaPriority'; area: string; priority: number }
  | { kind: 'areaMessage'; area: string; when: 'entry' | 'exit'; text: string; was?: string }
  | { kind: 'areaProtection'; area: string; action: 'protect' | 'unprotect' }
  | { kind: 'areaFlag'; area: string; flag: string; value: Setting }
  | { kind: 'areaTrust' | 'areaOwner'; area: string; action: AddOrRemove; name: string; as?: Who['kind'] }
  | { kind: 'areaDelete'; area: string };

export type Sight = 'groups' | 'players' | 'areas' | 'areaInfo' | 'history';

export interface Pulse {
  readonly opener: string;
  readonly sees: readonly Sight[];
  /** Changes whenever the rules or the staged edits do. */
  readonly revision: string;
  readonly staged: number;
  readonly online: readonly (Place & { readonly name: string })[];
}

export interface GroupSummary {
  readonly name: string;
  readonly builtIn: boolean;
  readonly priority: number;
  readonly prefix: string;
  readonly suffix: string;
  readonly parents: readonly string[];
  readonly includes: readonly string[];
  readonly presets: readonly string[];
}

export interface GroupList {
  readonly groups: readonly GroupSummary[];
  readonly tracks: readonly { readonly name: string; readonly groups: readonly string[] }[];
}

export interface Membership {
  readonly group: string;
  readonly zone?: string;
  readonly ends?: number;
}

export interface PlayerSummary {
  /** Their name, or their UUID where the name would find someone else. */
  readonly id: string;
  readonly name: string;
  readonly online: boolean;
  readonly memberships: readonly Membership[];
}

export interface PlayerDetails extends PlayerSummary {
  readonly uuid?: string;
  readonly opLevel: number;
  readonly prefix: string;
  readonly suffix: string;
  /** With those that they inherit. */
  readonly shown: { readonly prefix: string; readonly suffix: string };
  readonly roles: readonly string[];
  readonly knownRoles: readonly string[];
  readonly ranking: readonly string[];
  readonly expiries: readonly { readonly what: string; readonly zone?: string; readonly ends: number }[];
}

/** A rule, and whose it is. */
export interface Cause {
  readonly node: string;
  readonly value: string;
  readonly kind: string;
  readonly owner: string;
  readonly zone?: string;
  readonly isDefault: boolean;
  readonly source?: string;
}

export interface NodeRow {
  readonly node: string;
  readonly depth: number;
  /** Set for a wildcard that has nodes under it. */
  readonly open?: boolean;
  readonly description?: string;
  readonly property: boolean;
  /** The subject's own rule in this zone; empty for none. */
  readonly own: string;
  readonly temporary?: { readonly value: string; readonly ends: number };
  readonly staged: boolean;
  /** How many own rules are under it. */
  readonly setBelow: number;
  /** `true`, `false`, or a property's text. */
  readonly effective?: string;
  readonly cause?: Cause;
}

export interface NodeList {
  readonly rows: readonly NodeRow[];
  readonly omitted: number;
  /** Where the subject has rules. */
  readonly zones: readonly string[];
}

export interface MapArea extends Region {
  readonly zone: string;
  readonly name: string;
  readonly priority: number;
  /** Set for a plot. */
  readonly plotOwner?: string;
}

/** Cells of `step` blocks, row by row, from the block at `x`, `z`. */
export interface Grid extends Place {
  readonly step: number;
  readonly columns: number;
  readonly rows: number;
}

export interface Shading extends Grid {
  /** The lengths of the runs of cells: allowed, denied, allowed... */
  readonly runs: readonly number[];
}

export interface Explanation {
  readonly effective?: string;
  readonly byValidator: boolean;
  /** The winner, then those that it beat. */
  readonly causes: readonly Cause[];
  readonly ranking: readonly string[];
}

export interface Trustee extends Who {
  /** A player who has never joined, which is also what a mistyped name looks like. */
  readonly isUnseen?: boolean;
}

export interface AreaProtection {
  readonly owners: readonly Trustee[];
  readonly trusted: readonly Trustee[];
  readonly flags: readonly { readonly flag: Flag; readonly isOpen: boolean }[];
}

export interface AreaDetails extends MapArea {
  readonly world: string;
  /** The flags that are for everyone, whether or not the area is protected. */
  readonly flags: readonly { readonly flag: ZoneFlag; readonly value: Setting }[];
  readonly entry: string;
  readonly exit: string;
  /** Undefined for an area that is not protected. */
  readonly protection?: AreaProtection;
  readonly rules: readonly Cause[];
}

export interface Effect {
  readonly verb: 'gain' | 'lose' | 'change';
  readonly node: string;
  readonly where?: string;
  readonly players: number;
  /** The first few, if the opener may see players. */
  readonly names: readonly string[];
}

export interface Review {
  readonly commands: readonly string[];
  /** The places in `commands` of those that set a node that nothing registers. */
  readonly unknown: readonly number[];
  readonly effects: readonly Effect[];
  /** There was too much to work out every effect. */
  readonly partial: boolean;
  readonly warnings: readonly string[];
  /** Why it cannot be applied. */
  readonly problems: readonly string[];
}

export interface HistoryRow {
  readonly id: number;
  readonly at: number;
  readonly by: string;
  readonly command: string;
  readonly changes: number;
  readonly undoneBy?: number;
}

export interface Page<T> {
  readonly items: readonly T[];
  readonly total: number;
}

type Nothing = Record<string, never>;
export interface Question {
  readonly who: Who;
  readonly node: string;
}

/** Each route's request, and its answer. */
export interface Routes {
  pulse: [Nothing, Pulse];
  groups: [Nothing, GroupList];
  players: [{ search: string }, Page<PlayerSummary>];
  player: [{ who: Who }, PlayerDetails];
  nodes: [
    Target & { search: string; open: readonly string[]; onlySet: boolean; keepCleared?: boolean },
    NodeList,
  ];
  nodeNames: [{ search: string }, readonly string[]];
  warps: [{ world: string }, readonly { name: string; x: number; y: number; z: number }[]];
  zones: [{ search: string }, readonly string[]];
  worlds: [Nothing, readonly { readonly world: string; readonly areas: number }[]];
  areas: [{ world: string }, readonly MapArea[]];
  /** Null if there is none, or the opener may not see it. */
  area: [{ area: string }, AreaDetails | null];
  areasAt: [{ at: Point & { world: string } }, readonly AreaDetails[]];
  shading: [Question & { grid: Grid }, Shading];
  explain: [Question & { at: Place }, Explanation];
  history: [{ search: string; limit: number }, Page<HistoryRow>];
  /** What an entry of the history changed, a line for each rule and area. */
  entry: [{ id: number }, Page<string>];
  stage: [{ edit: Edit }, null];
  unstage: [{ command?: string; index?: number }, null];
  review: [{ undo?: number }, Review];
  apply: [{ commands: readonly string[] }, null];
  undo: [{ id: number }, null];
}

/** The most cells that one shading may have. */
export const MAX_CELLS = 160_000;
