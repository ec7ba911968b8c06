import { sectionsWith } from '../../grammar/help';
import type { Argument } from '../../grammar/tokens';
import type { Continuation, TreeNode } from '../../grammar/tree';
import { type Step, walk } from '../../grammar/walk';
import type { Model } from '../permissions/model';
import { NodeIndex } from '../permissions/nodes/node-index';
import { BOOKKEEPING, isInternal } from '../permissions/nodes/nodes';
import { meaningOf } from '../permissions/nodes/plain-words';
import { identityOf } from '../permissions/subjects/subjects';
import type { Subject, Zone } from '../permissions/types';
import { tracksOf } from '../permissions/subjects/tracks';
import { reversals } from '../permissions/changes/history';
import type { AddedNode } from './added-commands';
import type { CommandServices, Sender } from './context';
import { rankOf, rankToBeat } from './delegation/ranks';
import { manageableRoles } from './handlers/subjects/roles';
import { actorFor, knownWorlds } from './lookup';
import { ownedZones } from './owners';
import { zoneArgument } from './phrases';
import { readableBy, readableHistory, readsServer, SHOWS } from './read-access';

const MAX_SUGGESTIONS = 2000;
const MAX_PART_LENGTH = 64;
const MAX_BY_PART = 200;
const RECENT_ENTRIES = 20;
const DURATIONS = ['30m', '1h', '2h', '1d', '7d', '30d'];

export interface Suggestion {
  readonly text: string;
  readonly tooltip?: string;
}

export interface Completions {
  /** Where the word being completed starts. */
  readonly start: number;
  readonly suggestions: readonly Suggestion[];
}

interface Typing {
  readonly services: CommandServices;
  readonly sender: Sender;
  readonly steps: readonly Step[];
  readonly word: string;
  /** The sender has the command only in some zones, and is shown no more than it takes to manage those. */
  readonly isLocal: boolean;
}

function typed(steps: readonly Step[], kind: Argument['kind']): string | undefined {
  return steps.find(({ node }) => node.argument?.kind === kind)?.word;
}

/** The rules that the subject and zone typed so far have. */
function setNodes({ services, sender, steps, isLocal }: Typing): string[] {
  const { model } = services.resolver;
  const [player, group, zoneName] = [typed(steps, 'player'), typed(steps, 'group'), typed(steps, 'zone')];
  const subject: Subject | undefined = player
    ? model.subjects.typed(identityOf(player))
    : group
      ? model.subjects.group(group)
      : model.everyone;
  const zone: Zone | undefined = zoneName
    ? (model.areasNamed(zoneName)[0] ??
      model.zone(Number(zoneName)) ??
      model.member(zoneName) ??
      model.world(zoneName))
    : model.server;
  if (!zone || (isLocal && !readableBy(services, sender, SHOWS[player ? 'player' : 'group'])(zone)))
    return [];
  const found: string[] = [];
  model.inForce(subject, zone)?.forEach(({ node }, key) => BOOKKEEPING.has(key) || found.push(node));
  return found;
}

/** The nodes of groups' server-wide rules beside a typed one. One stands for each branch. */
function usedNodes(model: Model, word: string): Iterable<string> {
  const parent = word.slice(0, word.lastIndexOf('.') + 1).toLowerCase();
  const branches = new Map<string, string>();
  for (const group of model.subjects.groups()) {
    group.rules.get(model.server)?.forEach(({ node }, key) => {
      if (!key.startsWith(parent) || isInternal(key)) return;
      const end = key.indexOf('.', parent.length);
      branches.set(end < 0 ? key : key.slice(0, end + 1), node);
    });
  }
  return branches.values();
}

function nodes({ services, sender, word }: Typing, withProperties: boolean): Suggestion[] {
  const { model, registry } = services.resolver;
  // Nodes that groups already use are as worth offering as registered ones.
  const inUse = new NodeIndex(readsServer(services, sender, SHOWS.group) ? usedNodes(model, word) : []);
  if (word.startsWith('/')) return registry.commands.entries().map(([name]) => ({ text: `/${name}` }));
  const next = [...registry.index.complete(word), ...inUse.complete(word)];
  const isPart =
    word.length > 2 && word.length <= MAX_PART_LENGTH && (next.length === 0 || !word.includes('.'));
  const meant =
    isPart && next.length === 0 && !word.includes('.') ? (meaningOf(registry, word)?.nodes ?? []) : [];
  return [...next, ...meant, ...(isPart ? registry.index.containing(word, MAX_BY_PART) : [])]
    .filter((node) => withProperties || !isInternal(`${node}.`) || word.startsWith('fe.i'))
    .map((text) => ({
      text,
      tooltip: (registry.get(text.toLowerCase()) ?? registry.get(`${text.toLowerCase()}.*`))?.text,
    }));
}

function groupNames({ services, sender: { player }, isLocal }: Typing): string[] {
  const { resolver } = services;
  const groups = resolver.model.subjects.groups();
  if (!isLocal || !player) return groups.map(({ name }) => name);
  const zones = resolver.model.zonesAt(player.pose);
  const own = rankOf(resolver, player.actor, zones);
  return groups.flatMap((group) =>
    rankToBeat(resolver, actorFor(services, group), zones) < own ? group.name : [],
  );
}

