import type { Actor } from '../permissions/subjects/actor';
import { grantNotice } from '../permissions/commands/reach';
import { nearest } from '../permissions/nodes/nearest';
import { allows, covers, isInternal, KEYS, nodeKey, splitList } from '../permissions/nodes/nodes';
import { modernKeys, OVERRIDE_PROTECTION } from '../permissions/nodes/search-keys';
import type { Match, PermissionCalculator } from '../permissions/resolving/permission-calculator';
import { groupsIn, type RankedGroup, rankGroups } from '../permissions/subjects/ranking';
import { ROLE_KEYS } from '../permissions/subjects/roles';
import { ALL, OPS, PLAYERS } from '../permissions/subjects/subjects';
import type { Group, Rule, RuleSet, Subject, Zone } from '../permissions/types';
import type { Context } from './context';
import { actorFor } from './lookup';
import { matchLine, subjectCommand } from './phrases';
import { info, type Line, suggestion, warning } from './reply';

const MAX_WARNINGS = 3;
/** Enough to meet every mix of groups on most servers, without reading every player of a large one. */
const MAX_PLAYERS_TRIED = 2000;

/** Stand-ins for everyone whom a subject's rule is meant for. A mix counts by those of its groups that have a say. */
function audience(
  { services, model }: Context,
  subject: Subject,
  bearingOf: (group: Group) => { reaches: boolean; hasSay: boolean },
): Actor[] {
  if (subject.kind === 'player') return [actorFor(services, subject)];
  const groups = model.subjects.groups().filter(({ name }) => name !== ALL && name !== PLAYERS);
  const lists = new Set<string>();
  let tried = 0;
  for (const player of model.subjects.loadedPlayers()) {
    if (++tried > MAX_PLAYERS_TRIED) break;
    const held = model.value(player, KEYS.playerGroups);
    if (held?.includes(',')) lists.add(held);
  }
  const bearings = new Map(model.subjects.groups().map((group) => [group, bearingOf(group)]));
  const mixes = new Map<string, string[]>();
  for (const list of lists) {
    const held = groupsIn(model, splitList(list));
    if (held.length > 0 && !held.some((group) => bearings.get(group)?.reaches)) continue;
    const deciding = held.filter((group) => bearings.get(group)?.hasSay).map(({ name }) => name);
    const key = deciding.sort().join();
    if (!mixes.has(key)) mixes.set(key, splitList(list));
  }
  return [
    ...[subject, ...groups].map((group) => actorFor(services, group)),
    ...[...mixes.values()].map((names) => ({ groups: names })),
    ...(services.game?.players().map(({ actor }) => actor) ?? []),
  ];
}

function zonesTried({ model }: Context, zone: Zone): Zone[] {
  if (zone.kind !== 'area') return model.zonesAround(zone);
  const { low, high } = zone.area;
  const middle = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2, z: (low.z + high.z) / 2 };
  const zones = model.zonesAt({ ...middle, world: zone.parent.world });
  return zones.includes(zone) ? zones : model.zonesAround(zone);
}

/** The nodes under a rule's own that the other rules of a set name. */
function narrowerThan(own: readonly string[]): (rules: RuleSet) => string[] {
  // Hundreds of calculators share a few rule sets.
  const known = new Map<RuleSet, string[]>();
  return (rules) => {
    let found = known.get(rules);
    if (found) return found;
    known.set(rules, (found = []));
    for (const key of own.some((mine) => mine.endsWith('*')) ? rules.keys() : []) {
      for (const other of modernKeys(key))
        if (own.some((mine) => covers(mine, other)) && !isInternal(other)) found.push(other);
    }
    return found;
  };
}

function mend({ model }: Context, winner: Match, zones: readonly Zone[], { zone, rule }: Match): string {
  if ('own' in winner.subject)
    return `edit ${winner.rule.source ?? `the ${winner.subject.kind} ${winner.subject.name}`}`;
  // A narrower zone beats the winner for its own subject, and leaves it in force everywhere else.
  if (zone && (!winner.zone || zones.indexOf(winner.zone) > zones.indexOf(zone))) {
    const verb = { true: 'allow', false: 'deny' }[rule.value];
    const tail = verb ? `${verb} ${rule.node}` : `value ${rule.node} ${rule.value}`;
    return `${subjectCommand(model, winner.subject, zone)} ${tail}`;
  }
  return `${subjectCommand(model, winner.subject, winner.zone ?? model.server)} clear ${winner.rule.node}`;
}

/** Says what a new grant of a command gives, and what the rule loses to. */
export function lossWarnings(context: Context, subject: Subject, zone: Zone, rule: Rule): Line[] {
  const notice = allows(rule.value) && grantNotice(context.resolver.registry.commands, nodeKey(rule.node));
  return [
    ...(notice ? [warning`Note: ${rule.node} ${{ text: notice, color: 'yellow' }}.`] : []),
    ...losses(context, subject, zone, rule),
  ];
}

