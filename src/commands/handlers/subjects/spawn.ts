import { KEYS } from '../../../permissions/nodes/nodes';
import type { Resolver } from '../../../permissions/resolving/resolver';
import { formatSpawn, parseSpawn, type Pose } from '../../../permissions/zones/spawn-location';
import { type Handler, type OnlinePlayer, playerOnly } from '../../context';
import { findTarget, findWorld } from '../../lookup';
import { CommandError, done, reply } from '../../reply';
import { editText } from './rules';

export const spawn: Handler<'spawn'> = ({ target, edit }, context) => {
  const found = findTarget(context, target);
  const setSpawn = (text: string | null | undefined): ReturnType<typeof editText> =>
    editText(context, found, KEYS.spawn, 'spawn', text);
  switch (edit?.to) {
    case undefined:
      return setSpawn(undefined);
    case 'clear':
      return setSpawn(null);
    case 'here':
      return setSpawn(formatSpawn(context.model, playerOnly(context, 'Give X Y Z instead.').pose));
    case 'point':
      return setSpawn(
        formatSpawn(context.model, {
          ...edit.point,
          world: findWorld(context, edit.world),
          yaw: 0,
          pitch: 0,
        }),
      );
    case 'bed':
      return editText(context, found, KEYS.spawnBed, 'bed spawn', edit.enabled?.toString());
  }
};

export function spawnOf(resolver: Resolver, player: OnlinePlayer): Pose {
  const to = parseSpawn(resolver.at(player.actor, player.pose).text(KEYS.spawn) ?? '') ?? player.worldSpawn;
  if (!to) throw new CommandError('No spawn is set.');
  return to;
}

/** The teleport module has its own, which takes the place of this one. */
export const goToSpawn: Handler<'goToSpawn'> = (_, context) => {
  const player = playerOnly(context);
  const to = spawnOf(context.resolver, player);
  return async () => {
    await player.teleport(to);
    return reply(done`Teleported to spawn.`);
  };
};
