// A zone keeps a record of what an import put there, so that the next one changes that and nothing else.
import { hash } from 'node:crypto';
import type { Draft } from '../../permissions/changes/draft';
import type { Model } from '../../permissions/model';
import { KEYS } from '../../permissions/nodes/nodes';
import { subjectKey } from '../../permissions/subjects/subjects';
import type { Rule, Subject, SubjectRef, Zone } from '../../permissions/types';
import { setSetting } from '../../permissions/zones/protection';
import type { AreaPlugin, Source } from './planned';

export interface ImportRecord {
  readonly plugin: AreaPlugin;
  readonly source: Source;
  /** One for each rule, the shape and the priority. */
  readonly digests: ReadonlySet<string>;
}

export function digestOf(fact: unknown): string {
  return hash('sha1', JSON.stringify(fact), 'hex').slice(0, 10);
}

export function ruleDigest(subject: SubjectRef, { node, value }: Rule): string {
  return digestOf([subjectKey(subject), node.toLowerCase(), value]);
}

/** The digests that a stored rule can go by. A player whom the file gave by name may have got a UUID since. */
export function digestsOf(subject: Subject, rule: Rule): string[] {
  const byName: SubjectRef[] =
    subject.kind === 'player' && subject.name ? [{ kind: 'player', name: subject.name }] : [];
  return [subject, ...byName].map((ref) => ruleDigest(ref, rule));
}

/** The reader refuses an id that has | or @, as WorldGuard does. */
export function sourceKey({ ids, piece }: Source): string {
  return `${ids.join('|')}${piece > 0 ? `@${piece}` : ''}`;
}

export function readRecord(model: Model, zone: Zone): ImportRecord | undefined {
  const text = model.value(model.everyone, KEYS.zoneImported, zone) ?? '';
  const [, plugin, ids, piece = 0, digests = ''] =
    /^(worldguard|griefprevention):(.+?)(?:@(\d+))? \[([\da-f ]*)\]$/.exec(text) ?? [];
  return ids
    ? {
        plugin: plugin as AreaPlugin,
        source: { ids: ids.split('|'), piece: Number(piece) },
        digests: new Set(digests.split(' ')),
      }
    : undefined;
}

export function writeRecord(draft: Draft, zone: Zone, { plugin, source, digests }: ImportRecord): void {
  const text = `${plugin}:${sourceKey(source)} [${[...digests].sort().join(' ')}]`;
  if (digests.size > 0 || readRecord(draft.model, zone))
    setSetting(draft, zone, draft.model.everyone, KEYS.zoneImported, digests.size > 0 ? text : null);
}
