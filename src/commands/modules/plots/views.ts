import type { Model } from '../../../permissions/model';
import { batches, type Steps } from '../../../permissions/steps';
import { subjectName } from '../../../permissions/subjects/subjects';
import type { AreaZone } from '../../../permissions/types';
import { isPlot, plotOwnerName, plotsOf } from '../../../permissions/zones/plots';
import { isClaimed } from '../../../permissions/zones/protection';
import { protectionView } from '../../../permissions/zones/protection-view';
import { type Context, type Handler, playerOnly } from '../../context';
import { zoneArgument } from '../../phrases';
import {
  CommandError,
  count,
  done,
  heading,
  info,
  joined,
  type Line,
  link,
  listing,
  reply,
  suggestion,
} from '../../reply';
import { findPlot, HOW_TO_CLAIM, seesAll } from './find';
import { Limits } from './limits';
import { extentOf, plotLink } from './names';

export const PLOTS_A_STEP = 500;

export function flagLines({ model }: Context, zone: AreaZone): Line[] {
  const { flags = [] } = protectionView(model, zone);
  const listed = (open: boolean): Line =>
    joined(
      flags
        .filter(({ isOpen }) => isOpen === open)
        .map(({ flag }) => suggestion(`/plot flag ${flag} ${open ? 'deny' : 'allow'}`, flag)),
    );
  return [info`Closed to visitors: ${listed(false)}`, info`Open to visitors: ${listed(true)}`];
}

export function plotLine(model: Model, zone: AreaZone): Line {
  return info`  ${plotLink(model, zone)} of ${plotOwnerName(model, zone)}: ${extentOf(zone.area)} in ${zone.parent.world}`;
}

export function* allPlots(context: Context): Steps<AreaZone[]> {
  if (!seesAll(context)) throw new CommandError('That takes the right to list all plots server-wide.');
  const plots: AreaZone[] = [];
  for (const some of batches(context.model.areas(), PLOTS_A_STEP)) {
    yield;
    plots.push(...some.filter((zone) => isPlot(context.model, zone)));
  }
  return plots;
}

export const plotInfo: Handler<'plotInfo'> = ({ plot }, context) => {
  const { model, sender } = context;
  const zone = findPlot(context, plot);
  const isPrivy = seesAll(context) || plotsOf(model, sender.player?.actor ?? {}).includes(zone);
  const trusted = (): Line =>
    joined(protectionView(model, zone).trusted.map((each) => ({ text: subjectName(each), color: 'white' })));
  const details = isClaimed(model, zone)
    ? [...flagLines(context, zone), isPrivy && info`Trusted: ${trusted()}`]
    : [info`It was made by ForgeEssentials, and its own rules decide.`];
  return reply(
    heading`Plot ${zone.area.name} of ${plotOwnerName(model, zone)}`,
    info`${extentOf(zone.area)} in ${zone.parent.world} ${link('[show]', `/plot show ${zoneArgument(model, zone)}`)}`,
    ...details,
  );
};

export const show: Handler<'plotShow'> = ({ plot }, context) => {
  const zone = findPlot(context, plot);
  const [name, player] = [
    plotLink(context.model, zone),
    playerOnly(context, '/plot info gives the corners.'),
  ];
  return reply(
    player.showOutline?.(zone.parent.world, zone.area)
      ? done`Showing ${name}: ${extentOf(zone.area)}.`
      : info`No edge of ${name} is in sight. It is ${extentOf(zone.area)} in ${zone.parent.world}.`,
  );
};

export const list: Handler<'plotList'> = function* ({ all }, context) {
  const { model, sender } = context;
  const plots = all || !sender.player ? yield* allPlots(context) : plotsOf(model, sender.player.actor);
  if (plots.length === 0) return reply(heading`No plots`, sender.player && HOW_TO_CLAIM);
  return listing(
    heading`${count(plots.length, 'plot')}`,
    plots.map((zone) => () => plotLine(model, zone)),
  );
};

export const plotLimits: Handler<'plotLimits'> = (_, context) => {
  const { actor, pose } = playerOnly(context);
  const limits = new Limits(context.resolver.at(actor, pose), plotsOf(context.model, actor));
  return reply(
    heading`Your limits here`,
    info`Plots: ${limits.used('count')} of ${limits.of('count')} ${link('[list]', '/plot list')}`,
    info`Ground: ${limits.used('ground')} of ${limits.of('ground')} blocks`,
    info`Each side: ${limits.of('shortest')} to ${limits.of('longest')} blocks`,
    info`Left free: ${limits.of('fromPlots')} blocks to a stranger's plot, and ${limits.of('fromSpawn')} to a spawn`,
  );
};
