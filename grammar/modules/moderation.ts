import { after } from '../rule';
import type { Tagged } from '../tagged';
import { ARG } from '../tokens';
import type { ModuleGrammar } from './module-grammar';

export type ModerationCommand = Tagged<{
  /** With no time, `time` is the reason's first word. */
  mute: { player: string; terms?: { time: string; reason?: string } };
  tempban: { player: string; terms: { time: string; reason?: string } };
  unmute: { player: string };
  untempban: { player: string };
  seen: { player: string };
  serverRules: object;
}>;

export const MODERATION: ModuleGrammar<ModerationCommand> = {
  roots: ($) => {
    const terms = (index: number): { time: string; reason?: string } => ({
      time: $.arg(ARG.time),
      reason: $.maybe(index, () => $.rest(ARG.reason)),
    });
    const root = (word: string, needs: string, tail: () => ModerationCommand): (() => ModerationCommand) =>
      after($, word, needs, tail);
    return [
      root('mute', 'fe.chat.mute', () => ({
        kind: 'mute',
        player: $.arg(ARG.player),
        terms: $.maybe(1, () => terms(2)),
      })),
      root('unmute', 'fe.chat.mute', () => ({ kind: 'unmute', player: $.arg(ARG.player) })),
      root('tempban', 'fe.commands.tempban', () => ({
        kind: 'tempban',
        player: $.arg(ARG.player),
        terms: terms(3),
      })),
      root('untempban', 'fe.commands.tempban', () => ({ kind: 'untempban', player: $.arg(ARG.player) })),
      root('seen', 'fe.commands.seen', () => ({ kind: 'seen', player: $.arg(ARG.player) })),
      root('rules', 'fe.commands.rules', () => ({ kind: 'serverRules' })),
    ];
  },
  summary: "Mutes, bans for a time, who was here when, and the server's rules",
  examples: {
    'mute Alex': 'Stops chat, /msg and /me until it is lifted.',
    'mute Alex 30m Spamming': 'The same for a time. The player is told the reason.',
    'unmute Alex': 'Lifts a mute.',
    'tempban Alex 7d Griefing': 'Puts a player out, and keeps them out for that long.',
    'untempban Alex': "Lifts a ban by /tempban. The server's own bans take /pardon.",
    'seen Alex': 'Says when a player was last in the game.',
    rules: "Shows the server's rules.",
  },
};
