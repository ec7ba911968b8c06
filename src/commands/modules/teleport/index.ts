import type { TeleportCommand } from '../../../../grammar/modules/teleport';
import type { CommandServices, Handler } from '../../context';
import { spawnOf } from '../../handlers/subjects/spawn';
import { CommandError } from '../../reply';
import { usableWarps } from '../../usable-warps';
import type { Module } from '../module';
import { isOthersLand, playerSender } from './checks';
import { deleteHome, goHome, homesOf, listHomes, setHome } from './homes';
import { Requests } from './requests';
import { Travel } from './travel';
import { deleteWarp, goToWarp, listWarps, setWarp } from './warps';

function goToSpawn(travel: Travel): Handler<'goToSpawn'> {
  return (_, context) => () => {
    const sender = playerSender(context);
    return travel.start(sender, {
      label: 'spawn',
      line: 'spawn',
      destination: () => spawnOf(context.resolver, sender.player),
    });
  };
}

function goBack(travel: Travel): Handler<'goBack'> {
  return (_, context) => () => {
    const sender = playerSender(context);
    return travel.start(sender, {
      label: 'where you were',
      line: 'back',
      destination() {
        const to = travel.backPointOf(sender.player);
        if (!to) throw new CommandError('You have nowhere to go back to.');
        if (!isOthersLand(context.services, sender.player, to)) return to;
        throw new CommandError('That place is in an area where you are not trusted.');
      },
    });
  };
}

export function open(services: CommandServices): Module<TeleportCommand['kind'] | 'goToSpawn'> {
  const travel = new Travel(services);
  const requests = new Requests(services, travel);
  return {
    handlers: {
      ...{ goHome: goHome(travel), setHome, deleteHome, listHomes },
      ...{ goToWarp: goToWarp(travel), setWarp, deleteWarp, listWarps },
      ...{ goToSpawn: goToSpawn(travel), goBack: goBack(travel) },
      askToTeleport:
        ({ player, here }, context) =>
        () =>
          Promise.resolve(requests.ask(playerSender(context), player, here)),
      answerRequest:
        ({ player, accept }, context) =>
        () =>
          Promise.resolve(requests[accept ? 'accept' : 'decline'](playerSender(context), player)),
    },
    suggest({ name: argument }, sender) {
      if (argument === 'online') return requests.names().filter((name) => name !== sender.player?.name);
      if (argument === 'warp') return usableWarps(services, sender).map(({ name }) => name);
      return argument === 'home' && sender.player
        ? homesOf(services, sender.player).map(({ name }) => name)
        : undefined;
    },
    followsBorder: true,
    joined: (sender) => requests.joined(sender),
    moved: (sender) => travel.moved(sender),
    placed: (sender) => travel.placed(sender),
    hurt: (sender) => travel.hurt(sender),
    died(sender) {
      travel.died(sender);
      requests.died(sender);
    },
    left(sender) {
      travel.left(sender);
      requests.left(sender);
    },
  };
}
