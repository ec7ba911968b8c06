import type { Model } from '../permissions/model';
import type { Subject, Zone } from '../permissions/types';
import { digestsOf, readRecord } from './areas/record';
import { RECORD_KEYS, readLedger, factDigest } from './luckperms/ledger';

/** Tells whether a rule stands as an import wrote it. The model must not change meanwhile. */
export function importedRules(model: Model): (zone: Zone, subject: Subject, key: string) => boolean {
  const known = new Map<Zone, ReadonlySet<string>>();
  return (zone, subject, key) => {
    const rule = subject.rules.get(zone)?.get(key);
    if (!rule) return false;
    const ofZone = known.get(zone) ?? readRecord(model, zone)?.digests ?? new Set();
    known.set(zone, ofZone);
    return (
      digestsOf(subject, rule).some((digest) => ofZone.has(digest)) ||
      RECORD_KEYS.some((record) =>
        readLedger(subject, zone, record)?.digests.has(factDigest(key, rule.value)),
      )
    );
  };
}
