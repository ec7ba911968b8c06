import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { mkdir, readdir, stat, utimes, writeFile } from 'node:fs/promises';
import type { Server } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { removeFile } from './durable';
import { errorCode } from './problems';

const HEARTBEAT_MS = 2_000;
/** For a claim whose process cannot be told from others: one on another machine, or where there is no /proc. */
const CLAIM_EXPIRES_MS = 15_000;
const HOST = Buffer.from(hostname()).toString('hex').slice(0, 64);
const UNKNOWN = '0';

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
    return fields[0] === 'Z' ? 'dead' : (fields[19] ?? UNKNOWN);
  } catch {
    return UNKNOWN;
  }
}

function pipeOf(claim: string): string {
  const name = `zonewarden-${createHash('sha256').update(claim).digest('hex').slice(0, 16)}`;
  return join(process.platform === 'win32' ? '\\\\?\\pipe' : tmpdir(), name);
}

/** The system answers on a pipe while its process lives, even one that is suspended and has no heartbeat. */
async function openPipe(claim: string): Promise<Server> {
  const { createServer } = await import('node:net');
  const server = createServer((socket) => socket.destroy()).on('error', () => undefined);
  return server.listen(pipeOf(claim)).unref();
}

async function answersOnPipe(claim: string): Promise<boolean> {
  const socket = (await import('node:net')).connect(pipeOf(claim));
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ECONNREFUSED';
  } finally {
    socket.destroy();
  }
}

async function hasHeartbeat(path: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  return stats !== undefined && Date.now() - stats.mtimeMs < CLAIM_EXPIRES_MS;
}

async function isLive(folder: string, claim: string): Promise<boolean> {
  const [, pid, claimed, host] = claim.split('.');
  if (host !== HOST) return hasHeartbeat(join(folder, claim));
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const started = startTime(Number(pid));
  if (started !== UNKNOWN && claimed !== UNKNOWN) return started === claimed;
  return (await hasHeartbeat(join(folder, claim))) || answersOnPipe(claim);
}

async function liveRival(folder: string, name: string, own: string): Promise<string | undefined> {
  for (const claim of await readdir(folder)) {
    if (claim === own || !claim.startsWith(`${name}.`)) continue;
    if (await isLive(folder, claim)) return claim;
    // One that cannot be removed is dead all the same.
    await removeFile(join(folder, claim)).catch(() => undefined);
  }
  return undefined;
}

/**
 * Takes a lock between processes, and returns its release. Each contender files a claim under a name of its
 * own and wins if it then sees no other live one. A dead process's claim is removed at once, with no
 * wait for it to go stale, and no one can remove a live claim by mistake. Every release reads the same names.
 */
export async function acquireLock(folder: string, name: string, patienceMs: number): Promise<() => void> {
  await mkdir(folder, { recursive: true });
  const started = startTime(process.pid);
  const own = [name, process.pid, started, HOST, randomBytes(4).toString('hex')].join('.');
  const path = join(folder, own);
  const deadline = Date.now() + patienceMs;
  for (;;) {
    await writeFile(path, '');
    const rival = await liveRival(folder, name, own);
    if (!rival) break;
    await removeFile(path);
    if (Date.now() >= deadline) throw new LockHeldError(rival.split('.')[1] ?? '?');
    await sleep(randomInt(5, 40));
  }
  const pipe = started === UNKNOWN ? await openPipe(own) : undefined;
  const beat = (): void => void utimes(path, new Date(), new Date()).catch(() => undefined);
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    pipe?.close();
    try {
      rmSync(path, { force: true });
    } catch {
      // A virus scanner has it open. What was done under the lock is done, so that is no failure.
      removeFile(path).catch(() => undefined);
    }
  };
}
