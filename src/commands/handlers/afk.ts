import { type Game, type Handler, type OnlinePlayer, playerOnly } from '../context';
import { info, reply } from '../reply';

export function setAfk(game: Game | undefined, player: OnlinePlayer, afk: boolean): void {
  if (player.afk === afk) return;
  player.afk = afk;
  game?.broadcast(afk ? info`${player.name} is now AFK.` : info`${player.name} is no longer AFK.`);
}

export const afk: Handler<'afk'> = (_, context) => {
  const player = playerOnly(context);
  setAfk(context.services.game, player, !player.afk);
  return reply();
};
