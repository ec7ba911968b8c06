import { readdirSync, type Stats, statSync } from 'node:fs';
import { errorCode } from '../problems';
import { joinPath, kindOf } from './names';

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

/** Lists the store's files, without reading them. */
export function listStore(root: string): Listing {
  const listing: Listing = { files: new Map(), folders: new Map(), unreadable: new Map() };
  const visit = (folder: string, depth: number): void => {
    try {
      listing.folders.set(folder, stampOf(`${root}/${folder}`));
      for (const entry of readdirSync(`${root}/${folder}`, { withFileTypes: true })) {
        if (entry.name.startsWith('.')) continue;
        const path = joinPath(folder, entry.name);
        const stats = entry.isDirectory()
          ? undefined
          : statSync(`${root}/${path}`, { throwIfNoEntry: false });
        if ((stats ?? entry).isDirectory()) {
          if (depth < MAX_FOLDER_DEPTH) visit(path, depth + 1);
        } else if (kindOf(path) && (stats || entry.isSymbolicLink())) {
          listing.files.set(path, stampOfStats(stats));
        }
      }
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') listing.unreadable.set(folder, error);
    }
  };
  visit('', 0);
  return listing;
}
