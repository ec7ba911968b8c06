/* global require */
/* eslint-disable @typescript-eslint/no-require-imports */
// Preloaded into each process of a test run. Most last a second or two, and would spend much of that compiling.
const Module = require('node:module');
const { setFlagsFromString } = require('node:v8');

if (!process.env.ZONEWARDEN_TEST_FRESH) require('./lazy-libraries.cjs');

if (Module.enableCompileCache) Module.enableCompileCache(process.env.ZONEWARDEN_TEST_CACHE);
// Node 20 is quick to optimise, and slow at it.
else setFlagsFromString('--interrupt-budget=500000 --max-inlined-bytecode-size-cumulative=200');
