import { chmod, chown, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './problems';

/** What Windows says while a virus scanner, an indexer or an editor has a file open. */
const BUSY = new Set(['EPERM', 'EBUSY', 'EACCES']);
const RETRY_DELAYS_MS = [5, 10, 20, 40, 80, 160, 320, 640];

/** New content that is on disk beside its target, and not yet in its place. */
export interface StagedFile {
  readonly temporary: string;
  readonly target: string;
}

async function retryingWhileBusy(step: () => Promise<void>): Promise<void> {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await step();
    } catch (error) {
      if (!BUSY.has(errorCode(error) ?? '')) throw error;
    }
    await sleep(delay);
  }
  return step();
}

export function renameFile(from: string, to: string): Promise<void> {
  return retryingWhileBusy(() => rename(from, to));
}

/** It need not exist. */
export function removeFile(path: string): Promise<void> {
  return retryingWhileBusy(() => rm(path, { force: true }));
}

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and needs no such step.
  if (process.platform === 'win32') return;
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  if (!first) return;
  for (let folder = path; folder.length >= first.length; folder = dirname(folder))
    await syncFolder(dirname(folder));
}

/** Follows a link and keeps the mode and owner, so that replacing the file changes only its content. */
export async function stageFile(path: string, bytes: Buffer | string): Promise<StagedFile> {
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.${basename(target)}.saving`);
  await makeFolder(dirname(target));
  try {
    const handle = await open(temporary, 'w');
    try {
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    const old = await stat(target).catch(() => undefined);
    if (old) {
      await chmod(temporary, old.mode);
      await chown(temporary, old.uid, old.gid).catch(() => undefined);
    }
  } catch (error) {
    await discard({ temporary, target });
    throw error;
  }
  return { temporary, target };
}

/** One that is left behind does no harm. */
export function discard({ temporary }: StagedFile): Promise<void> {
  return rm(temporary, { force: true }).catch(() => undefined);
}

/** Afterwards the file is whole and on disk; after a crash it is either the old one or the new one. */
export async function replaceFile(path: string, bytes: Buffer | string): Promise<void> {
  const { temporary, target } = await stageFile(path, bytes);
  await renameFile(temporary, target).catch(async (error: unknown) => {
    await discard({ temporary, target });
    throw error;
  });
  await syncFolder(dirname(target));
}
