const vm = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// The shared libraries run out here, and use `instanceof` on arrays and functions that a test made in its sandbox.
for (const [type, isOne] of [
  [Array, Array.isArray],
  [Function, (value) => typeof value === 'function'],
]) {
  const usual = type[Symbol.hasInstance];
  Object.defineProperty(type, Symbol.hasInstance, {
    value(value) {
      return this === type ? isOne(value) : usual.call(this, value);
    },
  });
}

/** Jest's Node environment, with an ordinary global object and a way to load a library outside the sandbox. */
module.exports = class extends TestEnvironment {
  constructor(...args) {
    // Jest puts a proxy behind the global object, which makes each use of `Math` or `Map` a call out of the engine.
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
    this.global.requireInWorker = require;
  }
};
