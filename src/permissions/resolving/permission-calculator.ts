import type { Actor } from '../subjects/actor';
import type { Invocation } from '../commands/command-table';
import type { Match, PermissionHolder } from './match';
import type { ProtectionStep } from './protection-step';
import { type Layer, stackLayers } from './layers';
import type { Model } from '../model';
import { allows, nodeKey } from '../nodes/nodes';
import { matchingCommands, matchingPatterns } from '../subjects/read-only';
import type { Registry } from '../nodes/registry';
import { ROLE_KEYS, type RoleBook } from '../subjects/roles';
import { HARMFUL_FAMILY, KNOCKBACK, OVERRIDE_PROTECTION } from '../nodes/search-keys';
import { ALL } from '../subjects/subjects';
import type { Rule, Subject, Zone } from '../types';

export interface Decision {
  readonly node: string;
  readonly allowed: boolean;
  /** Null when no rule matched. */
  readonly cause: Match | null;
  /** A validator overruled the rules. */
  readonly byValidator?: boolean;
}

/** Has the last word on what the rules decided. */
export type Validate = (calculator: PermissionCalculator, decision: Decision) => boolean;

export interface Policy {
  readonly validate?: Validate;
  readonly registry: Registry;
  readonly roles: RoleBook;
  /** The answer for a node that no rule or default matches. */
  readonly unsetAllows: boolean;
}

interface SearchOptions {
  readonly defaults?: boolean;
  /** Roles' command rules are tried for this too. */
  readonly command?: { readonly invocation: Invocation; readonly purpose: 'run' | 'show' };
}

const OVERRIDABLE =
  /^fe\.protection\.(?:break|place|interact|damageto|use|craft|sleep|borrow|write|handle|zone\.knockback)(?:\.|$)/;
const MAX_CACHED_DECISIONS = 2048;
/** Vanilla's level for command blocks and functions. */
const SOURCE_LEVEL = 2;

/** One actor in one stack of zones: all that a decision depends on. Valid until the rules change. */
export class PermissionCalculator {
  /** The player, then each group, role and preset by rank. */
  readonly subjects: readonly PermissionHolder[];
  readonly layers: readonly Layer[];
  /** When the first of the temporary grants in those layers ends. */
  readonly validUntil: number;
  /** The level that a role sets in place of the operator level. */
  readonly assignedLevel: number | undefined;
  /** Undefined where protection has no say. */
  readonly protection: ProtectionStep | undefined;
  private readonly decisions = new Map<string, Decision>();
  private keysByPrefix?: Map<string, readonly string[]>;

  constructor(
    model: Model,
    readonly policy: Policy,
    readonly actor: Actor,
    readonly zones: readonly Zone[],
  ) {
    ({
      subjects: this.subjects,
      layers: this.layers,
      validUntil: this.validUntil,
      protection: this.protection,
    } = stackLayers(model, policy, actor, zones));
    const level = this.text(ROLE_KEYS.permissionLevel) ?? '';
    this.assignedLevel = /^[0-4]$/.test(level)
      ? Number(level)
      : actor.source === 'entity'
        ? 0
        : actor.source && SOURCE_LEVEL;
  }

  get hasExpired(): boolean {
    return this.validUntil !== Infinity && Date.now() >= this.validUntil;
  }

  /** The operator level that counts here. */
  get level(): number {
    return this.assignedLevel ?? this.actor.opLevel ?? 0;
  }

  has(node: string): boolean {
    return this.check(node).allowed;
  }

  check(node: string): Decision {
    let decision = this.decisions.get(node);
    if (!decision) {
      if (this.decisions.size >= MAX_CACHED_DECISIONS) this.decisions.clear();
      decision = this.decide(node);
      this.decisions.set(node, decision);
    }
    return this.validated(decision);
  }

  /** A validator is never asked about effects that harm, or one that fails would empty every inventory. */
  validated<T extends Decision>(decision: T): T {
    const { validate } = this.policy;
    if (!validate || HARMFUL_FAMILY.test(nodeKey(decision.node))) return decision;
    const allowed = validate(this, decision);
    return allowed === decision.allowed ? decision : { ...decision, allowed, cause: null, byValidator: true };
  }

  /** For something that cannot be identified: a denial if any node of the family could be denied. */
  checkFamily(family: string): Decision {
    // Entities share the prefix of block interactions, but are a family of their own.
    const members = this.keysUnder(`${family}.`).filter((key) => !key.startsWith(`${family}.entity`));
    const whole = this.check(`${family}.*`);
    return [whole, ...members.map((key) => this.check(key))].find(({ allowed }) => !allowed) ?? whole;
  }

