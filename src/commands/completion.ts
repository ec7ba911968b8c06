import type { Argument } from '../../grammar/tokens';
import type { Continuation, TreeNode } from '../../grammar/tree';
import { type Step, walk } from '../../grammar/walk';
import { NodeIndex } from '../permissions/node-index';
import { isInternal } from '../permissions/nodes';
import { identityOf } from '../permissions/subjects';
import type { Subject, Zone } from '../permissions/types';
import { tracksOf } from '../permissions/tracks';
import { reversals } from '../permissions/history';
import type { AddedNode } from './added-commands';
import type { Host, Sender } from './context';
import { rankOf, rankToBeat } from './delegation/ranks';
import { manageableRoles } from './handlers/roles';
import { actorFor, knownWorlds } from './lookup';
import { zoneArgument } from './phrases';
import { readableBy, readableHistory, readsServer, SHOWS } from './read-access';

const MAX_SUGGESTIONS = 2000;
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
  readonly host: Host;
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
function setNodes({ host, sender, steps, isLocal }: Typing): string[] {
  const { model } = host.resolver;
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
  if (!zone || (isLocal && !readableBy(host, sender, SHOWS[player ? 'player' : 'group'])(zone))) return [];
  const rules = [...(model.inForce(subject, zone) ?? [])];
  return rules
    .filter(([key]) => !/^fe\.internal\.(group$|player\.known)/.test(key))
    .map(([, { node }]) => node);
}

function nodes({ host, sender, word }: Typing, withProperties: boolean): Suggestion[] {
  const { model, registry } = host.resolver;
  // Nodes that groups already use are as worth offering as registered ones.
  const used = (readsServer(host, sender, SHOWS.group) ? model.subjects.groups() : []).flatMap((group) => [
    ...(group.rules.get(model.server) ?? []),
  ]);
  const inUse = new NodeIndex(used.filter(([key]) => !isInternal(key)).map(([, { node }]) => node));
  return [...registry.index.complete(word), ...inUse.complete(word)]
    .filter((node) => withProperties || !isInternal(`${node}.`) || word.startsWith('fe.i'))
    .map((text) => ({
      text,
      tooltip: (registry.get(text.toLowerCase()) ?? registry.get(`${text.toLowerCase()}.*`))?.text,
    }));
}

function groupNames({ host, sender: { player }, isLocal }: Typing): string[] {
  const { resolver } = host;
  const groups = resolver.model.subjects.groups();
  if (!isLocal || !player) return groups.map(({ name }) => name);
  const zones = resolver.model.zonesAt(player.pose);
  const own = rankOf(resolver, player.actor, zones);
  return groups.flatMap((group) =>
    rankToBeat(resolver, actorFor(host, group), zones) < own ? group.name : [],
  );
}

function areaNames({ host, sender: { player }, isLocal }: Typing): string[] {
  const { model } = host.resolver;
  const zones = isLocal && player ? model.zonesAt(player.pose) : model.areas();
  return zones.flatMap((zone) => (zone.kind === 'area' ? zoneArgument(model, zone) : []));
}

function names(typing: Typing, { kind }: Argument): Iterable<string> {
  const { host, sender, steps, word, isLocal } = typing;
  const { model } = host.resolver;
  const worlds = (): string[] =>
    knownWorlds(host).map((world) => (/^-?\d/.test(world) ? `WORLD_${world}` : world));
  const shortWorlds = (): string[] => (word ? worlds().map((world) => world.replace(/^minecraft:/, '')) : []);
  switch (kind) {
    case 'preset':
      return host.resolver.registry.presets().map(({ name }) => name);
    case 'track':
      return (isLocal ? [] : tracksOf(model)).map(({ name }) => name);
    case 'added':
      return (steps.at(-1)?.node as AddedNode).added.argument?.suggest(sender) ?? [];
    case 'role':
      return isLocal ? [] : manageableRoles({ resolver: host.resolver, sender }).map(({ name }) => name);
    case 'targets':
    case 'player':
      return [...(isLocal ? (host.game?.players() ?? []) : model.subjects.players())].flatMap(
        ({ name }) => name ?? [],
      );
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

function entries({ host, sender }: Typing): Suggestion[] {
  const reversed = reversals(host.history());
  const standing = readableHistory(host, sender, 'p undo').filter(({ id }) => !reversed.has(id));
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

/** What can finish the last word of a line. `allowed` is the sender's tree where they stand, and `serverWide` elsewhere. */
export function complete(
  host: Host,
  sender: Sender,
  allowed: Continuation,
  serverWide: Continuation,
  line: string,
): Completions {
  const start = line.lastIndexOf(' ') + 1;
  const word = line.slice(start);
  const { steps, next, stray } = walk(allowed, line.slice(0, start));
  const isLocal = Boolean(walk(serverWide, line.slice(0, start)).stray);
  const found = new Map<string, Suggestion>();
  for (const node of stray ? [] : next.children) {
    for (const suggestion of offers({ host, sender, steps, word, isLocal }, node)) {
      const lower = suggestion.text.toLowerCase();
      // In offline mode, two players' names can differ by case alone.
      const key = node.argument?.kind === 'player' ? `${lower} ${suggestion.text}` : lower;
      if (lower.startsWith(word.toLowerCase()) && !found.has(key) && !/\s/.test(lower))
        found.set(key, suggestion);
    }
  }
  const sorted = [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, suggestion]) => suggestion);
  return { start, suggestions: sorted.slice(0, MAX_SUGGESTIONS) };
}
