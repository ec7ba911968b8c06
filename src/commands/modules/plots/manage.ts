import type { CommandOf } from '../../../../grammar/command';
import { PLOT_NODES } from '../../../../grammar/modules/plots';
import { KNOCKBACK } from '../../../permissions/nodes/search-keys';
import { audienceOf } from '../../../permissions/subjects/audiences';
import { identityOf, OPS, subjectName } from '../../../permissions/subjects/subjects';
import type { Subject } from '../../../permissions/types';
import { isOpen, setFlag, setStanding, standingOf } from '../../../permissions/zones/protection';
import { protectionView } from '../../../permissions/zones/protection-view';
import type { Context, Handler } from '../../context';
import { verdictSpan } from '../../phrases';
import { CommandError, done, heading, info, reply, suggestion } from '../../reply';
import { HOW_TO_CLAIM, managedPlot, ownPlot, requireNoStaffRules } from './find';
import { landOf } from './land';
import { chosenName, plotLink } from './names';
import { othersOn, requireCorridor } from './neighbours';
import { flagLines } from './views';

const MAX_TRUSTED = 32;
const CLOSE = 'fe.economy.plot.close';

/** Only someone whom the store knows, so that players cannot fill it with names. */
function findKnown({ model: { subjects } }: Context, who: CommandOf<'plotTrust'>): Subject {
  const name = who.player ?? who.group ?? who.either ?? '';
  const player = who.group === undefined ? subjects.typed(identityOf(name)) : undefined;
  const group = who.player === undefined ? subjects.group(name) : undefined;
  if (player && group)
    throw new CommandError(`${name} is both a player and a group. Write "user ${name}" or "group ${name}".`);
  if (player && (player.uuid || !who.trusted)) return player;
  if (group && !audienceOf(group)) return group;
  throw new CommandError(`"${name.slice(0, 40)}" is no group, and no player who has joined this server.`);
}

export const trust: Handler<'plotTrust'> = (command, context) => {
  const { model, draft, resolver } = context;
  const { zone, player } = managedPlot(context);
  const subject = findKnown(context, command);
  const [name, standing] = [subjectName(subject), standingOf(subject, zone)];
  if (standing === 'owner') throw new CommandError(`${name} owns this plot.`);
  if (subject.kind === 'group' && name === OPS)
    throw new CommandError('Only an operator can say whether operators are trusted.');
  if (!command.trusted && standing === 'visitor')
    throw new CommandError(`${name} is not on this plot's list.`, [info`See it: ${plotLink(model, zone)}`]);
  const isOneMore = command.trusted && standing === 'visitor';
  if (isOneMore && protectionView(model, zone).trusted.length > MAX_TRUSTED)
    throw new CommandError(`A plot trusts at most ${MAX_TRUSTED} players and groups.`);
  setStanding(draft, zone, subject, command.trusted ? 'trusted' : 'visitor');
  const inside = command.trusted ? [] : othersOn(context, player.actor, landOf(zone));
  if (inside.some(({ actor, pose }) => resolver.at(actor, pose).has(KNOCKBACK)))
    throw new CommandError('That would throw a player out of this closed plot.', [
      info`Open it first: ${suggestion('/plot flag entry allow')}`,
    ]);
  const who = `${subject.kind === 'group' ? 'group' : 'user'} ${name}`;
  return reply(
    command.trusted
      ? done`Trusted ${name} on ${plotLink(model, zone)}. To end that: ${suggestion(`/plot untrust ${who}`)}`
      : done`No longer trusting ${name} on ${plotLink(model, zone)}.`,
  );
};

export const flag: Handler<'plotFlag'> = ({ setting }, context) => {
  const { model, draft, resolver } = context;
  const { zone, player } = managedPlot(context);
  if (!setting) return reply(heading`Flags of ${plotLink(model, zone)}`, ...flagLines(context, zone));
  const { flag, value } = setting;
  if (flag === 'entry' && value === false && isOpen(model, zone, flag)) {
    if (!resolver.at(player.actor, player.pose).has(CLOSE))
      throw new CommandError(`You may not keep visitors out. It takes ${CLOSE}.`);
    const land = landOf(zone);
    requireCorridor(context, land);
    // They would be sent to the world's spawn, however far that is.
    if (othersOn(context, player.actor, land).length > 0)
      throw new CommandError('Another player is on the plot. It can be closed once they have left it.');
  }
  setFlag(draft, zone, flag, value);
  const open = isOpen(model, zone, flag);
  return reply(
    done`On ${plotLink(model, zone)}, ${flag} is now ${verdictSpan(open)} for visitors. To change it: ${suggestion(`/plot flag ${flag} ${open ? 'deny' : 'allow'}`)}`,
  );
};

export const rename: Handler<'plotRename'> = ({ name: label }, context) => {
  const { model, draft } = context;
  const { zone, player } = ownPlot(context);
  const name = chosenName(model, player.name, label, zone);
  if (name !== zone.area.name) draft.changeArea(zone, { name });
  return reply(done`The plot is now called ${plotLink(model, zone)}.`);
};

export const remove: Handler<'plotDelete'> = ({ plot }, context) => {
  const { model, draft, resolver } = context;
  const { zone, player } = ownPlot(context, plot);
  requireNoStaffRules(context, zone, 'delete');
  if (!resolver.in(player.actor, model.zonesAround(zone)).has(PLOT_NODES.delete))
    throw new CommandError(`You may not delete plots in ${zone.parent.world}.`);
  draft.removeArea(zone);
  return reply(done`Deleted ${zone.area.name}. The blocks stay, and are no longer protected.`, HOW_TO_CLAIM);
};
