import { isDeepStrictEqual } from 'node:util';
import type { AreaDefinition } from '../../../permissions/types';
import { plotOwnerId } from '../../../permissions/zones/plots';
import { isClaimed, unprotect } from '../../../permissions/zones/protection';
import { type Handler, playerOnly, type PlayerSender } from '../../context';
import { CommandError, done, info, link, reply, suggestion } from '../../reply';
import { noteSeen } from '../note-seen';
import { handTo } from './claim';
import { ownPlot, requireNoStaffRules } from './find';
import { landOf, requireOwnable } from './land';
import { extentOf, freeName, plotLink } from './names';

const OFFER_MS = 120_000;
/** An offer writes nothing, so the limit on changes does not keep it from filling someone's chat. */
const PAUSE_MS = 15_000;

interface Offer {
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly zone: number;
  /** As the receiver was told of it. */
  readonly area: AreaDefinition;
  readonly at: number;
}

/** Offers of plots that wait for an answer. They are not stored. */
export class Gifts {
  private offers: Offer[] = [];

  constructor(private readonly online: ReadonlySet<PlayerSender>) {}

  offeredTo(uuid: string | undefined): Offer[] {
    return this.offers.filter(({ to, at }) => to === uuid && Date.now() - at < OFFER_MS);
  }

  readonly give: Handler<'plotGive'> = ({ player: name }, context) => {
    const { zone, player } = ownPlot(context);
    requireNoStaffRules(context, zone, 'give away');
    const named = [...this.online].filter((each) => each.player.name.toLowerCase() === name.toLowerCase());
    const receiver = named.length > 1 ? named.find((each) => each.player.name === name) : named[0];
    if (!receiver) throw new CommandError(`No one called "${name.slice(0, 40)}" is in the game.`);
    const [from, to, { area, id, parent }] = [player.actor.uuid, receiver.player.actor.uuid, zone];
    if (from === to) throw new CommandError('The plot is yours already.');
    const answer = reply(
      done`Offered ${plotLink(context.model, zone)} to ${receiver.player.name}, who has two minutes to accept it.`,
    );
    return () => {
      const now = Date.now();
      if (this.offers.some((offer) => offer.from === from && now - offer.at < PAUSE_MS))
        throw new CommandError(`You can make one offer every ${PAUSE_MS / 1000} seconds.`);
      const others = this.offers.filter((offer) => offer.zone !== id && now - offer.at < OFFER_MS);
      this.offers = [...others, { from, to, zone: id, area, at: now }];
      receiver.tell(
        info`${player.name} offers you a plot of ${extentOf(area)} in ${parent.world}. To take it: ${suggestion(`/plot accept ${area.name}`)}`,
      );
      return Promise.resolve(answer);
    };
  };

  readonly accept: Handler<'plotAccept'> = ({ plot }, context) => {
    const { model, draft, services } = context;
    const player = playerOnly(context);
    const offer = this.offeredTo(player.actor.uuid).find(
      ({ area }) => area.name.toLowerCase() === plot.toLowerCase(),
    );
    const zone = offer && model.zone(offer.zone);
    if (!offer || zone?.kind !== 'area')
      throw new CommandError(`No one is offering you "${plot.slice(0, 40)}". An offer lasts two minutes.`);
    const isAsOffered = isDeepStrictEqual([zone.area.low, zone.area.high], [offer.area.low, offer.area.high]);
    if (!isAsOffered || plotOwnerId(model, zone) !== offer.from || !isClaimed(model, zone))
      throw new CommandError('That plot has changed since it was offered. Ask for a new offer.');
    requireNoStaffRules(context, zone, 'give away');
    requireOwnable(context, player.actor, landOf(zone));
    // The giver keeps no way in, through a friend's trust or an open flag.
    unprotect(draft, zone);
    draft.changeArea(zone, { name: freeName(model, player.name) });
    handTo(context, zone, player);
    const answer = reply(
      done`The plot is yours, as ${plotLink(model, zone)}. Its trust and flags are those of a new plot.`,
    );
    return async () => {
      this.offers = this.offers.filter((other) => other !== offer);
      const giver = [...this.online].find((each) => each.player.actor.uuid === offer.from);
      giver?.tell(info`${player.name} accepted ${offer.area.name}. ${link('[your plots]', '/plot list')}`);
      await noteSeen(services, player.actor);
      return answer;
    };
  };
}
