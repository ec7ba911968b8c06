import type { Trustee } from '../area-command';
import { after, oneOf, rule } from '../rule';
import type { Tagged } from '../tagged';
import { ARG } from '../tokens';
import type { ModuleGrammar } from './module-grammar';

/** Only those for visitors. A flag for everyone, such as pvp or invincible, would be a new right or a weapon. */
const FLAGS = ['build', 'containers', 'animals', 'switches', 'doors', 'entry'] as const;
const SIDES = ['north', 'south', 'east', 'west'] as const;

export type PlotCommand = Tagged<{
  plotClaim: { radius?: number };
  plotExpand: { blocks: number; side?: (typeof SIDES)[number] };
  plotTrust: Trustee & { trusted: boolean };
  /** With no setting it only shows. Null clears. */
  plotFlag: { setting?: { flag: (typeof FLAGS)[number]; value: boolean | null } };
  plotInfo: { plot?: string };
  plotShow: { plot?: string };
  plotList: { all: boolean };
  plotLimits: object;
  plotRename: { name: string };
  plotGive: { player: string };
  plotAccept: { plot: string };
  plotDelete: { plot?: string };
  plotAway: { time: string; deletes: boolean };
}>;

export const PLOT_NODES = {
  claim: 'fe.economy.plot.command.claim',
  mods: 'fe.economy.plot.command.mods',
  perms: 'fe.economy.plot.command.perms',
  list: 'fe.economy.plot.command.list',
  listAll: 'fe.economy.plot.command.list.all',
  set: 'fe.economy.plot.command.set',
  delete: 'fe.economy.plot.command.delete',
} as const;

const side = oneOf('plotSide', SIDES);
const trusting = oneOf('plotTrusting', ['trust', 'untrust'], () => PLOT_NODES.mods);
const flagName = oneOf('plotFlagName', FLAGS);
const flagValue = oneOf('plotFlagValue', ['allow', 'deny', 'clear']);

/** Not the rule of /area trust, whose completions would show anyone every stored player and group. */
const trustee = rule('plotTrustee', ($) =>
  $.choice<Trustee>(1, [
    after($, 'user', undefined, () => ({ player: $.arg(ARG.online) })),
    after($, 'group', undefined, () => ({ group: $.arg(ARG.name) })),
    () => ({ either: $.arg(ARG.online) }),
  ]),
);

const plotCommand = rule('plotCommand', ($) =>
  $.choice<PlotCommand>(1, [
    after($, 'claim', PLOT_NODES.claim, () => ({
      kind: 'plotClaim',
      radius: $.maybe(1, () => $.number(ARG.radius)),
    })),
    after($, 'expand', `${PLOT_NODES.set} ${PLOT_NODES.claim}`, () => ({
      kind: 'plotExpand',
      blocks: $.number(ARG.blocks),
      side: $.maybe(2, () => $.call(side)),
    })),
    () => ({ kind: 'plotTrust', trusted: $.call(trusting) === 'trust', ...$.call(trustee) }),
    after($, 'flag', PLOT_NODES.perms, () => ({
      kind: 'plotFlag',
      setting: $.maybe(3, () => ({
        flag: $.call(flagName),
        value: { allow: true, deny: false, clear: null }[$.call(flagValue)],
      })),
    })),
    after($, 'info', PLOT_NODES.list, () => ({ kind: 'plotInfo', plot: $.maybe(4, () => $.arg(ARG.plot)) })),
    after($, 'show', PLOT_NODES.list, () => ({ kind: 'plotShow', plot: $.maybe(5, () => $.arg(ARG.plot)) })),
    after($, 'list', PLOT_NODES.list, () => ({
      kind: 'plotList',
      all:
        $.maybe(
          6,
          after($, 'all', PLOT_NODES.listAll, () => true),
        ) ?? false,
    })),
    after($, 'limits', PLOT_NODES.list, () => ({ kind: 'plotLimits' })),
    after($, 'rename', PLOT_NODES.set, () => ({ kind: 'plotRename', name: $.arg(ARG.name) })),
    after($, 'give', PLOT_NODES.set, () => ({ kind: 'plotGive', player: $.arg(ARG.online) })),
    // The right to claim is asked on the plot, wherever the receiver stands.
    after($, 'accept', PLOT_NODES.set, () => ({ kind: 'plotAccept', plot: $.arg(ARG.plot) })),
    after($, 'delete', PLOT_NODES.delete, () => ({
      kind: 'plotDelete',
      plot: $.maybe(7, () => $.arg(ARG.plot)),
    })),
    after($, 'away', PLOT_NODES.listAll, () => ({
      kind: 'plotAway',
      time: $.arg(ARG.time),
      deletes:
        $.maybe(
          8,
          after($, 'delete', 'fe.perm.zone.delete', () => true),
        ) ?? false,
    })),
  ]),
);

export const PLOTS: ModuleGrammar<PlotCommand> = {
  roots: ($) => [after($, 'plot', undefined, () => $.call(plotCommand))],
  summary: 'Claiming land, and saying who may use it',
  examples: {
    'plot claim 8': 'Claims the land 8 blocks each way from you. With no number, your selection',
    'plot trust Sam': 'Lets a player or a group build on the plot where you stand',
    'plot untrust Sam': 'Ends that',
    'plot flag doors deny': 'Says what visitors may do',
    'plot info': 'Says whose plot this is',
    'plot show': "Draws the plot's outline",
    'plot list': 'Lists your plots',
    'plot list all': "Lists everyone's plots",
    'plot limits': 'Says how much you may claim',
    'plot expand 4 north': 'Claims more land on one side, or on all four',
    'plot rename farm': 'Names the plot',
    'plot give Sam': 'Offers the plot to another player',
    'plot accept Alex-farm': 'Takes a plot that you were offered',
    'plot delete': 'Gives the plot up. The blocks stay',
    'plot away 90d': 'Lists the plots of those who have been away that long',
    'plot away 90d delete': 'Deletes those plots',
  },
};
