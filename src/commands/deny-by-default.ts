import type { Actor } from '../permissions/subjects/actor';
import { withoutTemplates } from '../permissions/nodes/node-ids';
import { allows, isInternal, KEYS, nodeKey } from '../permissions/nodes/nodes';
import type { Registry } from '../permissions/nodes/registry';
import type { PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { batches, runAtOnce, type Steps } from '../permissions/steps';
import { ROLE_KEYS } from '../permissions/subjects/roles';
import type { SubjectRef, Zone } from '../permissions/types';
import type { Context } from './context';

const ZONES_A_STEP = 200;

function depth(node: string): number {
  return node.split('.').length - (node.endsWith('*') ? 0.5 : -0.25);
}

export function nodesWithDefaults(registry: Registry): string[] {
  return registry
    .all()
    .filter((entry) => !entry.property && (entry.level ?? entry.default) !== undefined)
    .map(({ id }) => (id.includes('<') ? `${withoutTemplates(id)}.*` : id));
}

function widestFirst(nodes: Iterable<string>): string[] {
  return [...new Set(nodes)]
    .map((node) => ({ node, depth: depth(node) }))
    .sort((a, b) => a.depth - b.depth || (a.node < b.node ? -1 : 1))
    .map(({ node }) => node);
}

/** The nodes to keep on account of a rule: none, unless it is in a registered family. */
function keptFor(registry: Registry, node: string): string[] {
  const description = registry.describe(node);
  if (!description || description.property || isInternal(nodeKey(node))) return [];
  const successors = registry.oldNames.successorsOf(nodeKey(node));
  // An older spelling is kept through the wildcards that it stands for.
  return (successors.length > 0 ? successors : [node]).filter(
    (each) => !/^fe\.protection\.allow/i.test(each),
  );
}

/** A zone whose rules are written. */
interface Settled {
  readonly nodes: readonly string[];
  /** Those whose answer a later rule there has turned again. */
  readonly wrong: readonly string[];
  readonly subjects: ReadonlySet<unknown>;
  /** The nodes that each key can decide. */
  byKey?: Map<string, string[]>;
  /** The nodes that a rule in an area inside has a say in. */
  readonly byRule: Map<string, string[]>;
}

class DenyByDefault {
  private readonly registry: Registry;
  private readonly start: number;
  private readonly settled = new Map<Zone, Settled>();

  constructor(
    private readonly context: Context,
    private readonly subject: SubjectRef,
    private readonly actor: Actor,
  ) {
    this.registry = context.resolver.registry;
    this.start = context.draft.changes.length;
  }

  *run(zone: Zone): Steps {
    const { model, draft } = this.context;
    const ruled = new Set<Zone>();
    for (const party of this.calculatorIn(zone).subjects)
      if (!('own' in party)) for (const where of party.rules.keys()) ruled.add(where);
    // That of the areas in each world.
    const depths = new Map(
      model.worlds().map((world) => [world, model.zonesAround(world).indexOf(zone) + 1]),
    );
    const byDepth: Zone[][] = [];
    for (const inner of ruled) {
      const depth =
        inner.kind === 'area' ? (depths.get(inner.parent) ?? 0) : model.zonesAround(inner).indexOf(zone);
      if (depth > 0) (byDepth[depth] ??= []).push(inner);
    }
    byDepth[0] = [zone];

    yield;
    draft.setRule(zone, this.subject, '*', 'false');
    for (const zones of Object.values(byDepth).flatMap((all) => [...batches(all, ZONES_A_STEP)])) {
      const wanted = draft.asBefore(this.start, () => this.answersIn(zones));
      yield;
      for (const [where, answers] of wanted) this.keep(where, answers);
      yield;
    }
  }

  private answersIn(zones: readonly Zone[]): Map<Zone, Map<string, boolean>> {
    const wanted = new Map<Zone, Map<string, boolean>>();
    for (const zone of zones) {
      const nodes = this.nodesDifferingIn(zone) ?? this.allNodesIn(zone);
      if (nodes.length === 0) continue;
      const calculator = this.calculatorIn(zone);
      wanted.set(zone, new Map(nodes.map((node) => [node, this.isAllowed(calculator, node)])));
    }
    return wanted;
  }

  private keep(zone: Zone, answers: ReadonlyMap<string, boolean>): void {
    let after = this.calculatorIn(zone);
    for (const [node, allowed] of answers) {
      if (this.isAllowed(after, node) === allowed) continue;
      this.context.draft.setRule(zone, this.subject, node, String(allowed));
      after = this.calculatorIn(zone);
    }
    if (zone.kind === 'area') return;
    const nodes = [...answers.keys()];
    const wrong = nodes.filter((node) => this.isAllowed(after, node) !== answers.get(node));
    this.settled.set(zone, { nodes, wrong, subjects: new Set(after.subjects), byRule: new Map() });
  }

  /** The registered nodes, and the parts of their families that have rules. */
  private allNodesIn(zone: Zone): string[] {
    const nodes = nodesWithDefaults(this.registry);
    for (const { rules } of this.calculatorIn(zone).layers)
      rules?.forEach(
        ({ node }) => this.registry.describe(node) && nodes.push(...keptFor(this.registry, node)),
      );
    return widestFirst(nodes);
  }

  /** An area answers as the zone around it does, but for what its own rules reach. Undefined if that may be anything. */
  private nodesDifferingIn(zone: Zone): readonly string[] | undefined {
    if (zone.kind !== 'area') return undefined;
    const { model } = this.context;
    const around = this.settled.has(zone.parent)
      ? zone.parent
      : model.outer.find((each) => this.settled.has(each));
    const outer = around && this.settled.get(around);
    if (!outer) return undefined;
    const byKey = (outer.byKey ??= this.byKey(outer.nodes));
    let nodes = outer.wrong;
    for (const party of zone.subjects) {
      if (!outer.subjects.has(party)) continue;
      for (const [key, { node }] of model.inForce(party, zone) ?? []) {
        if (key === KEYS.playerGroups || key === ROLE_KEYS.permissionLevel) return undefined;
        let reached = outer.byRule.get(node);
        if (!reached)
          outer.byRule.set(node, (reached = [...keptFor(this.registry, node), ...(byKey.get(key) ?? [])]));
        if (reached.length > 0) nodes = nodes.concat(reached);
      }
    }
    if (nodes.length === 0) return nodes;
    // A rule that is written for one of them reaches others in its turn.
    const reached = new Set(nodes);
    for (const node of reached) for (const other of byKey.get(nodeKey(node)) ?? []) reached.add(other);
    return widestFirst(reached);
  }

  private byKey(nodes: readonly string[]): Map<string, string[]> {
    const byKey = new Map<string, string[]>();
    for (const node of nodes)
      for (const key of this.registry.searchKeys(node))
        if (!byKey.get(key)?.push(node)) byKey.set(key, [node]);
    return byKey;
  }

  private calculatorIn(zone: Zone): PermissionCalculator {
    return this.context.resolver.in(this.actor, this.context.model.zonesAround(zone));
  }

  private isAllowed(calculator: PermissionCalculator, node: string): boolean {
    const [cause] = calculator.search(this.registry.searchKeys(node), 1);
    return cause ? allows(cause.rule.value) : this.context.resolver.unsetAllows;
  }
}

/**
 * Writes `*=false`, and the fewest rules that keep every registered node as it was. A subject outranks a
 * zone, so what lower groups say in the zones inside is copied too, or the new allows would beat it.
 */
export function* denyByDefault(context: Context, subject: SubjectRef, zone: Zone, actor: Actor): Steps {
  const steps = new DenyByDefault(context, subject, actor).run(zone);
  // A zone or a player that this very edit makes would be another object after a pause.
  if (context.draft.changes.length > 0 || !context.model.subjects.exact(subject)) runAtOnce(steps);
  else yield* steps;
}
