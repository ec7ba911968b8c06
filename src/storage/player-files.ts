import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ServerFolder } from './server-folder';

/** What a server names its players' files by: their account's UUID, or one that is made from their name. */
export type UuidKind = 'online' | 'offline';

export interface PlayerFile {
  readonly folder: string;
  readonly uuid: string;
  /** Such as `.dat`. */
  readonly ending: string;
}

/** Before Minecraft 26.1, and from it. */
const FOLDERS = [
  ...['playerdata', 'stats', 'advancements'],
  ...['players/data', 'players/stats', 'players/advancements'],
];
const FILE_NAME = /^([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})(\.(?:dat|dat_old|json))$/;

/** Geyser's players have version 0. Undefined for the other versions, which plugins give their NPCs. */
export function uuidKindOf(uuid: string): UuidKind | undefined {
  return ({ 0: 'online', 3: 'offline', 4: 'online' } as const)[uuid.charAt(14)];
}

export function pathOf({ folder, uuid, ending }: PlayerFile): string {
  return join(folder, uuid + ending);
}

export function playerFilesIn({ world }: ServerFolder): PlayerFile[] {
  return FOLDERS.map((name) => join(world, name))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder).flatMap((name) => {
        const [, uuid, ending] = FILE_NAME.exec(name) ?? [];
        return uuid && ending && uuidKindOf(uuid) ? { folder, uuid, ending } : [];
      }),
    );
}

export function changedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
