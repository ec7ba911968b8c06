import type { Actor } from '../../permissions/actor';
import { muteOf } from '../../permissions/commands/command-rules';
import { judgeCommand } from '../../permissions/commands/judge-command';
import { contains } from '../../permissions/geometry';
import type { Party } from '../../permissions/layers';
import { KEYS } from '../../permissions/nodes';
import type { Resolver } from '../../permissions/resolver';
import { ROLE_KEYS } from '../../permissions/roles';
import { KNOCKBACK } from '../../permissions/search-keys';
import { parseSpawn } from '../../permissions/spawn-location';
import type { Match, Standpoint } from '../../permissions/standpoint';
import type { Zone } from '../../permissions/types';
import { prioritiesOf } from './ranks';

/** A node, or the text of a property. */
export interface Query {
  readonly node: string;
  readonly isProperty: boolean;
}

export const DENIED = 0;
export const ALLOWED = 1;
/** For a command: the player can run it, which is more than having no rule against it. */
export const GRANTED = 2;

export interface Answer {
  /** More is better for the player. For `roles.permission_level`, it is the level. */
  readonly access: number;
  /** A property's text. */
  readonly value?: string;
  readonly cause: Match | null;
  /** That of the subject whose rule decides. */
  readonly priority: number;
  /** A spawn lies in the area that sets it. */
  readonly staysInArea?: boolean;
}

function commandWords(node: string): [name: string, args: string[]] {
  const [name = '', ...args] = node.split('.').slice(1);
  return [name, args.filter((arg) => arg !== '*')];
}

function cached<T>(cache: Map<Actor, Map<string, T>>, actor: Actor, key: string, make: () => T): T {
  const known = cache.get(actor) ?? new Map<string, T>();
  const value = known.get(key) ?? make();
  cache.set(actor, known.set(key, value));
  return value;
}

/** The resolver's answers on one side of an edit. Valid until the rules change. */
export class Answers {
  private readonly standpoints = new Map<Actor, Map<string, Standpoint>>();
  private readonly priorities = new Map<Actor, Map<string, Map<Party, number>>>();

  constructor(private readonly resolver: Resolver) {}

  of(actor: Actor, zones: readonly Zone[], time: number | undefined, query: Query): Answer {
    const standpoint = this.standpoint(actor, zones, time);
    const answer = query.isProperty
      ? this.property(standpoint, query.node)
      : this.node(standpoint, query.node);
    if (!answer.cause) return { ...answer, priority: -Infinity };
    // Only the zones where a player has rules can put them in other groups.
    const own = this.resolver.model.subjects.player(actor)?.rules;
    const key = `${time} ${zones.flatMap((zone) => (own?.has(zone) ? zone.id : [])).join()}`;
    const priorities = cached(this.priorities, actor, key, () => prioritiesOf(this.resolver, standpoint));
    return { ...answer, priority: priorities.get(answer.cause.subject) ?? -Infinity };
  }

  /** What someone can be sure of: a plugin's validator counts, and so does a role that denies part of a command. */
  accessOf(actor: Actor, zones: readonly Zone[], time: number | undefined, node: string): number {
    const standpoint = this.standpoint(actor, zones, time);
    const { access, cause } = this.node(standpoint, node);
    if (!node.startsWith('command.'))
      return node.startsWith(KNOCKBACK) || standpoint.has(node) ? access : DENIED;
    const [name, args] = commandWords(node);
    const { subjects, level } = standpoint;
    const patterns = subjects
      .slice(0, cause ? subjects.indexOf(cause.subject) + 1 : undefined)
      .flatMap((subject) => ('own' in subject && subject.commandPatterns) || []);
    const isPartlyDenied = patterns.some(
      ({ verdict, words }) =>
        verdict === 'deny' &&
        (name === '*' ||
          (words.length > args.length + 1 && [name, ...args].every((word, i) => words[i]?.(word)))),
    );
    return isPartlyDenied && level < 4 ? DENIED : access;
  }

  private standpoint(actor: Actor, zones: readonly Zone[], time: number | undefined): Standpoint {
    const key = `${time} ${zones.map(({ id }) => id).join()}`;
    return cached(this.standpoints, actor, key, () => this.resolver.in({ ...actor, time }, zones));
  }

  private node(standpoint: Standpoint, node: string): Omit<Answer, 'priority'> {
    if (!node.startsWith('command.')) {
      const { allowed, cause } = standpoint.decide(node);
      return { access: allowed === node.startsWith(KNOCKBACK) ? DENIED : ALLOWED, cause };
    }
    const table = this.resolver.registry.commands;
    const [name, args] = commandWords(node);
    const { allowed, cause } = judgeCommand(standpoint, [name, ...args].join(' '), {
      table,
      lets: () => true,
    });
    const canRun =
      cause !== null || standpoint.level >= (table.levelOf(table.invocation([name, ...args])) ?? 4);
    return { access: allowed ? (canRun ? GRANTED : ALLOWED) : DENIED, cause };
  }

  private property(standpoint: Standpoint, node: string): Omit<Answer, 'priority'> {
    const cause = standpoint.property(node) ?? null;
    const value = node === ROLE_KEYS.mute ? muteOf(standpoint) && 'true' : cause?.rule.value || undefined;
    const to = node === KEYS.spawn && parseSpawn(value ?? '');
    const zone = cause?.zone;
    const staysInArea =
      zone?.kind === 'area' &&
      (!to ||
        (to.world === zone.parent.world &&
          contains(zone.area, Math.floor(to.x), Math.floor(to.y), Math.floor(to.z))));
    return { access: standpoint.level, value, cause, staysInArea };
  }
}
