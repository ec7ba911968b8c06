import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { acquireLock, LockHeldError } from '../storage/lock';
import { causeOf } from '../storage/problems';
import type { ServerFolder } from '../storage/server-folder';
import { UsageError } from './usage-error';

class AlreadyRunning extends UsageError {}

/** Outside the store, so that it holds while the store is moved away. */
function instanceLocks(folder: ServerFolder): string {
  return join(folder.instance, 'locks');
}

/** Keeps a second gateway off the folder. Resolves with the release. */
export async function claimFolder(folder: ServerFolder, locks = instanceLocks(folder)): Promise<() => void> {
  try {
    return await acquireLock(locks, 'start', 200);
  } catch (error) {
    if (error instanceof LockHeldError)
      throw new AlreadyRunning(`Zonewarden is already running on ${folder.root}, as process ${error.pid}.`);
    throw new UsageError(`${folder.root} cannot be written: ${causeOf(error)}.`);
  }
}

export async function hasRunningGateway(folder: ServerFolder): Promise<boolean> {
  try {
    if (existsSync(instanceLocks(folder))) (await claimFolder(folder))();
    return false;
  } catch (error) {
    if (error instanceof AlreadyRunning) return true;
    throw error;
  }
}
