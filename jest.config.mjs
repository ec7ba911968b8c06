import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import './test/support/jest/set-up.mjs';

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(import.meta.dirname, 'package.json')));
const libraries = Object.keys({ ...dependencies, ...devDependencies }).filter(
  (name) => !/^@|jest/.test(name),
);
const root = (import.meta.dirname + sep).replace(/\W/g, '\\$&');
const SHARED = '<rootDir>/test/support/jest/shared-module.cjs';

export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/run/'],
  testEnvironment: '<rootDir>/test/support/jest/environment.cjs',
  testSequencer: '<rootDir>/test/support/jest/sequencer.cjs',
  transform: {
    [`node_modules/(${libraries.join('|')})/.*\\.[cm]?js$`]: SHARED,
    [`^${root}(grammar|src(?!.editor.page)).*\\.ts$`]: SHARED,
    '\\.(ts|mjs)$': ['@swc/jest', { jsc: { target: 'es2022' } }],
  },
  transformIgnorePatterns: [],
  testTimeout: 60_000,
  // Game tests wait on other processes and on timers, so it takes more workers than cores to keep them busy.
  maxWorkers: Math.min(availableParallelism() + 2, 8),
  // After a respawn, mineflayer sets a timer of 1.5 s that quitting does not clear.
  workerGracefulExitTimeout: 2_500,
};
