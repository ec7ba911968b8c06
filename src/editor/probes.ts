import type { CommandServices } from '../commands/context';
import { actorFor } from '../commands/lookup';
import type { Change, ChangeOf } from '../permissions/changes/changes';
import { intersection } from '../permissions/zones/geometry';
import type { PermissionHolder } from '../permissions/resolving/match';
import type { Model } from '../permissions/model';
import { covers, GROUP_LIST_KEYS, isInternal, KEYS, nodeKey } from '../permissions/nodes/nodes';
import type { Registry } from '../permissions/nodes/registry';
import { OPS } from '../permissions/subjects/subjects';
import { grantOf } from '../permissions/subjects/temporary';
import { PROTECTION_KEYS, protectionSamples } from '../permissions/zones/protection';
import { compareAreas, zoneName } from '../permissions/zones/zones';
import type { AreaZone, Zone } from '../permissions/types';

export const MAX_PROBES = 1000;

export type Side = 'before' | 'after';

/** Somewhere to ask, in terms that hold before an edit and after it. */
export interface Spot {
  readonly where?: string;
  readonly world?: string;
  readonly areas: readonly number[];
  /** For blocks that are in the areas on only one side of the edit. */
  readonly only?: Side;
  /** For a zone that is in no world. */
  readonly outer?: number;
}

/** A question whose answer an edit may change. */
export interface Probe {
  readonly spot: Spot;
  readonly node: string;
}

const RANKING_KEYS: ReadonlySet<string> = new Set([
  ...GROUP_LIST_KEYS,
  ...[KEYS.priority, KEYS.playerRoles, KEYS.presets],
]);

function spotOf(zone: Zone): Spot {
  const where = zone.kind === 'server' ? undefined : zoneName(zone);
  if (zone.kind === 'area') return { where, world: zone.parent.world, areas: [zone.id] };
  return zone.kind === 'world'
    ? { where, world: zone.world, areas: [] }
    : { where, areas: [], outer: zone.id };
}

export function zonesOf(model: Model, { world, areas, outer, only }: Spot, side?: Side): Zone[] {
  if (only && side && only !== side) return model.zonesAt({ world });
  if (outer !== undefined) return model.zonesAround(model.zone(outer) ?? model.server);
  const found = areas.map((id) => model.zone(id)).filter((zone) => zone?.kind === 'area');
  return [...found.sort(compareAreas), ...model.zonesAt({ world })];
}

function rulesOf(model: Model, party: PermissionHolder): (readonly [Zone, string])[] {
  const sets = 'own' in party ? [[model.server, party.own] as const] : [...party.rules];
  return sets.flatMap(([zone, rules]) => [...rules.values()].map(({ node }) => [zone, node] as const));
}

/** A grant's kind and name are in its key. */
export function grantNamed(node: string): ReturnType<typeof grantOf> {
  return grantOf(node, '2000-01-01');
}

function changesRanking(change: Change): change is ChangeOf<'rule'> {
  return (
    change.op === 'rule' &&
    (RANKING_KEYS.has(nodeKey(change.node)) || grantNamed(change.node)?.kind === 'group')
  );
}

/** For each change of groups or ranks, who is asked on behalf of its subject in the model as it is now. */
export function rankingsOf(
  services: CommandServices,
  changes: readonly Change[],
): (readonly PermissionHolder[])[] {
  const { resolver } = services;
  return changes.filter(changesRanking).map(({ subject, zone }) => {
    const zones = resolver.model.zonesAround(resolver.model.zone(zone) ?? resolver.model.server);
    return resolver.in(actorFor(services, subject), zones).subjects;
  });
}

/** The nodes whose answers show what a rule on this one does. */
function nodesShowing(registry: Registry, node: string): readonly string[] {
  const grant = grantNamed(node);
  if (grant) return grant.kind === 'group' ? [] : [grant.name];
  if (PROTECTION_KEYS.has(nodeKey(node))) return protectionSamples(registry);
  return isInternal(nodeKey(node)) && !registry.get(nodeKey(node)) ? [] : [node];
}

