import { randomInt } from 'node:crypto';
import { SELECTORS } from '../../permissions/commands/judge-command';
import { didYouMean } from '../../permissions/nearest';
import { KEYS, splitList } from '../../permissions/nodes';
import { EVERYONE, type Role } from '../../permissions/roles';
import type { PlayerRef } from '../../permissions/types';
import type { Context, Handler, OnlinePlayer } from '../context';
import { findPlayer } from '../lookup';
import { subjectLink } from '../phrases';
import { CommandError, done, failure, info, joined, reply, warning } from '../reply';

function rolesOf({ model }: Context, player: PlayerRef): string[] {
  return splitList(model.value(model.subjects.player(player), KEYS.playerRoles));
}

function selected(
  { host, resolver, sender: { player } }: Context,
  selector: string,
): readonly OnlinePlayer[] {
  if (player && selector !== '@s' && !resolver.at(player.actor, player.pose).has(SELECTORS))
    throw new CommandError('You may not use selectors.');
  const online = host.game?.players() ?? [];
  if (selector === '@a') return online;
  if (selector === '@r') return online.length > 0 ? [online[randomInt(online.length)] as OnlinePlayer] : [];
  // The player nearest to a player is always that player.
  if (selector === '@s' || selector === '@p') return player ? [player] : [];
  throw new CommandError(
    `"${selector}" is not supported. Use names with commas between them, or @a, @p, @r or @s.`,
  );
}

function findTargets(context: Context, targets: string): PlayerRef[] {
  const names = targets.startsWith('@')
    ? selected(context, targets).map(({ name }) => name)
    : splitList(targets);
  if (names.length === 0) throw new CommandError('No player was found.');
  return names.map((name) => findPlayer(context, name));
}

/** Below level 4, a player manages only the roles under their own highest. */
export function manageableRoles({
  resolver,
  sender: { player },
}: Pick<Context, 'resolver' | 'sender'>): Role[] {
  const { ranked, everyone } = resolver.roles;
  const all = ranked.filter((role) => role !== everyone);
  const standpoint = player && resolver.at(player.actor, player.pose);
  if (!standpoint || standpoint.level >= 4) return all;
  const highest = all.findIndex((role) => standpoint.subjects.includes(role));
  return highest < 0 ? [] : all.slice(highest + 1);
}

export const assignRole: Handler<'assignRole'> = ({ targets, role: name, assign }, context) => {
  const { model, draft, resolver, sender } = context;
  if (name.toLowerCase() === EVERYONE)
    throw new CommandError(`Every player has ${EVERYONE}, so it cannot be assigned or removed.`);
  const players = findTargets(context, targets);
  const role = resolver.roles.get(name);
  const isIt = (held: string): boolean => held.toLowerCase() === name.toLowerCase();
  // A role that has left the file can still be taken off, by someone who could have given any.
  const isLeftOver = !assign && players.some((player) => rolesOf(context, player).some(isIt));
  if (!role && !isLeftOver) {
    throw new CommandError(
      `There is no role called "${name}".${didYouMean(
        name,
        resolver.roles.ranked.map((known) => known.name),
      )}`,
    );
  }
  const mayManage = role
    ? manageableRoles(context).includes(role)
    : !sender.player || resolver.at(sender.player.actor).level >= 4;
  if (!mayManage) throw new CommandError('You can only manage roles that rank below your own highest.');

  const lines = players.map((player) => {
    const held = rolesOf(context, player);
    const [who, what] = [subjectLink(model, player), role?.name ?? name];
    if (held.some(isIt) === assign)
      return assign
        ? info`${who} already has the role ${what}.`
        : info`${who} does not have the role ${what}.`;
    draft.setList(
      model.server,
      player,
      KEYS.playerRoles,
      assign ? [...held, what] : held.filter((other) => !isIt(other)),
    );
    return assign ? done`Assigned the role ${what} to ${who}.` : done`Removed the role ${what} from ${who}.`;
  });
  return reply(...lines);
};

export const listRoles: Handler<'listRoles'> = ({ player: name }, context) => {
  const { roles } = context.resolver;
  const lines = findTargets(context, name).map((player) => {
    const held = rolesOf(context, player);
    const names = [
      ...roles.among(held).map((role) => role.name),
      ...held.filter((each) => !roles.get(each)).map((each) => `${each} (missing)`),
    ];
    return info`The roles of ${subjectLink(context.model, player)}: ${joined(names.map((text) => ({ text, color: 'white' })))}`;
  });
  return reply(...lines);
};

export const reloadRoles: Handler<'reloadRoles'> =
  (_, { host }) =>
  () => {
    const { ok, problems } = host.reloadRoles();
    const lines = problems.map((problem) => (ok ? warning : failure)`${problem}`);
    return Promise.resolve({
      ok,
      lines: [...lines, ok ? done`Reloaded the roles.` : info`The last good roles stay in force.`],
    });
  };
