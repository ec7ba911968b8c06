import type { Change } from '../../permissions/changes/changes';
import { Model } from '../../permissions/model';
import type { Subject, Zone } from '../../permissions/types';
import { worldKey } from '../../permissions/zones/worlds';
import { forEach, type Steps } from '../../permissions/steps';
import { refOfRow, type SubjectRow, type ZoneRow } from './reading';

/** Applies a change that `owner` made. Its worlds and areas are only names here, unless it is this server. */
export function replay(model: Model, owner: string, change: Change): void {
  if (!('id' in change) || owner === model.local?.name) return void model.apply(change);
  const { id } = change;
  if (change.op === 'world' ? !change.exists : !change.area) return model.removeRemote(id);
  const [name, parent] =
    change.op === 'world'
      ? [worldKey(change.dimId), model.member(owner)]
      : [change.area?.name, model.zone(change.area?.worldId ?? 0)];
  model.putRemote(id, `${owner}/${name}`, parent as Zone);
}

/** The network's zones, as one server sees them. */
export function* modelOfZones(rows: readonly ZoneRow[], server: string): Steps<Model> {
  const model = new Model();
  for (const row of rows) {
    const { id } = row;
    if (row.kind === 'server') model.addMember(id, row.server, row.server === server);
    else if (row.kind === 'area') replay(model, row.server, { op: 'area', id, area: row.definition });
    else replay(model, row.server, { op: 'world', id, dimId: row.definition.dimId, exists: true });
    yield;
  }
  return model;
}

/** Takes a subject out of memory only. */
export function unload(model: Model, subject: Subject | undefined): void {
  if (!subject) return;
  for (const { id } of [...subject.rules.keys()])
    if (model.zone(id)) model.apply({ op: 'rule-set', zone: id, subject, exists: false });
  model.subjects.remove(subject);
}

/** Puts stored subjects in the model, in place of any older copies. */
export function* place(model: Model, rows: readonly SubjectRow[]): Steps<void> {
  for (const row of rows) {
    const subject = refOfRow(row);
    unload(model, model.subjects.exact(subject));
    for (const [zone, rules] of row.sets ?? []) {
      // Only a player who was read ahead of the log can name an unknown zone, and they are read again.
      if (!model.zone(zone)) continue;
      model.apply({ op: 'rule-set', zone, subject, exists: true });
      yield* forEach(rules ?? [], ([node, value]) => model.apply({ op: 'rule', zone, subject, node, value }));
      yield;
    }
  }
}
