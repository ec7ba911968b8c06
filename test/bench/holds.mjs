import { existsSync, readFileSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';

const SCHEDULER_FILE = '/proc/thread-self/schedstat';
const hasThreadClock = existsSync(SCHEDULER_FILE);

/** Where the system does not say, the whole process's time stands in, which can only be more. */
export function threadCpuMs() {
  // Asking for the process's time makes Linux bring the thread's own up to date.
  const { user, system } = process.cpuUsage();
  return hasThreadClock ? parseInt(readFileSync(SCHEDULER_FILE, 'latin1')) / 1e6 : (user + system) / 1e3;
}

/** The most CPU time, in milliseconds, that this thread spends between two turns of its event loop during `work`. */
export async function longestHold(work) {
  let [last, longest] = [threadCpuMs(), 0];
  const note = () => {
    const now = threadCpuMs();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(note, 1);
  try {
    await work();
    await sleep(5);
  } finally {
    clearInterval(timer);
  }
  return longest;
}
