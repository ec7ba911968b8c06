import type { PlayerIdentity, SubjectRef } from './types';

export const ALL = '_ALL_';
export const GUESTS = '_GUESTS_';
export const OPS = '_OPS_';
export const PLAYERS = '_PLAYERS_';
export const CREATIVE = '_CREATIVE_';
export const ADVENTURE = '_ADVENTURE_';

export const DEFAULT_PRIORITY = 20;

/** The groups that always exist, with the priority that each has until one is set. */
export const SYSTEM_GROUPS: ReadonlyMap<string, number> = new Map([
  [ALL, 0],
  [PLAYERS, 1],
  [GUESTS, 10],
  [OPS, 50],
  [CREATIVE, DEFAULT_PRIORITY],
  [ADVENTURE, DEFAULT_PRIORITY],
]);

export function subjectName(subject: PlayerIdentity): string {
  return subject.name ?? subject.uuid ?? '';
}

/** Equal for two references to the same subject. */
export function subjectKey(subject: SubjectRef): string {
  if (subject.kind === 'player' && subject.uuid) return `uuid:${subject.uuid}`;
  return `${subject.kind}:${subjectName(subject).toLowerCase()}`;
}

/** A plain value that names the subject, without its rules. */
export function refOf(subject: SubjectRef): SubjectRef {
  return subject.kind === 'group'
    ? { kind: 'group', name: subject.name }
    : { kind: 'player', uuid: subject.uuid, name: subject.name };
}

/** The dashed lower-case form, or undefined if the text is not a UUID. */
export function parseUuid(text: string): string | undefined {
  const parts = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i.exec(text.trim());
  return parts?.slice(1).join('-').toLowerCase();
}

export function identityOf(nameOrUuid: string): PlayerIdentity {
  const uuid = parseUuid(nameOrUuid);
  return uuid ? { uuid } : { name: nameOrUuid };
}
