import { Backups } from '../storage/flatfile/backups';
import { restoreBackup } from '../storage/flatfile/restore';
import { ServerFolder } from '../storage/server-folder';
import { EXIT, UsageError } from './exit';
import { requireFolder } from './workspace';

export function listBackups({ dir }: { dir: string }): number {
  requireFolder(dir);
  const backups = new Backups(new ServerFolder(dir)).list();
  for (const { name, bytes } of backups) console.log(`${name}  ${bytes} bytes`);
  if (backups.length === 0) console.error('There are no backups yet.');
  return EXIT.done;
}

export async function restore(name: string, { dir }: { dir: string }): Promise<number> {
  requireFolder(dir);
  const folder = new ServerFolder(dir);
  const backups = new Backups(folder);
  const backup =
    name === 'latest' ? backups.newest() : backups.list().find((candidate) => candidate.name === name);
  if (!backup) throw new UsageError(`There is no backup called "${name}". "zonewarden backups" lists them.`);
  await restoreBackup(folder, backup);
  console.log(`Restored ${backup.name}. What it replaced is kept as a backup too.`);
  return EXIT.done;
}
