import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/peers/**/*.peer.ts'],
  // The first run fetches Minestom.
  testTimeout: 300_000,
  maxWorkers: 1,
};
