import type { Model } from '../model';
import { allows, KEYS } from '../nodes/nodes';
import { audienceOf } from '../subjects/audiences';
import { type Flag, PROTECTION_FLAGS } from '../zones/flags';
import { isOpen, isProtected, PROTECTION_KEYS } from '../zones/protection';
import { ROLE_KEYS } from '../subjects/roles';
import { OVERRIDE_PROTECTION } from '../nodes/search-keys';
import type { AreaDigest, AreaZone } from '../types';
import { isGrantKey } from '../subjects/temporary';

export const DIGEST_STRIDE = 4;

/** In place of a hash: this subject has something here that can change any answer, such as a group. */
export const AFFECTS_ALL = -1;
/** In place of a hash: there are rules for visitors or for the trusted, and anyone is one or the other. */
export const FOR_AUDIENCES = -2;
/** In place of a hash: the area is protected. The bits of its denied flags are in place of the subject. */
export const PROTECTS = -3;

const FAR_REACHING: ReadonlySet<string> = new Set([
  ...[OVERRIDE_PROTECTION, ROLE_KEYS.permissionLevel],
  ...[KEYS.zoneOwner, KEYS.zoneTrusted],
]);

export function flagBits(flags: readonly Flag[]): number {
  return flags.reduce((bits, flag) => bits | (1 << PROTECTION_FLAGS.indexOf(flag)), 0);
}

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

export function digestOf(model: Model, zone: AreaZone): AreaDigest {
  const digest: AreaDigest[number][] = [];
  let mask = 0;
  if (isProtected(model, zone)) {
    digest.push(PROTECTS, flagBits(PROTECTION_FLAGS.filter((flag) => !isOpen(model, zone, flag))), '', false);
    mask = -1;
  }
  for (const subject of zone.subjects) {
    const isAudience = audienceOf(subject) !== undefined;
    for (const [key, { value }] of subject.rules.get(zone) ?? []) {
      if (isAudience && PROTECTION_KEYS.has(key)) continue;
      const hash = isAudience
        ? FOR_AUDIENCES
        : subject.kind === 'player' || FAR_REACHING.has(key) || isGrantKey(key)
          ? AFFECTS_ALL
          : hashOf(key);
      mask |= hash < 0 ? -1 : bitOf(hash);
      digest.push(hash, subject, key, allows(value));
    }
  }
  zone.digestMask = mask;
  return (zone.digest = digest);
}
