import { randomBytes, randomInt } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './problems';

const HEARTBEAT_MS = 2_000;
/** A claim from another machine or container cannot be checked by process id, so it has to expire. */
const FOREIGN_CLAIM_EXPIRES_MS = 15_000;
const HOST = Buffer.from(hostname()).toString('hex').slice(0, 64);

export class LockHeldError extends Error {
  constructor(readonly pid: string) {
    super(`process ${pid} holds the lock`);
  }
}

/** On Linux, tells a process from a later one with the same id, and from its own zombie. */
function startTime(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'dead' : (fields[19] ?? '0');
  } catch {
    return '0';
  }
}

async function isLive(folder: string, claim: string): Promise<boolean> {
  const [, pid, started, host] = claim.split('.');
  if (host !== HOST) {
    const stats = await stat(join(folder, claim)).catch(() => undefined);
    return stats !== undefined && Date.now() - stats.mtimeMs < FOREIGN_CLAIM_EXPIRES_MS;
  }
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return [started, '0'].includes(startTime(Number(pid)));
}

async function liveRival(folder: string, name: string, own: string): Promise<string | undefined> {
  for (const claim of await readdir(folder)) {
    if (claim === own || !claim.startsWith(`${name}.`)) continue;
    if (await isLive(folder, claim)) return claim;
    await rm(join(folder, claim), { force: true });
  }
  return undefined;
}

/**
 * Takes a lock between processes, and returns its release. Each contender files a claim under a name of its
 * own and wins if it then sees no other live one. A dead process's claim is removed at once, with no
 * wait for it to go stale, and no one can remove a live claim by mistake.
 */
export async function acquireLock(folder: string, name: string, patienceMs: number): Promise<() => void> {
  await mkdir(folder, { recursive: true });
  const own = [name, process.pid, startTime(process.pid), HOST, randomBytes(4).toString('hex')].join('.');
  const path = join(folder, own);
  const deadline = Date.now() + patienceMs;
  for (;;) {
    await writeFile(path, '');
    const rival = await liveRival(folder, name, own);
    if (!rival) break;
    await rm(path, { force: true });
    if (Date.now() >= deadline) throw new LockHeldError(rival.split('.')[1] ?? '?');
    await sleep(randomInt(5, 40));
  }
  const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
  };
}
