import { isInternal, KEYS, nodeKey } from '../../../permissions/nodes/nodes';
import type { Steps } from '../../../permissions/steps';
import { subjectName } from '../../../permissions/subjects/subjects';
import type { Grant, SubjectRef, Zone } from '../../../permissions/types';
import { grantKey } from '../../../permissions/subjects/temporary';
import { valueDoubt, valueProblem } from '../../../permissions/nodes/values';
import type { Context, Handler } from '../../context';
import { denyByDefault } from '../../deny-by-default';
import { formatted } from '../../format-codes';
import { addGrant, dropGrants, isOnNode } from '../../grants';
import { endAfter, timeLeft } from '../../time';
import { actorFor, checkNode, findTarget } from '../../lookup';
import { subjectCommand, valueSpan, whose } from '../../phrases';
import { readableBy, readsServer, SHOWS } from '../../read-access';
import {
  CommandError,
  count,
  done,
  info,
  type Line,
  link,
  type Reply,
  reply,
  suggestion,
  warning,
} from '../../reply';
import { grantWarning, lossWarnings, mobRuleWarning } from '../../rule-warnings';
import { refuseZoneAsNode, textWarning, wrongNameWarning } from '../../slips';
import { isPlainWord, meantBy, unknownNodeWarning } from '../../unknown-nodes';

const IDENTITY_KEYS: ReadonlySet<string> = new Set([KEYS.playerUuid, KEYS.playerName]);

export function notJoinedNote(subject: SubjectRef): Line | false {
  return (
    subject.kind === 'player' &&
    !subject.uuid &&
    info`${subjectName(subject)} has not joined yet. It applies when they do.`
  );
}

/** Checks and sets one rule. */
export function writeRule(
  context: Context,
  subject: SubjectRef,
  zone: Zone,
  node: string,
  value: string,
): void {
  checkNode(node);
  if (IDENTITY_KEYS.has(nodeKey(node))) throw new CommandError(`${node} is set by the player's own login.`);
  dropGrants(context, subject, zone, isOnNode(node));
  context.draft.setRule(zone, subject, node, value);
  const stored = context.model.value(context.model.subjects.exact(subject), nodeKey(node), zone) ?? value;
  const { registry } = context.resolver;
  const problem = valueProblem(registry, node, stored) ?? valueDoubt(registry, node, stored);
  if (problem) throw new CommandError(`${problem}${problem.endsWith('?') ? '' : '.'}`);
}

function writeGrant(context: Context, subject: SubjectRef, zone: Zone, grant: Grant): void {
  const { kind, name } = grant;
  const { registry } = context.resolver;
  for (const node of [name, grantKey(kind, name)]) checkNode(node);
  if (isInternal(nodeKey(name)))
    throw new CommandError(`${name} is a setting, and cannot be set for a time.`);
  const doubt = valueDoubt(registry, name, String(kind === 'allow'));
  if (doubt) throw new CommandError(`${doubt}.`);
  addGrant(context, subject, zone, grant);
}

function* warningsAbout(context: Context, ref: SubjectRef, zone: Zone, node: string): Steps<Line[]> {
  const subject = context.model.subjects.exact(ref);
  const rule = context.model.inForce(subject, zone)?.get(nodeKey(node));
  if (!subject || !rule) return [];
  const { registry } = context.resolver;
  const unknown = unknownNodeWarning(registry, rule, subjectCommand(context.model, ref, zone));
  if (isPlainWord(registry, node)) return unknown;
  const notes = [...unknown, ...grantWarning(context, rule), ...mobRuleWarning(context, subject, zone, rule)];
  const losses = yield* lossWarnings(context, subject, zone, rule);
  // They name rules that may be outside the sender's zones.
  if (losses.length === 0 || readsServer(context.services, context.sender, SHOWS[ref.kind]))
    return [...notes, ...losses];
  return [...notes, warning`Warning: for some players, ${node} loses to another rule.`];
}

/** What a sender should know about rules that they have just set. */
export function* warningsFor(
  context: Context,
  ref: SubjectRef,
  zone: Zone,
  nodes: readonly string[],
): Steps<Line[]> {
  const lines: Line[] = [];
  for (const node of nodes) lines.push(...(yield* warningsAbout(context, ref, zone, node)));
  return lines;
}

