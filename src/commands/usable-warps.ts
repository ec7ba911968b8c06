import { WARP_NODE_PREFIX, WARP_PREFIX, type Waypoint, waypointsOf } from '../permissions/zones/waypoints';
import type { CommandServices, Sender } from './context';
import { mayRun } from './read-access';

/** No other warp is shown to a sender, in a list, a completion or the editor. */
export function usableWarps(services: CommandServices, sender: Sender): Waypoint[] {
  const { resolver } = services;
  const { model, registry } = resolver;
  if (!registry.modules.includes('teleport')) return [];
  const all = waypointsOf(model, model.everyone, WARP_PREFIX);
  if (!sender.player) return all;
  const calculator = resolver.at(sender.player.actor, sender.player.pose);
  if (!mayRun(services, sender, 'warp')(calculator.zones)) return [];
  return all.filter(({ name }) => calculator.has(WARP_NODE_PREFIX + name));
}
