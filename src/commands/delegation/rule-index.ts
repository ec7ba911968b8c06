import type { PermissionHolder } from '../../permissions/resolving/match';
import type { Model } from '../../permissions/model';
import { isInternal, KEYS, nodeKey, rootOf } from '../../permissions/nodes/nodes';
import type { CommandPattern } from '../../permissions/subjects/read-only';
import type { Registry } from '../../permissions/nodes/registry';
import { audienceOf } from '../../permissions/subjects/audiences';
import { PROTECTION_KEYS } from '../../permissions/zones/protection';
import { forEach, type Steps } from '../../permissions/steps';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { Rule, SubjectRef } from '../../permissions/types';
import { grantOf } from '../../permissions/subjects/temporary';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import { CommandError } from '../reply';
import type { Edit } from './edit';

const MAX_SAMPLES = 200;
const RULES_A_STEP = 200;
/** One key stands for all that protection keeps: flags, owners and trust. It is no node. */
export const PROTECTION_ENTRY = '#protection';

/** What one subject says on one key in one zone, on either side of an edit. */
export interface Entry {
  /** Equal for two entries that decide alike. */
  text: string;
  /** When its temporary grants end. */
  readonly ends: number[];
  /** It has a value other than true or false. */
  isText: boolean;
  isEdited: boolean;
}

/** By key, then by zone. */
export type Entries = Map<string, Map<number, Entry>>;

export function partyKey(party: PermissionHolder): string {
  return 'own' in party ? `${party.kind}:${party.name}` : subjectKey(party);
}

/** Some commands that a role's pattern matches, as nodes. None if its words give no clue. */
function samplesOf({ node, words }: CommandPattern, registry: Registry): string[] {
  const written = node.slice(1).toLowerCase().split(/\s+/);
  const names = registry.commands.entries().map(([name]) => name);
  return words.reduce(
    (stems, matches, i) => {
      const guesses = [...(written[i]?.match(/[\w-]+/g) ?? []), ...(i === 0 ? ['*', ...names] : ['_', '1'])];
      const found = [...new Set(guesses)].filter(matches);
      return stems.flatMap((stem) => found.map((word) => `${stem}.${word}`)).slice(0, MAX_SAMPLES);
    },
    ['command'],
  );
}

/** Which nodes each subject has rules on, and where. Made and used after the edit. */
export class RuleIndex {
  private readonly known = new Map<ReadonlySet<number> | undefined, Map<PermissionHolder, Entries>>();
  private readonly byRoot = new Map<Entries, Map<string, [string, Map<number, Entry>][]>>();

  constructor(
    private readonly model: Model,
    private readonly registry: Registry,
    private readonly edit: Edit,
  ) {}

  /** In some zones, or in all. */
  *entries(party: PermissionHolder, zones?: ReadonlySet<number>): Steps<Entries> {
    const known = this.known.get(zones) ?? new Map<PermissionHolder, Entries>();
    const entries = known.get(party) ?? (yield* this.collect(party, zones));
    this.known.set(zones, known.set(party, entries));
    return entries;
  }

  /** Those whose keys have one of some first segments, or all. */
  under(entries: Entries, roots: Iterable<string> | undefined): [string, Map<number, Entry>][] {
    if (!roots) return [...entries];
    const byRoot = this.byRoot.get(entries) ?? new Map<string, [string, Map<number, Entry>][]>();
    if (byRoot.size === 0) {
      for (const pair of entries) {
        const root = rootOf(pair[0]);
        if (!byRoot.get(root)?.push(pair)) byRoot.set(root, [pair]);
      }
      this.byRoot.set(entries, byRoot);
    }
    return [...roots].flatMap((root) => byRoot.get(root) ?? []);
  }

  /** Throws if a role has a command rule whose effect cannot be worked out. */
  requireSamples(party: PermissionHolder): void {
    const patterns = ('own' in party && party.commandPatterns) || [];
    const unknown = patterns.find((pattern) => samplesOf(pattern, this.registry).length === 0);
    if (unknown)
      throw new CommandError(
        `You may not do that: there is no telling which commands "${unknown.node}" of the role ${party.name} matches. Ask an operator.`,
      );
  }

  private *collect(party: PermissionHolder, zones: ReadonlySet<number> | undefined): Steps<Entries> {
    const entries: Entries = new Map();
    const isAudience = audienceOf(party) !== undefined;
    const add = (zone: number, { node, value }: Rule, isEdited = false): void => {
      const grant = grantOf(node, value);
      const own = nodeKey(grant && grant.kind !== 'group' ? grant.name : node);
      const key = PROTECTION_KEYS.has(own) ? PROTECTION_ENTRY : own;
      // The other settings are cosmetic, or show in the order of the subjects.
      if (isInternal(key) && key !== KEYS.spawn && key !== KEYS.spawnBed) return;
      const byZone = entries.get(key) ?? new Map<number, Entry>();
      const entry = byZone.get(zone) ?? { text: '', ends: [], isText: false, isEdited: false };
      entries.set(key, byZone.set(zone, entry));
      // Who gets an audience's rule differs from zone to zone.
      const isAlone = isEdited || (isAudience && key === own);
      entry.text += `${isAlone ? zone : ''} ${key === own ? grant?.kind : own} ${value};`;
      entry.isEdited ||= isEdited;
      if (grant) entry.ends.push(grant.ends);
      else entry.isText ||= !/^(true|false)$/i.test(value);
    };
    if ('own' in party) {
      const samples = (party.commandPatterns ?? []).flatMap((pattern) =>
        samplesOf(pattern, this.registry).map((node) => ({ node, value: pattern.value })),
      );
      for (const rule of [...party.own.values(), ...(party.nodePatterns ?? []), ...samples])
        add(SERVER_ZONE_ID, rule);
      return entries;
    }
    let read = 0;
    for (const [zone, rules] of this.stored(party, zones)) {
      for (const rule of rules) {
        add(zone, rule);
        if (++read % RULES_A_STEP === 0) yield;
      }
    }
    const edited = this.edit.subjects.get(subjectKey(party))?.rules ?? [];
    yield* forEach(edited, (rule) => (zones?.has(rule.zone) ?? true) && add(rule.zone, rule, true));
    return entries;
  }

  /** A copy, since the edit is taken back and made again in each pause. */
  private stored(ref: SubjectRef, ids: ReadonlySet<number> | undefined): [number, Rule[]][] {
    const { model } = this;
    const rules = model.subjects.exact(ref)?.rules;
    if (!rules) return [];
    const zones =
      ids && ids.size < rules.size ? [...ids].flatMap((id) => model.zone(id) ?? []) : [...rules.keys()];
    return zones
      .filter(({ id }) => ids?.has(id) ?? true)
      .map((zone) => [zone.id, [...(rules.get(zone)?.values() ?? [])]]);
  }
}
