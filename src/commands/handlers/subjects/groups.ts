import type { CommandOf } from '../../../../grammar/command';
import { groupPriority as priorityOf } from '../../../permissions/subjects/ranking';
import { allows, KEYS, splitList, TRACK_PREFIX } from '../../../permissions/nodes/nodes';
import { forEach } from '../../../permissions/steps';
import { replaceReferences } from '../../../permissions/subjects/references';
import { audienceOf } from '../../../permissions/subjects/audiences';
import { liveGrants } from '../../../permissions/subjects/temporary';
import { addGrant, dropGrants } from '../../grants';
import { endAfter, timeLeft } from '../../time';
import { ALL, DEFAULT_PRIORITY, PLAYERS, SYSTEM_GROUPS } from '../../../permissions/subjects/subjects';
import type { SubjectRef, Zone } from '../../../permissions/types';
import type { Context, Handler } from '../../context';
import { checkNewName, findGroup, findPlayer, findTarget } from '../../lookup';
import { subjectLink, whose } from '../../phrases';
import { CommandError, count, done, info, joined, type Line, reply, warning } from '../../reply';
import { wrongNameWarning } from '../../slips';
import { trustInArea } from '../areas/protect';
import { notJoinedNote } from './rules';

const LINK_KEYS = { include: KEYS.includes, parent: KEYS.parents } as const;

export function groupLinks({ model }: Context, names: readonly string[]): Line {
  return joined(
    names
      .filter((name) => !audienceOf({ kind: 'group', name }))
      .map((name) => {
        const group = model.subjects.group(name);
        return group ? subjectLink(model, group) : { text: `${name} (missing)`, color: 'red' };
      }),
  );
}

function listOf({ model }: Context, subject: SubjectRef, zone: Zone, key: string): string[] {
  return splitList(model.value(model.subjects.exact(subject), key, zone));
}

/** A list may name a group that no longer exists, and that name has to be removable too. */
function without(context: Context, list: readonly string[], name: string): string[] {
  const isSpelt = (item: string): boolean => item.toLowerCase() === name.toLowerCase();
  const group = list.some(isSpelt) ? context.model.subjects.group(name) : findGroup(context, name);
  return list.filter((item) => !isSpelt(item) && (!group || context.model.subjects.group(item) !== group));
}

function including(context: Context, list: readonly string[], name: string): string[] {
  const group = findGroup(context, name);
  return list.some((item) => context.model.subjects.group(item) === group)
    ? [...list]
    : [...list, group.name];
}

export const createGroup: Handler<'createGroup'> = ({ target: { name } }, { model, draft }) => {
  checkNewName(name, 'a group');
  const group: SubjectRef = { kind: 'group', name };
  const existing = model.subjects.exact(group);
  if (existing && (existing.rules.has(model.server) || SYSTEM_GROUPS.has(existing.name ?? ''))) {
    throw new CommandError(`The group ${existing.name} already exists.`);
  }
  draft.setRule(model.server, group, KEYS.group, 'true');
  draft.setRule(model.server, group, KEYS.priority, String(DEFAULT_PRIORITY));
  return reply(done`Created ${whose(model, group, null)}.`);
};

export const deleteGroup: Handler<'deleteGroup'> = function* ({ target }, context) {
  const group = findGroup(context, target.name);
  if (SYSTEM_GROUPS.has(group.name))
    throw new CommandError(`${group.name} is a system group, and cannot be deleted.`);
  const lists = yield* replaceReferences(context.draft, group, undefined);
  yield* context.draft.removingSubject(group);
  return reply(done`Deleted group ${group.name}, and ${count(lists, 'reference')} to it.`);
};

/** A clone gets the rules in every zone, and no members. A renamed group keeps all that names it. */
export const copyGroup: Handler<'copyGroup'> = function* ({ target, name, keepsOriginal }, context) {
  const { model, draft } = context;
  const group = findGroup(context, target.name);
  if (!keepsOriginal && SYSTEM_GROUPS.has(group.name))
    throw new CommandError(`${group.name} is a system group, and cannot be renamed.`);
  checkNewName(name, 'a group');
  const twin = model.subjects.group(name);
  if (twin) throw new CommandError(`The group ${twin.name} already exists.`);
  const copy: SubjectRef = { kind: 'group', name };
  const references = keepsOriginal ? 0 : yield* replaceReferences(draft, group, name);
  draft.setRule(model.server, copy, KEYS.group, 'true');
  for (const [zone, rules] of [...group.rules]) {
    yield* forEach([...rules], ([key, { node, value }]) => {
      if (!key.startsWith(TRACK_PREFIX)) draft.setRule(zone, copy, node, value);
    });
    yield;
  }
  if (SYSTEM_GROUPS.has(group.name))
    draft.setRule(model.server, copy, KEYS.priority, String(priorityOf(model, group)));
  if (keepsOriginal)
    return reply(
      done`Copied ${whose(model, group, null)} to ${subjectLink(model, copy)}, without its members.`,
    );
  yield* draft.removingSubject(group);
  return reply(
    done`Renamed ${group.name} to ${subjectLink(model, copy)}, with ${count(references, 'reference')} to it.`,
  );
};

