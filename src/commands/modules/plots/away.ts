import { batches } from '../../../permissions/steps';
import { dayOf, lastSeen } from '../../../permissions/subjects/seen';
import type { AreaZone } from '../../../permissions/types';
import { plotOwnerId } from '../../../permissions/zones/plots';
import type { Handler } from '../../context';
import { isUnrestricted } from '../../delegation/ranks';
import { CommandError, count, done, heading, info, link, reply, suggestion } from '../../reply';
import { endAfter } from '../../time';
import { allPlots, plotLine, PLOTS_A_STEP } from './views';

const DAY_MS = 86_400_000;
/** More in one change would hold up the game. */
const MAX_DELETED = 25;

export const away: Handler<'plotAway'> = function* ({ time, deletes }, context) {
  const { model, draft, resolver, services, sender } = context;
  if (deletes && sender.player && !isUnrestricted(resolver, sender.player.actor))
    throw new CommandError("Only someone with full rights can delete other players' plots.");
  const since = 2 * Date.now() - endAfter(time);
  const plots = yield* allPlots(context);
  const online = new Set(services.game?.players().map(({ actor }) => actor.uuid));
  const left: { zone: AreaZone; day: string }[] = [];
  let unknown = 0;
  for (const some of batches(plots, PLOTS_A_STEP)) {
    yield;
    for (const zone of some) {
      const owner = plotOwnerId(model, zone);
      const start = owner
        ? lastSeen(model, model.subjects.exact({ kind: 'player', uuid: owner }))
        : undefined;
      if (start === undefined) unknown++;
      else if (start + DAY_MS <= since && !online.has(owner)) left.push({ zone, day: dayOf(start) });
    }
  }
  const again = suggestion(`/plot away ${time} delete`);
  if (deletes) {
    const some = left.slice(0, MAX_DELETED);
    for (const { zone } of some) draft.removeArea(zone);
    return reply(
      done`Deleted ${count(some.length, 'plot')}. The blocks stay.`,
      some.length > 0 && info`To take that back: ${suggestion('/p undo')}`,
      left.length > some.length && info`For the ${left.length - some.length} that are left: ${again}`,
    );
  }
  const all = link('/plot list all', '/plot list all');
  return {
    ...reply(
      heading`${count(left.length, 'plot')} of players who have been away for ${time}`,
      left.length > 0 && info`To delete them: ${again}`,
      unknown > 0 &&
        info`Left out: ${count(unknown, 'plot')} whose owner's last visit is not known. See ${all}`,
    ),
    items: left.map(
      ({ zone, day }) =>
        () =>
          info`${plotLine(model, zone)}, last here on ${day}`,
    ),
  };
};
