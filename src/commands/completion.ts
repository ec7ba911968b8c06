import type { Argument } from '../../grammar/tokens';
import type { Continuation, TreeNode } from '../../grammar/tree';
import { type Step, walk } from '../../grammar/walk';
import { NodeIndex } from '../permissions/node-index';
import { isInternal } from '../permissions/nodes';
import { identityOf, type Subject } from '../permissions/subjects';
import { tracksOf } from '../permissions/tracks';
import { reversals } from '../permissions/history';
import type { Zone } from '../permissions/zones';
import type { AddedNode } from './added-commands';
import type { Host, Sender } from './context';
import { manageableRoles } from './handlers/roles';
import { knownWorlds } from './lookup';
import { zoneArgument } from './phrases';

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

function typed(steps: readonly Step[], kind: Argument['kind']): string | undefined {
  return steps.find(({ node }) => node.argument?.kind === kind)?.word;
}

/** The rules that the subject and zone typed so far have. */
function setNodes({ resolver: { model } }: Host, steps: readonly Step[]): string[] {
  const [player, group, zoneName] = [typed(steps, 'player'), typed(steps, 'group'), typed(steps, 'zone')];
  const subject: Subject | undefined = player
    ? model.subjects.player(identityOf(player))
    : group
      ? model.subjects.group(group)
      : model.everyone;
  const zone: Zone | undefined = zoneName
    ? (model.areasNamed(zoneName)[0] ??
      model.zone(Number(zoneName)) ??
      model.member(zoneName) ??
      model.world(zoneName))
    : model.server;
  const rules = [...((zone && model.inForce(subject, zone)) ?? [])];
  return rules
    .filter(([key]) => !/^fe\.internal\.(group$|player\.known)/.test(key))
    .map(([, { node }]) => node);
}

function nodes({ resolver: { model, registry } }: Host, word: string, withProperties: boolean): Suggestion[] {
  // Nodes that groups already use are as worth offering as registered ones.
  const used = model.subjects.groups().flatMap((group) => [...(group.rules.get(model.server) ?? [])]);
  const inUse = new NodeIndex(used.filter(([key]) => !isInternal(key)).map(([, { node }]) => node));
  return [...registry.index.complete(word), ...inUse.complete(word)]
    .filter((node) => withProperties || !isInternal(`${node}.`) || word.startsWith('fe.i'))
    .map((text) => ({
      text,
      tooltip: (registry.get(text.toLowerCase()) ?? registry.get(`${text.toLowerCase()}.*`))?.text,
    }));
}

function names(
  host: Host,
  sender: Sender,
  { kind }: Argument,
  steps: readonly Step[],
  word: string,
): Iterable<string> {
  const { model } = host.resolver;
  const groups = (): string[] => model.subjects.groups().map(({ name }) => name);
  const areas = (): string[] => model.areas().map((zone) => zoneArgument(model, zone));
  const worlds = (): string[] =>
    knownWorlds(host).map((world) => (/^-?\d/.test(world) ? `WORLD_${world}` : world));
  const shortWorlds = (): string[] => (word ? worlds().map((world) => world.replace(/^minecraft:/, '')) : []);
  switch (kind) {
    case 'preset':
      return host.resolver.registry.presets().map(({ name }) => name);
    case 'track':
      return tracksOf(model).map(({ name }) => name);
    case 'added':
      return (steps.at(-1)?.node as AddedNode).added.argument?.suggest(sender) ?? [];
    case 'role':
      return manageableRoles({ resolver: host.resolver, sender }).map(({ name }) => name);
    case 'targets':
    case 'player':
      return [...model.subjects.players()].flatMap(({ name }) => name ?? []);
    case 'group':
      return groups();
    case 'groups':
      return groups().map((name) => word.slice(0, word.lastIndexOf(',') + 1) + name);
    case 'area':
      return areas();
    case 'world':
      return [...worlds(), ...shortWorlds()];
    case 'zone':
      return [...areas(), ...worlds(), ...shortWorlds(), ...model.members().map(({ name }) => name)];
    case 'set-node':
      return setNodes(host, steps);
    default:
      return [];
  }
}

function entries(host: Host): Suggestion[] {
  const reversed = reversals(host.history());
  const standing = host.history().filter(({ id }) => !reversed.has(id));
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

function offers(
  host: Host,
  sender: Sender,
  { name, argument }: TreeNode,
  steps: readonly Step[],
  word: string,
): Suggestion[] {
  if (!argument) return [{ text: name }];
  if (argument.kind === 'entry') return entries(host);
  const list = timedList(steps);
  if (list.includes('for')) return list.at(-1) === 'for' ? DURATIONS.map((text) => ({ text })) : [];
  const own =
    argument.kind === 'node' || argument.kind === 'property'
      ? nodes(host, word, argument.kind === 'property')
      : [...names(host, sender, argument, steps, word)].map((text) => ({ text }));
  return list.length > 0 ? [...own, { text: 'for', tooltip: 'Only for a time' }] : own;
}

/** What can finish the last word of a line. `allowed` is the sender's own tree. */
export function complete(host: Host, sender: Sender, allowed: Continuation, line: string): Completions {
  const start = line.lastIndexOf(' ') + 1;
  const word = line.slice(start);
  const { steps, next, stray } = walk(allowed, line.slice(0, start));
  const found = new Map<string, Suggestion>();
  for (const node of stray ? [] : next.children) {
    for (const suggestion of offers(host, sender, node, steps, word)) {
      const key = suggestion.text.toLowerCase();
      if (key.startsWith(word.toLowerCase()) && !found.has(key) && !/\s/.test(key))
        found.set(key, suggestion);
    }
  }
  const sorted = [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, suggestion]) => suggestion);
  return { start, suggestions: sorted.slice(0, MAX_SUGGESTIONS) };
}
