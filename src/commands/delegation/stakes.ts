import { KEYS, nodeKey, splitList } from '../../permissions/nodes';
import { groupsIn, rankGroups } from '../../permissions/ranking';
import { groupsNamedBy } from '../../permissions/references';
import type { Resolver } from '../../permissions/resolver';
import { GUESTS, type Rule, type Subject, type SubjectRef } from '../../permissions/subjects';
import { grantOf } from '../../permissions/temporary';
import type { Zone } from '../../permissions/zones';
import { canOverlap } from './holdings';

/** A rule that comes into force for someone, or goes out of it. */
export interface Stake {
  readonly key: string;
  readonly value: string;
  readonly zone: Zone;
  /** The group or preset that brings it, if the edit does not name it. */
  readonly through?: string;
}

/** Keys that say which other rules apply, and grant nothing themselves. */
const LINKS: ReadonlySet<string> = new Set([
  KEYS.playerGroups,
  KEYS.includes,
  KEYS.parents,
  KEYS.priority,
  KEYS.presets,
]);

function direct({ node, value }: Rule, zone: Zone): Stake[] {
  const grant = grantOf(node, value);
  if (grant)
    return grant.kind === 'group'
      ? []
      : [{ key: nodeKey(grant.name), value: String(grant.kind === 'allow'), zone }];
  return LINKS.has(nodeKey(node)) ? [] : [{ key: nodeKey(node), value, zone }];
}

function ofPresets({ registry }: Resolver, ids: string | undefined, zone: Zone): Stake[] {
  return splitList(ids).flatMap((through) =>
    [...(registry.preset(through)?.own.values() ?? [])]
      .flatMap((rule) => direct(rule, zone))
      .map((stake) => ({ ...stake, through })),
  );
}

/** All that some groups bring with them within a zone, apart from what everyone has anyway. */
function ofGroups(resolver: Resolver, names: readonly string[], within: Zone): Stake[] {
  const { model } = resolver;
  const held = groupsIn(model, names);
  const common = new Set<Subject>(rankGroups(model, []).map(({ group }) => group));
  // A parent ranks as its child does, so even a group that everyone has can be lifted.
  const lifted = new Set(
    rankGroups(model, held).flatMap(({ group }) =>
      groupsIn(model, splitList(model.value(group, KEYS.parents))),
    ),
  );
  return rankGroups(model, held)
    .map(({ group }) => group)
    .filter((group) => !common.has(group) || held.includes(group) || lifted.has(group))
    .flatMap((group) => [
      ...ofPresets(resolver, model.value(group, KEYS.presets), within),
      ...[...group.rules]
        .filter(([zone]) => canOverlap(model, zone, within))
        .flatMap(([zone, rules]) => {
          const narrower = model.zonesAround(zone).includes(within) ? zone : within;
          return [...rules.values()]
            .flatMap((rule) => direct(rule, narrower))
            .map((stake) => ({ ...stake, through: group.name }));
        }),
    ]);
}

/** The groups that one value of a rule links to, and its other value does not. */
export function groupsLinked({ node, value }: Rule, other: string | null): string[] {
  if (!LINKS.has(nodeKey(node)) && !grantOf(node, value)) return [];
  const kept = LINKS.has(nodeKey(node)) ? groupsNamedBy(node, other ?? '') : [];
  return groupsNamedBy(node, value).filter((name) => !kept.includes(name));
}

/** What one value of a rule brings that its other value does not. */
export function stakesOf(
  resolver: Resolver,
  subject: SubjectRef,
  zone: Zone,
  rule: Rule,
  other: string | null,
): Stake[] {
  const key = nodeKey(rule.node);
  if (key === KEYS.presets) {
    // Their order decides too, so with two or more all are at stake.
    return ofPresets(resolver, rule.value, zone);
  }
  if (key === KEYS.priority && subject.kind === 'group') return ofGroups(resolver, [subject.name], zone);
  return [...direct(rule, zone), ...ofGroups(resolver, groupsLinked(rule, other), zone)];
}

/** A player's first group takes the place of `_GUESTS_`, and losing their last one brings it back. */
export function guestStakes(resolver: Resolver): Stake[] {
  return ofGroups(resolver, [GUESTS], resolver.model.server);
}
