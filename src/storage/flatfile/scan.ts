import { readdirSync, type Stats, statSync } from 'node:fs';
import { errorCode } from '../problems';
import { forEach, runAtOnce, type Steps } from '../../permissions/steps';
import { joinPath, kindOf, parentOf } from './names';

/** A world, an area in it, and its groups or players. */
const MAX_FOLDER_DEPTH = 3;

/** Each path has a stamp, which changes when it does. Paths are relative, with forward slashes. */
export interface Listing {
  readonly files: Map<string, string>;
  readonly folders: Map<string, string>;
  readonly unreadable: Map<string, unknown>;
}

export const MISSING = 'missing';

function stampOfStats(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : MISSING;
}

export function stampOf(path: string): string {
  try {
    return stampOfStats(statSync(path, { throwIfNoEntry: false }));
  } catch {
    return MISSING;
  }
}

/** An earlier listing, and the paths where it may be out of date. */
export interface Doubts {
  readonly stamps: ReadonlyMap<string, string>;
  readonly folders: ReadonlySet<string>;
  readonly suspects: ReadonlySet<string>;
}

export function inodeOf(stamp: string | undefined): string | undefined {
  return stamp?.split(':', 1)[0];
}

function depthOf(path: string): number {
  return path === '' ? 0 : path.split('/').length;
}

class Lister {
  readonly listing: Listing = { files: new Map(), folders: new Map(), unreadable: new Map() };

  constructor(private readonly root: string) {}

  /** Goes into the entries that are new to the listing, or suspect. Returns the paths of all. */
  *visit(folder: string, suspects?: ReadonlySet<string>): Steps<Set<string>> {
    const { root } = this;
    const { files, folders, unreadable } = this.listing;
    const present = new Set<string>();
    try {
      folders.set(folder, stampOf(`${root}/${folder}`));
      for (const entry of readdirSync(`${root}/${folder}`, { withFileTypes: true })) {
        yield;
        if (entry.name.startsWith('.')) continue;
        const path = joinPath(folder, entry.name);
        if (files.has(path) && !suspects?.has(path)) {
          present.add(path);
          continue;
        }
        const stats = entry.isDirectory()
          ? undefined
          : statSync(`${root}/${path}`, { throwIfNoEntry: false });
        if ((stats ?? entry).isDirectory()) {
          files.delete(path);
          if (!folders.has(path) && depthOf(path) <= MAX_FOLDER_DEPTH) yield* this.visit(path);
          present.add(path);
        } else if (kindOf(path) && (stats || entry.isSymbolicLink())) {
          files.set(path, stampOfStats(stats));
          present.add(path);
        }
      }
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') unreadable.set(folder, error);
    }
    return present;
  }

  /** Starts from the earlier listing, and reads only the folders that are suspect or hold a suspect. */
  *revisit({ stamps, folders: known, suspects }: Doubts): Steps<void> {
    const { files, folders } = this.listing;
    const stale = new Set<string>();
    const replaced = new Set<string>();
    for (const path of suspects) {
      const isSameFolder =
        known.has(path) && inodeOf(stampOf(`${this.root}/${path}`)) === inodeOf(stamps.get(path));
      if (known.has(path) && !isSameFolder) replaced.add(path);
      stale.add(isSameFolder ? path : parentOf(path));
      yield;
    }
    yield* forEach(stamps, ([path, stamp]) => {
      if (!path.startsWith('.') && !isWithin(path, replaced))
        (known.has(path) ? folders : files).set(path, stamp);
    });
    const contents = new Map<string, Set<string>>();
    for (const folder of stale)
      if (folders.has(folder) || folder === '') contents.set(folder, yield* this.visit(folder, suspects));
    const gone = new Set<string>();
    for (const paths of [folders, files]) {
      yield* forEach(paths.keys(), (path) => {
        if (path && contents.get(parentOf(path))?.has(path) === false) gone.add(path);
      });
      if (gone.size > 0) yield* forEach(paths.keys(), (path) => isWithin(path, gone) && paths.delete(path));
    }
  }
}

function isWithin(path: string, places: ReadonlySet<string>): boolean {
  return places.size > 0 && (places.has(path) || (path !== '' && isWithin(parentOf(path), places)));
}

/** Lists the store's files, without reading them. */
export function* scan(root: string, doubts?: Doubts): Steps<Listing> {
  const lister = new Lister(root);
  yield* doubts ? lister.revisit(doubts) : lister.visit('');
  return lister.listing;
}

export function listStore(root: string): Listing {
  return runAtOnce(scan(root));
}
