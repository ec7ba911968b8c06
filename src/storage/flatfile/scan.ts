import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../problems';
import { joinPath, kindOf } from './names';

/** A world, an area in it, and its groups or players. */
const MAX_FOLDER_DEPTH = 3;

export interface Listing {
  /** Each store file, with a stamp that changes when the file does. */
  readonly files: Map<string, string>;
  readonly folders: string[];
  readonly unreadable: Map<string, unknown>;
}

export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : 'missing';
}

/** Lists the store's files, without reading them. Paths are relative to `root`, with forward slashes. */
export function listStore(root: string): Listing {
  const listing: Listing = { files: new Map(), folders: [], unreadable: new Map() };
  const visit = (folder: string, depth: number): void => {
    try {
      const entries = readdirSync(join(root, folder), { withFileTypes: true });
      listing.folders.push(folder);
      for (const entry of entries) {
        if (entry.name.startsWith('.')) continue;
        const path = joinPath(folder, entry.name);
        const stats = entry.isDirectory()
          ? undefined
          : statSync(`${root}/${path}`, { throwIfNoEntry: false });
        if ((stats ?? entry).isDirectory()) {
          if (depth < MAX_FOLDER_DEPTH) visit(path, depth + 1);
        } else if (kindOf(path) && (stats || entry.isSymbolicLink())) {
          listing.files.set(path, stampOf(stats));
        }
      }
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') listing.unreadable.set(folder, error);
    }
  };
  visit('', 0);
  return listing;
}
