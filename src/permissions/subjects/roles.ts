import type { ReadOnlySubject } from './read-only';

/** A role's overrides are rules on these properties, so that one resolver decides them, and can say why. */
export const ROLE_KEYS = {
  mute: 'roles.mute',
  commandFeedback: 'roles.command_feedback',
  permissionLevel: 'roles.permission_level',
  bypassPlayerLimit: 'roles.bypass_player_limit',
  nameDecoration: 'roles.name_decoration',
  chatType: 'roles.chat_type',
} as const;

export const EVERYONE = 'everyone';

/** A Minecraft text component, as JSON. */
export type Component = string | readonly Component[] | { readonly [key: string]: unknown };

export interface NameDecoration {
  readonly prefix?: Component;
  readonly suffix?: Component;
  /** A component's style fields, such as `color` and `hoverEvent`. */
  readonly style: Readonly<Record<string, unknown>>;
  readonly contexts: readonly string[];
}

export interface ChatFormat {
  readonly translate: string;
  readonly parameters: readonly string[];
  readonly style?: Readonly<Record<string, unknown>>;
}

export type RoleSource = 'command-block' | 'function';

export interface Role extends ReadOnlySubject {
  readonly kind: 'role';
  readonly level: number;
  readonly includes: Role[];
  readonly appliesTo: readonly RoleSource[];
  readonly decoration?: NameDecoration;
  /** Unset for a chat type that only the backend can know. */
  readonly chatFormat?: ChatFormat;
}

/** Roles, each followed by those that it includes, and none twice. */
export function withIncludes(roles: readonly Role[], found: Set<Role> = new Set()): Role[] {
  for (const role of roles) if (!found.has(role)) withIncludes(role.includes, found.add(role));
  return [...found];
}

/** Every role of one roles.json. */
export class RoleBook {
  static readonly EMPTY = new RoleBook([]);
  readonly everyone: Role | undefined;
  private readonly byName: ReadonlyMap<string, Role>;

  /** `ranked` is best first, with `everyone` last. */
  constructor(readonly ranked: readonly Role[]) {
    this.byName = new Map(ranked.map((role) => [role.name.toLowerCase(), role]));
    this.everyone = this.get(EVERYONE);
  }

  get(name: string): Role | undefined {
    return this.byName.get(name.toLowerCase());
  }

  /** The roles that exist among those named, best first, without `everyone`. */
  among(names: readonly string[]): Role[] {
    const held = new Set(names.map((name) => this.get(name)));
    return held.size === 0 ? [] : this.ranked.filter((role) => held.has(role) && role !== this.everyone);
  }
}
