import { isDeepStrictEqual } from 'node:util';
import { Draft } from './draft';
import type { Model } from '../model';
import type { Steps } from '../steps';
import { refOf } from '../subjects/subjects';
import type { Zone } from '../types';

function isSameZone(a: Zone, b: Zone | undefined): boolean {
  if (a.kind === 'world') return b?.kind === 'world' && a.world === b.world;
  return a.kind === 'area'
    ? b?.kind === 'area' && a.parent.id === b.parent.id && isSameZone(a.parent, b.parent)
    : b === undefined || b.kind === 'server';
}

function* removeWhatIsGone(draft: Draft, to: Model): Steps {
  const { model } = draft;
  for (const zone of [...model.areas(), ...model.worlds(), model.server]) {
    const twin = to.zone(zone.id);
    const isKept = isSameZone(zone, twin);
    for (const subject of [...zone.subjects]) {
      if (!isKept || !to.subjects.exact(subject)?.rules.has(twin as Zone)) draft.removeRuleSet(zone, subject);
      yield;
    }
    if (isKept) continue;
    if (zone.kind === 'area') draft.removeArea(zone);
    if (zone.kind === 'world') draft.apply({ op: 'world', id: zone.id, dimId: zone.dimId, exists: false });
  }
}

function* addZones(draft: Draft, to: Model): Steps {
  for (const { id, dimId } of to.worlds())
    if (!draft.model.zone(id)) draft.apply({ op: 'world', id, dimId, exists: true });
  for (const { id, area } of to.areas()) {
    const known = draft.model.zone(id);
    if (known?.kind !== 'area' || !isDeepStrictEqual(known.area, area)) draft.apply({ op: 'area', id, area });
    yield;
  }
}

function* copyRules(draft: Draft, to: Model): Steps {
  for (const twin of to.zones()) {
    const zone = draft.model.zone(twin.id) as Zone;
    for (const wanted of twin.subjects) {
      const rules = wanted.rules.get(twin) ?? new Map<string, never>();
      const known = draft.model.subjects.exact(wanted)?.rules.get(zone);
      if (!known) draft.apply({ op: 'rule-set', zone: zone.id, subject: refOf(wanted), exists: true });
      for (const [key, { node }] of known ?? []) {
        if (!rules.has(key)) draft.setRule(zone, wanted, node, null);
        yield;
      }
      for (const [key, { node, value }] of rules) {
        if (known?.get(key)?.value !== value) draft.setRule(zone, wanted, node, value);
        yield;
      }
      yield;
    }
  }
}

/**
 * The changes that would turn one model into another. It yields wherever it may be paused. `from` shows the changes
 * meanwhile, and is as it was at the end.
 */
export function* changesBetween(from: Model, to: Model): Steps<Pick<Draft, 'changes' | 'inverses'>> {
  const draft = new Draft(from);
  const { maxZoneId } = from;
  for (const step of [removeWhatIsGone, addZones, copyRules]) yield* step(draft, to);
  const { changes, inverses } = draft;
  for (const inverse of inverses.toReversed()) {
    from.apply(inverse);
    yield;
  }
  from.maxZoneId = maxZoneId;
  // A world with nothing in it is no edit.
  return changes.every(({ op }) => op === 'world') ? { changes: [], inverses: [] } : { changes, inverses };
}
