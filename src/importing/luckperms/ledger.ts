// Each group and player keeps, in each zone, a record of what an import gave it. The next import changes that alone.
import { Draft } from '../../permissions/changes/draft';
import type { Change } from '../../permissions/changes/changes';
import { type HistoryEntry, reversals } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import { GROUP_LIST_KEYS, KEYS, nodeKey, splitList, TRACK_PREFIX } from '../../permissions/nodes/nodes';
import { isGenerated } from '../../permissions/subjects/audiences';
import { refOf, subjectKey, SYSTEM_GROUPS } from '../../permissions/subjects/subjects';
import type { Group, Subject, SubjectRef, Zone } from '../../permissions/types';
import { setSetting } from '../../permissions/zones/protection';
import { digestOf } from '../areas/record';
import { GROUP_SUFFIXES } from '../importer';
import type { Dialect } from './dialect';

const KEY_OF = { LuckPerms: KEYS.fromLuckPerms, PermissionsEx: KEYS.fromPermissionsEx } as const;
export const RECORD_KEYS: readonly string[] = Object.values(KEY_OF);
/** So that a record fits on a line of a file. What is past it counts as set by hand. */
export const MAX_DIGESTS = 5000;

/** A rule, or one group in a list of them. */
interface Fact {
  readonly node: string;
  readonly value: string;
}

/** What an import gives one subject in one zone. */
interface Share {
  readonly zone: string | number;
  readonly subject: SubjectRef;
  /** For an imported group at server level, its name in the source. */
  readonly source: string;
  /** By digest. */
  readonly facts: Map<string, Fact>;
}

export function factDigest(key: string, value: string): string {
  // A track stays the import's when its steps are edited, or it would be copied.
  return digestOf([key, key.startsWith(TRACK_PREFIX) ? '' : value]);
}

export function readLedger(
  subject: Subject | undefined,
  zone: Zone,
  key: string,
): { source: string; digests: Set<string> } | undefined {
  const [, source, digests = ''] =
    /^(.*?) ?\[([\da-f ]*)\]$/s.exec(subject?.rules.get(zone)?.get(key)?.value ?? '') ?? [];
  return source === undefined ? undefined : { source, digests: new Set(digests.split(' ').filter(Boolean)) };
}

/** A world's zone may be new, and then has another id in the trial. Any other goes by its id. */
function nameOf(zone: Zone): string | number {
  return zone.kind === 'world' ? zone.world : zone.id;
}

function shareKey(zone: Zone, subject: SubjectRef): string {
  return `${nameOf(zone)} ${subjectKey(subject)}`;
}

function zoneOf(draft: Draft, { zone }: Share): Zone {
  return typeof zone === 'string' ? draft.worldZone(zone) : (draft.model.zone(zone) as Zone);
}

export class Ledger {
  private readonly key: string;

  constructor(
    private readonly model: Model,
    private readonly plugin: Dialect['plugin'],
  ) {
    this.key = KEY_OF[plugin];
  }

  /** The groups that earlier imports made, by their names in the source. A clone has the record too, and is not meant. */
  groups(): Map<string, Group> {
    const found = new Map<string, Group>();
    for (const group of this.model.subjects.groups()) {
      const source = this.sourceOf(group.name);
      const isNamedSo = [source, source + GROUP_SUFFIXES[this.plugin]].includes(group.name.toLowerCase());
      if (source && (isNamedSo || !found.has(source))) found.set(source, group);
    }
    return found;
  }

  markGroup(draft: Draft, group: SubjectRef, source: string): void {
    if (!this.sourceOf(group.name as string)) this.record(draft, this.model.server, group, source, []);
  }

  /** Every zone and subject that has a record. */
  recorded(): [Zone, Subject][] {
    const { subjects } = this.model;
    return [...subjects.groups(), ...subjects.possibleHolders([this.key])].flatMap((subject) =>
      [...subject.rules].flatMap(([zone, rules]): [Zone, Subject][] =>
        rules.has(this.key) && zone.kind !== 'remote' ? [[zone, subject]] : [],
      ),
    );
  }

  /** Release aa24934 kept no record, and its entry in the history is as good as one. */
  adoptOldImports(draft: Draft, history: readonly HistoryEntry[]): void {
    const { model } = this;
    const undone = reversals(history);
    for (const { id, command, changes, inverses } of history) {
      if (this.plugin !== 'LuckPerms' || !command.startsWith('zonewarden import ') || undone.has(id))
        continue;
      const rules = changes.filter((change) => change.op === 'rule');
      const made = rules.filter(
        ({ node, subject }) =>
          node === KEYS.group && !isGenerated(subject) && !SYSTEM_GROUPS.has(subject.name as string),
      );
      if (made.length === 0 || this.groups().size > 0 || rules.some(({ node }) => RECORD_KEYS.includes(node)))
        continue;
      for (const { subject } of made.filter((each) => model.subjects.exact(each.subject)))
        this.markGroup(draft, subject, (subject.name as string).replace(/_lp\d*$/, '').toLowerCase());
      for (const share of this.sharesIn(changes, inverses).values())
        this.record(draft, zoneOf(draft, share), share.subject, share.source, share.facts.keys());
    }
  }

