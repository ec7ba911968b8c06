import type { PlotCommand } from '../../../../grammar/modules/plots';
import type { Resolver } from '../../../permissions/resolving/resolver';
import { parseLimit, PLOT_LIMITS, plotsOf } from '../../../permissions/zones/plots';
import type { CommandServices, OnlinePlayer, PlayerSender } from '../../context';
import { info, suggestion } from '../../reply';
import type { Module } from '../module';
import { noteSeen } from '../note-seen';
import { away } from './away';
import { Borders } from './borders';
import { claim, expand } from './claim';
import { Gifts } from './gifts';
import { lackOf } from './land';
import { flag, remove, rename, trust } from './manage';
import { list, plotInfo, plotLimits, show } from './views';

const WELCOME = info`You can own land here. Walk away from the spawn, and type ${suggestion('/plot claim')}`;

/** New players stand at the spawn, which is often closed, so the world around it counts too. */
function mayClaim(resolver: Resolver, { actor, pose }: OnlinePlayer): boolean {
  return [pose, { world: pose.world }].some((place) => {
    const calculator = resolver.at(actor, place);
    return !lackOf(calculator) && parseLimit(calculator.text(PLOT_LIMITS.count) ?? '');
  });
}

export function open(services: CommandServices): Module<PlotCommand['kind']> {
  const { resolver } = services;
  const online = new Set<PlayerSender>();
  const [gifts, borders] = [new Gifts(online), new Borders()];
  return {
    handlers: {
      ...{ plotClaim: claim, plotExpand: expand, plotGive: gifts.give, plotAccept: gifts.accept },
      ...{ plotTrust: trust, plotFlag: flag, plotRename: rename, plotDelete: remove },
      ...{ plotInfo, plotShow: show, plotList: list, plotLimits, plotAway: away },
    },
    suggest({ name }, { player }) {
      const isOff = (module: string): boolean => !resolver.registry.modules.includes(module);
      if (name === 'time' && isOff('moderation')) return ['30d', '90d', '365d'];
      if (name === 'online' && isOff('teleport')) return [...online].map((each) => each.player.name);
      if (name !== 'plot' || !player) return undefined;
      const plots = [...plotsOf(resolver.model, player.actor), ...gifts.offeredTo(player.actor.uuid)];
      return plots.map(({ area }) => area.name);
    },
    joined(sender, isNew) {
      online.add(sender);
      if (isNew && mayClaim(resolver, sender.player)) sender.tell(WELCOME);
    },
    left(sender) {
      if (online.delete(sender)) void noteSeen(services, sender.player.actor);
    },
    changedZones: (sender) => borders.moved(resolver.model, sender),
  };
}
