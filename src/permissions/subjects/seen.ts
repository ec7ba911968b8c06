import type { Draft } from '../changes/draft';
import type { Model } from '../model';
import { KEYS } from '../nodes/nodes';
import type { PlayerIdentity, Subject } from '../types';
import { formatEnd, parseEnd } from './temporary';

export function dayOf(time: number): string {
  return formatEnd(time).slice(0, 10);
}

/** The start of the last day, in UTC, on which a player joined or left. Undefined if none was recorded. */
export function lastSeen(model: Model, player: Subject | undefined): number | undefined {
  return parseEnd(model.value(player, KEYS.playerSeen) ?? '');
}

/** Only the day is kept, so all but a day's first join or quit change nothing. */
export function recordSeen(draft: Draft, { uuid, name }: PlayerIdentity): void {
  draft.setRule(draft.model.server, { kind: 'player', uuid, name }, KEYS.playerSeen, dayOf(Date.now()));
}