  /**
   * Runs an import on the store as it would be without the last one, and makes the changes between the two. So what
   * was changed by hand stays. A group that `isKept` has gone from the source, and is left as it is.
   */
  update(draft: Draft, isKept: (subject: Subject) => boolean, run: (trial: Draft) => void): void {
    const { model } = this;
    const earlier = this.recorded().filter(([, subject]) => !isKept(subject));
    const known = new Set(model.subjects.groups());
    const shares = Draft.rehearse(model, (trial) => {
      for (const [zone, subject] of earlier) this.takeBack(trial, zone, subject);
      const start = trial.changes.length;
      run(trial);
      return this.sharesIn(trial.changes.slice(start), trial.inverses.slice(start));
    }).result;
    for (const [zone, subject] of earlier) {
      const share = shares.get(shareKey(zone, subject));
      this.takeBack(draft, zone, subject, share?.facts ?? new Map());
      if (!share) setSetting(draft, zone, subject, this.key, null);
    }
    for (const share of shares.values()) {
      const [zone, { subject, source, facts }] = [zoneOf(draft, share), share];
      const had = readLedger(model.subjects.exact(subject), zone, this.key)?.digests;
      for (const [digest, { node, value }] of facts) {
        if (GROUP_LIST_KEYS.has(node)) {
          // A group that was deleted and is made again has lost its members.
          if (!had?.has(digest) || !known.has(model.subjects.group(value) as Group))
            draft.addToList(zone, subject, node, value);
        } else if (!had?.has(digest) || node.startsWith(TRACK_PREFIX))
          draft.setRule(zone, subject, node, value);
      }
      this.record(draft, zone, subject, source, facts.keys());
    }
  }

  private sourceOf(group: string): string {
    return readLedger(this.model.subjects.group(group), this.model.server, this.key)?.source ?? '';
  }

  /** A membership goes by the group's name in the source, which a rename does not change. */
  private digest(key: string, value: string): string {
    return factDigest(key, GROUP_LIST_KEYS.has(key) ? this.sourceOf(value) || value : value);
  }

  private record(
    draft: Draft,
    zone: Zone,
    subject: SubjectRef,
    source: string,
    digests: Iterable<string>,
  ): void {
    const list = [...digests].slice(0, MAX_DIGESTS).sort().join(' ');
    draft.setRule(zone, subject, this.key, `${source} [${list}]`.trim());
  }

  private takeBack(draft: Draft, zone: Zone, subject: Subject, staying?: ReadonlyMap<string, Fact>): void {
    const isTrial = staying === undefined;
    const had = readLedger(subject, zone, this.key)?.digests;
    const goes = (key: string, value: string): boolean =>
      had?.has(this.digest(key, value)) === true && !staying?.has(this.digest(key, value));
    for (const [key, { node, value }] of [...(subject.rules.get(zone) ?? [])]) {
      const items = GROUP_LIST_KEYS.has(key) ? splitList(value) : [];
      if (items.some((item) => goes(key, item)))
        draft.setList(
          zone,
          subject,
          node,
          items.filter((item) => !goes(key, item)),
        );
      // A plugin that is no longer named stays denied to everyone, or it would be open to all.
      else if (goes(key, value) && (isTrial || subject !== this.model.everyone || value !== 'false'))
        draft.setRule(zone, subject, node, null);
    }
  }

  /** What some changes, which are in the model now, come to. */
  private sharesIn(changes: readonly Change[], inverses: readonly Change[]): Map<string, Share> {
    const { model } = this;
    const written = new Map<string, { change: Change & { op: 'rule' }; before: string | null }>();
    for (const [i, change] of changes.entries()) {
      const inverse = inverses[i];
      if (change.op !== 'rule' || inverse?.op !== 'rule' || change.node === this.key) continue;
      const id = `${change.zone} ${subjectKey(change.subject)} ${nodeKey(change.node)}`;
      written.set(id, {
        change,
        before: written.has(id) ? (written.get(id)?.before ?? null) : inverse.value,
      });
    }
    const shares = new Map<string, Share>();
    for (const { change, before } of written.values()) {
      const [zone, subject, { node, value }] = [
        model.zone(change.zone),
        model.subjects.exact(change.subject),
        change,
      ];
      if (!zone || !subject || value === null || value === before) continue;
      const source = subject.kind === 'group' && zone.kind === 'server' ? this.sourceOf(subject.name) : '';
      const id = shareKey(zone, subject);
      const share = shares.get(id) ?? {
        zone: nameOf(zone),
        subject: refOf(subject),
        source,
        facts: new Map(),
      };
      shares.set(id, share);
      const added = GROUP_LIST_KEYS.has(node)
        ? splitList(value).filter((item) => !splitList(before ?? '').includes(item))
        : [value];
      for (const each of added) share.facts.set(this.digest(nodeKey(node), each), { node, value: each });
    }
    return shares;
  }
}
