import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 5;

/** Long work that yields wherever it may be paused. */
export type Steps<T> = Generator<void, T>;

export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets packets be relayed every few milliseconds. */
export async function runInSlices<T>(steps: Steps<T>): Promise<T> {
  for (; ; await nextTurn()) {
    const end = performance.now() + SLICE_MS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}
