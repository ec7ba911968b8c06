import { KEYS } from '../../../permissions/nodes/nodes';
import { formatSpawn, parseSpawn } from '../../../permissions/zones/spawn-location';
import { type Handler, playerOnly } from '../../context';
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

export const goToSpawn: Handler<'goToSpawn'> = (_, context) => {
  const player = playerOnly(context);
  const to =
    parseSpawn(context.resolver.at(player.actor, player.pose).text(KEYS.spawn) ?? '') ?? player.worldSpawn;
  if (!to) throw new CommandError('No spawn is set.');
  return async () => {
    await player.teleport(to);
    return reply(done`Teleported to spawn.`);
  };
};
