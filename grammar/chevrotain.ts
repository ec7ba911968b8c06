import type * as Chevrotain from 'chevrotain';

// The library's usual entry loads hundreds of modules at every start. It ships the same code as one file too.
const bundle = require.resolve('chevrotain').replace(/src[\\/]api\.js$/, 'chevrotain.mjs');

// eslint-disable-next-line @typescript-eslint/no-require-imports
export const chevrotain = require(bundle) as typeof Chevrotain;
