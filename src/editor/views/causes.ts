import type { Context, Host } from '../../commands/context';
import { actorFor, findTarget } from '../../commands/lookup';
import { sourceOf, zoneArgument } from '../../commands/phrases';
import type { Actor } from '../../permissions/actor';
import type { Model } from '../../permissions/model';
import { nodeKey } from '../../permissions/nodes';
import type { Match, Standpoint } from '../../permissions/standpoint';
import { subjectName } from '../../permissions/subjects';
import type { Zone } from '../../permissions/types';
import type { Input } from '../input';
import type { Cause, Explanation } from '../messages';

/** How the page names a zone, which is how its commands will. Undefined for the server. */
export function zoneWord(model: Model, zone: Zone | null): string | undefined {
  if (!zone || zone.kind === 'server') return undefined;
  const word = zoneArgument(model, zone);
  // With a #, an id cannot be taken for an area that has a number for a name.
  return zone.kind === 'area' && /^\d+$|^@|,/.test(word) ? `#${zone.id}` : word;
}

export function isProperty({ resolver: { registry } }: Host, node: string): boolean {
  return registry.get(nodeKey(node))?.property === true;
}

export function effectiveValue(host: Host, standpoint: Standpoint, node: string): string | undefined {
  return isProperty(host, node) ? standpoint.text(node) : String(standpoint.has(node));
}

export function causeOf(model: Model, { rule, subject, zone }: Match): Cause {
  return {
    node: rule.node,
    value: rule.value,
    kind: subject.kind,
    owner: subjectName(subject),
    zone: zoneWord(model, zone),
    isDefault: zone === null,
  };
}

/** The request's player, or a plain member of its group. */
export function actorAsked(context: Context, input: Input): Actor {
  return actorFor(context.host, findTarget(context, input.who()).subject);
}

export function explain(context: Context, input: Input): Explanation {
  const { host, model, resolver } = context;
  const node = input.node();
  const standpoint = resolver.at(actorAsked(context, input), input.part('at').place());
  return {
    effective: effectiveValue(host, standpoint, node),
    byValidator: standpoint.check(node).byValidator === true,
    causes: standpoint
      .matches(node)
      .map((match) => ({ ...causeOf(model, match), source: sourceOf(host, match) })),
    ranking: standpoint.subjects.map(subjectName),
  };
}
