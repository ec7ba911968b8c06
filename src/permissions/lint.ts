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

/** Worst first: what leaves something open or closed against its author's will, then what does nothing. */
export const CAUSES = [
  'doubtful-value',
  'old-protection',
  'missing-name',
  'misplaced',
  'never-wins',
  'misspelled',
  'malformed',
  'no-value',
  'physics',
  'too-fine',
  'not-enforced',
] as const;

type Verdict = readonly [cause: (typeof CAUSES)[number], message: string];

/** A rule that is legal, and very likely not what its author wanted. */
export interface Finding {
  readonly subject: Subject;
  readonly zone: Zone;
  readonly key: string;
  readonly cause: Verdict[0];
  readonly message: string;
}

/** Nodes of ForgeEssentials that nothing here asks for, although some lie in a family that is enforced. */
const NO_EFFECT: readonly (readonly [RegExp, ...Verdict])[] = [
  [
    /^fe\.protection\.(pressureplate|pickup|needsfood|hopper)/,
    'physics',
    "a gateway cannot stop the server's own physics. Use a game rule or a plugin for it",
  ],
  [
    /^fe\.protection\.mobspawn\.forced(\.|$)/,
    'too-fine',
    'a gateway cannot tell how a mob came to be. Use fe.protection.mobspawn.TYPE',
  ],
  [
    /^fe\.protection\.mobspawn\.natural\.type\.(?!(hostile|boss|\*)$)/,
    'too-fine',
    'of the classes of mob, only hostile and boss are asked for. Use fe.protection.mobspawn.TYPE',
  ],
  [
    /^fe\.protection\.damageby(?!\.\*$)(\.|$)/,
    'too-fine',
    'a gateway cannot tell what hurts a player. Only fe.protection.damageby.* is asked for',
  ],
  [
    /^fe\.protection\.fire(?!\.(\*$|(spread|destroy)(\.\*)?$))(\.|$)/,
    'too-fine',
    'only fe.protection.fire.spread and fe.protection.fire.destroy are asked for',
  ],
];

const SERVER_WIDE_KEYS: ReadonlySet<string> = new Set([KEYS.priority, KEYS.includes, KEYS.parents]);

function encloses({ area: outer }: AreaZone, { area: inner }: AreaZone): boolean {
  const axes = ['x', 'y', 'z'] as const;
  return (
    outer.shape === 'BOX' &&
    axes.every((axis) => outer.low[axis] <= inner.low[axis] && outer.high[axis] >= inner.high[axis])
  );
}

class Linter {
  private readonly nodeVerdicts = new Map<string, Verdict | undefined>();
  private readonly spellings: [exact: Set<string>, wildcards: Set<string>];

  constructor(private readonly resolver: Resolver) {
    this.spellings = [resolver.registry.spellings(false), resolver.registry.spellings(true)];
  }

  *check(subject: Subject, zone: Zone, key: string, rule: Rule): Iterable<Verdict | undefined> {
    const { registry, roles } = this.resolver;
    yield* this.missingGroups(groupsNamedBy(rule.node, rule.value));
    const grant = grantOf(rule.node, rule.value);
    if (grant && grant.kind !== 'group') yield this.badNode(nodeKey(grant.name), grant.name);
    if (grant || key.startsWith(TRACK_PREFIX)) return;
    for (const name of key === KEYS.playerRoles ? splitList(rule.value) : []) {
      if (!roles.get(name))
        yield [
          'missing-name',
          `there is no role called ${name}.${didYouMean(name, roles.ranked.map(subjectName))}`,
        ];
    }
    for (const id of key === KEYS.presets ? splitList(rule.value) : []) {
      if (!registry.preset(id))
        yield [
          'missing-name',
          `there is no preset called ${id}.${didYouMean(id, registry.presets().map(subjectName))}`,
        ];
    }
    if (SERVER_WIDE_KEYS.has(key) && zone.kind !== 'server')
      yield ['misplaced', `${rule.node} counts only in the group's server-wide file; move it there`];
    if (!this.nodeVerdicts.has(key)) this.nodeVerdicts.set(key, this.badNode(key, rule.node));
    // What else is wrong with a rule that nothing asks for is not worth mending.
    if (this.nodeVerdicts.get(key)) return yield this.nodeVerdicts.get(key);
    const doubt = valueDoubt(registry, rule.node, rule.value);
    if (doubt) yield ['doubtful-value', doubt];
    if (rule.value === '' && !isInternal(key) && !key.startsWith('fe.') && !registry.describe(key))
      yield ['no-value', `${rule.node} has no value, so as a permission it is denied`];
    const audience = audienceOf(subject);
    if (audience === 'visitors' && key === BUILDING[0] && zone.kind === 'area' && hasOldProtection(zone))
      yield [
        'old-protection',
        `containers, animals and switches are open in ${zoneName(zone)}, as an earlier release left them. "/area protect ${zoneName(zone)}" closes them`,
      ];
    if ((key === KEYS.zoneProtected || FLAG_KEYS.includes(key)) && audience !== 'visitors')
      yield [
        'misplaced',
        `${rule.node} counts only in ${VISITORS.name}.txt of the area's groups folder; move it there`,
      ];
    const rival = isInternal(key) ? undefined : this.neverWins(subject, zone, key, rule);
    if (rival) yield ['never-wins', rival];
  }

  private *missingGroups(names: readonly string[]): Iterable<Verdict> {
    const { subjects } = this.resolver.model;
    for (const name of names.filter((listed) => !subjects.group(listed))) {
      const guess = didYouMean(name, subjects.groups().map(subjectName));
      yield [
        'missing-name',
        `there is no group called ${name}.${guess || ` Create it with "/p group ${name} create", or remove it here.`}`,
      ];
    }
  }

  private badNode(key: string, node: string): Verdict | undefined {
    const { registry } = this.resolver;
    const malformed = nodeProblem(node);
    if (malformed) return ['malformed', `"${node}" can never match: ${malformed}`];
    const [, cause, why] = NO_EFFECT.find(([pattern]) => pattern.test(key)) ?? [];
    if (cause) return [cause, `${node} has no effect: ${why}`];
    if (isInternal(key) && registry.describe(key)?.property) return undefined;
    const internalKeys: string[] = [...Object.values(KEYS), ...FLAG_KEYS];
    if (isInternal(key) ? internalKeys.includes(key) : registry.knows(node)) return undefined;
    // Two letters make any short name another, and to follow "qv.* should be fe.*" would grant everything.
    const slips = Math.min(2, Math.floor(key.replace(/\.\*$/, '').length / 5));
    const guess = nearest(
      node,
      isInternal(key) ? internalKeys : this.spellings[key.endsWith('*') ? 1 : 0],
      slips,
    );
    if (guess) return ['misspelled', `${node} is not a known node. Did you mean ${guess}?`];
    return key.startsWith('fe.')
      ? ['not-enforced', `${node} has no effect: Zonewarden does not enforce it. It is kept as it is`]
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
        for (const verdict of linter.check(subject, zone, key, rule))
          if (verdict) findings.push({ subject, zone, key, cause: verdict[0], message: verdict[1] });
      }
    }
  }
  return findings;
}
