import { after, type Grammar, rule } from '../rule';
import type { Tagged } from '../tagged';
import { ARG } from '../tokens';
import type { ModuleGrammar } from './module-grammar';

export type TeleportCommand = Tagged<{
  goHome: { name: string | undefined };
  setHome: { name: string | undefined };
  deleteHome: { name: string | undefined };
  listHomes: object;
  goToWarp: { name: string };
  setWarp: { name: string };
  deleteWarp: { name: string };
  listWarps: object;
  askToTeleport: { player: string; here: boolean };
  answerRequest: { player: string | undefined; accept: boolean };
  goBack: object;
}>;

const homeName = rule('homeName', ($) => $.maybe(1, () => $.arg(ARG.home)));
const askerName = rule('askerName', ($) => $.maybe(1, () => $.arg(ARG.online)));

function setHome($: Grammar, word: string): () => TeleportCommand {
  return after($, word, 'fe.teleport.home.set', () => ({ kind: 'setHome', name: $.call(homeName) }));
}

const homeTail = rule<TeleportCommand>(
  'homeTail',
  ($) =>
    $.maybe(1, () =>
      $.choice<TeleportCommand>(1, [setHome($, 'set'), () => ({ kind: 'goHome', name: $.arg(ARG.home) })]),
    ) ?? { kind: 'goHome', name: undefined },
);

const namedWarp = rule<TeleportCommand>('namedWarp', ($) => {
  const name = $.arg(ARG.warp);
  return (
    $.maybe(1, () =>
      $.choice<TeleportCommand>(1, [
        after($, 'set', 'fe.teleport.warp.set', () => ({ kind: 'setWarp', name })),
        after($, 'delete', 'fe.teleport.warp.delete', () => ({ kind: 'deleteWarp', name })),
      ]),
    ) ?? { kind: 'goToWarp', name }
  );
});

const warpTail = rule<TeleportCommand>(
  'warpTail',
  ($) => $.maybe(1, () => $.call(namedWarp)) ?? { kind: 'listWarps' },
);

export const TELEPORT: ModuleGrammar<TeleportCommand> = {
  roots($) {
    const root = after<TeleportCommand>;
    const ask = (here: boolean) => (): TeleportCommand => ({
      kind: 'askToTeleport',
      player: $.arg(ARG.online),
      here,
    });
    const answer = (accept: boolean) => (): TeleportCommand => ({
      kind: 'answerRequest',
      player: $.call(askerName),
      accept,
    });
    return [
      root($, 'home', 'fe.teleport.home', () => $.call(homeTail)),
      setHome($, 'sethome'),
      root($, 'delhome', 'fe.teleport.home.set', () => ({ kind: 'deleteHome', name: $.call(homeName) })),
      root($, 'homes', 'fe.teleport.home', () => ({ kind: 'listHomes' })),
      root($, 'warp', 'fe.teleport.warp', () => $.call(warpTail)),
      root($, 'tpa', 'fe.teleport.tpa', ask(false)),
      root($, 'tpahere', 'fe.teleport.tpa.here', ask(true)),
      root($, 'tpaccept', 'fe.teleport.tpa', answer(true)),
      root($, 'tpdeny', 'fe.teleport.tpa', answer(false)),
      root($, 'back', 'fe.teleport.back', () => ({ kind: 'goBack' })),
    ];
  },
  summary: 'Homes, warps, visiting other players, and going back',
  examples: {
    'sethome farm': 'Sets a home where you stand. The name may be left out',
    'home farm': 'Goes to a home',
    homes: 'Lists your homes',
    'delhome farm': 'Deletes a home',
    'warp market set': 'Sets a warp where you stand',
    'warp market': 'Goes to a warp. With no name, lists them',
    'warp market delete': 'Deletes a warp',
    'tpa Alex': 'Asks to go to a player',
    'tpahere Robin': 'Asks a player to come to where you stand',
    'tpaccept Alex': 'Accepts a request. The name is needed only if there are several',
    'tpdeny Robin': 'Declines a request',
    back: 'Returns to where you last teleported from, or died',
  },
};
