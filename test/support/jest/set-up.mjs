// Makes a folder for what the tests of one run work out once, and sets the options of the processes that they start.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../processes.mjs';

const cache = mkdtempSync(join(scratchFolder(), 'zw-run-'));
process.once('exit', () => rmSync(cache, { recursive: true, force: true }));
process.env.ZONEWARDEN_TEST_CACHE = cache;

// Node reads these certificates at each start, which triples its cost, and tests contact nothing outside.
delete process.env.NODE_EXTRA_CA_CERTS;

const preload = JSON.stringify(join(import.meta.dirname, 'quick-start.cjs'));
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${preload} --max-semi-space-size=64`;

// For the workers and their runners, which last minutes: fewer collections, and no compiling of the same code twice.
process.execArgv.push(
  '--min-semi-space-size=32',
  '--initial-old-space-size=256',
  '--no-flush-bytecode',
  '--single-threaded-gc',
);
