/* global require */
/* eslint-disable @typescript-eslint/no-require-imports */
// Keeps two libraries from doing work that no test uses. Their answers stay the same.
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

const PATCHES = [
  [join('node_modules', 'protodef', 'src', 'compiler.js'), compileOnUse],
  [join('node_modules', 'minecraft-data', 'index.js'), rememberVersions],
];

const { load } = Module.prototype;
Module.prototype.load = function (filename) {
  load.call(this, filename);
  PATCHES.find(([path]) => filename.endsWith(path))?.[1](this);
};
