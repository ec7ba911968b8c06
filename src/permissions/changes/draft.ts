import type { Change } from './changes';
import type { Origin } from './history';
import type { Model } from '../model';
import { canonicalValue, nodeKey, splitList } from '../nodes/nodes';
import { forEach, runAtOnce, type Steps } from '../steps';
import { refOf } from '../subjects/subjects';
import type { AreaDefinition, AreaZone, RuleSet, Subject, SubjectRef, WorldZone, Zone } from '../types';

/** What an edit would do. */
export interface Rehearsal<T> {
  readonly result: T;
  readonly changes: Change[];
  /** Each takes back the change at the same index. */
  readonly inverses: Change[];
  readonly origin: Origin | undefined;
}

/** An edit in progress. Its changes show in the model at once, until it is rolled back. */
export class Draft {
  readonly changes: Change[] = [];
  readonly inverses: Change[] = [];
  /** Set it to have the edit in the history. */
  origin: Origin | undefined;

  /** For each change, the rule set that it was last found in. A large edit is replayed at every pause. */
  private ruleSets: (RuleSet | undefined)[] = [];
  private readonly maxZoneId: number;

  constructor(readonly model: Model) {
    this.maxZoneId = model.maxZoneId;
  }

  /** Runs an edit and takes it back again, so that nothing shows before it has been saved. */
  static rehearse<T>(model: Model, edit: (draft: Draft) => T): Rehearsal<T> {
    const draft = new Draft(model);
    try {
      const result = edit(draft);
      // Naming a world makes its zone, which is not worth saving while it is empty.
      const { changes, inverses, origin } = draft;
      if (changes.every(({ op }) => op === 'world')) return { result, changes: [], inverses: [], origin };
      return { result, changes, inverses, origin };
    } finally {
      draft.takeBack();
    }
  }

  apply(change: Change): void {
    this.inverses.push(this.model.apply(change));
    this.changes.push(change);
    this.ruleSets.push(undefined);
  }

  /** Leaves the model as it was. The changes are kept, for `makeAgain`. */
  takeBack(): void {
    const lastFirst = this.ruleSets.toReversed();
    this.model.applyAll(this.inverses.toReversed(), lastFirst);
    this.ruleSets = lastFirst.reverse();
    this.model.maxZoneId = this.maxZoneId;
  }

  makeAgain(): void {
    this.model.applyAll(this.changes, this.ruleSets);
  }

  /** Makes another draft's changes its own, while they show in the model. */
  adopt({ changes, inverses, ruleSets, origin }: Draft): void {
    for (const change of changes) this.changes.push(change);
    for (const inverse of inverses) this.inverses.push(inverse);
    this.ruleSets = this.ruleSets.concat(ruleSets);
    this.origin = origin;
  }

  /** Runs `look` on the model as it was before the change at an index. */
  asBefore<T>(index: number, look: () => T): T {
    this.model.applyAll(this.inverses.slice(index).reverse());
    try {
      return look();
    } finally {
      this.model.applyAll(this.changes.slice(index));
    }
  }

  /** Sets a rule, or clears it with null. A rule that is already there keeps its spelling. */
  setRule(zone: Zone, ref: SubjectRef, node: string, text: string | null): void {
    const existing = this.model.subjects.exact(ref);
    const rules = existing?.rules.get(zone);
    const key = nodeKey(node);
    const rule = rules?.get(key);
    const value = text === null ? null : canonicalValue(key, text);
    if ((rule?.value ?? null) === value) return;
    const subject = refOf(existing ?? ref);
    if (!rules) this.apply({ op: 'rule-set', zone: zone.id, subject, exists: true });
    this.apply({ op: 'rule', zone: zone.id, subject, node: rule?.node ?? node, value });
  }

  setList(zone: Zone, subject: SubjectRef, key: string, items: readonly string[]): void {
    this.setRule(zone, subject, key, items.length > 0 ? items.join(',') : null);
  }

  addToList(zone: Zone, subject: SubjectRef, key: string, item: string): void {
    const items = splitList(this.model.value(this.model.subjects.exact(subject), key, zone));
    if (!items.some((other) => other.toLowerCase() === item.toLowerCase()))
      this.setList(zone, subject, key, [...items, item]);
  }

  removeRuleSet(zone: Zone, subject: Subject): void {
    runAtOnce(this.removingRuleSet(zone, refOf(subject)));
  }

  removeSubject(subject: Subject): void {
    runAtOnce(this.removingSubject(subject));
  }

  /** The same, with pauses, after which the subject can be another object. */
  *removingSubject(subject: Subject): Steps {
    const ref = refOf(subject);
    for (const zone of [...subject.rules.keys()]) {
      yield* this.removingRuleSet(zone, ref);
      yield;
    }
  }

  /** The zone of a world, created if this is its first use. */
  worldZone(name: string): WorldZone {
    if (!this.model.world(name)) {
      this.apply({
        op: 'world',
        id: this.model.maxZoneId + 1,
        dimId: this.model.spellWorld(name),
        exists: true,
      });
    }
    return this.model.world(name) as WorldZone;
  }

  addArea(area: AreaDefinition): AreaZone {
    const id = this.model.maxZoneId + 1;
    this.apply({ op: 'area', id, area });
    return this.model.zone(id) as AreaZone;
  }

  changeArea(zone: AreaZone, fields: Partial<Omit<AreaDefinition, 'worldId'>>): void {
    this.apply({ op: 'area', id: zone.id, area: { ...zone.area, ...fields } });
  }

  removeArea(zone: AreaZone): void {
    for (const subject of [...zone.subjects]) this.removeRuleSet(zone, subject);
    this.apply({ op: 'area', id: zone.id, area: null });
  }

  private *removingRuleSet(zone: Zone, subject: SubjectRef): Steps {
    const rules = [...(this.model.subjects.exact(subject)?.rules.get(zone)?.values() ?? [])];
    yield* forEach(rules, ({ node }) => this.setRule(zone, subject, node, null));
    this.apply({ op: 'rule-set', zone: zone.id, subject, exists: false });
  }
}
