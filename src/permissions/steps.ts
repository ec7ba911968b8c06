import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 3;
/** Work that ends sooner than this shares its turn with whatever follows. */
const BRIEF_MS = 1;
const ITEMS_PER_STEP = 100;
const SORTED_AT_ONCE = 500;

/** Long work that yields wherever it may be paused. */
export type Steps<T = void> = Generator<undefined, T>;

export function runAtOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Lets packets be relayed every few milliseconds. */
export async function runInSlices<T>(steps: Steps<T>): Promise<T> {
  for (; ; await nextTurn()) {
    const start = performance.now();
    let step = steps.next();
    while (!step.done && performance.now() - start < SLICE_MS) step = steps.next();
    if (!step.done) continue;
    if (performance.now() - start > BRIEF_MS) await nextTurn();
    return step.value;
  }
}

export function* batches<T>(items: readonly T[], size: number): Iterable<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** For many items that take a few microseconds each. */
export function* forEach<T>(items: Iterable<T>, visit: (item: T) => unknown): Steps<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % ITEMS_PER_STEP === 0) yield;
  }
}

/** A stable merge sort. Texts need no `compare`. */
export function* sorted<T>(items: readonly T[], compare?: (a: T, b: T) => number): Steps<T[]> {
  yield;
  if (items.length <= SORTED_AT_ONCE) return items.toSorted(compare);
  const middle = items.length >> 1;
  const left = yield* sorted(items.slice(0, middle), compare);
  const right = yield* sorted(items.slice(middle), compare);
  const isBefore = (a: T, b: T): boolean => (compare ? compare(a, b) < 0 : a < b);
  const merged: T[] = [];
  let next = 0;
  yield* forEach(left, (item) => {
    while (next < right.length && isBefore(right[next] as T, item)) merged.push(right[next++] as T);
    merged.push(item);
  });
  return merged.concat(right.slice(next));
}
