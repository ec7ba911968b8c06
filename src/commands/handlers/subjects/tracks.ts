import { didYouMean } from '../../../permissions/nodes/nearest';
import { KEYS, splitList } from '../../../permissions/nodes/nodes';
import { SYSTEM_GROUPS } from '../../../permissions/subjects/subjects';
import { liveGrants } from '../../../permissions/subjects/temporary';
import { type Track, trackKey, tracksOf } from '../../../permissions/subjects/tracks';
import type { Context, Handler } from '../../context';
import { checkNewName, findGroup, findTarget } from '../../lookup';
import { subjectLink } from '../../phrases';
import { CommandError, count, done, heading, info, reply } from '../../reply';
import { groupLinks } from './groups';
import { notJoinedNote } from './rules';

function findTrack({ model }: Context, name: string): Track {
  const tracks = tracksOf(model);
  const track = tracks.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (track) return track;
  const names = tracks.map((known) => known.name);
  throw new CommandError(`There is no track called "${name}".${didYouMean(name, names)}`);
}

export const showTracks: Handler<'showTracks'> = ({ name }, context) => {
  const tracks = name === undefined ? tracksOf(context.model) : [findTrack(context, name)];
  return reply(
    name === undefined && heading`${count(tracks.length, 'track')}`,
    ...tracks.map((track) => info`${track.name}: ${groupLinks(context, track.groups)}`),
  );
};

export const setTrack: Handler<'setTrack'> = ({ name, groups }, context) => {
  const { model, draft } = context;
  if (groups === null) {
    draft.setRule(model.server, model.everyone, trackKey(findTrack(context, name).name), null);
    return reply(done`Deleted the track ${name}.`);
  }
  checkNewName(name, 'a track');
  const names = groups.map((group) => findGroup(context, group).name);
  if (names.length === 0) throw new CommandError('Name at least one group.');
  const twice = names.find((group, index) => names.indexOf(group) !== index);
  if (twice) throw new CommandError(`${twice} can be on a track only once.`);
  const system = names.find((group) => SYSTEM_GROUPS.has(group));
  if (system)
    throw new CommandError(
      `${system} is a system group, and cannot be on a track. Players start below its first group.`,
    );
  draft.setList(model.server, model.everyone, trackKey(name), names);
  return reply(done`The track ${name}, from the lowest: ${groupLinks(context, names)}`);
};

/** The player moves from their highest group on the track, and ends up in only one of them. */
export const moveOnTrack: Handler<'moveOnTrack'> = ({ target, track: name, step }, context) => {
  const { model, draft } = context;
  const { subject } = findTarget(context, target);
  const track = findTrack(context, name);
  const rungs = track.groups.map((group) => findGroup(context, group));
  const rungOf = (group: string): number => rungs.findIndex((rung) => rung === model.subjects.group(group));
  const player = model.subjects.exact(subject);
  const held = splitList(model.value(player, KEYS.playerGroups));
  const from = Math.max(-1, ...held.map(rungOf));
  const lent = liveGrants(player?.rules.get(model.server)).find(
    (grant) => grant.kind === 'group' && rungOf(grant.name) > from,
  );
  if (lent)
    throw new CommandError(
      `${target.name} is in ${lent.name} only for a time. Remove that, or make it lasting, first.`,
    );
  if (from + step >= rungs.length)
    throw new CommandError(`${target.name} is at the top of ${track.name} already.`);
  if (from + step < -1) throw new CommandError(`${target.name} is not on the track ${track.name}.`);

  const to = rungs[from + step];
  draft.setList(model.server, subject, KEYS.playerGroups, [
    ...held.filter((group) => rungOf(group) < 0),
    ...(to ? [to.name] : []),
  ]);
  const who = subjectLink(model, subject);
  if (!to) return reply(done`Took ${who} off the track ${track.name}.`);
  const verb = { text: step > 0 ? 'Promoted' : 'Demoted', color: 'green' };
  return reply(done`${verb} ${who} to ${subjectLink(model, to)}.`, notJoinedNote(subject));
};