/** Names the rules that a new one loses to for some players, each with the command that mends it. */
function losses(context: Context, subject: Subject, zone: Zone, rule: Rule): Line[] {
  const key = nodeKey(rule.node);
  const isVerdict = (rule.value === 'true' || rule.value === 'false') && !isInternal(key);
  const zones = zonesTried(context, zone);
  const { model, resolver } = context;
  const own = modernKeys(key);
  const narrowerIn = narrowerThan(own);
  const deciding = [key, OVERRIDE_PROTECTION, ROLE_KEYS.permissionLevel, ...own.flatMap((node) => resolver.registry.searchKeys(node))];
  // Old names and a plugin's validator can give any group a say.
  const isOpen = resolver.validate !== undefined || own.some((node) => /^(fe\.protection\.|fe\.\*|\*)/.test(node));
  const hasSay = (group: Group): boolean =>
    group.name === OPS ||
    model.value(group, KEYS.presets) !== undefined ||
    zones.some((where) => {
      const rules = model.inForce(group, where);
      return rules && (deciding.some((each) => rules.has(each)) || narrowerIn(rules).length > 0);
    });
  const common = rankGroups(model, []);
  const bearingOf = (held: Group): { reaches: boolean; hasSay: boolean } => {
    const ranked = rankGroups(model, [held]);
    const isAdded = ({ group, priority, tieBreak }: RankedGroup): boolean =>
      !common.some((rank) => rank.group === group && rank.priority === priority && rank.tieBreak === tieBreak);
    return {
      reaches: ranked.some(({ group }) => group === subject),
      hasSay: isOpen || ranked.some((rank) => isAdded(rank) && hasSay(rank.group)),
    };
  };
  const winners = new Map<string, Match>();
  const seen = new Set<Rule>();
  const isPlain = (node: string): boolean =>
    !node.startsWith('fe.') && !resolver.registry.describe(node) && !resolver.registry.namespaceOf(node);
  const sorted = new Map<RuleSet, { special: string[]; contrary: Rule[] }>();
  // With no default, pattern or validator in play, only a contrary rule that is asked first can win, and on its own node.
  const narrowerTried = ({ layers, subjects }: PermissionCalculator): string[] => {
    if (resolver.validate || subjects.some((party) => 'own' in party && party.nodePatterns?.length))
      return layers.flatMap(({ rules }) => (rules ? narrowerIn(rules) : []));
    const nodes: string[] = [];
    let isAhead = true;
    for (const { rules, ...layer } of layers) {
      if (!rules) continue;
      const kinds = sorted.get(rules) ?? {
        special: narrowerIn(rules).filter((node) => !isPlain(node)),
        contrary: narrowerIn(rules)
          .filter(isPlain)
          .map((node) => rules.get(node) as Rule)
          .filter(({ value }) => allows(value) !== allows(rule.value)),
      };
      sorted.set(rules, kinds);
      for (const node of kinds.special) nodes.push(node);
      if (isAhead) kinds.contrary = kinds.contrary.filter((other) => !seen.has(other) && nodes.push(other.node));
      isAhead &&= layer.subject !== subject || layer.zone !== zone;
    }
    return nodes;
  };
  for (const actor of audience(context, subject, bearingOf)) {
    const calculator = resolver.in(actor, zones);
    if (!calculator.subjects.includes(subject)) continue;
    const found = isVerdict
      ? [...own, ...narrowerTried(calculator)].map((node) => calculator.check(node).cause)
      : [calculator.property(key)];
    for (const match of found) {
      if (
        !match ||
        (isVerdict ? allows(match.rule.value) === allows(rule.value) : match.rule.value === rule.value)
      )
        continue;
      // A higher group with its own server-wide prefix is the point of prefixes, not a mistake.
      if (!isVerdict && zone.kind === 'server' && subject.kind === 'group') continue;
      if (seen.has(match.rule)) continue;
      seen.add(match.rule);
      winners.set(mend(context, match, zones, { subject, zone, rule }), match);
    }
  }
  const lines = [...winners]
    .slice(0, MAX_WARNINGS)
    .flatMap(([command, match]) => [
      warning`Warning: ${rule.node} loses to ${matchLine(context.services, match)}`,
      info`  To mend it: ${command.startsWith('/') ? suggestion(command) : command}`,
    ]);
  const more = winners.size - MAX_WARNINGS;
  return more > 0 ? [...lines, warning`Warning: it also loses to ${more} more. See /p explain.`] : lines;
}

/** A node that nothing registers may be a plugin's, so it is accepted, with the nearest known one named. */
export function unknownNodeWarning({ resolver: { registry } }: Context, node: string): Line[] {
  if (registry.knows(node)) return [];
  const guess = nearest(node, registry.spellings(node.endsWith('*')), 4);
  if (guess) return [warning`${node} is not a known node. Did you mean ${guess}?`];
  return registry.index.hasUnder(`${nodeKey(node).split('.')[0]}.`)
    ? [warning`${node} is not a known node.`]
    : [];
}
