// `npm run bench [NAME...]`: prints the table of docs/performance.md.
import { availableParallelism, cpus } from 'node:os';
import { cleanUp } from '../support/processes.mjs';
import { checks } from './checks.mjs';
import { commandStalls, largeGroup } from './command-stalls.mjs';
import { comingAndGoing, crowd, largeCrowd } from './crowd.mjs';
import { massIgnition, movingHazards } from './hazards.mjs';
import { largeNetwork, network } from './network.mjs';
import { plots } from './plots.mjs';
import { reach } from './reach.mjs';
import { relay } from './relay.mjs';
import { databaseStalls, storeStalls } from './store-stalls.mjs';
import { completion, edits, opening, startUp } from './store.mjs';

const BENCHMARKS = {
  startUp,
  completion,
  relay,
  movingHazards,
  massIgnition,
  crowd,
  largeCrowd,
  comingAndGoing,
  checks,
  reach,
  edits,
  storeStalls,
  databaseStalls,
  commandStalls,
  largeGroup,
  plots,
  opening,
  network,
  largeNetwork,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown)
  throw new Error(
    `There is no benchmark called ${unknown}. They are: ${Object.keys(BENCHMARKS).join(', ')}.`,
  );

console.log(
  `Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}\n\n| Work | Result | Target |\n|---|---|---|`,
);
const seconds = [];
for (const name of names) {
  const start = Date.now();
  try {
    await BENCHMARKS[name]();
  } finally {
    await cleanUp();
  }
  seconds.push(`${name} ${Math.round((Date.now() - start) / 1000)} s`);
}
console.log(`\nTook: ${seconds.join(', ')}.`);
