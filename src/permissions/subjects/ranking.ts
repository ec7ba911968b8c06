import type { Model } from '../model';
import { KEYS, splitList } from '../nodes/nodes';
import { ALL, DEFAULT_PRIORITY, PLAYERS, SYSTEM_GROUPS } from './subjects';
import type { Group } from '../types';

export interface RankedGroup {
  readonly group: Group;
  readonly priority: number;
  /** Infinity for a group held directly; for a parent, its own priority. */
  readonly tieBreak: number;
}

const FIXED_RANKS: ReadonlyMap<string, number> = new Map([
  [PLAYERS, 1],
  [ALL, -1],
]);

export function groupPriority(model: Model, group: Group): number {
  const text = model.value(group, KEYS.priority) ?? '';
  return /^\s*[-+]?\d+\s*$/.test(text) ? Number(text) : (SYSTEM_GROUPS.get(group.name) ?? DEFAULT_PRIORITY);
}

/** The groups that exist, among those named in a list. */
export function groupsIn(model: Model, names: readonly string[]): Group[] {
  return names.map((name) => model.subjects.group(name)).filter((group) => group !== undefined);
}

function descending<T>(a: T, b: T): number {
  return a > b ? -1 : a < b ? 1 : 0;
}

function compareRanks(a: RankedGroup, b: RankedGroup): number {
  return (
    descending(a.priority, b.priority) ||
    descending(a.tieBreak, b.tieBreak) ||
    descending(b.group.name, a.group.name)
  );
}

/** The held groups, the two that everyone has, and all that they inherit, best rank first. */
export function rankGroups(model: Model, held: readonly Group[]): RankedGroup[] {
  const ranks = new Map<Group, RankedGroup>();
  const join = (group: Group, priority = groupPriority(model, group), tieBreak = Infinity): void => {
    const rank = { group, priority, tieBreak };
    const known = ranks.get(group);
    if (!known || compareRanks(rank, known) < 0) ranks.set(group, rank);
  };
  const linked = (group: Group, key: string): Group[] => groupsIn(model, splitList(model.value(group, key)));

  for (const [name, rank] of FIXED_RANKS) join(model.subjects.group(name) as Group, rank, rank);
  for (const group of held) join(group);

  const expanded = new Set<Group>();
  while (expanded.size < ranks.size) {
    const round = [...ranks.values()].filter(({ group }) => !expanded.has(group));
    for (const { group, priority } of round) {
      expanded.add(group);
      for (const included of linked(group, KEYS.includes)) join(included);
      for (const parent of linked(group, KEYS.parents)) join(parent, priority, groupPriority(model, parent));
    }
  }
  return [...ranks.values()].sort(compareRanks);
}