export const groupPriority: Handler<'groupPriority'> = ({ target, priority }, context) => {
  const { model, draft } = context;
  const group = findGroup(context, target.name);
  const owner = whose(model, group, null);
  if (priority === undefined) return reply(info`The priority of ${owner} is ${priorityOf(model, group)}.`);
  if (group.name === ALL || group.name === PLAYERS) {
    throw new CommandError(`The rank of ${group.name} is fixed, so a priority would do nothing.`);
  }
  draft.setRule(model.server, group, KEYS.priority, String(priority));
  return reply(done`Set the priority of ${owner} to ${priority}.`);
};

export const inherit: Handler<'inherit'> = ({ target, link, edit }, context) => {
  const { model, draft } = context;
  const group = findGroup(context, target.name);
  let names = listOf(context, group, model.server, LINK_KEYS[link]);
  if (edit?.how === 'add' && findGroup(context, edit.group) === group) {
    throw new CommandError(`${group.name} already has its own rules.`);
  }
  if (edit) {
    names =
      edit.how === 'clear'
        ? names.filter((name) => audienceOf({ kind: 'group', name }))
        : (edit.how === 'add' ? including : without)(context, names, edit.group);
    draft.setList(model.server, group, LINK_KEYS[link], names);
  }
  const style = edit ? done : info;
  return reply(
    style`The ${{ text: `${link}s`, color: 'gray' }} of ${whose(model, group, null)}: ${groupLinks(context, names)}`,
  );
};

/** A line for each group that a player is in for a time. */
export function lentGroupLines(context: Context, subject: SubjectRef, zone: Zone): Line[] {
  return liveGrants(context.model.subjects.exact(subject)?.rules.get(zone))
    .filter(({ kind }) => kind === 'group')
    .map(({ name, ends }) => info`  In ${groupLinks(context, [name])} ${timeLeft(ends)}`);
}

function editMembership(
  context: Context,
  { subject, zone }: { subject: SubjectRef; zone: Zone },
  { how, groups, duration }: NonNullable<CommandOf<'membership'>['edit']>,
): void {
  if (groups.length === 0) throw new CommandError('Name at least one group.');
  const held = listOf(context, subject, zone, KEYS.playerGroups);
  if (duration !== undefined) {
    if (how !== 'add') throw new CommandError('Only "group add" can be for a time.');
    const ends = endAfter(duration);
    for (const { name } of groups.map((typed) => findGroup(context, typed))) {
      if (including(context, held, name).length === held.length)
        throw new CommandError(
          `They are in ${name} for good, so that would never end. Remove them from it first.`,
        );
      addGrant(context, subject, zone, { kind: 'group', name, ends });
    }
    return;
  }
  const named = new Set(groups.map((name) => name.toLowerCase()));
  dropGrants(
    context,
    subject,
    zone,
    ({ kind, name }) => kind === 'group' && (how === 'set' || named.has(name.toLowerCase())),
  );
  const step = how === 'remove' ? without : including;
  const names = groups.reduce((list, name) => step(context, list, name), how === 'set' ? [] : held);
  context.draft.setList(zone, subject, KEYS.playerGroups, names);
}

export const membership: Handler<'membership'> = ({ target, edit }, context) => {
  const [group = '', ...others] = edit?.groups ?? [];
  const isTrust = others.length === 0 && audienceOf({ kind: 'group', name: group }) === 'trusted';
  if (isTrust && target.zone !== undefined && edit?.duration === undefined) {
    const trusted = edit?.how !== 'remove';
    return trustInArea({ kind: 'trust', area: target.zone, trusted, player: target.name }, context);
  }
  const { subject, zone } = findTarget(context, target);
  const changesBefore = context.draft.changes.length;
  if (edit) editMembership(context, { subject, zone }, edit);
  const names = listOf(context, subject, zone, KEYS.playerGroups);
  const lent = lentGroupLines(context, subject, zone);
  const style = edit ? done : info;
  return reply(
    style`The groups of ${whose(context.model, subject, zone)}: ${names.length > 0 || lent.length === 0 ? groupLinks(context, names) : []}`,
    ...lent,
    edit && notJoinedNote(subject),
    edit && wrongNameWarning(context, subject),
    edit?.how === 'remove' &&
      context.draft.changes.length === changesBefore &&
      warning`Nothing changed: they were not in ${edit.groups.join(', ')} there.`,
  );
};

export const promote: Handler<'promote'> = (command, context) => {
  const { model, draft } = context;
  const [player, group] = [findPlayer(context, command.player), findGroup(context, command.group)];
  if (!allows(model.value(group, KEYS.promotion) ?? 'false')) {
    const mend = `/p group ${group.name} allow ${KEYS.promotion}`;
    throw new CommandError(`${group.name} is not open to promotion. An operator can open it with ${mend}`);
  }
  const names = including(context, listOf(context, player, model.server, KEYS.playerGroups), group.name);
  draft.setList(model.server, player, KEYS.playerGroups, names);
  return reply(
    done`Added ${subjectLink(model, player)} to ${whose(model, group, null)}.`,
    notJoinedNote(player),
  );
};
