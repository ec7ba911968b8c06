import { grantNotice } from '../permissions/commands/reach';
import { allows, nodeKey } from '../permissions/nodes/nodes';
import type { Match } from '../permissions/resolving/match';
import type { Steps } from '../permissions/steps';
import { audienceOf } from '../permissions/subjects/audiences';
import { ALL, PLAYERS } from '../permissions/subjects/subjects';
import type { Rule, Subject, Zone } from '../permissions/types';
import type { Context } from './context';
import { matchLine, subjectCommand } from './phrases';
import { info, type Line, plainText, suggestion, warning } from './reply';
import { fixFor } from './rule-fixes';
import { RuleLosses } from './rule-losses';
import { ruleCommand } from './unknown-nodes';

const MAX_WARNINGS = 3;

function zonesTried({ model }: Context, zone: Zone): Zone[] {
  if (zone.kind !== 'area') return model.zonesAround(zone);
  const { low, high } = zone.area;
  const middle = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2, z: (low.z + high.z) / 2 };
  const zones = model.zonesAt({ ...middle, world: zone.parent.world });
  return zones.includes(zone) ? zones : model.zonesAround(zone);
}

/** Says what a new grant of a command gives. */
export function grantWarning({ resolver }: Context, rule: Rule): Line[] {
  const notice = allows(rule.value) && grantNotice(resolver.registry.commands, nodeKey(rule.node));
  return notice ? [warning`Note: ${rule.node} ${{ text: notice, color: 'yellow' }}.`] : [];
}

/** Names the rules that a new one loses to for some players, each with the command that mends it. */
export function* lossWarnings(context: Context, subject: Subject, zone: Zone, rule: Rule): Steps<Line[]> {
  // An audience's rules come before every group's.
  if (audienceOf(subject)) return [];
  const zones = zonesTried(context, zone);
  const winners = new Map<string, { match: Match; fix: Line }>();
  for (const match of yield* new RuleLosses(context, subject, zone, rule, zones).find()) {
    const fix = fixFor(context, match, zones, { subject, zone, rule });
    winners.set(plainText(fix), { match, fix });
  }
  const lines = [...winners.values()]
    .slice(0, MAX_WARNINGS)
    .flatMap(({ match, fix }) => [
      warning`Warning: ${rule.node} loses to ${matchLine(context.services, match)}`,
      info`  ${fix}`,
    ]);
  const more = winners.size - MAX_WARNINGS;
  return more > 0 ? [...lines, warning`Warning: it also loses to ${more} more. See /p explain.`] : lines;
}

/** No player spawns a mob, so only the rules that are for everyone count. */
export function mobRuleWarning({ model }: Context, subject: Subject, zone: Zone, rule: Rule): Line[] {
  const isForAll = subject.kind === 'group' && (subject.name === ALL || subject.name === PLAYERS);
  if (isForAll || !nodeKey(rule.node).startsWith('fe.protection.mobspawn.')) return [];
  const command = ruleCommand(subjectCommand(model, model.everyone, zone), rule, { nodes: [rule.node] });
  return [
    warning`Warning: that changes nothing, as mobs appear for everyone or no one. For everyone: ${suggestion(command)}`,
  ];
}
