import type { ModerationCommand } from '../../../../grammar/modules/moderation';
import type { CommandServices } from '../../context';
import { termsOf } from '../../sanction-terms';
import type { Module } from '../module';
import { MuteNotices } from './mute-notices';
import { impose, lift, sanctionOn } from './sanctions';
import { Sightings } from './seen';
import { serverRules } from './server-rules';

const TIMES = ['10m', '1h', '1d', '7d', '30d'];

export function open(services: CommandServices): Module<ModerationCommand['kind']> {
  const notices = new MuteNotices(services.resolver);
  const sightings = new Sightings(services);
  return {
    handlers: {
      mute: (command, context) => impose('mute', command, context),
      unmute: ({ player }, context) => lift('mute', player, context),
      tempban: (command, context) => impose('ban', command, context),
      untempban: ({ player }, context) => lift('ban', player, context),
      seen: ({ player }, context) => sightings.report(player, context),
      serverRules,
    },
    suggest: ({ name }) => (name === 'time' ? TIMES : undefined),
    keepsOut(player) {
      const ban = sanctionOn(services.resolver.model, player, 'ban');
      return ban && `You are banned ${termsOf(ban)}`;
    },
    joined: (sender) => notices.follow(sender),
    rulesChanged: (sender) => notices.update(sender),
    left(sender) {
      notices.forget(sender);
      sightings.left(sender.player.actor);
    },
  };
}
