import { nodeProblem } from '../../permissions/nodes/nodes';
import { bukkitWorld } from '../importer';
import type { Notes, Weight } from '../notes';
import type { ExportedHolder, ExportedNode } from './export';

export interface ServerNames {
  /** This server's name in `server` contexts. */
  readonly server?: string;
  readonly levelName: string;
}

/** A permission or a membership, in one world or in all. */
export interface Entry {
  readonly key: string;
  readonly value: boolean;
  readonly ends: number;
  readonly world?: string;
  /** It held only under a condition that cannot be checked here. It may take access away, and never gives any. */
  readonly isDoubtful: boolean;
  readonly line: number;
  /** Its place among its holder's nodes. */
  readonly index: number;
}

export interface Holder extends Omit<ExportedHolder, 'nodes'> {
  readonly isUser: boolean;
  readonly label: string;
  readonly permissions: Entry[];
  /** Denies by regular expression, each as the wildcard over all that it could match. */
  readonly patterns: Entry[];
  /** The keys are groups' names. */
  readonly parents: Entry[];
  /** Prefixes and suffixes, with the rule that each becomes. */
  readonly affixes: (Entry & { readonly priority: number; readonly text: string })[];
  weight?: number;
}

/** Zonewarden gives these nodes a meaning that they did not have before. */
export const OWN_NAMESPACE = /^(fe|command|roles)(\.|$)/;
const MAX_ALTERNATIVES = 256;

/** Where a node holds, and what else it asks for that cannot be expressed. No worlds means not on this server. */
function scopeOf(
  { context }: ExportedNode,
  { server, levelName }: ServerNames,
): { worlds: (string | undefined)[]; unmet: string[] } {
  let worlds: (string | undefined)[] = [undefined];
  const unmet: string[] = [];
  for (const [key, values] of context) {
    if ((key === 'server' || key === 'world') && values.includes('global')) continue;
    const named = key === 'world' ? values.map((name) => bukkitWorld(name, levelName)) : [];
    if (key === 'server' && server !== undefined) {
      if (!values.includes(server.toLowerCase())) return { worlds: [], unmet };
    } else if (named.length > 0 && named.every(Boolean)) worlds = named;
    else unmet.push(`${key}=${values.join('|')}`);
  }
  return { worlds, unmet };
}

