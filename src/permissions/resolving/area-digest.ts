import { allows } from '../nodes/nodes';
import { ROLE_KEYS } from '../subjects/roles';
import { OVERRIDE_PROTECTION } from '../nodes/search-keys';
import type { AreaDigest, AreaZone } from '../types';
import { isGrantKey } from '../subjects/temporary';

export const DIGEST_STRIDE = 4;

/** In place of a hash: this subject has something here that can change any answer, such as a group. */
export const AFFECTS_ALL = -1;

const FAR_REACHING: ReadonlySet<string> = new Set([OVERRIDE_PROTECTION, ROLE_KEYS.permissionLevel]);

/** FNV-1a, cut to a small integer. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash >>> 2;
}

/** One of 30 bits, so that most rules can be ruled out for a node without a search. */
export function bitOf(hash: number): number {
  return 1 << (hash % 30);
}

export function digestOf(zone: AreaZone): AreaDigest {
  const digest: AreaDigest[number][] = [];
  let mask = 0;
  for (const subject of zone.subjects) {
    for (const [key, { value }] of subject.rules.get(zone) ?? []) {
      const hash =
        subject.kind === 'player' || FAR_REACHING.has(key) || isGrantKey(key) ? AFFECTS_ALL : hashOf(key);
      mask |= hash === AFFECTS_ALL ? -1 : bitOf(hash);
      digest.push(hash, subject, key, allows(value));
    }
  }
  zone.digestMask = mask;
  return (zone.digest = digest);
}