function areaNames({ services, sender: { player }, isLocal }: Typing): string[] {
  const { model } = services.resolver;
  const zones =
    isLocal && player
      ? [...model.zonesAt(player.pose), ...ownedZones(services.resolver.at(player.actor))]
      : model.areas();
  return zones.flatMap((zone) => (zone.kind === 'area' ? zoneArgument(model, zone) : []));
}

function names(typing: Typing, argument: Argument): Iterable<string> {
  const { services, sender, steps, word, isLocal } = typing;
  const { model } = services.resolver;
  const worlds = (): string[] =>
    knownWorlds(services).map((world) => (/^-?\d/.test(world) ? `WORLD_${world}` : world));
  const shortWorlds = (): string[] => (word ? worlds().map((world) => world.replace(/^minecraft:/, '')) : []);
  switch (argument.kind) {
    case 'help':
      return sectionsWith(services.resolver.registry.modules).map(([name]) => name);
    case 'module':
      return (services.modules ?? []).flatMap((module) => [...(module.suggest?.(argument, sender) ?? [])]);
    case 'preset':
      return services.resolver.registry.presets().map(({ name }) => name);
    case 'track':
      return (isLocal ? [] : tracksOf(model)).map(({ name }) => name);
    case 'added':
      return (steps.at(-1)?.node as AddedNode).added.argument?.suggest(sender) ?? [];
    case 'role':
      return isLocal ? [] : manageableRoles({ resolver: services.resolver, sender }).map(({ name }) => name);
    case 'targets':
    case 'player': {
      // Anyone may have a module's command, and that is no right to list who has ever joined.
      const onlineOnly = isLocal || (steps[0]?.node.module && !readsServer(services, sender, SHOWS.player));
      const players = onlineOnly ? (services.game?.players() ?? []) : model.subjects.players();
      return [...players].map(({ name }) => name).filter((name) => name !== undefined);
    }
    case 'group':
      return groupNames(typing);
    case 'groups':
      return groupNames(typing).map((name) => word.slice(0, word.lastIndexOf(',') + 1) + name);
    case 'area':
      return areaNames(typing);
    case 'world':
      return [...worlds(), ...shortWorlds()];
    case 'zone':
      return [
        ...areaNames(typing),
        ...worlds(),
        ...shortWorlds(),
        ...model.members().map(({ name }) => name),
      ];
    case 'set-node':
      return setNodes(typing);
    default:
      return [];
  }
}

function entries({ services, sender }: Typing): Suggestion[] {
  const reversed = reversals(services.history());
  const standing = readableHistory(services, sender, 'p undo').filter(({ id }) => !reversed.has(id));
  return standing
    .slice(-RECENT_ENTRIES)
    .map(({ id, by, command }) => ({ text: String(id), tooltip: `${by}: ${command.slice(0, 100)}` }));
}

/** The words typed so far in a list that can end in `for 2h`. */
function timedList(steps: readonly Step[]): string[] {
  const start = steps.findIndex(({ node }) => node.repeats && node.argument?.kind !== 'text');
  const canBeTimed = /^(allow|deny|true|false|add)$/.test(steps[start - 1]?.node.name ?? '');
  return canBeTimed ? steps.slice(start).map(({ word }) => word.toLowerCase()) : [];
}

function offers(typing: Typing, { name, argument }: TreeNode): Suggestion[] {
  if (!argument) return [{ text: name }];
  if (argument.kind === 'entry') return entries(typing);
  const list = timedList(typing.steps);
  if (list.includes('for')) return list.at(-1) === 'for' ? DURATIONS.map((text) => ({ text })) : [];
  const own =
    argument.kind === 'node' || argument.kind === 'property'
      ? nodes(typing, argument.kind === 'property')
      : [...names(typing, argument)].map((text) => ({ text }));
  return list.length > 0 ? [...own, { text: 'for', tooltip: 'Only for a time' }] : own;
}

/** Nodes are found by any part, so they need not start with what was typed. */
function fitsByPart({ argument }: TreeNode, offer: string, typed: string): boolean {
  if (argument?.kind === 'set-node') return typed.length > 2 && offer.includes(typed);
  return (argument?.kind === 'node' || argument?.kind === 'property') && offer.includes('.');
}

/** What can finish the last word of a line. `allowed` is the sender's tree where they stand, and `serverWide` elsewhere. */
export function complete(
  services: CommandServices,
  sender: Sender,
  allowed: Continuation,
  serverWide: () => Continuation,
  line: string,
): Completions {
  const start = line.lastIndexOf(' ') + 1;
  const word = line.slice(start);
  const { steps, next, stray } = walk(allowed, line.slice(0, start));
  const isLocal = start > 0 && Boolean(walk(serverWide(), line.slice(0, start)).stray);
  const found = new Map<string, Suggestion>();
  const prefix = word.toLowerCase();
  for (const node of stray ? [] : next.children) {
    for (const suggestion of offers({ services, sender, steps, word, isLocal }, node)) {
      const lower = suggestion.text.toLowerCase();
      if (!lower.startsWith(prefix) && !fitsByPart(node, lower, prefix)) continue;
      // In offline mode, two players' names can differ by case alone.
      const key = node.argument?.kind === 'player' ? `${lower} ${suggestion.text}` : lower;
      if (!found.has(key) && !/\s/.test(lower)) found.set(key, suggestion);
    }
  }
  const first = [...found.keys()].sort().slice(0, MAX_SUGGESTIONS);
  return { start, suggestions: first.map((key) => found.get(key) as Suggestion) };
}