/** Spells out shorthand such as `kit.{a,b}`. A range is left as it is. */
function alternativesOf(key: string): string[] {
  const keys = [key];
  for (let i = 0; i < keys.length;) {
    const [, before, list, after] =
      /^([^{(]*)[{(]([^{}()]*[,|][^{}()]*)[})](.*)$/.exec(keys[i] as string) ?? [];
    if (list) keys.splice(i, 1, ...list.split(/[,|]/).map((item) => before + item.trim() + after));
    else i++;
    if (keys.length > MAX_ALTERNATIVES) return [key];
  }
  return keys;
}

/** The narrowest wildcard over all that a pattern could match. */
function wildcardOver(key: string): string {
  const pattern = key.replace(/^r=\^?/, '');
  let outer = pattern;
  for (let last = ''; last !== outer;)
    [last, outer] = [outer, outer.replace(/(?<!\\)\([^()]*(?<!\\)\)/g, '')];
  const start = outer.includes('|') ? '' : /^(?:[\w-]+\\?\.(?![*+?]|\{\d+[,}]))*/.exec(pattern)?.[0];
  return `${start?.replaceAll('\\', '') ?? ''}*`;
}

function addPermission(
  holder: Holder,
  entries: readonly Entry[],
  key: string,
  note: (weight: Weight, what: string, cause?: string) => void,
): void {
  const isAllow = entries.some(({ value }) => value);
  const keys = key.startsWith('r=') ? [key] : alternativesOf(key);
  if (keys.some((each) => nodeProblem(each) || each.includes('+'))) {
    if (isAllow) return note('stricter', 'is left out: it is a pattern, or cannot be a node here');
    const wildcard = wildcardOver(key);
    holder.patterns.push(...entries.map((entry) => ({ ...entry, key: wildcard })));
    return note(
      'stricter',
      `is a pattern, so it takes away all that wildcards grant under ${wildcard}`,
      'pattern',
    );
  }
  // A "false" on one of these switches something off, such as a mute or a barrier.
  const isSwitch = /^(roles\.|fe\.internal\.|fe\.protection\.(zone|gamemode|inventory|exist|mobspawn))/.test(
    key,
  );
  if (OWN_NAMESPACE.test(key) && (isAllow || isSwitch))
    return note('changed', 'is left out: it means something else to Zonewarden');
  holder.permissions.push(...keys.flatMap((each) => entries.map((entry) => ({ ...entry, key: each }))));
}

/** Sorts a holder's nodes by what they are, and notes each that cannot come over as it is. */
export function holderOf(
  { nodes, ...exported }: ExportedHolder,
  isUser: boolean,
  serverNames: ServerNames,
  notes: Notes,
): Holder {
  const label = isUser ? `user ${exported.name ?? exported.uuid}` : `group ${exported.name}`;
  const holder: Holder = {
    ...exported,
    isUser,
    label,
    permissions: [],
    patterns: [],
    parents: [],
    affixes: [],
  };
  const negated = new Set(
    nodes.filter(({ value, ends }) => !value && ends > Date.now()).map(({ key }) => key.toLowerCase()),
  );
  for (const [index, node] of nodes.entries()) {
    const { value, ends, line } = node;
    const key = node.key.trim().toLowerCase();
    const note = (weight: Weight, what: string, cause = what): void =>
      notes.add(
        weight,
        { file: holder.file, line },
        label,
        `${node.written ?? `${node.key}=${value}`} ${what}`,
        cause,
      );
    const { worlds, unmet } = scopeOf(node, serverNames);
    const needs = `${unmet.join(' and ')} cannot be expressed${unmet.some((each) => each.startsWith('server=')) ? ' (see --server)' : ''}`;
    const contexts = unmet.map((each) => each.split('=')[0]).join();
    const entries = worlds.map((world): Entry => ({
      key,
      value,
      ends,
      world,
      isDoubtful: unmet.length > 0,
      line,
      index,
    }));
    const [, type, tail = ''] = /^(group|weight|prefix|suffix|meta|displayname)\.(.*)$/s.exec(key) ?? [];
    const [, priority, text] = /^\w+\.(-?\d+)\.(.*)$/s.exec(node.key) ?? [];
    if (ends <= Date.now()) note('harmless', 'is left out: it has expired');
    else if (worlds.length === 0) note('harmless', 'is left out: it is for another server');
    else if (type === 'group' && value) {
      const obstacle =
        (unmet.length > 0 && needs) ||
        (negated.has(key) && 'it is negated too') ||
        (!isUser && (ends < Infinity || worlds[0]) && 'a group cannot inherit for a time, or in one world');
      holder.parents.push(
        ...entries.map((entry) => ({ ...entry, key: tail, isDoubtful: Boolean(obstacle) })),
      );
      if (obstacle)
        note(
          'stricter',
          `is left out, but for that group's denies: ${obstacle}`,
          `membership ${contexts || obstacle}`,
        );
    } else if (unmet.length > 0 && (value || type))
      note(type ? 'changed' : 'stricter', `is left out: ${needs}`, `allow ${contexts}`);
    else if (type === 'weight' && value && /^-?\d+$/.test(tail))
      holder.weight = Math.max(holder.weight ?? -Infinity, Number(tail));
    else if ((type === 'prefix' || type === 'suffix') && value && text !== undefined && ends === Infinity) {
      const affix = {
        key: `fe.internal.${type}`,
        priority: Number(priority),
        text: text.replaceAll('\\.', '.'),
      };
      holder.affixes.push(...entries.map((entry) => ({ ...entry, ...affix })));
    } else if (type) note('changed', 'is left out: Zonewarden has nothing like it');
    else {
      if (unmet.length > 0) note('stricter', `now holds without its context: ${needs}`, `deny ${contexts}`);
      addPermission(holder, entries, key, note);
    }
  }
  return holder;
}
