import { isDeepStrictEqual } from 'node:util';
import type { Change } from '../../permissions/changes';
import type { HistoryEntry } from '../../permissions/history';
import { refOf } from '../../permissions/subjects';
import type { Assembly } from './assemble';
import type { FileRecord, SubjectRecord } from './records';

export type Patch = Pick<HistoryEntry, 'changes' | 'inverses'>;

export interface EditedFile {
  readonly path: string;
  readonly before: FileRecord | undefined;
  readonly after: FileRecord | undefined;
}

/**
 * Applies edits to the model as it stands, which costs far less than assembling a large one again. It does nothing,
 * and gives undefined, unless they change only rules, each in the one file that its subject has in that zone.
 */
export function patch({ model, layout }: Assembly, edited: readonly EditedFile[]): Patch | undefined {
  const changes: Change[] = [];
  for (const { path, before, after } of edited) {
    if (
      before?.kind !== 'subject' ||
      after?.kind !== 'subject' ||
      !isDeepStrictEqual(before.subject, after.subject)
    )
      return undefined;
    const ref = after.subject;
    const known = ref.kind === 'player' && !ref.uuid ? model.subjects.player(ref) : model.subjects.exact(ref);
    const zone =
      known && layout.zonesOf(known).find((id) => isDeepStrictEqual(layout.filesOf(known, id), [path]));
    if (!known || zone === undefined) return undefined;
    for (const { node, value } of differences(before, after))
      changes.push({ op: 'rule', zone, subject: refOf(known), node, value });
  }
  return { changes, inverses: changes.map((change) => model.apply(change)) };
}

function* differences(
  before: SubjectRecord,
  after: SubjectRecord,
): Iterable<{ node: string; value: string | null }> {
  for (const [key, { node }] of before.rules) if (!after.rules.has(key)) yield { node, value: null };
  for (const [key, rule] of after.rules) {
    const old = before.rules.get(key);
    if (old?.value !== rule.value || old.node !== rule.node) yield rule;
  }
}
