import { NEEDED_NODES } from '../../../grammar/tree';
import { type Actor, heldGroups } from '../../permissions/subjects/actor';
import type { PermissionHolder } from '../../permissions/resolving/match';
import { audienceOf } from '../../permissions/subjects/audiences';
import { rankGroups } from '../../permissions/subjects/ranking';
import type { Resolver } from '../../permissions/resolving/resolver';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { OPS } from '../../permissions/subjects/subjects';
import type { Zone } from '../../permissions/types';

/** Behind a player's own rules, and ahead of any group's. */
const AUDIENCE_PRIORITY = Number.MAX_SAFE_INTEGER;
const MANAGING_NODES: readonly string[] = NEEDED_NODES.filter((node) => node.startsWith('fe.perm.'));

function hasFullRights(resolver: Resolver, actor: Actor): boolean {
  const calculator = resolver.in({ ...actor, gameMode: undefined }, [resolver.model.server]);
  return MANAGING_NODES.every((node) => calculator.has(node));
}

/** Whoever has all of `fe.perm.*` server-wide and for good is no delegate, and may do what the console may. */
export function isUnrestricted(resolver: Resolver, actor: Actor): boolean {
  return hasFullRights(resolver, actor) && hasFullRights(resolver, { ...actor, time: Infinity });
}

export function isOperator(resolver: Resolver, actor: Actor): boolean {
  return resolver.at(actor).subjects.some(({ kind, name }) => kind === 'group' && name === OPS);
}

/** The priority at which each subject is asked. Fractions keep a parent, and then a preset, behind its group. */
export function prioritiesOf(
  { model, roles }: Resolver,
  calculator: PermissionCalculator,
): Map<PermissionHolder, number> {
  const { actor, zones, subjects } = calculator;
  const groups = rankGroups(model, heldGroups(model, actor, model.subjects.player(actor), zones));
  const priorities = new Map<PermissionHolder, number>(
    groups.map(({ group, priority, tieBreak }) => [group, tieBreak === Infinity ? priority : priority - 0.5]),
  );
  let previous = Infinity;
  for (const subject of subjects) {
    if (audienceOf(subject)) {
      priorities.set(subject, AUDIENCE_PRIORITY);
      continue;
    }
    if (subject.kind === 'role') previous = Math.min(previous, roles.get(subject.name)?.level ?? 0);
    else previous = subject.kind === 'preset' ? previous - 0.001 : (priorities.get(subject) ?? Infinity);
    priorities.set(subject, previous);
  }
  return priorities;
}

/** The highest priority among someone's groups, or level among their roles. A game mode gives no rank. */
export function rankOf(resolver: Resolver, who: Actor, zones: readonly Zone[]): number {
  const { model } = resolver;
  const actor = { ...who, gameMode: undefined };
  const groups = rankGroups(model, heldGroups(model, actor, model.subjects.player(actor), zones));
  const roles = resolver
    .in(actor, zones)
    .subjects.flatMap((party) => (party.kind === 'role' && resolver.roles.get(party.name)?.level) || []);
  const own = groups.filter(({ group }) => !audienceOf(group));
  return Math.max(...own.map(({ priority }) => priority), ...roles);
}

/** Someone's rank as a delegate meets it. Operators, and those with full rights, are above every delegate. */
export function rankToBeat(resolver: Resolver, actor: Actor, zones: readonly Zone[]): number {
  return isOperator(resolver, actor) || hasFullRights(resolver, actor)
    ? Infinity
    : rankOf(resolver, actor, zones);
}

/** Positive if `other` is above the delegate, and 0 for a peer. At one rank, the higher role decides. */
export function compareToDelegate(
  resolver: Resolver,
  other: Actor,
  delegate: Actor,
  zones: readonly Zone[],
): number {
  const bestRole = (actor: Actor): number => {
    const { subjects } = resolver.in(actor, zones);
    const index = resolver.roles.ranked.findIndex((role) => subjects.includes(role));
    return index < 0 ? resolver.roles.ranked.length : index;
  };
  return (
    rankToBeat(resolver, other, zones) - rankOf(resolver, delegate, zones) ||
    bestRole(delegate) - bestRole(other)
  );
}
