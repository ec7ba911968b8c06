import type { Change } from '../../permissions/changes/changes';
import type { Model } from '../../permissions/model';
import { nodeKey } from '../../permissions/nodes/nodes';
import { groupsNamedBy } from '../../permissions/subjects/references';
import { subjectKey, subjectName } from '../../permissions/subjects/subjects';
import type { Rule, Subject, SubjectRef, Zone } from '../../permissions/types';
import { SaveError } from '../store';
import { isStorable } from './reading';

/** Rows to delete, and rows to write, each as its columns. */
export type RowEdits = Record<
  'goneSubjects' | 'goneSets' | 'goneRules' | 'goneZones' | 'zones' | 'subjects' | 'sets' | 'rules',
  unknown[][]
>;

/** What some changes touch of one subject. `all` stands for every zone, or every key in one. */
interface Touched {
  readonly ref: SubjectRef;
  zones: Map<number, Set<string> | 'all'> | 'all';
}

function requireStorable(text: string, where: () => string): void {
  if (!isStorable(text))
    throw new SaveError(`${where()} holds a zero or half a character, which PostgreSQL cannot store.`);
}

class Rows {
  readonly edits: RowEdits = {
    ...{ goneSubjects: [], goneSets: [], goneRules: [], goneZones: [] },
    ...{ zones: [], subjects: [], sets: [], rules: [] },
  };

  constructor(private readonly server: string) {}

  addZone(zone: Zone): void {
    if (zone.kind !== 'world' && zone.kind !== 'area') return;
    const definition = zone.kind === 'world' ? { dimId: zone.dimId } : zone.area;
    this.edits.zones.push([zone.id, zone.kind, this.server, JSON.stringify(definition)]);
  }

  addSubject(subject: Subject): void {
    const { kind, name } = subject;
    requireStorable(name ?? '', () => `The name ${JSON.stringify(name)}`);
    const [uuid, nameKey] = kind === 'player' ? [subject.uuid, name?.toLowerCase()] : [];
    this.edits.subjects.push([subjectKey(subject), kind, uuid, name, nameKey]);
  }

  addWhole(subject: Subject): void {
    this.addSubject(subject);
    for (const zone of subject.rules.keys()) this.addSet(subject, zone);
  }

  addSet(subject: Subject, zone: Zone): void {
    this.edits.sets.push([subjectKey(subject), zone.id]);
    for (const [key, rule] of subject.rules.get(zone) ?? []) this.addRule(subject, zone, key, rule);
  }

  addRule(subject: Subject, zone: Zone, key: string, rule: Rule): void {
    const { node, value } = rule;
    requireStorable(`${node} ${value}`, () => `The rule ${JSON.stringify(node)} of ${subjectName(subject)}`);
    // These are indexed, to find a group's members.
    const groups = subject.kind === 'player' ? groupsNamedBy(node, value).join(',').toLowerCase() : '';
    this.edits.rules.push([subjectKey(subject), zone.id, key, node, value, groups || null]);
  }

  addTouched(model: Model, id: string, { ref, zones }: Touched): void {
    const subject = model.subjects.exact(ref);
    if (zones === 'all' || !subject?.rules.size) this.edits.goneSubjects.push([id]);
    if (!subject?.rules.size) return;
    if (zones === 'all') return this.addWhole(subject);
    this.addSubject(subject);
    for (const [zoneId, keys] of zones) {
      const zone = model.zone(zoneId);
      const rules = zone && subject.rules.get(zone);
      if (keys === 'all') this.edits.goneSets.push([id, zoneId]);
      if (!zone || !rules) continue;
      if (keys === 'all') this.addSet(subject, zone);
      for (const key of keys === 'all' ? [] : keys) {
        const rule = rules.get(key);
        if (rule) this.addRule(subject, zone, key, rule);
        else this.edits.goneRules.push([id, zoneId, key]);
      }
    }
  }
}

function touchedBy(changes: readonly Change[]): Map<string, Touched> {
  const touched = new Map<string, Touched>();
  const entryOf = (ref: SubjectRef): Touched => {
    const entry = touched.get(subjectKey(ref)) ?? { ref, zones: new Map() };
    touched.set(subjectKey(ref), entry);
    return entry;
  };
  for (const change of changes) {
    if (change.op === 'identity')
      for (const identity of [change.from, change.to]) entryOf({ kind: 'player', ...identity }).zones = 'all';
    if (!('subject' in change)) continue;
    const { zones } = entryOf(change.subject);
    if (zones === 'all') continue;
    const keys = zones.get(change.zone) ?? new Set<string>();
    zones.set(change.zone, change.op === 'rule' && keys !== 'all' ? keys.add(nodeKey(change.node)) : 'all');
  }
  return touched;
}

/** The net effect of some changes, read off a model in which they show. */
export function rowsOfChanges(model: Model, server: string, changes: readonly Change[]): RowEdits {
  const rows = new Rows(server);
  for (const id of new Set(changes.flatMap((change) => ('id' in change ? change.id : [])))) {
    const zone = model.zone(id);
    if (zone) rows.addZone(zone);
    else rows.edits.goneZones.push([id]);
  }
  for (const [id, touched] of touchedBy(changes)) rows.addTouched(model, id, touched);
  return rows.edits;
}

/** All of one server's model, for an empty database. */
export function rowsOfModel(model: Model, server: string): RowEdits {
  const rows = new Rows(server);
  for (const zone of model.zones()) rows.addZone(zone);
  for (const subject of [...model.subjects.groupsAndAudiences(), ...model.subjects.players()])
    if (subject.rules.size > 0) rows.addWhole(subject);
  return rows.edits;
}
