import type { Draft } from '../../permissions/changes/draft';
import { allows, covers, isInternal } from '../../permissions/nodes/nodes';
import { ALL, PLAYERS, subjectKey } from '../../permissions/subjects/subjects';
import type { GrantKind, SubjectRef, Zone } from '../../permissions/types';
import { formatEnd, grantKey, parseEnd } from '../../permissions/subjects/temporary';
import type { Vocabulary } from './vocabulary';

/** Writes an import's rules so that none lifts a deny that the store had. */
export class RuleWriter {
  private readonly written = new Set<string>();
  /** What everyone is denied in some world or area. A group's server-wide allow would beat it. */
  private readonly localBans: { zone: Zone; key: string }[];

  constructor(
    private readonly draft: Draft,
    vocabulary: Vocabulary,
  ) {
    const rules = [ALL, PLAYERS].flatMap((name) => [...(draft.model.subjects.group(name)?.rules ?? [])]);
    this.localBans = rules.flatMap(([zone, set]) =>
      [...set]
        .filter(([key, { value }]) => zone.kind !== 'server' && !isInternal(key) && !allows(value))
        .map(([key]) => ({ zone, key: vocabulary.translate(key) })),
    );
  }

  /** Whether an allow is the import's doing. */
  wrote(zone: Zone, subject: SubjectRef, key: string): boolean {
    return this.written.has(`${zone.id} ${subjectKey(subject)} ${key}`);
  }

  /** False if the subject had a deny of its own that this would lift. */
  allow(zone: Zone, subject: SubjectRef, key: string, ends: number): boolean {
    const { model } = this.draft;
    const own = model.subjects.exact(subject);
    const isDenied = (where: Zone): boolean =>
      [...(own?.rules.get(where) ?? [])].some(
        ([other, { value }]) =>
          !allows(value) &&
          (covers(other, key) || (where !== zone && covers(key, other))) &&
          !this.wrote(where, subject, other),
      );
    if (model.zonesAround(zone).some(isDenied)) return false;
    this.set(zone, subject, key, true, ends);
    for (const ban of this.localBans) {
      const shared = covers(ban.key, key) ? key : covers(key, ban.key) && ban.key;
      if (shared && model.zonesAround(ban.zone).includes(zone)) this.deny(ban.zone, subject, shared, ends);
    }
    return true;
  }

  deny(zone: Zone, subject: SubjectRef, key: string, ends: number): void {
    if (ends < Infinity && this.endOf(zone, subject, 'deny', key) > 0)
      this.draft.setRule(zone, subject, grantKey('allow', key), null);
    this.set(zone, subject, key, false, ends);
  }

  /** A grant of the same kind that lasts longer stays. */
  grant(zone: Zone, subject: SubjectRef, kind: GrantKind, name: string, ends: number): void {
    if (ends > this.endOf(zone, subject, kind, name))
      this.draft.setRule(zone, subject, grantKey(kind, name), formatEnd(ends));
  }

  private endOf(zone: Zone, subject: SubjectRef, kind: GrantKind, name: string): number {
    const { model } = this.draft;
    return (
      parseEnd(model.value(model.subjects.exact(subject), grantKey(kind, name).toLowerCase(), zone) ?? '') ??
      0
    );
  }

  private set(zone: Zone, subject: SubjectRef, key: string, value: boolean, ends: number): void {
    const { model } = this.draft;
    const stored = model.value(model.subjects.exact(subject), key, zone);
    if (stored === undefined || allows(stored)) this.written.add(`${zone.id} ${subjectKey(subject)} ${key}`);
    if (ends === Infinity) return this.draft.setRule(zone, subject, key, String(value));
    // Of an allow and a deny that end together, the deny has to win.
    if (!value && this.endOf(zone, subject, 'allow', key) === ends)
      this.draft.setRule(zone, subject, grantKey('allow', key), null);
    this.grant(zone, subject, value ? 'allow' : 'deny', key, ends);
  }
}
