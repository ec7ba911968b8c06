import type { Context } from '../../commands/context';
import { usableWarps } from '../../commands/usable-warps';
import { isInAnyWorld } from '../../permissions/zones/waypoints';
import { worldKey } from '../../permissions/zones/worlds';
import type { Input } from '../input';
import type { Routes } from '../messages';

/** Those that `/warp` would list. */
export function warpsIn({ services, sender }: Context, input: Input): Routes['warps'][1] {
  const world = worldKey(input.word('world'));
  return usableWarps(services, sender).flatMap(({ name, pose }) =>
    pose?.world === world && isInAnyWorld(pose) ? { name, x: pose.x, y: pose.y, z: pose.z } : [],
  );
}
