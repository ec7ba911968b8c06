import type { GroupSummary } from '../messages';

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly kind: 'parent' | 'include';
}

export interface Slot {
  readonly column: number;
  readonly row: number;
}

export function linksOf(groups: readonly GroupSummary[]): Link[] {
  const names = new Set(groups.map(({ name }) => name));
  return groups
    .flatMap(({ name: to, parents, includes }): Link[] => [
      ...parents.map((from) => ({ from, to, kind: 'parent' as const })),
      ...includes.map((from) => ({ from, to, kind: 'include' as const })),
    ])
    .filter(({ from, to }) => names.has(from) && from !== to);
}

/** Each group goes to the right of all that it inherits from, and as level with them as there is room for. */
export function layOut(names: readonly string[], links: readonly Link[]): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  const taken = new Set<string>();
  const entered = new Set<string>();
  const place = (name: string): Slot | undefined => {
    // A cycle is cut where it comes back to a group that is still being placed.
    if (entered.has(name)) return slots.get(name);
    entered.add(name);
    const sources = links.flatMap(({ from, to }) => (to === name && place(from)) || []);
    const column = Math.max(-1, ...sources.map((source) => source.column)) + 1;
    // A link that skips columns keeps its way clear.
    const start = Math.min(column - 1, ...sources.map((source) => source.column)) + 1;
    const span = Array.from({ length: column - start + 1 }, (_, i) => start + i);
    let row = sources.length > 0 ? Math.min(...sources.map((source) => source.row)) : 0;
    while (taken.has(`${column} ${row}`)) row++;
    for (const each of span) taken.add(`${each} ${row}`);
    slots.set(name, { column, row });
    return slots.get(name);
  };
  for (const name of names) place(name);
  return slots;
}

/** A group, and all whose rules reach it. */
export function ancestry(name: string, links: readonly Link[]): Set<string> {
  const found = new Set([name]);
  for (const each of found) for (const { from, to } of links) if (to === each) found.add(from);
  return found;
}
