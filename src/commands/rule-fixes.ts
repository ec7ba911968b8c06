import { allows, covers, nodeKey } from '../permissions/nodes/nodes';
import { KNOCKBACK, modernKeys, OVERRIDE_PROTECTION } from '../permissions/nodes/search-keys';
import type { Match } from '../permissions/resolving/match';
import { audienceOf, TRUSTED, VISITORS } from '../permissions/subjects/audiences';
import { rankGroups } from '../permissions/subjects/ranking';
import { ALL, PLAYERS, subjectName } from '../permissions/subjects/subjects';
import type { Rule, Subject, SubjectRef, Zone } from '../permissions/types';
import type { Context } from './context';
import { subjectCommand, zoneArgument } from './phrases';
import { info, type Line, suggestion } from './reply';
import { ruleCommand } from './unknown-nodes';

interface NewRule {
  readonly subject: Subject;
  readonly zone: Zone;
  readonly rule: Rule;
}

const mend = (command: string): Line => info`To mend it: ${suggestion(command)}`;

/** The narrower of two rules' nodes, which is all that they disagree on. */
function contestedNode(rule: Rule, { rule: { node }, protection }: Match): string {
  return !protection && modernKeys(nodeKey(rule.node)).some((key) => covers(key, nodeKey(node)))
    ? node
    : rule.node;
}

/** Whether a rule of `subject` is meant for everyone who holds `holder`. */
function takesIn({ model }: Context, subject: Subject, holder: Subject): boolean {
  if (subject === holder) return true;
  if (subject.kind === 'player') return false;
  if (subject.name === ALL || subject.name === PLAYERS) return true;
  return holder.kind === 'group' && rankGroups(model, [holder]).some(({ group }) => group === subject);
}

/** A fix for a rule that opens something. It reaches no other player, node, place or time than the rule does. */
function opening(
  context: Context,
  winner: Match,
  rival: Subject,
  zones: readonly Zone[],
  asked: NewRule,
): Line {
  const { model } = context;
  const { subject, zone, rule } = asked;
  const setFor = (holder: SubjectRef): string =>
    ruleCommand(subjectCommand(model, holder, zone), rule, { nodes: [contestedNode(rule, winner)] });
  const isInnerZone = winner.zone !== null && zones.indexOf(winner.zone) < zones.indexOf(zone);
  if (winner.zone && (winner.protection || audienceOf(rival))) {
    const area = zoneArgument(model, winner.zone);
    if (!isInnerZone && takesIn(context, subject, model.everyone))
      return mend(setFor(audienceOf(rival) === 'trusted' ? TRUSTED : VISITORS));
    const trust = `/area trust ${area} ${subject.kind === 'player' ? 'user' : 'group'} ${subjectName(subject)}`;
    if (winner.protection)
      return info`Only trust gets past that, and it opens all of ${area} to them: ${suggestion(trust)}`;
  } else if (!isInnerZone && takesIn(context, subject, rival)) return mend(setFor(rival));
  if (subject.kind === 'player') return info`Changing that rule would open more than you asked for.`;
  return info`Changing that rule would open more than you asked for. For one player: ${suggestion(setFor({ kind: 'player', name: 'PLAYER' }))}`;
}

/** What would make a new rule win over `winner`. `zones` are those in which it lost, innermost first. */
export function fixFor(context: Context, winner: Match, zones: readonly Zone[], asked: NewRule): Line {
  const { model } = context;
  const { zone, rule } = asked;
  const rival = winner.subject;
  const sameRule = (holder: SubjectRef, where: Zone): Line =>
    mend(ruleCommand(subjectCommand(model, holder, where), rule, { nodes: [rule.node] }));
  if ('own' in rival)
    return info`To mend it: edit ${winner.rule.source ?? `the ${rival.kind} ${rival.name}`}`;
  if (winner.protection === 'trust' && winner.zone) return sameRule(TRUSTED, winner.zone);
  const isVerdict = rule.value === 'true' || rule.value === 'false';
  if (isVerdict && allows(rule.value) !== (nodeKey(rule.node) === KNOCKBACK))
    return opening(context, winner, rival, zones, asked);
  // A narrower zone beats the winner for its own subject, and leaves it in force everywhere else.
  const isOuter = !winner.zone || zones.indexOf(winner.zone) > zones.indexOf(zone);
  const start = subjectCommand(model, rival, isOuter ? zone : (winner.zone ?? zone));
  if (!isVerdict) return isOuter ? sameRule(rival, zone) : mend(`${start} clear ${winner.rule.node}`);
  const isOverride = nodeKey(winner.rule.node) === OVERRIDE_PROTECTION;
  if (isOverride) return mend(ruleCommand(start, { ...rule, value: 'false' }, { nodes: [winner.rule.node] }));
  return mend(ruleCommand(start, rule, { nodes: [contestedNode(rule, winner)] }));
}
