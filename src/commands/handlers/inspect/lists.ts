import type { CommandOf } from '../../../../grammar/command';
import { isInternal } from '../../../permissions/nodes/nodes';
import { groupPriority } from '../../../permissions/subjects/ranking';
import { subjectName } from '../../../permissions/subjects/subjects';
import { sorted, type Steps } from '../../../permissions/steps';
import type { Context, Handler } from '../../context';
import { knownWorlds, onlinePlayer } from '../../lookup';
import { subjectLink, whose, zoneLink } from '../../phrases';
import { count, heading, info, listing, type Listing, reply } from '../../reply';
import { ruleSections } from '../subjects/subject-views';

function zones({ model, sender: { player } }: Context): Listing {
  const found = player ? model.zonesAt(player.pose) : model.zones();
  return listing(
    player ? heading`The zones where you stand, innermost first` : heading`All zones`,
    found.map((zone) => () => info`  #${zone.id} ${zoneLink(model, zone)}`),
  );
}

function worlds({ model, services }: Context): Listing {
  const areasIn = (world: string): string => count(model.world(world)?.areas.all().length ?? 0, 'area');
  return reply(
    heading`Worlds`,
    ...knownWorlds(services).map((world) => info`  ${world} (${areasIn(world)})`),
  );
}

function* users({ model, services }: Context): Steps<Listing> {
  const players = yield* sorted([...model.subjects.players()], (a, b) =>
    subjectName(a).localeCompare(subjectName(b)),
  );
  return listing(
    heading`${count(players.length, 'known player')}`,
    players.map(
      (player) => () =>
        info`  ${subjectLink(model, player)}${onlinePlayer(services, player) ? ' (online)' : ''}`,
    ),
  );
}

function groups({ model }: Context): Listing {
  const ranked = model.subjects.groups().sort((a, b) => groupPriority(model, b) - groupPriority(model, a));
  return reply(
    heading`Groups, by priority`,
    ...ranked.map((group) => info`  ${subjectLink(model, group)} (${groupPriority(model, group)})`),
  );
}

function* perms(context: Context): Steps<Listing> {
  const { model, resolver, sender } = context;
  if (!sender.player) return reply(info`The console may do everything.`);
  const calculator = resolver.at(sender.player.actor, sender.player.pose);
  const sections = calculator.layers.flatMap(({ subject, zone }) =>
    zone ? { subject, zone, title: () => info`From ${whose(model, subject, zone)}:` } : [],
  );
  const lines = yield* ruleSections(context, sections, (key) => !isInternal(key));
  return listing(heading`The rules that apply to you here, strongest first`, lines);
}

const LISTS: Record<CommandOf<'list'>['what'], (context: Context) => Listing | Steps<Listing>> = {
  zones,
  worlds,
  users,
  groups,
  perms,
};

export const list: Handler<'list'> = ({ what }, context) => LISTS[what](context);
