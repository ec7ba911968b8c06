/* global require, module */
/* eslint-disable @typescript-eslint/no-require-imports */
const { readFileSync } = require('node:fs');
const { default: Sequencer } = require('@jest/test-sequencer');

const SIGNS_OF_A_LONG_RUN = /support\/(players|postgres|tour|border-scene)|fast-check|zonewarden\(/;

/** A fresh clone has no timings, and Jest then goes by size, which leaves a short file of slow tests to run alone at the end. */
module.exports = class extends Sequencer {
  async sort(tests) {
    const usual = await super.sort(tests);
    const isLong = (test) =>
      test.duration === undefined && SIGNS_OF_A_LONG_RUN.test(readFileSync(test.path, 'utf8'));
    const long = usual.filter(isLong);
    return [...long, ...usual.filter((test) => !long.includes(test))];
  }
};
