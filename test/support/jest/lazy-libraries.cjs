/* global require */
/* eslint-disable @typescript-eslint/no-require-imports */
// Keeps libraries from doing work that no test uses. Their answers stay the same.
const Module = require('node:module');
const { join } = require('node:path');

/** protodef compiles all of a version's packets, for reading and for writing. This compiles each on its first use. */
function compileOnUse({ exports: { ReadCompiler } }) {
  const compiler = Object.getPrototypeOf(ReadCompiler.prototype);
  const { generate, compile } = compiler;
  const { PartialReadError } = require('protodef/src/utils');

  compiler.indent = (code) => code;
  compiler.generate = function () {
    const natives = Object.entries(this.types).filter(([, type]) => type === 'native');
    return generate.call(Object.create(this, { types: { value: Object.fromEntries(natives) } }));
  };
  compiler.compile = function (code) {
    const ctx = compile.call(this, code);
    for (const [name, type] of Object.entries(this.types))
      ctx[name] ??= (...args) => {
        this.scopeStack = [{}];
        const make = new Function('ctx', 'native', 'PartialReadError', `return ${this.compileType(type)}`);
        const made = make(ctx, this.native, PartialReadError);
        // The size of a number is a number.
        ctx[name] = typeof made === 'function' ? made : () => made;
        return ctx[name](...args);
      };
    return ctx;
  };
}

/** minecraft-data walks its list of versions at each call, which is once for each chunk, before it looks in its cache. */
function rememberVersions(module) {
  const [load, known] = [module.exports, new Map()];
  module.exports = Object.assign((...args) => {
    const key = String(args);
    if (!known.has(key)) known.set(key, load(...args));
    return known.get(key);
  }, load);
}

/** Nothing signs in to Microsoft, and the libraries for it are a third of minecraft-protocol's start. */
function loadOnUse(real) {
  return new Proxy({}, { get: (_, name) => real()[name] });
}

/** protodef makes a validator as it loads, and then gives it nothing to validate. */
function validateOnUse(real) {
  return function () {
    const types = [];
    let validator;
    const made = () => {
      validator ??= new (real())();
      for (const type of types.splice(0)) validator.addType(...type);
      return validator;
    };
    this.addType = (...type) => types.push(type);
    for (const name of ['validateType', 'validateProtocol']) this[name] = (what) => made()[name](what);
  };
}

const STAND_INS = [
  [join('node_modules', 'minecraft-protocol', 'src', 'client', 'microsoftAuth.js'), loadOnUse],
  [join('node_modules', 'protodef-validator', 'index.js'), validateOnUse],
];

const PATCHES = [
  [join('node_modules', 'protodef', 'src', 'compiler.js'), compileOnUse],
  [join('node_modules', 'minecraft-data', 'index.js'), rememberVersions],
];

const { load } = Module.prototype;
Module.prototype.load = function (filename) {
  const standIn = STAND_INS.find(([path]) => filename.endsWith(path))?.[1];
  if (standIn) {
    const real = new Module(filename, this);
    this.exports = standIn(() => (real.loaded || load.call(real, filename), real.exports));
    return;
  }
  load.call(this, filename);
  PATCHES.find(([path]) => filename.endsWith(path))?.[1](this);
};
