import { refOf } from '../../../permissions/subjects/subjects';
import type { PlayerRef } from '../../../permissions/types';
import {
  DEFAULT_HOME,
  HOME_PREFIX,
  setWaypoint,
  type Waypoint,
  waypointsOf,
} from '../../../permissions/zones/waypoints';
import {
  type CommandServices,
  type Context,
  type Handler,
  type OnlinePlayer,
  playerOnly,
} from '../../context';
import {
  CommandError,
  count,
  done,
  heading,
  info,
  joined,
  type Line,
  link,
  listing,
  reply,
  suggestion,
} from '../../reply';
import { isOthersLand, placeToKeep, playerSender, setting } from './checks';
import type { Travel } from './travel';
import { newName, poseOf, waypointLine } from './waypoint-lines';

const MAX_HOMES = 100;
const NO_HOME_YET = info`To set one where you stand: ${suggestion('/sethome')}`;

export function homesOf({ resolver: { model } }: CommandServices, { actor }: OnlinePlayer): Waypoint[] {
  return waypointsOf(model, model.subjects.player(actor), HOME_PREFIX);
}

function ownerOf({ model }: Context, { actor, name }: OnlinePlayer): PlayerRef {
  const known = model.subjects.player(actor);
  return known ? (refOf(known) as PlayerRef) : { kind: 'player', uuid: actor.uuid, name };
}

function limitOf(services: CommandServices, player: OnlinePlayer): number {
  return Math.min(MAX_HOMES, setting(services, player, 'home.max'));
}

/** A click only types the command, which may change a home. */
function choices(command: string, homes: readonly Waypoint[]): Line {
  return joined(homes.map(({ name }) => suggestion(`/${command} ${name}`, name)));
}

/** With no name, the only home, or else the one called `home`. */
function findHome(homes: readonly Waypoint[], typed: string | undefined, command: string): Waypoint {
  if (homes.length === 0) throw new CommandError('You have no home.', [NO_HOME_YET]);
  const wanted = typed?.toLowerCase() ?? (homes.length === 1 ? homes[0]?.name : DEFAULT_HOME);
  const home = homes.find(({ name }) => name === wanted);
  if (home) return home;
  throw new CommandError(typed ? `You have no home called "${typed.slice(0, 40)}".` : 'Say which home.', [
    info`Your homes: ${choices(command, homes)}`,
  ]);
}

export function goHome(travel: Travel): Handler<'goHome'> {
  return (command, context) => {
    const { services } = context;
    const sender = playerSender(context);
    const { player } = sender;
    const { name } = findHome(homesOf(services, player), command.name, 'home');
    return () =>
      travel.start(sender, {
        label: name === DEFAULT_HOME ? 'your home' : `your home ${name}`,
        line: `home ${name}`,
        destination() {
          const to = poseOf(findHome(homesOf(services, player), name, 'home'));
          if (!isOthersLand(services, player, to)) return to;
          throw new CommandError('That home is in an area where you are not trusted.', [
            info`To move it to where you stand: ${suggestion(`/sethome ${name}`)}`,
          ]);
        },
      });
  };
}

export const setHome: Handler<'setHome'> = (command, context) => {
  const { services, draft } = context;
  const player = playerOnly(context);
  const name = newName(command.name ?? DEFAULT_HOME, 'home');
  const [homes, limit] = [homesOf(services, player), limitOf(services, player)];
  const isMoved = homes.some((home) => home.name === name);
  if (limit === 0) throw new CommandError('You may have no home here.');
  if (!isMoved && homes.length >= limit)
    throw new CommandError(`You may have ${count(limit, 'home')}, and you have ${homes.length}.`, [
      info`To move one to where you stand: ${choices('sethome', homes)}`,
    ]);
  setWaypoint(draft, ownerOf(context, player), HOME_PREFIX + name, placeToKeep(services, player, 'home'));
  const way = name === DEFAULT_HOME ? '/home' : `/home ${name}`;
  return reply(done`${isMoved ? done`Moved` : done`Set`} your home. ${link(way, way)} leads here.`);
};

export const deleteHome: Handler<'deleteHome'> = (command, context) => {
  const player = playerOnly(context);
  const { name } = findHome(homesOf(context.services, player), command.name, 'delhome');
  setWaypoint(context.draft, ownerOf(context, player), HOME_PREFIX + name, null);
  return reply(done`Deleted the home ${name}. ${suggestion('/sethome')} sets a new one.`);
};

export const listHomes: Handler<'listHomes'> = (_, context) => {
  const player = playerOnly(context);
  const homes = homesOf(context.services, player);
  if (homes.length === 0) return reply(info`You have no home.`, NO_HOME_YET);
  return listing(
    heading`Your homes, ${homes.length} of ${limitOf(context.services, player)}`,
    homes.map((home) => () => waypointLine('home', home)),
  );
};
