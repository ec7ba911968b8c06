import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { readBytes } from '../formats/text';
import type { ServerFolder } from '../server-folder';
import { type Backup, Backups } from './backups';
import { censusMarker, countParts } from './census';
import { Journal, sameBytes } from './journal';
import { listStore } from './scan';

const MAX_REPLACED_FILE_BYTES = 256 * 2 ** 20;

/** Makes the store what a backup holds, all at once. It reads no rules, so it works on a broken store too. */
export function restoreBackup(folder: ServerFolder, backup: Backup): Promise<void> {
  return replaceStoreFiles(folder, new Backups(folder).read(backup));
}

/** The same for any set of files. What they replace is kept as a backup. */
export function replaceStoreFiles(folder: ServerFolder, wanted: ReadonlyMap<string, Buffer>): Promise<void> {
  const [backups, journal] = [new Backups(folder), new Journal(folder)];
  return journal.exclusively(async () => {
    const present = new Map<string, Buffer>();
    for (const path of listStore(folder.permissions).files.keys()) {
      const bytes = readBytes(join(folder.permissions, path), path, MAX_REPLACED_FILE_BYTES);
      if (bytes) present.set(path, bytes);
    }
    await backups.add(present, true);
    const paths = [...new Set([...present.keys(), ...wanted.keys()])];
    const writes = paths.map((path) => ({ path, before: present.get(path), after: wanted.get(path) }));
    await journal.commit(
      writes.filter(({ before, after }) => !sameBytes(before, after)),
      'restore',
    );
    await censusMarker(folder).write(countParts(wanted.keys()));
  });
}

/** Makes the files count as they are, for a running gateway too. It changes none of them. */
export function acceptFiles(folder: ServerFolder): Promise<void> {
  const journal = new Journal(folder);
  return journal.exclusively(async () => {
    await mkdir(folder.permissions, { recursive: true });
    await censusMarker(folder).write(countParts(listStore(folder.permissions).files.keys()));
    await journal.commit([], 'restore');
  });
}
