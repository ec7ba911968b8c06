import type { Change } from '../../permissions/changes/changes';
import type { Model } from '../../permissions/model';
import { KEYS } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import { refOf, subjectKey, subjectName } from '../../permissions/subjects/subjects';
import { zoneName } from '../../permissions/zones/zones';
import type { Zone } from '../../permissions/types';
import { assemble } from '../flatfile/assemble';
import { Layout } from '../flatfile/layout';
import { Plan } from '../flatfile/plan';
import { parseFile, plainFile } from '../flatfile/stored-file';
import { runAtOnce } from '../../permissions/steps';
import { SaveError } from '../store';

function fitsInFiles({ kind }: Zone): boolean {
  return kind === 'server' || kind === 'world' || kind === 'area';
}

/** What files have no place for, in words: other servers' zones, and the rules for one server. */
export function beyondFiles(model: Model): { own: string[]; others: string[] } {
  const found = { own: [] as string[], others: model.remotes().map((zone) => `the zone ${zone.name}`) };
  for (const zone of model.zones().filter(({ kind }) => kind === 'member')) {
    for (const subject of zone.subjects) {
      for (const [key, { node }] of subject.rules.get(zone) ?? []) {
        if (zone === model.local && key === KEYS.gameModeBefore) continue;
        const text = `${node} of ${subject.kind} ${subjectName(subject)} in ${zoneName(zone)}`;
        found[zone === model.local ? 'own' : 'others'].push(text);
      }
    }
  }
  return found;
}

/** The changes that build a model from nothing, as far as files can hold it. */
function* changesOf(model: Model): Iterable<Change> {
  for (const { id, dimId } of model.worlds()) yield { op: 'world', id, dimId, exists: true };
  for (const { id, area } of model.areas()) yield { op: 'area', id, area };
  for (const owner of [...model.subjects.groupsAndAudiences(), ...model.subjects.players()]) {
    const subject = refOf(owner);
    const sets = new Map([...owner.rules].filter(([zone]) => fitsInFiles(zone)));
    // The game mode to go back to is kept for each server, and files have only the one.
    const mode = model.local && owner.rules.get(model.local)?.get(KEYS.gameModeBefore);
    if (mode) sets.set(model.server, new Map(sets.get(model.server)).set(KEYS.gameModeBefore, mode));
    for (const [{ id: zone }, rules] of sets) {
      yield { op: 'rule-set', zone, subject, exists: true };
      for (const { node, value } of rules.values()) yield { op: 'rule', zone, subject, node, value };
    }
  }
}

/** Equal for equal changes, whatever the order of their fields. */
function fingerprint(change: Change): string {
  return JSON.stringify(change, (_, value: unknown) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** The store's files for a model, by path. They are read back first, and any difference is a SaveError. */
export function filesOf(model: Model, registry: Registry): Map<string, Buffer> {
  const plan = new Plan(new Layout(), { textOf: () => undefined, spellingOf: () => undefined });
  for (const change of changesOf(model)) plan.add(change);
  const texts = [...runAtOnce(plan.finish(model.maxZoneId))].map(
    ([path, text]) => [path, text ?? ''] as const,
  );

  const records = new Map(
    texts.map(([path, text]) => [path, runAtOnce(parseFile(path, path, plainFile(text), registry))]),
  );
  const copy = runAtOnce(assemble(records, (file) => ({ file, line: 1 }))).model;
  const kept = new Set([...changesOf(copy)].map(fingerprint));
  for (const change of changesOf(model)) {
    if (kept.has(fingerprint(change))) continue;
    const what = 'subject' in change ? `a rule of ${subjectKey(change.subject)}` : 'a zone';
    throw new SaveError(
      `Nothing was written, since files cannot hold ${what} as it is: ${JSON.stringify(change)}`,
    );
  }
  return new Map(texts.map(([path, text]) => [path, Buffer.from(text)]));
}
