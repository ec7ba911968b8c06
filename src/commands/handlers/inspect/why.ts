import { subjectName } from '../../../permissions/subjects/subjects';
import type { Handler } from '../../context';
import { protectionLines } from '../../explanation';
import { actorFor, findPlayer } from '../../lookup';
import { matchLine, zoneLink } from '../../phrases';
import { readableBy } from '../../read-access';
import type { Refusal } from '../../refusals';
import { CommandError, heading, info, type Line, reply } from '../../reply';
import { timeSince } from '../../time';

/** It takes what /p debug takes, and shows the rules that /p explain would. */
export const why: Handler<'why'> = (command, context) => {
  const { services, model, sender } = context;
  if (!services.refusals)
    throw new CommandError(
      'Only a running gateway knows of refusals. Use its console, or the game. /p explain works here.',
    );
  const player = findPlayer(context, command.player);
  const name = subjectName(player);
  const isReadable = readableBy(services, sender, `p explain ${name} node`);
  const causeLines = ({ decision }: Refusal): Line[] => {
    if (!decision) return [];
    const { node, cause, byValidator } = decision;
    if (byValidator) return [info`A plugin's validator refused ${node}.`];
    if (!cause) return [info`No rule allows ${node}.`];
    if (cause.zone && !isReadable(cause.zone))
      return [info`${node}: decided by a rule outside the zones that you manage.`];
    return [
      info`${node}: decided by ${matchLine(services, cause)}`,
      ...protectionLines(model, actorFor(services, player), cause, name),
    ];
  };
  const refusals = player.uuid ? services.refusals.of(player.uuid) : [];
  if (refusals.length === 0)
    return reply(
      player.uuid
        ? info`Zonewarden has not refused ${name} anything lately.`
        : info`No player called ${name} has joined.`,
      info`The server refuses some things by itself, such as operators' commands and building near the world spawn.`,
    );
  return reply(
    heading`The latest refusals of ${name}, with the rules as they were then`,
    ...refusals.flatMap((refusal) => {
      const { at, zone, reason, times } = refusal;
      const where = zone && isReadable(zone) ? info` in ${zoneLink(model, zone)}` : [];
      return [
        info`${timeSince(at)}${where}: ${reason}${times > 1 ? info` (${times} times)` : []}`,
        ...causeLines(refusal).map((line) => info`  ${line}`),
      ];
    }),
  );
};
