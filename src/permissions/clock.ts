/** Moves on whenever anything changes that an answer could depend on. Caches compare it with when they were filled. */
export const clock = { now: 0 };

/** Timers stand still while a machine sleeps, so a long wait is made of short ones. */
const LONGEST_WAIT_MS = 10_000;

const wakers = new Set<() => void>();
let alarm: { time: number; timer: NodeJS.Timeout } | undefined;

function ring(time: number): void {
  alarm = undefined;
  if (Date.now() < time) return wakeAt(time);
  clock.now++;
  for (const waker of wakers) waker();
}

/** Moves the clock on at a time, unless it is asked to sooner. Whoever needs a later time asks again then. */
export function wakeAt(time: number): void {
  if (time >= (alarm?.time ?? Infinity)) return;
  clearTimeout(alarm?.timer);
  alarm = { time, timer: setTimeout(ring, Math.min(time - Date.now(), LONGEST_WAIT_MS), time).unref() };
}

/** Tells when a temporary grant has ended. Returns a way to stop. */
export function onWake(waker: () => void): () => void {
  wakers.add(waker);
  return () => wakers.delete(waker);
}
