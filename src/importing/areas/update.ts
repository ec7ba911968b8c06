import type { Draft } from '../../permissions/changes/draft';
import { KEYS, nodeKey } from '../../permissions/nodes/nodes';
import { subjectName } from '../../permissions/subjects/subjects';
import type { AreaZone, Rule, SubjectRef } from '../../permissions/types';
import type { Region } from '../../permissions/zones/geometry';
import { type Protectable, setSetting } from '../../permissions/zones/protection';
import { playerRef } from '../importer';
import { someOf, type Weight } from '../notes';
import type { AreaPlugin, PlannedZone } from './planned';
import { digestOf, digestsOf, readRecord, ruleDigest, writeRecord } from './record';

export type PlannedRule = readonly [SubjectRef, Rule];

/** Gives the digests of the two. */
function updateArea(
  draft: Draft,
  zone: AreaZone,
  shape: Region,
  priority: number,
  had: ReadonlySet<string>,
): string[] {
  const outline = ({ low, high, points }: Region): string => digestOf([low, high, points]);
  const { name, worldId, priority: present, ...region } = zone.area;
  const reshapes = !had.has(outline(shape)) && outline(region) !== outline(shape);
  const reorders = !had.has(digestOf(priority)) && present !== priority;
  if (reshapes || reorders) {
    const area = { ...(reshapes ? shape : region), name, worldId, priority: reorders ? priority : present };
    draft.apply({ op: 'area', id: zone.id, area });
  }
  return [outline(shape), digestOf(priority)];
}

/** Makes in a zone the changes between the last import and this one, so that what was set by hand stays. */
export function updateZone(
  draft: Draft,
  zone: Protectable,
  plugin: AreaPlugin,
  planned: PlannedZone,
  rules: readonly PlannedRule[],
  note: (weight: Weight, message: string, cause: string) => void,
): void {
  const { model } = draft;
  const had = readRecord(model, zone)?.digests ?? new Set<string>();
  const wanted = new Map(rules.map((each) => [ruleDigest(...each), each]));
  const digests = new Set(
    zone.kind === 'area' && planned.zone.kind === 'area'
      ? updateArea(draft, zone, planned.shape as Region, planned.zone.area.priority, had)
      : [],
  );
  if ([...had].some((digest) => !wanted.has(digest) && !digests.has(digest))) {
    const staying = [];
    for (const subject of [...model.subjects.inZone(zone)]) {
      for (const [key, rule] of [...(subject.rules.get(zone) ?? [])]) {
        const known = digestsOf(subject, rule);
        if (known.some((digest) => wanted.has(digest))) continue;
        if (known.some((digest) => had.has(digest))) setSetting(draft, zone, subject, rule.node, null);
        else if ((key === KEYS.zoneOwner || key === KEYS.zoneTrusted) && rule.value === 'true')
          staying.push(subjectName(subject));
      }
    }
    if (staying.length > 0)
      note('looser', `still trusted, though not by the file: ${someOf(staying)}`, 'still trusted');
  }
  const kept = [];
  for (const [digest, [listed, { node, value }]] of wanted) {
    if (!had.has(digest)) {
      const subject = listed.kind === 'player' ? playerRef(model, listed) : listed;
      const present = model.value(model.subjects.exact(subject), nodeKey(node), zone);
      if (present !== undefined && present !== value) kept.push(node);
      // In a world, a rule that was there first is not the import's to take back.
      if (present !== undefined && (present !== value || zone.kind === 'world')) continue;
      draft.setRule(zone, subject, node, value);
    }
    digests.add(digest);
  }
  if (kept.length > 0)
    note(
      'changed',
      `your own value stays, and the file's is left out: ${someOf([...new Set(kept)])}`,
      'own value',
    );
  writeRecord(draft, zone, { plugin, source: planned.source, digests });
}
