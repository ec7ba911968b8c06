import type { AreaDefinition, PlayerIdentity, PlayerRef, SubjectRef } from '../types';

/**
 * Every edit is a list of these plain values. Each has exactly one inverse, so a rule set is emptied
 * before it is removed, and a zone loses its rule sets before it goes.
 */
export type Change =
  | { op: 'rule'; zone: number; subject: SubjectRef; node: string; value: string | null }
  | { op: 'rule-set'; zone: number; subject: SubjectRef; exists: boolean }
  | { op: 'world'; id: number; dimId: string; exists: boolean }
  | { op: 'area'; id: number; area: AreaDefinition | null }
  | { op: 'identity'; from: PlayerIdentity; to: PlayerIdentity };

export type ChangeOf<Op extends Change['op']> = Extract<Change, { op: Op }>;

export function playersIn(change: Change): PlayerRef[] {
  if (change.op === 'identity') return [change.from, change.to].map((one) => ({ kind: 'player', ...one }));
  return 'subject' in change && change.subject.kind === 'player' ? [change.subject] : [];
}
