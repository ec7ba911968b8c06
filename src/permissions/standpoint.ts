import { type Actor, heldGroups } from './actor';
import type { Model } from './model';
import { allows, nodeKey } from './nodes';
import { rankGroups } from './ranking';
import type { Registry } from './registry';
import { KNOCKBACK, OVERRIDE_PROTECTION } from './search-keys';
import { ALL, OPS, type Rule, type Subject, subjectName } from './subjects';
import type { Zone } from './zones';

/** A rule that applies, and whose it is. */
export interface Match {
  readonly rule: Rule;
  readonly subject: Subject;
  /** Null for a registry default. */
  readonly zone: Zone | null;
}

export interface Decision {
  readonly node: string;
  readonly allowed: boolean;
  /** Null when no rule matched. */
  readonly cause: Match | null;
}

export interface Policy {
  readonly registry: Registry;
  /** The answer for a node that no rule or default matches. */
  readonly unsetAllows: boolean;
}

const OVERRIDABLE =
  /^fe\.protection\.(?:break|place|interact|damageto|use|craft|sleep|zone\.knockback)(?:\.|$)/;
const MAX_CACHED_DECISIONS = 2048;

/** One actor in one stack of zones: all that a decision depends on. Valid until the model changes. */
export class Standpoint {
  /** The player, then each group by rank. */
  readonly subjects: readonly Subject[];
  private readonly decisions = new Map<string, Decision>();
  private readonly keysByPrefix = new Map<string, readonly string[]>();

  constructor(
    model: Model,
    private readonly policy: Policy,
    readonly actor: Actor,
    readonly zones: readonly Zone[],
  ) {
    const player = model.subjects.player(actor);
    const groups = rankGroups(model, heldGroups(model, actor, player, zones)).map(({ group }) => group);
    this.subjects = player ? [player, ...groups] : groups;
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
    return decision;
  }

  /** For something that cannot be identified: a denial if any node of the family could be denied. */
  checkFamily(family: string): Decision {
    // Entities share the prefix of block interactions, but are a family of their own.
    const members = this.keysUnder(`${family}.`).filter((key) => !key.startsWith(`${family}.entity`));
    const whole = this.check(`${family}.*`);
    return [whole, ...members.map((key) => this.check(key))].find(({ allowed }) => !allowed) ?? whole;
  }

  /** The keys with a prefix that any of the rules here has. */
  keysUnder(prefix: string): readonly string[] {
    let keys = this.keysByPrefix.get(prefix);
    if (!keys) {
      const all = this.subjects.flatMap(({ rules }) =>
        this.zones.flatMap((zone) => [...(rules.get(zone)?.keys() ?? [])]),
      );
      keys = [...new Set(all.filter((key) => key.startsWith(prefix)))];
      this.keysByPrefix.set(prefix, keys);
    }
    return keys;
  }

  /** Differs between two standpoints if their answers for backend commands may. Empty if no rule is about those. */
  commandRulesKey(): string {
    const matches = this.search([...this.keysUnder('command.'), '*'], Infinity, { defaults: false });
    return matches
      .map(({ rule, subject, zone }) => `${subjectName(subject)} ${zone?.id} ${rule.node}=${rule.value}`)
      .join();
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
    return [...(override ? [override] : []), ...this.search(registry.searchKeys(node))];
  }

  /** The rules on any of `keys`, by subject, then zone, then key. */
  search(keys: readonly string[], limit = Infinity, { defaults = true } = {}): Match[] {
    const found: Match[] = [];
    for (const subject of this.subjects) {
      for (const zone of this.zones) {
        const rules = subject.rules.get(zone);
        if (!rules) continue;
        for (const key of keys) {
          const rule = rules.get(key);
          if (rule && found.push({ rule, subject, zone }) >= limit) return found;
        }
      }
      const rule = defaults && this.defaultRule(subject, keys);
      if (rule && found.push({ rule, subject, zone: null }) >= limit) return found;
    }
    return found;
  }

  private decide(node: string): Decision {
    const override = this.override(node);
    // Knockback is the one protection node where "allowed" works against the player.
    if (override) return { node, allowed: nodeKey(node) !== KNOCKBACK, cause: override };
    const cause = this.search(this.policy.registry.searchKeys(node), 1)[0] ?? null;
    return { node, allowed: cause ? allows(cause.rule.value) : this.policy.unsetAllows, cause };
  }

  private override(node: string): Match | undefined {
    if (!OVERRIDABLE.test(nodeKey(node))) return undefined;
    const match = this.property(OVERRIDE_PROTECTION);
    return match && allows(match.rule.value) ? match : undefined;
  }

  private defaultRule(subject: Subject, keys: readonly string[]): Rule | undefined {
    if (subject.kind !== 'group' || (subject.name !== ALL && subject.name !== OPS)) return undefined;
    for (const key of keys) {
      const description = this.policy.registry.get(key);
      if (!description) continue;
      const { id: node, level, default: value } = description;
      if (subject.name === ALL && (level ?? value) !== undefined) {
        return { node, value: String(level === undefined ? value : level === 0) };
      }
      // Someone who is in _OPS_ by a rule, and so has no stated level, counts as level 4.
      if (level) return (this.actor.opLevel || 4) >= level ? { node, value: 'true' } : undefined;
    }
    return undefined;
  }
}
