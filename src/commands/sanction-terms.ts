import type { Match } from '../permissions/resolving/match';
import { type Sanction, sanctionIn } from '../permissions/subjects/sanctions';
import { timeLeft } from './time';

export const MAX_REASON_LENGTH = 200;

/** For how long and why, as the end of a sentence. A client would take § for formatting. */
export function termsOf({ ends, reason }: Omit<Sanction, 'rule'>): string {
  const until = ends === Infinity ? 'until further notice' : timeLeft(ends).text;
  return `${until}.${reason ? ` Reason: ${reason.slice(0, MAX_REASON_LENGTH).replaceAll('§', '&')}` : ''}`;
}

/** What to tell a player whom a rule has silenced. Undefined unless it is that of /mute. */
export function muteNotice(cause: Match | null): string | undefined {
  const mute =
    cause?.zone && cause.subject.kind === 'player' && sanctionIn(cause.subject.rules.get(cause.zone), 'mute');
  return mute && mute.rule.node === cause.rule.node ? `You are muted ${termsOf(mute)}` : undefined;
}
