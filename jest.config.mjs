export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/run/'],
  transform: { '\\.(ts|mjs)$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // chevrotain ships as ESM only, so its bundle goes through the transform.
  moduleNameMapper: { '^chevrotain$': '<rootDir>/node_modules/chevrotain/lib/chevrotain.mjs' },
  transformIgnorePatterns: ['/node_modules/(?!chevrotain/)'],
  testTimeout: 60_000,
  // Game tests mostly wait on other processes, so two workers pay off even on two cores.
  maxWorkers: 2,
};
