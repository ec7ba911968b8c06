import type { GroupRef } from '../types';

/** No one is put in these two. Their rules in a zone are for its visitors, and for those who are trusted there. */
export const VISITORS: GroupRef = { kind: 'group', name: '_AREA_VISITORS_' };
export const TRUSTED: GroupRef = { kind: 'group', name: '_AREA_TRUSTED_' };

export type Audience = 'visitors' | 'trusted';

/** Release aa24934 generated groups for the same two audiences. */
const GENERATED = /^_(PROTECTED|TRUSTED)_\d{1,6}(_.*)?$/i;

interface Named {
  readonly kind: string;
  readonly name?: string;
}

export function isGenerated({ kind, name = '' }: Named): boolean {
  return kind === 'group' && name.startsWith('_') && GENERATED.test(name);
}

export function audienceOf(subject: Named): Audience | undefined {
  if (subject.kind !== 'group' || !subject.name?.startsWith('_')) return undefined;
  const name = subject.name.toUpperCase();
  if (name === VISITORS.name) return 'visitors';
  if (name === TRUSTED.name) return 'trusted';
  if (!isGenerated(subject)) return undefined;
  return name.startsWith('_PROTECTED') ? 'visitors' : 'trusted';
}
