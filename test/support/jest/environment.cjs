/* global require, module */
/* eslint-disable @typescript-eslint/no-require-imports */
const { AsyncLocalStorage } = require('node:async_hooks');
const vm = require('node:vm');
const { ModernFakeTimers } = require('@jest/fake-timers');
const { ModuleMocker } = require('jest-mock');

const isFresh = Boolean(process.env.ZONEWARDEN_TEST_FRESH);

/** Jest asks for a context to compile each file in. This one stands for the worker's own. */
const OWN_CONTEXT = vm.createContext();
const { compileFunction } = vm;
const compiled = new Map();
vm.compileFunction = (code, parameters, options) => {
  if (options?.parsingContext !== OWN_CONTEXT) return compileFunction(code, parameters, options);
  // Jest's own modules and the tests' helpers are run again for each file, but need not be compiled again.
  const known = compiled.get(options.filename);
  if (known?.code === code) return known.run;
  const run = compileFunction(code, parameters, { filename: options.filename });
  compiled.set(options.filename, { code, run });
  return run;
};

/**
 * A storage that is in use makes every promise slower. Jest's own only names the running test, and no tests here are
 * concurrent, so a variable does for it. Playwright's is ended with the file.
 */
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (store, callback, ...args) {
  if (isFresh || (!store?.test && !store?.hook)) {
    storages.add(this);
    return run.call(this, store, callback, ...args);
  }
  const outer = this.getStore();
  this.getStore = () => store;
  return callback(...args).finally(() => (this.getStore = () => outer));
};

globalThis.requireInWorker = require;
/** See ../cli/spawn-cli.mjs. */
if (!isFresh) globalThis.runners = { idle: new Set(), env: { ...process.env } };

/**
 * Tests run with the worker's own globals, and not in a sandbox. So they share the product and its libraries, which
 * are loaded and optimised once for each worker (see shared-module.cjs), and a mock of the clock reaches them.
 */
module.exports = class {
  global = globalThis;
  moduleMocker = new ModuleMocker(globalThis);
  fakeTimers = null;
  #before = { console, exit: process.exit, env: { ...process.env } };

  constructor({ projectConfig }) {
    this.fakeTimersModern = new ModernFakeTimers({ config: projectConfig, global: globalThis });
  }

  async setup() {
    // Jest asks for 100, and each `expect` takes a stack trace.
    Error.stackTraceLimit = 15;
  }

  async teardown() {
    const { console, exit, env } = this.#before;
    this.fakeTimersModern.dispose();
    for (const storage of storages) storage.disable();
    storages.clear();
    globalThis.console = console;
    process.exit = exit;
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
  }

  exportConditions() {
    return ['node', 'node-addons'];
  }

  getVmContext() {
    return OWN_CONTEXT;
  }
};
