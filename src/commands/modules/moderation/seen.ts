import { dayOf, lastSeen } from '../../../permissions/subjects/seen';
import { subjectName } from '../../../permissions/subjects/subjects';
import type { PlayerIdentity, PlayerRef } from '../../../permissions/types';
import type { CommandServices, Context } from '../../context';
import { findPlayer, onlinePlayer } from '../../lookup';
import { mayRun } from '../../read-access';
import { CommandError, count, info, type Line, type Reply, reply, suggestion } from '../../reply';
import { termsOf } from '../../sanction-terms';
import { timeSince } from '../../time';
import { noteSeen } from '../note-seen';
import { liftOffer, sanctionOn, SANCTIONS } from './sanctions';

const DAY_MS = 86_400_000;
const MAX_REMEMBERED = 10_000;

/** Mutes and bans are shown only to those who have their commands. */
function sanctionLines({ services, sender, model }: Context, player: PlayerRef): Line[] {
  const name = subjectName(player);
  return (['mute', 'ban'] as const).flatMap((kind) => {
    const { state, command } = SANCTIONS[kind];
    const sanction = sanctionOn(model, player, kind);
    if (!sanction || !mayRun(services, sender, `un${command} ${name}`)([model.server])) return [];
    return [info`They are ${state} ${termsOf(sanction)}`, liftOffer(kind, name)];
  });
}

/** When players were last here. The store has the day, and this the very time for those who left since the start. */
export class Sightings {
  private readonly leftAt = new Map<string | undefined, number>();

  constructor(private readonly services: CommandServices) {}

  left(player: PlayerIdentity): void {
    this.leftAt.delete(player.uuid);
    this.leftAt.set(player.uuid, Date.now());
    if (this.leftAt.size > MAX_REMEMBERED) this.leftAt.delete(this.leftAt.keys().next().value);
    void noteSeen(this.services, player);
  }

  report(typed: string, context: Context): Reply {
    const player = findPlayer(context, typed);
    const name = subjectName(player);
    if (!player.uuid || !context.model.subjects.exact(player))
      throw new CommandError(`No player called ${name} has joined.`);
    const lines = sanctionLines(context, player);
    if (!onlinePlayer(this.services, player)) return reply(this.absence(player, context), ...lines);
    return reply(info`${name} is in the game now. ${suggestion(`/msg ${name} `, '[message]')}`, ...lines);
  }

  private absence(player: PlayerRef, { model }: Context): Line {
    const name = subjectName(player);
    const [day, left] = [lastSeen(model, model.subjects.exact(player)), this.leftAt.get(player.uuid)];
    if (left !== undefined && left >= (day ?? 0)) {
      const { text, hover = '' } = timeSince(left);
      return info`${name} left this server ${hover}, at ${text}.`;
    }
    if (day === undefined) return info`${name} has not been seen since the server began to keep track.`;
    const days = Math.floor(Date.now() / DAY_MS) - Math.floor(day / DAY_MS);
    return info`${name} was last seen ${days > 0 ? `${count(days, 'day')} ago` : 'today'}, on ${dayOf(day)} (UTC).`;
  }
}
