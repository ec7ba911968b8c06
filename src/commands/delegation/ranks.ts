import { NEEDED_NODES } from '../../../grammar/tree';
import { type Actor, heldGroups } from '../../permissions/actor';
import { isProtectionGroup } from '../../permissions/protection-groups';
import { rankGroups } from '../../permissions/ranking';
import type { Resolver } from '../../permissions/resolver';
import { OPS, type SubjectRef } from '../../permissions/subjects';
import type { Zone } from '../../permissions/zones';
import type { Host } from '../context';
import { actorFor } from '../lookup';

export const MANAGING_NODES: readonly string[] = NEEDED_NODES.filter((node) => node.startsWith('fe.perm.'));

/** Whoever has all of `fe.perm.*` server-wide is no delegate, and may do what the console may. */
export function isUnrestricted(resolver: Resolver, actor: Actor): boolean {
  const standpoint = resolver.in({ ...actor, gameMode: undefined }, [resolver.model.server]);
  return MANAGING_NODES.every((node) => standpoint.has(node));
}

/** The highest priority among someone's groups, or level among their roles. A game mode gives no rank. */
export function rankOf(resolver: Resolver, who: Actor, zone: Zone): number {
  const { model } = resolver;
  const actor = { ...who, gameMode: undefined };
  const zones = model.zonesAround(zone);
  const groups = rankGroups(model, heldGroups(model, actor, model.subjects.player(actor), zones));
  const roles = resolver
    .in(actor, zones)
    .subjects.flatMap((party) => (party.kind === 'role' && resolver.roles.get(party.name)?.level) || []);
  const own = groups.filter(({ group }) => !isProtectionGroup(group));
  return Math.max(...own.map(({ priority }) => priority), ...roles);
}

/** The rank that it takes to edit a subject is one above this. */
export function rankToBeat(host: Host, subject: SubjectRef, zone: Zone): number {
  const { resolver } = host;
  if (isProtectionGroup(subject)) return Infinity;
  const actor: Actor = subject.kind === 'group' ? { groups: [subject.name] } : actorFor(host, subject);
  const isOperators =
    subject.kind === 'group' && resolver.at(actor).subjects.some(({ name }) => name === OPS);
  return isOperators || isUnrestricted(resolver, actor) ? Infinity : rankOf(resolver, actor, zone);
}
