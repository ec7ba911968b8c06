/* global require, module, __dirname */
/* eslint-disable @typescript-eslint/no-require-imports */
const { join, relative } = require('node:path');

const ROOT = join(__dirname, '..', '..', '..');

/** A transformer that leaves a library, or the build of a source file, to Node's own loader. A test must not change one. */
module.exports = {
  process(_, path) {
    const built = path.endsWith('.ts') ? join(ROOT, 'dist', relative(ROOT, path).replace(/ts$/, 'js')) : path;
    return { code: `module.exports = requireInWorker(${JSON.stringify(built)});` };
  },
};
