import type { Pose } from '../../../permissions/zones/spawn-location';
import {
  setWaypoint,
  WARP_NODE_PREFIX,
  WARP_PREFIX,
  type Waypoint,
  waypointsOf,
} from '../../../permissions/zones/waypoints';
import { type CommandServices, type Context, type Handler, playerOnly, type Sender } from '../../context';
import { mayRun } from '../../read-access';
import { CommandError, count, done, heading, info, link, listing, reply, suggestion } from '../../reply';
import { usableWarps } from '../../usable-warps';
import { placeToKeep, playerSender, setting } from './checks';
import type { Travel } from './travel';
import { newName, poseOf, waypointLine } from './waypoint-lines';

const MAX_WARPS = 1000;

/** The same answer for a warp that is missing and one that is secret. */
function findWarp(services: CommandServices, sender: Sender, typed: string): Waypoint {
  const warp = usableWarps(services, sender).find(({ name }) => name === typed.toLowerCase());
  if (warp) return warp;
  throw new CommandError(`There is no warp called "${typed.slice(0, 40)}" that you may use.`, [
    info`${link('/warp', '/warp')} lists them.`,
  ]);
}

/** The right has to hold where the warp is, or whoever manages one area could remove every other's. */
function mayRemove({ services, model, resolver, sender }: Context, { name, pose }: Waypoint): boolean {
  const { player } = sender;
  if (player && !resolver.at(player.actor, player.pose).has(WARP_NODE_PREFIX + name)) return false;
  return mayRun(services, sender, `warp ${name} delete`)(model.zonesAt(pose));
}

export function goToWarp(travel: Travel): Handler<'goToWarp'> {
  return (command, context) => {
    const sender = playerSender(context);
    const { name } = findWarp(context.services, sender, command.name);
    const destination = (): Pose => poseOf(findWarp(context.services, sender, name));
    return () => travel.start(sender, { label: `the warp ${name}`, line: `warp ${name}`, destination });
  };
}

export const setWarp: Handler<'setWarp'> = (command, context) => {
  const { services, model, draft, sender } = context;
  const player = playerOnly(context);
  const name = newName(command.name, 'warp');
  const warps = waypointsOf(model, model.everyone, WARP_PREFIX);
  const old = warps.find((warp) => warp.name === name);
  const limit = Math.min(MAX_WARPS, setting(services, player, 'warp.max'));
  if (old && !mayRemove(context, old))
    throw new CommandError(`The name ${name} is taken, by a warp that you may not move.`);
  if (!old && warps.length >= limit)
    throw new CommandError(`The server has reached your limit of ${count(limit, 'warp')}.`);
  setWaypoint(draft, model.everyone, WARP_PREFIX + name, placeToKeep(services, player, 'warp'));
  const opening = `p global allow fe.teleport.warp ${WARP_NODE_PREFIX}${name}`;
  return reply(
    done`${old ? done`Moved` : done`Set`} the warp. ${link(`/warp ${name}`, `/warp ${name}`)} leads here.`,
    !old &&
      mayRun(services, sender, opening)(model.outer) &&
      info`To open it to everyone: ${suggestion(`/${opening}`)}`,
  );
};

export const deleteWarp: Handler<'deleteWarp'> = (command, context) => {
  const { model, draft } = context;
  const name = command.name.toLowerCase();
  const warp = waypointsOf(model, model.everyone, WARP_PREFIX).find((each) => each.name === name);
  if (!warp || !mayRemove(context, warp))
    throw new CommandError(`There is no warp called "${name.slice(0, 40)}" that you may delete.`);
  setWaypoint(draft, model.everyone, WARP_PREFIX + name, null);
  return reply(done`Deleted the warp ${name}. ${link('/warp', '/warp')} lists the rest.`);
};

export const listWarps: Handler<'listWarps'> = (_, { services, model, sender }) => {
  const warps = usableWarps(services, sender);
  if (warps.length > 0)
    return listing(
      heading`${count(warps.length, 'warp')}`,
      warps.map((warp) => () => waypointLine('warp', warp)),
    );
  const maySet =
    sender.player && mayRun(services, sender, 'warp name set')(model.zonesAt(sender.player.pose));
  return reply(
    info`There is no warp that you may use.`,
    maySet && info`To set one where you stand: ${suggestion('/warp market set')}`,
  );
};
