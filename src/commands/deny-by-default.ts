import type { Actor } from '../permissions/actor';
import { withoutTemplates } from '../permissions/node-ids';
import { allows, isInternal, nodeKey } from '../permissions/nodes';
import type { Registry } from '../permissions/registry';
import type { Standpoint } from '../permissions/standpoint';
import type { SubjectRef, Zone } from '../permissions/types';
import type { Context } from './context';

function depth(node: string): number {
  return node.split('.').length - (node.endsWith('*') ? 0.5 : -0.25);
}

export function nodesWithDefaults(registry: Registry): string[] {
  return registry
    .all()
    .filter((entry) => !entry.property && (entry.level ?? entry.default) !== undefined)
    .map(({ id }) => (id.includes('<') ? `${withoutTemplates(id)}.*` : id));
}

/** The registered nodes, and the parts of their families that have rules. Wildcards come before what they cover. */
function nodesToKeep({ resolver: { registry } }: Context, before: Standpoint): string[] {
  const registered = nodesWithDefaults(registry);
  const ruled = before.layers
    .flatMap(({ rules }) => [...(rules?.values() ?? [])])
    .map(({ node }) => node)
    .filter(
      (node) => !isInternal(nodeKey(node)) && registry.describe(node) && !registry.describe(node)?.property,
    )
    .flatMap((node) => {
      const successors = registry.oldNames.successorsOf(nodeKey(node));
      return successors.length > 0 ? successors : [node];
    })
    // An older spelling is kept through the wildcards that it stands for.
    .filter((node) => !/^fe\.protection\.allow/i.test(node));

  return [...new Set([...registered, ...ruled])].sort((a, b) => depth(a) - depth(b) || (a < b ? -1 : 1));
}

/**
 * Writes `*=false`, and the fewest rules that keep every registered node as it was. A subject outranks a
 * zone, so what lower groups say in the zones inside is copied too, or the new allows would beat it.
 */
export function denyByDefault(context: Context, subject: SubjectRef, zone: Zone, actor: Actor): void {
  const { model, resolver, draft } = context;
  const standpointIn = (where: Zone): Standpoint => resolver.in(actor, model.zonesAround(where));
  const ruledZones = new Set([
    zone,
    ...standpointIn(zone).subjects.flatMap((party) => ('own' in party ? [] : [...party.rules.keys()])),
  ]);
  const outerFirst = [...ruledZones]
    .filter((inner) => model.zonesAround(inner).includes(zone))
    .sort((a, b) => model.zonesAround(a).length - model.zonesAround(b).length);
  const answers = outerFirst.map((where) => {
    const before = standpointIn(where);
    const kept = nodesToKeep(context, before).map((node) => {
      const cause = before.search(resolver.registry.searchKeys(node), 1)[0];
      return { node, allowed: cause ? allows(cause.rule.value) : resolver.unsetAllows };
    });
    return { where, kept };
  });

  draft.setRule(zone, subject, '*', 'false');
  for (const { where, kept } of answers) {
    let after = standpointIn(where);
    for (const { node, allowed } of kept) {
      const cause = after.search(resolver.registry.searchKeys(node), 1)[0];
      if ((cause ? allows(cause.rule.value) : resolver.unsetAllows) === allowed) continue;
      draft.setRule(where, subject, node, String(allowed));
      after = standpointIn(where);
    }
  }
}
