import type { Change } from '../../permissions/changes/changes';
import type { Draft } from '../../permissions/changes/draft';
import type { Steps } from '../../permissions/steps';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { AreaDefinition, Rule, SubjectRef } from '../../permissions/types';
import { CommandError } from '../reply';

/** The check takes an edit back and makes it again at each step, which must stay brief. */
const MAX_CHECKED_CHANGES = 5_000;

export function tooLarge(): CommandError {
  return new CommandError('You may not do that: it changes too many answers to be checked. Ask an operator.');
}

/** Runs an edit's steps, and refuses it as soon as it has grown too large to be checked. */
export function* whileCheckable<T>(draft: Draft, steps: Steps<T>): Steps<T> {
  const most = draft.changes.length + MAX_CHECKED_CHANGES;
  for (; ; yield) {
    const step = steps.next();
    if (draft.changes.length > most) throw tooLarge();
    if (step.done) return step.value;
  }
}

export type Side = 'before' | 'after';

/** A rule that an edit writes or removes. Zones are by id, as taking back a deletion makes new objects. */
export interface EditedRule extends Rule {
  readonly zone: number;
}

export interface EditedSubject {
  readonly ref: SubjectRef;
  /** Old values and new ones. */
  readonly rules: EditedRule[];
}

/** The changes that one command has made in a draft, from the index `start`. */
export class Edit {
  readonly changes: readonly Change[];
  readonly inverses: readonly Change[];
  /** By subject key. */
  readonly subjects = new Map<string, EditedSubject>();
  readonly areas = new Map<number, Readonly<Record<Side, AreaDefinition | null>>>();

  constructor(
    private readonly draft: Draft,
    private readonly start: number,
  ) {
    this.changes = draft.changes.slice(start);
    this.inverses = draft.inverses.slice(start);
    for (const [index, change] of this.changes.entries()) {
      const inverse = this.inverses[index] as Change;
      if (change.op === 'area' && inverse.op === 'area') {
        const { before } = this.areas.get(change.id) ?? { before: inverse.area };
        this.areas.set(change.id, { before, after: change.area });
      }
      if (change.op !== 'rule' || inverse.op !== 'rule') continue;
      const key = subjectKey(change.subject);
      const subject = this.subjects.get(key) ?? { ref: change.subject, rules: [] };
      this.subjects.set(key, subject);
      for (const { zone, node, value } of [inverse, change])
        if (value !== null) subject.rules.push({ zone, node, value });
    }
  }

  /** Runs `look` on the model as it was. */
  before<T>(look: () => T): T {
    return this.draft.asBefore(this.start, look);
  }
}
