import { Draft, type Rehearsal } from '../../permissions/changes/draft';
import type { Lookup } from '../../permissions/subjects/subject-directory';
import { playersIn } from '../../permissions/changes/changes';
import type { Replica } from './replica';
import { idOf, lookupsOf } from './roster';

/** An edit's outcome counts only if it asked for no player whom the model might lack. */
export type Trial<T> =
  { readonly missing: Lookup[] } | { readonly missing?: undefined; readonly rehearsal: Rehearsal<T> };

/** Rehearses an edit, and notes which players it would have needed. */
export function tryEdit<T>({ model, roster }: Replica, edit: (draft: Draft) => T): Trial<T> {
  const missing = new Map<string, Lookup>();
  const note = (lookup: Lookup): void => void (roster.answers(lookup) || missing.set(idOf(lookup), lookup));
  model.subjects.onLookup = note;
  try {
    const rehearsal = Draft.rehearse(model, edit);
    for (const change of rehearsal.changes) {
      if (change.op === 'identity') playersIn(change).flatMap(lookupsOf).forEach(note);
      // A zone takes the rules of players with it, whether they are loaded or not.
      if (change.op === 'area' ? !change.area : change.op === 'world' && !change.exists)
        note({ by: 'zone', text: String((change as { id: number }).id) });
    }
    if (missing.size === 0) return { rehearsal };
  } catch (error) {
    if (missing.size === 0) throw error;
  } finally {
    model.subjects.onLookup = undefined;
  }
  return { missing: [...missing.values()] };
}
