import { performance } from 'node:perf_hooks';

export function quantile(values, share) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
}

export const median = (values) => quantile(values, 0.5);

const wallClock = () => performance.now();

/** The milliseconds that some work takes. */
export async function time(work) {
  const start = wallClock();
  await work();
  return wallClock() - start;
}

function cpuClock() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The median milliseconds of each piece of work. They take turns, so that a noisy moment hits them all. */
const mediansBy =
  (clock) =>
  async (rounds, ...works) => {
    const times = works.map(() => []);
    for (let round = -2; round < rounds; round++) {
      for (const [index, work] of works.entries()) {
        const start = clock();
        await work();
        if (round >= 0) times[index].push(clock() - start);
      }
    }
    return times.map(median);
  };

export const medians = mediansBy(wallClock);
/** For work that never waits. Other programs disturb this less. */
export const cpuMedians = mediansBy(cpuClock);

/** A seeded generator of numbers from 0 up to `limit`. */
export function randomSource(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function row(work, result, target, isMet) {
  console.log(`| ${work} | ${result} | ${target}${isMet === false ? ': **missed**' : ''} |`);
}

export const round = (value) => Number(value.toPrecision(3)).toLocaleString('en');