function clearRule(context: Context, subject: SubjectRef, zone: Zone, node: string): Line {
  const { model, draft } = context;
  const grants = dropGrants(context, subject, zone, isOnNode(node));
  const isSet = grants > 0 || model.value(model.subjects.exact(subject), nodeKey(node), zone) !== undefined;
  draft.setRule(zone, subject, node, null);
  const owner = whose(model, subject, zone);
  if (isSet) return done`Cleared ${node} for ${owner}.`;
  const holder = model.subjects.exact(subject);
  const isReadable = readableBy(context.services, context.sender, SHOWS[subject.kind]);
  const meant = [node, ...(meantBy(context.resolver.registry, node)?.nodes ?? [])];
  for (const where of holder?.rules.keys() ?? []) {
    const set = meant.filter((each) => model.inForce(holder, where)?.has(nodeKey(each)));
    if (set.length > 0 && isReadable(where))
      return info`${node} was not set for ${owner}. Did you mean ${suggestion(`${subjectCommand(model, subject, where)} clear ${set.join(' ')}`)}`;
  }
  return info`${node} was not set for ${owner}.`;
}

/** Shows, clears or sets a property, such as a prefix. */
export function* editText(
  context: Context,
  { subject, zone }: { subject: SubjectRef; zone: Zone },
  key: string,
  label: string,
  text: string | null | undefined,
): Steps<Reply> {
  const { model, draft } = context;
  const owner = whose(model, subject, zone);
  if (text === undefined) {
    const value = model.value(model.subjects.exact(subject), key, zone);
    return reply(
      value === undefined
        ? info`No ${label} is set for ${owner}.`
        : info`The ${label} of ${owner} is ${value}`,
    );
  }
  if (text === null) {
    draft.setRule(zone, subject, key, null);
    return reply(done`Cleared the ${label} of ${owner}.`);
  }
  writeRule(context, subject, zone, key, text);
  return reply(
    done`Set the ${label} of ${owner} to ${formatted(text)}`,
    notJoinedNote(subject),
    wrongNameWarning(context, subject),
    textWarning(text),
    ...(yield* warningsFor(context, subject, zone, [key])),
  );
}

export const setRules: Handler<'setRules'> = function* ({ target, nodes, value, duration }, context) {
  const { subject, zone } = findTarget(context, target);
  if (value === null && duration !== undefined)
    throw new CommandError('Only allow and deny can be for a time.');
  const ends = duration === undefined ? undefined : endAfter(duration);
  if (value === null) return reply(...nodes.map((node) => clearRule(context, subject, zone, node)));
  if (target.zone === undefined)
    refuseZoneAsNode(context, subject, value ? 'allow' : 'deny', nodes, duration);
  for (const node of nodes) {
    if (context.resolver.registry.holdsText(node))
      throw new CommandError(`${node} holds text. Set it with "value".`);
    if (ends === undefined) writeRule(context, subject, zone, node, String(value));
    else writeGrant(context, subject, zone, { kind: value ? 'allow' : 'deny', name: node, ends });
  }
  const until = ends === undefined ? [] : info` ${timeLeft(ends)}`;
  const owner = whose(context.model, subject, zone);
  return reply(
    ...nodes.map((node) => {
      // "Denied pvp" would claim what has not happened.
      if (isPlainWord(context.resolver.registry, node))
        return warning`Stored ${node}=${String(value)} for ${owner}${until}.`;
      return value ? done`Allowed ${node} for ${owner}${until}.` : done`Denied ${node} for ${owner}${until}.`;
    }),
    notJoinedNote(subject),
    wrongNameWarning(context, subject),
    ...(yield* warningsFor(context, subject, zone, nodes)),
  );
};

export const value: Handler<'value'> = function* ({ target, node, text }, context) {
  const { model } = context;
  const { subject, zone } = findTarget(context, target);
  const owner = whose(model, subject, zone);
  if (text !== undefined) writeRule(context, subject, zone, node, text);
  const stored = model.value(model.subjects.exact(subject), nodeKey(node), zone);
  if (stored === undefined) return reply(info`${node} is not set for ${owner}.`);
  if (text === undefined) return reply(info`${node}=${valueSpan(stored)} for ${owner}`);
  return reply(
    done`Set ${node}=${valueSpan(stored)} for ${owner}.`,
    notJoinedNote(subject),
    textWarning(text),
    ...(yield* warningsFor(context, subject, zone, [node])),
  );
};

export const affix: Handler<'affix'> = ({ target, affix, text }, context) =>
  editText(context, findTarget(context, target), KEYS[affix], affix, text);

export const denyDefault: Handler<'denyDefault'> = function* ({ target }, context) {
  const { model, draft, services } = context;
  const { subject, zone } = findTarget(context, target);
  yield* denyByDefault(context, subject, zone, actorFor(services, subject));
  const written = draft.changes.filter((change) => change.op === 'rule' && change.node !== '*').length;
  const perms = `${subjectCommand(model, subject, zone)} perms`;
  return reply(
    done`Unknown nodes are now denied for ${whose(model, subject, zone)}.`,
    info`${count(written, 'new rule')} keep the known ones as they were: ${link(perms, perms)}`,
  );
};
