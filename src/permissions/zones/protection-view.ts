import type { Model } from '../model';
import { OPS } from '../subjects/subjects';
import type { Subject, Zone } from '../types';
import { type Flag, PROTECTION_FLAGS } from './flags';
import { generatedIn, hasOldProtection, ONCE_OPEN, trustedOfOld } from './generated-groups';
import { isOpen, isProtected, type Standing, standingOf } from './protection';

/** A zone's protection as people are shown it, in whichever form it is stored. Groups come before players. */
export interface ProtectionView {
  readonly owners: readonly Subject[];
  readonly trusted: readonly Subject[];
  /** Undefined if the zone is not protected. */
  readonly flags: readonly { readonly flag: Flag; readonly isOpen: boolean }[] | undefined;
}

export function protectionView(model: Model, zone: Zone): ProtectionView {
  const named = [...new Set([model.subjects.group(OPS) as Subject, ...model.subjects.inZone(zone)])];
  const holders = (standing: Standing): Subject[] =>
    named.filter((each) => standingOf(each, zone) === standing).sort((a, b) => a.kind.localeCompare(b.kind));
  const isOld = hasOldProtection(zone);
  const flags = PROTECTION_FLAGS.map((flag) => ({
    flag,
    isOpen: (isOld && ONCE_OPEN.includes(flag)) || isOpen(model, zone, flag),
  }));
  return {
    owners: holders('owner'),
    trusted: generatedIn(zone).length > 0 ? trustedOfOld(model, zone) : holders('trusted'),
    flags: isOld || isProtected(model, zone) ? flags : undefined,
  };
}
