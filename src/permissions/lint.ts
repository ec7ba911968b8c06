import type { Actor } from './subjects/actor';
import { didYouMean, nearest } from './nodes/nearest';
import { allows, isInternal, KEYS, nodeKey, nodeProblem, splitList, TRACK_PREFIX } from './nodes/nodes';
import { groupsNamedBy } from './subjects/references';
import type { Resolver } from './resolving/resolver';
import { modernKeys } from './nodes/search-keys';
import type { Match } from './resolving/match';
import { GUESTS, OPS, subjectName, SYSTEM_GROUPS } from './subjects/subjects';
import type { AreaZone, Rule, Subject, Zone } from './types';
import { grantOf } from './subjects/temporary';
import { valueDoubt } from './nodes/values';
import { audienceOf, VISITORS } from './subjects/audiences';
import { hasOldProtection } from './zones/generated-groups';
import { BUILDING, FLAG_KEYS } from './zones/protection';
import { zoneName } from './zones/zones';

/** A rule that is legal, and very likely not what its author wanted. */
export interface Finding {
  readonly subject: Subject;
  readonly zone: Zone;
  readonly key: string;
  readonly message: string;
}

const PHYSICS = /^fe\.protection\.(pressureplate|pickup|needsfood|hopper)/;

const SERVER_WIDE_KEYS: ReadonlySet<string> = new Set([KEYS.priority, KEYS.includes, KEYS.parents]);

function encloses({ area: outer }: AreaZone, { area: inner }: AreaZone): boolean {
  const axes = ['x', 'y', 'z'] as const;
  return (
    outer.shape === 'BOX' &&
    axes.every((axis) => outer.low[axis] <= inner.low[axis] && outer.high[axis] >= inner.high[axis])
  );
}

class Linter {
  private readonly nodeVerdicts = new Map<string, string | undefined>();
  private readonly spellings: [exact: Set<string>, wildcards: Set<string>];

  constructor(private readonly resolver: Resolver) {
    this.spellings = [resolver.registry.spellings(false), resolver.registry.spellings(true)];
  }

  *check(subject: Subject, zone: Zone, key: string, rule: Rule): Iterable<string | undefined> {
    yield* this.missingGroups(groupsNamedBy(rule.node, rule.value));
    const grant = grantOf(rule.node, rule.value);
    if (grant && grant.kind !== 'group') yield this.badNode(nodeKey(grant.name), grant.name);
    if (grant || key.startsWith(TRACK_PREFIX)) return;
    for (const name of key === KEYS.playerRoles ? splitList(rule.value) : []) {
      const { roles } = this.resolver;
      if (!roles.get(name))
        yield `there is no role called ${name}.${didYouMean(name, roles.ranked.map(subjectName))}`;
    }
    for (const id of key === KEYS.presets ? splitList(rule.value) : []) {
      const { registry } = this.resolver;
      if (!registry.preset(id))
        yield `there is no preset called ${id}.${didYouMean(id, registry.presets().map(subjectName))}`;
    }
    if (SERVER_WIDE_KEYS.has(key) && zone.kind !== 'server')
      yield `${rule.node} counts only in the group's server-wide file; move it there`;
    if (!this.nodeVerdicts.has(key)) this.nodeVerdicts.set(key, this.badNode(key, rule.node));
    yield this.nodeVerdicts.get(key);
    yield valueDoubt(this.resolver.registry, rule.node, rule.value);
    if (
      rule.value === '' &&
      !isInternal(key) &&
      !key.startsWith('fe.') &&
      !this.resolver.registry.describe(key)
    )
      yield `${rule.node} has no value, so as a permission it is denied`;
    const audience = audienceOf(subject);
    if (audience === 'visitors' && key === BUILDING[0] && zone.kind === 'area' && hasOldProtection(zone))
      yield `containers, animals and switches are open in ${zoneName(zone)}, as an earlier release left them. "/area protect ${zoneName(zone)}" closes them`;
    if ((key === KEYS.zoneProtected || FLAG_KEYS.includes(key)) && audience !== 'visitors')
      yield `${rule.node} counts only in ${VISITORS.name}.txt of the area's groups folder; move it there`;
    if (!isInternal(key)) yield this.neverWins(subject, zone, key, rule);
  }

