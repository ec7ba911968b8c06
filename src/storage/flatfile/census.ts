import type { ServerFolder } from '../server-folder';
import { StoreMarker } from '../store-marker';
import { forEach, type Steps } from '../../permissions/steps';
import { kindOf } from './names';
import type { StoredFile } from './stored-file';

/** permissions.json, as a path from the store's folder. */
export const JSON_PATH = '../permissions.json';
/** Up to this many files can go from a folder at once, however few it has. */
export const FEW = 10;

/** How many files each part of a store has. The parts are what its folder holds: server.xml, groups, players, worlds. */
export type Counts = Readonly<Record<string, number>>;

function partOf(path: string): string {
  const slash = path.indexOf('/');
  return path === JSON_PATH ? path : (slash < 0 ? path : path.slice(0, slash)).toLowerCase();
}

export function countParts(paths: Iterable<string>): Counts {
  const census = new Census();
  for (const path of paths) census.add(path, 1);
  return census.counts();
}

export function censusMarker(folder: ServerFolder): StoreMarker {
  return new StoreMarker(folder, folder.nameOf(folder.permissions));
}

/** Keeps the counts as files come and go. */
export class Census {
  private readonly parts = new Map<string, number>();

  add(path: string, amount: number): void {
    const part = partOf(path);
    this.parts.set(part, (this.parts.get(part) ?? 0) + amount);
  }

  count(path: string, file: StoredFile | undefined, amount: 1 | -1): void {
    if (file && file.origin !== 'starter') this.add(file.origin === 'json' ? JSON_PATH : path, amount);
  }

  counts(): Counts {
    const counted = [...this.parts].filter(([, count]) => count > 0);
    return Object.fromEntries(counted.map(([part, count]) => [part, part === JSON_PATH ? 1 : count]));
  }
}

/** Whether a record of the counts still serves, so that not every new player needs a new one. */
export function isCloseTo(recorded: Counts, counts: Counts): boolean {
  return Object.keys({ ...recorded, ...counts }).every((part) => {
    const [then, now] = [recorded[part], counts[part]];
    return then !== undefined && now !== undefined && Math.abs(then - now) <= Math.max(FEW / 2, then / 10);
  });
}

/** The first part that has vanished or lost most of its files, which is no edit that anyone makes in passing. */
export function* findLoss(
  expected: Counts,
  files: readonly string[],
  folders: Iterable<string>,
): Steps<{ part: string; cause: string } | undefined> {
  const census = new Census();
  const newWorlds: string[] = [];
  yield* forEach(files, (path) => {
    census.add(path, 1);
    if (!Object.hasOwn(expected, partOf(path)) && kindOf(path) === 'world') newWorlds.push(partOf(path));
  });
  const found = new Map(Object.entries(census.counts()));
  const present = new Set(found.keys());
  yield* forEach(folders, (path) => present.add(partOf(path)));
  for (const [part, had] of Object.entries(expected)) {
    if (part === JSON_PATH && present.has('server.xml')) continue;
    const isWorld = !['server.xml', 'groups', 'players', JSON_PATH].includes(part);
    // A world's folder can have any name, and deleting a small one is an edit like deleting an area's.
    const now = present.has(part) ? part : isWorld ? newWorlds.shift() : undefined;
    const has = found.get(now ?? part) ?? 0;
    const isMostlyGone = had - has > FEW && has < had / 2;
    if (now === undefined && (isMostlyGone || !isWorld)) return { part, cause: 'is missing' };
    if (isMostlyGone) return { part, cause: 'has lost most of its files' };
  }
  return undefined;
}
