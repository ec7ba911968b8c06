import { acceptFiles } from '../storage/flatfile/restore';
import { acceptDatabase } from '../storage/postgres/transfer';
import { ServerFolder } from '../storage/server-folder';
import { EXIT } from './exit';
import { checkFolder } from '../app/server-dir';
import { readSettings } from '../app/workspace';

/** Takes the store as it is, whatever it has lost. A running gateway follows. */
export async function acceptLoss({ dir }: { dir: string }): Promise<number> {
  checkFolder(dir);
  const folder = new ServerFolder(dir);
  const { storage, server } = readSettings(folder);
  await (storage === 'files' ? acceptFiles(folder) : acceptDatabase(folder, storage, server));
  const name = storage === 'files' ? folder.nameOf(folder.permissions) : storage.label;
  console.log(`${name} counts as it is. The rules that it has lost are no longer in force.`);
  return EXIT.done;
}
