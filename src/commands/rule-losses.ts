import type { Change } from '../permissions/changes/changes';
import { allows, covers, isInternal, KEYS, nodeKey, splitList } from '../permissions/nodes/nodes';
import { modernKeys, OVERRIDE_PROTECTION } from '../permissions/nodes/search-keys';
import type { Match } from '../permissions/resolving/match';
import type { PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { forEach, runAtOnce, type Steps } from '../permissions/steps';
import type { Actor } from '../permissions/subjects/actor';
import { groupsIn, rankGroups } from '../permissions/subjects/ranking';
import { ROLE_KEYS } from '../permissions/subjects/roles';
import { ALL, OPS, PLAYERS } from '../permissions/subjects/subjects';
import type { Group, Rule, RuleSet, Subject, Zone } from '../permissions/types';
import { SERVER_ZONE_ID } from '../permissions/zones/zones';
import type { Context } from './context';
import { actorFor } from './lookup';

/** Enough to meet every mix of groups on most servers, without reading every player of a large one. */
const MAX_PLAYERS_TRIED = 2000;

/** What one rule set says under a wildcard. */
interface Narrower {
  readonly nodes: string[];
  /** Those that a default or an old name can decide. */
  readonly registered: string[];
  /** The rules on the rest that say the opposite. */
  contrary: Rule[];
}

/** Finds the rules that a new one loses to, for anyone whom it is meant for. */
export class RuleLosses {
  private readonly winners = new Map<Rule, Match>();
  private readonly key: string;
  private readonly own: readonly string[];
  private readonly isVerdict: boolean;
  /** A zone or a subject that this very edit makes would be another object after a pause. */
  private readonly mayPause: boolean;
  /** Hundreds of calculators share a few rule sets. */
  private readonly narrower = new Map<RuleSet, Narrower>();

  constructor(
    private readonly context: Context,
    private readonly subject: Subject,
    private readonly zone: Zone,
    private readonly rule: Rule,
    private readonly zones: readonly Zone[],
  ) {
    this.key = nodeKey(rule.node);
    this.own = modernKeys(this.key);
    this.isVerdict = (rule.value === 'true' || rule.value === 'false') && !isInternal(this.key);
    const isMade = (change: Change): boolean =>
      change.op !== 'rule' && (change.op !== 'rule-set' || change.zone === SERVER_ZONE_ID);
    this.mayPause =
      subject.kind === 'group' &&
      subject.rules.has(context.model.server) &&
      !context.draft.changes.some(isMade);
  }

  *find(): Steps<Match[]> {
    // A higher group with its own server-wide prefix is the point of prefixes, not a mistake.
    if (!this.isVerdict && this.zone.kind === 'server' && this.subject.kind === 'group') return [];
    if (this.mayPause) yield* this.search();
    else runAtOnce(this.search());
    return [...this.winners.values()];
  }

  private *search(): Steps {
    const note = (match: Match | null | undefined): unknown =>
      match && this.isNews(match.rule) && this.winners.set(match.rule, match);
    for (const actor of this.audience()) {
      yield;
      const calculator = actor && this.context.resolver.in(actor, this.zones);
      if (!calculator?.subjects.includes(this.subject)) continue;
      if (this.isVerdict) for (const node of this.nodesTried(calculator)) note(calculator.check(node).cause);
      else note(calculator.property(this.key));
    }
  }

  private isNews(other: Rule): boolean {
    const { value } = this.rule;
    return (
      (this.isVerdict ? allows(other.value) !== allows(value) : other.value !== value) &&
      !this.winners.has(other)
    );
  }

  /** Gives undefined where it has worked a while. */
  private *audience(): Iterable<Actor | undefined> {
    const { services, model } = this.context;
    yield actorFor(services, this.subject);
    if (this.subject.kind === 'player') return;
    for (const group of model.subjects.groups())
      if (group.name !== ALL && group.name !== PLAYERS) yield actorFor(services, group);
    yield* this.mixes();
    for (const { actor } of services.game?.players() ?? []) yield actor;
  }

  /** The mixes of groups that players hold, as far as they can bring up a rule that has not won yet. */
  private *mixes(): Iterable<Actor | undefined> {
    const { model } = this.context;
    const lists = new Set<string>();
    let tried = 0;
    for (const player of model.subjects.loadedPlayers()) {
      if (++tried > MAX_PLAYERS_TRIED) break;
      const held = model.value(player, KEYS.playerGroups);
      if (held?.includes(',')) lists.add(held);
    }
    yield;
    const groups = model.subjects.groups();
    const inherited = new Map(
      groups.map((held) => [held, rankGroups(model, [held]).map(({ group }) => group)]),
    );
    const reaching = new Set(groups.filter((held) => inherited.get(held)?.includes(this.subject as Group)));
    const rivals = new Map<Group, Rule[] | undefined>();
    for (const group of groups) {
      yield;
      rivals.set(group, yield* this.rivalsIn(group));
    }
    const mayWin = (group: Group): boolean =>
      rivals.get(group)?.some((rule) => !this.winners.has(rule)) ?? true;
    for (const names of [...lists].map(splitList)) {
      const held = groupsIn(model, names);
      const isMeant = held.length === 0 || held.some((group) => reaching.has(group));
      if (isMeant && [...held, model.everyone].some((group) => inherited.get(group)?.some(mayWin)))
        yield { groups: names };
    }
  }

  /** A group's rules that could beat the new one. Undefined if more than its own rules could. */
  private *rivalsIn(group: Group): Steps<Rule[] | undefined> {
    const { model, resolver } = this.context;
    if (resolver.validate || group.name === OPS || model.value(group, KEYS.presets)) return undefined;
    const keys = [
      this.key,
      OVERRIDE_PROTECTION,
      ...this.own.flatMap((node) => resolver.registry.searchKeys(node)),
    ];
    let rivals: Rule[] = [];
    for (const rules of this.zones.flatMap((zone) => model.inForce(group, zone) ?? [])) {
      if (rules.has(ROLE_KEYS.permissionLevel)) return undefined;
      const { registered, contrary } = yield* this.narrowerIn(rules);
      if (registered.length > 0) return undefined;
      rivals = rivals.concat(
        keys.flatMap((key) => rules.get(key) ?? []),
        contrary,
      );
    }
    return rivals.filter((rule) => this.isNews(rule));
  }

  /**
   * The rule's own node, and the narrower ones that some other rule names. With no default, pattern or validator in
   * play, only a contrary rule that is asked no later can win, and then it does on its own node.
   */
  private nodesTried({ layers, subjects }: PermissionCalculator): string[] {
    const isPlain =
      !this.context.resolver.validate &&
      !subjects.some((party) => 'own' in party && party.nodePatterns?.length);
    let nodes = [...this.own];
    let isAhead = true;
    for (const { subject, zone, rules } of layers) {
      if (!rules) continue;
      const narrower = this.narrower.get(rules) ?? runAtOnce(this.narrowerIn(rules));
      narrower.contrary = narrower.contrary.filter((rule) => !this.winners.has(rule));
      const contrary = isAhead ? narrower.contrary.map(({ node }) => node) : [];
      if (narrower.nodes.length > 0)
        nodes = isPlain ? nodes.concat(narrower.registered, contrary) : nodes.concat(narrower.nodes);
      isAhead &&= subject !== this.subject || zone !== this.zone;
    }
    return nodes;
  }

  private *narrowerIn(rules: RuleSet): Steps<Narrower> {
    const { registry } = this.context.resolver;
    const found = this.narrower.get(rules) ?? { nodes: [], registered: [], contrary: [] };
    if (this.narrower.has(rules)) return found;
    this.narrower.set(rules, found);
    if (!this.own.some((node) => node.endsWith('*'))) return found;
    // A copy, since the edit is taken back and made again in each pause.
    yield* forEach([...rules.values()], (rule) => {
      for (const node of modernKeys(nodeKey(rule.node))) {
        if (!this.own.some((mine) => covers(mine, node)) || isInternal(node)) continue;
        found.nodes.push(node);
        if (node.startsWith('fe.') || registry.describe(node) || registry.namespaceOf(node))
          found.registered.push(node);
        else if (this.isNews(rule)) found.contrary.push(rule);
      }
    });
    return found;
  }
}
