import type { Change } from '../../permissions/changes/changes';
import { Draft, type Rehearsal } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import { nodeSizeProblem } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { valueProblem } from '../../permissions/nodes/values';
import { SERVER_ZONE_ID } from '../../permissions/zones/zones';
import { SaveError } from '../store';
import type { Query } from './connection';
import { announce, type Position, type State } from './log';
import type { Replica } from './replica';
import { rowsOfChanges } from './row-edits';
import { addHistory, writeRows } from './writing';

/** What files would refuse is refused here too, or there would be no way back to them. */
function vet(registry: Registry, changes: readonly Change[]): void {
  for (const change of changes) {
    if (change.op !== 'rule' || change.value === null) continue;
    const problem = nodeSizeProblem(change.node) ?? valueProblem(registry, change.node, change.value);
    if (problem) throw new SaveError(problem);
  }
}

/**
 * Whether an edit is about this server's worlds or areas. Deleting or renaming a group is not, although it
 * follows the group into every server's zones; nor is taking that back.
 */
export function isAboutOwnZones(model: Model, changes: readonly Change[]): boolean {
  if (changes.some((change) => 'id' in change)) return true;
  const isOwn = (id: number): boolean => id > SERVER_ZONE_ID && model.zone(id)?.kind !== 'remote';
  const removesGroup = (change: Change): boolean =>
    change.op === 'rule-set' &&
    change.subject.kind === 'group' &&
    change.zone === SERVER_ZONE_ID &&
    !change.exists;
  return changes.some((change) => 'zone' in change && isOwn(change.zone)) && !changes.some(removesGroup);
}

function entryOf(
  { model, history }: Replica,
  server: string,
  edit: Rehearsal<unknown>,
): HistoryEntry | undefined {
  const { origin, changes, inverses } = edit;
  if (!origin) return undefined;
  const undone = history.find(({ id }) => id === origin.undoes);
  const owner = undone ? undone.server : isAboutOwnZones(model, changes) ? server : undefined;
  return { id: (history.at(-1)?.id ?? 0) + 1, at: Date.now(), ...origin, changes, inverses, server: owner };
}

export interface Written {
  readonly position: Position;
  readonly entry: HistoryEntry | undefined;
}

/** Writes an edit's rows, its history entry and its event. Needs the lock, and the replica at `state`. */
export async function writeEdit(
  query: Query,
  { replica, registry, server }: { replica: Replica; registry: Registry; server: string },
  state: State,
  edit: Rehearsal<unknown>,
): Promise<Written> {
  const { changes } = edit;
  vet(registry, changes);
  const { rows, maxZoneId } = Draft.rehearse(replica.model, (draft) => {
    for (const change of changes) draft.apply(change);
    return { rows: rowsOfChanges(draft.model, server, changes), maxZoneId: draft.model.maxZoneId };
  }).result;
  const entry = entryOf(replica, server, edit);
  await writeRows(query, rows);
  await addHistory(query, entry ? [entry] : []);
  const position = await announce(
    query,
    { ...state, maxZoneId, hasData: true },
    { kind: 'edit', server, changes },
  );
  return { position, entry };
}