export function nodesRuledIn({ resolver: { model, registry } }: CommandServices, zone: AreaZone): string[] {
  const rules = [...model.subjects.inZone(zone)].flatMap(({ rules }) => [
    ...(rules.get(zone)?.values() ?? []),
  ]);
  const nodes = new Set(rules.map(({ node }) => node));
  return [...new Set([...nodes].flatMap((node) => nodesShowing(registry, node)))];
}

function overlapProbes(services: CommandServices, zone: AreaZone): Probe[] {
  const nodes = nodesRuledIn(services, zone);
  const others = zone.parent.areas
    .all()
    .filter((other) => other !== zone && intersection(zone.area, other.area))
    // More than will be asked, so that the review still says that it is partial.
    .slice(0, Math.ceil((MAX_PROBES + 1) / Math.max(1, nodes.length)));
  return others.flatMap((other) => {
    const where = `the overlap of ${zone.area.name} and ${other.area.name}`;
    const spot = { where, world: zone.parent.world, areas: [zone.id, other.id] };
    return nodes.map((node) => ({ spot, node }));
  });
}

/**
 * The questions to ask about some changes, as far as the model shows them now. It is called before the changes
 * and after them, each time with the `rankingsOf` the other side.
 */
export function probesFor(
  services: CommandServices,
  changes: readonly Change[],
  otherSide: (readonly PermissionHolder[])[],
): Probe[] {
  const { model, registry } = services.resolver;
  const direct = changes.flatMap((change): Probe[] => {
    const zone = model.zone(change.op === 'rule' ? change.zone : change.op === 'area' ? change.id : -1);
    if (change.op === 'area')
      return change.area && zone?.kind === 'area' ? overlapProbes(services, zone) : [];
    return change.op === 'rule' && zone ? [{ spot: spotOf(zone), node: change.node }] : [];
  });
  const rankings = rankingsOf(services, changes);
  // Renaming a group moves the same few holders for each of its members.
  const probed = new Map<Zone, Set<PermissionHolder>>();
  const inherited = changes.filter(changesRanking).flatMap((change, i) => {
    const home = model.zone(change.zone) ?? model.server;
    const seen = probed.get(home) ?? new Set();
    const moved = (rankings[i] ?? [])
      .filter((party) => nodeKey(change.node) === KEYS.priority || !otherSide[i]?.includes(party))
      .filter((party) => !seen.has(party) && seen.add(party));
    probed.set(home, seen);
    const defaults = moved.some(({ name }) => name === OPS)
      ? registry.all().filter(({ level }) => level)
      : [];
    return [
      ...moved.flatMap((party) => rulesOf(model, party)),
      ...defaults.map(({ id }) => [model.server, id] as const),
    ].flatMap(([zone, node]) => {
      if (model.zonesAround(home).includes(zone)) return { spot: spotOf(home), node };
      return model.zonesAround(zone).includes(home) ? { spot: spotOf(zone), node } : [];
    });
  });
  return [...direct, ...inherited].flatMap(({ spot, node }) =>
    nodesShowing(registry, node).map((each) => ({ spot, node: each })),
  );
}

/**
 * A wildcard's own answer is not the whole story: `fe.*` is allowed before anyone is given it, and `fe.perm.*` is
 * not. So the nodes under it that have a default or a rule of their own are asked about too, widest first.
 */
export function narrowerProbes(services: CommandServices, { spot, node }: Probe): Probe[] {
  const { model, registry } = services.resolver;
  const wildcard = nodeKey(node);
  if (!wildcard.endsWith('*')) return [];
  const defaults = registry.all().filter((each) => (each.level ?? each.default) !== undefined);
  const ruled = zonesOf(model, spot).flatMap((zone) =>
    model.subjects.groupsAndAudiences().flatMap(({ rules }) => [...(rules.get(zone)?.values() ?? [])]),
  );
  return [...defaults.map(({ id }) => id), ...ruled.map((rule) => rule.node)]
    .filter((other) => covers(wildcard, nodeKey(other)) && !isInternal(nodeKey(other)))
    .sort((a, b) => a.split('.').length - b.split('.').length)
    .map((other) => ({ spot, node: other }));
}
