// A server outlives a gateway that is killed. A note on disk lets the next one find it.
import { readFile, realpath, rm, writeFile } from 'node:fs/promises';
import type { Address } from '../connect';
import type { Rcon } from '../rcon';
import { ProcessGroup } from './process-group';
import type { RunningServer } from './stopping';

/** Where a launched server is, and how to reach it. */
export interface ServerPlace {
  readonly folder: string;
  readonly noteFile: string;
  readonly address: Address;
  readonly rcon: Rcon;
}

export async function noteServer({ folder, noteFile }: ServerPlace, group: ProcessGroup): Promise<void> {
  const { id, members } = group;
  await writeFile(noteFile, `${JSON.stringify({ folder: await realpath(folder), id, members })}\n`);
}

export function forgetServer({ noteFile }: ServerPlace): Promise<void> {
  return rm(noteFile, { force: true });
}

async function notedGroup({ folder, noteFile }: ServerPlace): Promise<ProcessGroup | undefined> {
  try {
    const note = JSON.parse(await readFile(noteFile, 'utf8')) as Record<string, unknown>;
    const { id, members } = note;
    const isSound = Number.isInteger(id) && (id as number) > 1 && Array.isArray(members);
    // A copy of the folder has the note too, and must not stop the original's server.
    const isOwn = note.folder === (await realpath(folder));
    return isSound && isOwn ? new ProcessGroup(id as number, members as string[]) : undefined;
  } catch {
    return undefined;
  }
}

/** Only for a folder on which no gateway runs. */
export async function findLeftover(place: ServerPlace): Promise<RunningServer | undefined> {
  const { address, rcon } = place;
  const group = await notedGroup(place);
  if (!group) return undefined;
  // Where processes cannot be told apart, the server is known by its taking the folder's password.
  const isRunning = async (): Promise<boolean> => (await group.isRunning()) || rcon.takesPassword();
  const ask = async (): Promise<boolean> => {
    if (!(await rcon.takesPassword())) return false;
    // It may hang up before it answers.
    await rcon.run('stop').catch(() => undefined);
    return true;
  };
  return (await isRunning()) ? { group, address, ask, isRunning } : undefined;
}
