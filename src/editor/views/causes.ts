import type { Context, CommandServices } from '../../commands/context';
import { actorFor, findTarget } from '../../commands/lookup';
import { shownName, sourceOf, zoneArgument } from '../../commands/phrases';
import type { Actor } from '../../permissions/subjects/actor';
import type { Model } from '../../permissions/model';
import { nodeKey } from '../../permissions/nodes/nodes';
import type { Match } from '../../permissions/resolving/match';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { audienceOf } from '../../permissions/subjects/audiences';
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

/** A bare number would be taken for a zone's id. */
export function worldWord(world: string): string {
  return world.replace(/^-?\d+$/, 'WORLD_$&');
}

export function isProperty({ resolver: { registry } }: CommandServices, node: string): boolean {
  return registry.get(nodeKey(node))?.property === true;
}

export function effectiveValue(
  services: CommandServices,
  calculator: PermissionCalculator,
  node: string,
): string | undefined {
  return isProperty(services, node) ? calculator.text(node) : String(calculator.has(node));
}

export function causeOf(model: Model, { rule, subject, zone }: Match): Cause {
  return {
    node: rule.node,
    value: rule.value,
    kind: audienceOf(subject) ? 'for' : subject.kind,
    owner: shownName(subject),
    zone: zoneWord(model, zone),
    isDefault: zone === null,
  };
}

/** The request's player, or a plain member of its group. */
export function actorAsked(context: Context, input: Input): Actor {
  return actorFor(context.services, findTarget(context, input.who()).subject);
}

export function explain(context: Context, input: Input): Explanation {
  const { services, model, resolver } = context;
  const node = input.node();
  const calculator = resolver.at(actorAsked(context, input), input.part('at').place());
  return {
    effective: effectiveValue(services, calculator, node),
    byValidator: calculator.check(node).byValidator === true,
    causes: calculator
      .matches(node)
      .map((match) => ({ ...causeOf(model, match), source: sourceOf(services, match) })),
    ranking: [...new Set(calculator.subjects.map(shownName))],
  };
}