  /** The keys with a prefix that any rule here has. A pattern gives every key that it could mean. */
  keysUnder(prefix: string): readonly string[] {
    let keys = this.keysByPrefix?.get(prefix);
    if (!keys) {
      const patterns = this.subjects.flatMap((subject) => ('own' in subject && subject.nodePatterns) || []);
      const endings = patterns.flatMap(({ segments }) =>
        segments.map((_, i) => prefix + segments.slice(i).join('.')),
      );
      const found = new Set<string>();
      for (const { rules } of this.layers)
        for (const key of rules?.keys() ?? []) if (key.startsWith(prefix)) found.add(key);
      keys = [...new Set([...found, ...endings])];
      (this.keysByPrefix ??= new Map()).set(prefix, keys);
    }
    return keys;
  }

  /** A property uses the exact node only. */
  property(node: string): Match | undefined {
    return this.search([nodeKey(node)], 1)[0];
  }

  text(node: string): string | undefined {
    return this.property(node)?.rule.value;
  }

  /** Every rule that applies to a node: the winner, then those that it beat. */
  matches(node: string): Match[] {
    const { registry } = this.policy;
    if (registry.get(nodeKey(node))?.property) return this.search([nodeKey(node)]);
    const override = this.override(node);
    return [...(override ? [override] : []), ...this.ordered(node)];
  }

  /** The rules on any of `keys`, by subject, then zone, then key. */
  search(
    keys: readonly string[],
    limit = Infinity,
    { defaults = true, command }: SearchOptions = {},
  ): Match[] {
    const found: Match[] = [];
    const isFull = ({ subject, zone }: Layer, rule: Rule | undefined): boolean =>
      rule !== undefined && found.push({ rule, subject, zone }) >= limit;
    for (const layer of this.layers) {
      const { subject, rules } = layer;
      if (!rules) {
        if (defaults && isFull(layer, this.defaultRule(subject, keys))) return found;
        continue;
      }
      const isRole = subject.kind === 'role';
      if (isRole && command) {
        for (const rule of matchingCommands(subject, command.invocation, command.purpose))
          if ((rule.verdict !== 'deny' || this.level < 4) && isFull(layer, rule)) return found;
      }
      for (const key of keys) if (isFull(layer, rules.get(key))) return found;
      if (isRole) for (const rule of matchingPatterns(subject, keys)) if (isFull(layer, rule)) return found;
    }
    return found;
  }

  /** By the rules alone, and not remembered. */
  decide(node: string): Decision {
    const override = this.override(node);
    // Knockback is the one protection node where "allowed" works against the player.
    if (override) return { node, allowed: nodeKey(node) !== KNOCKBACK, cause: override };
    const { registry, unsetAllows } = this.policy;
    const cause = this.ordered(node, 1)[0] ?? null;
    if (cause?.protection === 'entry') return { node, allowed: true, cause };
    // A plugin that registers its nodes says which are open, so the rest are not.
    return {
      node,
      allowed: cause ? allows(cause.rule.value) : unsetAllows && !registry.namespaceOf(nodeKey(node)),
      cause,
    };
  }

  private ordered(node: string, limit?: number): Match[] {
    const { registry } = this.policy;
    const keys = registry.searchKeys(node);
    return (
      this.protection?.order(nodeKey(node), this.search(keys), registry.flags) ?? this.search(keys, limit)
    );
  }

  private override(node: string): Match | undefined {
    if (this.protection?.isVisitor || !OVERRIDABLE.test(nodeKey(node))) return undefined;
    const match = this.property(OVERRIDE_PROTECTION);
    return match && allows(match.rule.value) ? match : undefined;
  }

  private defaultRule(group: Subject, keys: readonly string[]): Rule | undefined {
    for (const key of keys) {
      const description = this.policy.registry.get(key);
      if (!description) continue;
      const { id: node, level, default: value, forOperators } = description;
      if (group.name !== ALL && forOperators !== undefined) return { node, value: forOperators };
      if (group.name === ALL && (level ?? value) !== undefined) {
        return { node, value: String(level === undefined ? value : level <= (this.assignedLevel ?? 0)) };
      }
      // Someone who is in _OPS_ by a rule, and so has no stated level, counts as level 4.
      if (level)
        return (this.assignedLevel ?? (this.actor.opLevel || 4)) >= level
          ? { node, value: 'true' }
          : undefined;
    }
    return undefined;
  }
}
