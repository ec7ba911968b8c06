import { Backups } from '../storage/flatfile/backups';
import { restoreBackup } from '../storage/flatfile/restore';
import { Report } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import { loadSettings, SETTINGS_FILE } from '../storage/settings';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { checkFolder } from '../app/server-dir';

/** Restoring files that are not in use would look like a rescue, and change nothing. */
function folderOnFiles(dir: string): ServerFolder {
  checkFolder(dir);
  const folder = new ServerFolder(dir);
  // Other faults in the settings must not stand in the way of a restore.
  const { storage } = loadSettings(folder, new Report(SETTINGS_FILE));
  if (storage === 'files') return folder;
  throw new UsageError(
    `The rules are in ${storage.label}. Back it up with pg_dump, and restore it with pg_restore.`,
  );
}

export function listBackups({ dir }: { dir: string }): number {
  const backups = new Backups(folderOnFiles(dir)).list();
  for (const { name, bytes } of backups) console.log(`${name}  ${bytes} bytes`);
  if (backups.length === 0) console.error('There are no backups yet.');
  return EXIT.done;
}

export async function restore(name: string, { dir }: { dir: string }): Promise<number> {
  const folder = folderOnFiles(dir);
  const backups = new Backups(folder);
  const backup =
    name === 'latest' ? backups.newest() : backups.list().find((candidate) => candidate.name === name);
  if (!backup) throw new UsageError(`There is no backup called "${name}". "zonewarden backups" lists them.`);
  await restoreBackup(folder, backup);
  console.log(`Restored ${backup.name}. What it replaced is kept as a backup too.`);
  return EXIT.done;
}
