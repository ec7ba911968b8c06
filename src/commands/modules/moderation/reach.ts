import { subjectName } from '../../../permissions/subjects/subjects';
import type { PlayerRef } from '../../../permissions/types';
import type { Context } from '../../context';
import { inZone, refusal } from '../../delegation/effects';
import { compareToDelegate, isUnrestricted, rankToBeat } from '../../delegation/ranks';
import { actorFor } from '../../lookup';
import { mayRun } from '../../read-access';

/** A mute or a ban holds everywhere, so a right in one area, or on one server of a network, is too little. */
export function requireEverywhere({ services, sender, model }: Context, line: string, node: string): void {
  if (!mayRun(services, sender, line)([model.server]))
    throw refusal(`it holds everywhere, so it takes ${node} ${model.local ? 'network' : 'server'}-wide`);
}

/** Throws unless a player ranks below the sender: everywhere, and in each zone that has rules of the player's. */
export function requireOutranked({ services, resolver, model, sender }: Context, target: PlayerRef): void {
  if (!sender.player) return;
  const { actor } = sender.player;
  if (actor.uuid === target.uuid) throw refusal('no one can use it on themselves');
  const other = actorFor(services, target);
  const hasFullRights = isUnrestricted(resolver, actor);
  const own = model.subjects.exact(target)?.rules.keys() ?? [];
  for (const zone of new Set([model.server, model.local ?? model.server, ...own])) {
    if (zone.kind === 'remote') continue;
    const zones = model.zonesAround(zone);
    const isBelow = hasFullRights
      ? rankToBeat(resolver, other, zones) < Infinity
      : compareToDelegate(resolver, other, actor, zones) < 0;
    if (!isBelow) throw refusal(`${subjectName(target)} does not rank below you${inZone(zone)}`);
  }
}
