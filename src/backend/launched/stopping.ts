import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../connect';
import { LaunchError } from './command';
import { isListening } from './ports';
import type { ProcessGroup } from './process-group';

const POLL_MS = 100;
/** For each of the two polite ways. A large world takes its time to save. */
export const STOP_PATIENCE_MS = 60_000;
const KILL_PATIENCE_MS = 5_000;

export interface RunningServer {
  readonly group: ProcessGroup;
  readonly address: Address;
  /** Gives it the command `stop`. False if there is no way to. */
  ask(): Promise<boolean>;
  isRunning(): Promise<boolean>;
  /** Its command has ended, so what still runs is not going to hear `stop`. */
  isAbandoned?(): boolean;
}

async function waitFor(test: () => Promise<boolean>, patienceMs: number): Promise<boolean> {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(POLL_MS))
    if (await test()) return true;
  return false;
}

/** `stop`, then SIGTERM, on which the game saves too, and only then SIGKILL. */
export async function stopServer(
  server: RunningServer,
  log: (text: string) => void,
  patienceMs: number = STOP_PATIENCE_MS,
): Promise<void> {
  const { group, address } = server;
  const hasEnded = async (): Promise<boolean> => !(await server.isRunning());
  let isUp = await isListening(address);
  let wentDown = false;
  // Many scripts start the server again in a loop.
  const isBack = async (): Promise<boolean> => {
    const wasUp = isUp;
    isUp = await isListening(address);
    wentDown ||= wasUp && !isUp;
    return wentDown && isUp;
  };
  if (await server.ask())
    await waitFor(async () => (await hasEnded()) || server.isAbandoned?.() || isBack(), patienceMs);
  if (await hasEnded()) return;
  log("The server's processes are still running, and get SIGTERM.");
  await group.signal('SIGTERM');
  if (await waitFor(hasEnded, patienceMs)) return;
  log('The server does not stop, and is killed. What it had not saved is lost.');
  await group.signal('SIGKILL');
  if (await waitFor(hasEnded, KILL_PATIENCE_MS)) return;
  throw new LaunchError(`The server could not be stopped. It was launched as process ${group.id}.`);
}
