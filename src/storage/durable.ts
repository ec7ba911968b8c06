import { chmod, chown, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/** New content that is on disk beside its target, and not yet in its place. */
export interface StagedFile {
  readonly temporary: string;
  readonly target: string;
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
    await rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
  return { temporary, target };
}

/** Afterwards the file is whole and on disk; after a crash it is either the old one or the new one. */
export async function replaceFile(path: string, bytes: Buffer | string): Promise<void> {
  const { temporary, target } = await stageFile(path, bytes);
  await rename(temporary, target);
  await syncFolder(dirname(target));
}
