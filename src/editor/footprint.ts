import type { Change } from '../permissions/changes/changes';
import type { Model } from '../permissions/model';
import { nodeKey } from '../permissions/nodes/nodes';
import { subjectKey, subjectName } from '../permissions/subjects/subjects';
import { zoneName } from '../permissions/zones/zones';

/** Each stored value that an edit would write over, with words for it. What is not set has no entry. */
export type Footprint = ReadonlyMap<string, { readonly value: string; readonly label: string }>;

/** Takes the model as it is before the edit. */
export function footprintOf(
  model: Model,
  changes: readonly Change[],
): { cells: Set<string>; held: Footprint } {
  const cells = new Set<string>();
  const held = new Map<string, { value: string; label: string }>();
  const touch = (cell: string, value: string | undefined, label: string): void => {
    cells.add(cell);
    if (value !== undefined) held.set(cell, { value, label });
  };
  for (const change of changes) {
    if (change.op === 'rule') {
      const [zone, key] = [model.zone(change.zone), nodeKey(change.node)];
      if (!zone) continue;
      const where = zone.kind === 'server' ? '' : ` in ${zoneName(zone)}`;
      touch(
        `${zone.id} ${subjectKey(change.subject)} ${key}`,
        model.value(model.subjects.exact(change.subject), key, zone),
        `${change.node} of ${subjectName(change.subject)}${where}`,
      );
    } else if (change.op === 'area') {
      const zone = model.zone(change.id);
      if (zone?.kind === 'area') touch(`${zone.id}`, describeArea(zone.area), `The area ${zone.area.name}`);
    }
  }
  return { cells, held };
}

/** A reload can build the same area with its fields in another order. */
function describeArea(area: object): string {
  return JSON.stringify(area, ['name', 'shape', 'priority', 'low', 'high', 'points', 'x', 'y', 'z']);
}
