import type { Actor } from '../../permissions/subjects/actor';
import { roleMuteOf } from '../../permissions/commands/command-rules';
import { judgeCommand } from '../../permissions/commands/judge-command';
import { contains } from '../../permissions/zones/geometry';
import type { PermissionHolder } from '../../permissions/resolving/match';
import { KEYS } from '../../permissions/nodes/nodes';
import type { Resolver } from '../../permissions/resolving/resolver';
import { ROLE_KEYS } from '../../permissions/subjects/roles';
import { KNOCKBACK } from '../../permissions/nodes/search-keys';
import { parseSpawn } from '../../permissions/zones/spawn-location';
import type { Match } from '../../permissions/resolving/match';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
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

/** A player gains by a deny of these: they may enter, or cannot be hurt. */
function isBetterDenied(node: string): boolean {
  return node.startsWith(KNOCKBACK) || node.startsWith('fe.protection.damageby');
}

function commandWords(node: string): [name: string, args: string[]] {
  const [name = '', ...args] = node.split('.').slice(1);
  return [name, args.filter((arg) => arg !== '*')];
}

function cached<T>(cache: Map<Actor, Map<string, T>>, actor: Actor, key: string, make: () => T): T {
  const known = cache.get(actor)?.get(key);
  if (known !== undefined) return known;
  const value = make();
  cache.set(actor, (cache.get(actor) ?? new Map<string, T>()).set(key, value));
  return value;
}

/** The resolver's answers on one side of an edit. It starts afresh when the edit has been taken back and made again. */
export class Answers {
  private readonly calculators = new Map<Actor, Map<string, PermissionCalculator>>();
  private readonly priorities = new Map<Actor, Map<string, Map<PermissionHolder, number>>>();
  private revision = 0;

  constructor(private readonly resolver: Resolver) {}

  of(actor: Actor, zones: readonly Zone[], time: number | undefined, query: Query): Answer {
    const calculator = this.calculator(actor, zones, time);
    const { access, cause, value, staysInArea } = query.isProperty
      ? this.property(calculator, query.node)
      : this.node(calculator, query.node);
    const priority = cause ? this.prioritiesIn(calculator, actor, zones, time).get(cause.subject) : undefined;
    return { access, cause, value, staysInArea, priority: priority ?? -Infinity };
  }

  /** What someone can be sure of: a plugin's validator counts, and so does a role that denies part of a command. */
  accessOf(actor: Actor, zones: readonly Zone[], time: number | undefined, node: string): number {
    const calculator = this.calculator(actor, zones, time);
    const { access, cause } = this.node(calculator, node);
    if (!node.startsWith('command.')) return isBetterDenied(node) || calculator.has(node) ? access : DENIED;
    const [name, args] = commandWords(node);
    const { subjects, level } = calculator;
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

  private prioritiesIn(
    calculator: PermissionCalculator,
    actor: Actor,
    zones: readonly Zone[],
    time: number | undefined,
  ): ReadonlyMap<PermissionHolder, number> {
    // Only the zones where a player has rules can put them in other groups.
    const own = this.resolver.model.subjects.player(actor)?.rules;
    const ruled = own ? zones.filter((zone) => own.has(zone)) : [];
    const key = `${time} ${ruled.map(({ id }) => id).join()}`;
    return cached(this.priorities, actor, key, () => prioritiesOf(this.resolver, calculator));
  }

  private calculator(actor: Actor, zones: readonly Zone[], time: number | undefined): PermissionCalculator {
    const { revision } = this.resolver.model;
    if (revision !== this.revision) for (const cache of [this.calculators, this.priorities]) cache.clear();
    this.revision = revision;
    const key = `${time} ${zones.map(({ id }) => id).join()}`;
    return cached(this.calculators, actor, key, () => this.resolver.in({ ...actor, time }, zones));
  }

  private node(calculator: PermissionCalculator, node: string): Omit<Answer, 'priority'> {
    if (!node.startsWith('command.')) {
      const { allowed, cause } = calculator.decide(node);
      return { access: allowed === isBetterDenied(node) ? DENIED : ALLOWED, cause };
    }
    const table = this.resolver.registry.commands;
    const [name, args] = commandWords(node);
    const { allowed, cause } = judgeCommand(calculator, [name, ...args].join(' '), {
      table,
      lets: () => true,
    });
    const canRun =
      cause !== null || calculator.level >= (table.levelOf(table.invocation([name, ...args])) ?? 4);
    return { access: allowed ? (canRun ? GRANTED : ALLOWED) : DENIED, cause };
  }

  private property(calculator: PermissionCalculator, node: string): Omit<Answer, 'priority'> {
    const cause = calculator.property(node) ?? null;
    const value = node === ROLE_KEYS.mute ? roleMuteOf(calculator) && 'true' : cause?.rule.value || undefined;
    const to = node === KEYS.spawn && parseSpawn(value ?? '');
    const zone = cause?.zone;
    const staysInArea =
      zone?.kind === 'area' &&
      (!to ||
        (to.world === zone.parent.world &&
          contains(zone.area, Math.floor(to.x), Math.floor(to.y), Math.floor(to.z))));
    return { access: calculator.level, value, cause, staysInArea };
  }
}
