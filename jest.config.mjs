export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/run/'],
  testEnvironment: '<rootDir>/test/support/jest/environment.cjs',
  setupFiles: ['<rootDir>/test/support/jest/shared-libraries.cjs'],
  transform: { '\\.(ts|mjs)$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // chevrotain ships as ESM only, so its bundle goes through the transform.
  moduleNameMapper: { '^chevrotain$': '<rootDir>/node_modules/chevrotain/lib/chevrotain.mjs' },
  transformIgnorePatterns: ['/node_modules/(?!chevrotain/)'],
  testTimeout: 60_000,
  // Game tests wait on other processes and on timers, so a third worker keeps two cores busy.
  maxWorkers: 3,
};