  private *missingGroups(names: readonly string[]): Iterable<string> {
    const { subjects } = this.resolver.model;
    for (const name of names.filter((listed) => !subjects.group(listed))) {
      const guess = didYouMean(name, subjects.groups().map(subjectName));
      yield `there is no group called ${name}.${guess || ` Create it with "/p group ${name} create", or remove it here.`}`;
    }
  }

  private badNode(key: string, node: string): string | undefined {
    const { registry } = this.resolver;
    const malformed = nodeProblem(node);
    if (malformed) return `"${node}" can never match: ${malformed}`;
    if (PHYSICS.test(key))
      return `${node} has no effect: a gateway cannot stop the server's own physics. Use a game rule or a plugin for it`;
    if (isInternal(key) && registry.describe(key)?.property) return undefined;
    const internalKeys: string[] = [...Object.values(KEYS), ...FLAG_KEYS];
    if (isInternal(key) ? internalKeys.includes(key) : registry.knows(node)) return undefined;
    const guess = nearest(
      node,
      isInternal(key) ? internalKeys : this.spellings[key.endsWith('*') ? 1 : 0],
      2,
    );
    if (guess) return `${node} is not a known node. Did you mean ${guess}?`;
    return key.startsWith('fe.')
      ? `${node} has no effect: Zonewarden does not enforce it. It is kept as it is`
      : undefined;
  }

  /** The zones that apply at every point of a zone. */
  private zonesThroughout(zone: Zone): Zone[] {
    const { model } = this.resolver;
    if (zone.kind !== 'area') return model.zonesAround(zone);
    const { low, high } = zone.area;
    const middle = zone.parent.areas.at((low.x + high.x) >> 1, (low.y + high.y) >> 1, (low.z + high.z) >> 1);
    const around = middle.filter((other) => other === zone || encloses(other, zone));
    return around.includes(zone) ? [...around, zone.parent, ...model.outer] : model.zonesAround(zone);
  }

  private *audience(subject: Subject): Iterable<Actor> {
    if (subject.kind === 'player') return yield subject;
    const others = this.resolver.model.subjects.groups().filter(({ name }) => !SYSTEM_GROUPS.has(name));
    const stored = (name: string): Actor => ({ groups: [name] });
    if (others.includes(subject)) yield stored(subject.name);
    yield* [GUESTS, OPS, ...others.map(subjectName)].map(stored);
    yield* [{ gameMode: 'creative' }, { gameMode: 'adventure' }] as const;
  }

  private neverWins(subject: Subject, zone: Zone, key: string, rule: Rule): string | undefined {
    const zones = this.zonesThroughout(zone);
    let rival: Match | undefined;
    for (const actor of this.audience(subject)) {
      const calculator = this.resolver.in(actor, zones);
      if (!calculator.subjects.includes(subject)) continue;
      for (const node of modernKeys(key)) {
        const [winner] = calculator.search(this.resolver.registry.searchKeys(node), 1);
        if (!winner || allows(winner.rule.value) === allows(rule.value)) return undefined;
        rival ??= winner;
      }
    }
    if (!rival) return undefined;
    const where = rival.zone ? `in ${zoneName(rival.zone)}` : 'by default';
    return `${rule.node} can never win: ${rival.rule.node}=${rival.rule.value} of ${subjectName(rival.subject)} ${where} always comes first. Change or remove one`;
  }
}

export function lintRules(resolver: Resolver): Finding[] {
  const linter = new Linter(resolver);
  const findings: Finding[] = [];
  for (const zone of resolver.model.zones()) {
    for (const subject of zone.subjects) {
      for (const [key, rule] of subject.rules.get(zone) ?? []) {
        for (const message of linter.check(subject, zone, key, rule))
          if (message) findings.push({ subject, zone, key, message });
      }
    }
  }
  return findings;
}
