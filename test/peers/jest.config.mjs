import base from '../../jest.config.mjs';

process.env.ZONEWARDEN_TEST_FRESH = '1';

export default {
  ...base,
  rootDir: '../..',
  testMatch: ['<rootDir>/test/peers/**/*.peer.ts'],
  // The first run fetches Minestom.
  testTimeout: 300_000,
  maxWorkers: 1,
};
