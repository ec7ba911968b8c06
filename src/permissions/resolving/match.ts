import type { ReadOnlySubject } from '../subjects/read-only';
import type { Rule, Subject, Zone } from '../types';
import type { Flag } from '../zones/flags';

/** Anything that can have rules. */
export type PermissionHolder = Subject | ReadOnlySubject;

/** A rule that applies, and whose it is. */
export interface Match {
  readonly rule: Rule;
  readonly subject: PermissionHolder;
  /** Null for a registry default. */
  readonly zone: Zone | null;
  /** Set if the zone's protection decides: the flag that refuses a visitor, or the trust that lifts a deny. */
  readonly protection?: Flag | 'trust';
}
