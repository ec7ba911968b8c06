import type { Actor } from '../permissions/actor';
import { grantNotice } from '../permissions/commands/reach';
import { nearest } from '../permissions/nearest';
import { allows, covers, isInternal, KEYS, nodeKey } from '../permissions/nodes';
import { modernKeys } from '../permissions/search-keys';
import type { Match, Standpoint } from '../permissions/standpoint';
import { ALL, PLAYERS } from '../permissions/subjects';
import type { Rule, RuleSet, Subject, Zone } from '../permissions/types';
import type { Context } from './context';
import { actorFor } from './lookup';
import { matchLine, subjectCommand } from './phrases';
import { info, type Line, suggestion, warning } from './reply';

const MAX_WARNINGS = 3;
/** Enough to meet every mix of groups on most servers, without reading every player of a large one. */
const MAX_PLAYERS_TRIED = 2000;

/** Stand-ins for everyone whom a subject's rule is meant for. */
function audience({ host, model }: Context, subject: Subject): Actor[] {
  if (subject.kind === 'player') return [actorFor(host, subject)];
  const groups = model.subjects.groups().filter(({ name }) => name !== ALL && name !== PLAYERS);
  const mixes = new Set<string>();
  let tried = 0;
  for (const player of model.subjects.loadedPlayers()) {
    if (++tried > MAX_PLAYERS_TRIED) break;
    const held = model.value(player, KEYS.playerGroups);
    if (held?.includes(',')) mixes.add(held);
  }
  return [
    ...[subject, ...groups].map((group) => actorFor(host, group)),
    ...[...mixes].map((held) => ({ groups: held.split(',').map((name) => name.trim()) })),
    ...(host.game?.players().map(({ actor }) => actor) ?? []),
  ];
}

function zonesTried({ model }: Context, zone: Zone): Zone[] {
  if (zone.kind !== 'area') return model.zonesAround(zone);
  const { low, high } = zone.area;
  const middle = { x: (low.x + high.x) / 2, y: (low.y + high.y) / 2, z: (low.z + high.z) / 2 };
  const zones = model.zonesAt({ ...middle, world: zone.parent.world });
  return zones.includes(zone) ? zones : model.zonesAround(zone);
}

/** The rule's own node, and the narrower ones under it that some other rule names. */
function nodesTriedFor(key: string): (standpoint: Standpoint) => string[] {
  const own = modernKeys(key);
  // Hundreds of standpoints share a few rule sets.
  const known = new Map<RuleSet, string[]>();
  const narrowerIn = (rules: RuleSet): string[] => {
    const found =
      known.get(rules) ??
      [...rules.keys()]
        .flatMap(modernKeys)
        .filter((other) => !isInternal(other) && own.some((mine) => covers(mine, other)));
    known.set(rules, found);
    return found;
  };
  return ({ layers }) => [...own, ...layers.flatMap(({ rules }) => (rules ? narrowerIn(rules) : []))];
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
  const nodesTried = nodesTriedFor(key);
  const winners = new Map<string, Match>();
  for (const actor of audience(context, subject)) {
    const standpoint = context.resolver.in(actor, zones);
    if (!standpoint.subjects.includes(subject)) continue;
    const found = isVerdict
      ? nodesTried(standpoint).map((node) => standpoint.check(node).cause)
      : [standpoint.property(key)];
    for (const match of found) {
      if (
        !match ||
        (isVerdict ? allows(match.rule.value) === allows(rule.value) : match.rule.value === rule.value)
      )
        continue;
      // A higher group with its own server-wide prefix is the point of prefixes, not a mistake.
      if (!isVerdict && zone.kind === 'server' && subject.kind === 'group') continue;
      winners.set(mend(context, match, zones, { subject, zone, rule }), match);
    }
  }
  const lines = [...winners]
    .slice(0, MAX_WARNINGS)
    .flatMap(([command, match]) => [
      warning`Warning: ${rule.node} loses to ${matchLine(context.host, match)}`,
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
