export const DEFAULT_VERSION = '1.20.4';

/** `npm run test:versions` sets this, to run the game tests on every version in turn. */
export const VERSIONS = process.env.ZONEWARDEN_TEST_VERSIONS?.split(',') ?? [DEFAULT_VERSION];

/** Set by `npm run test:versions` with no arguments. Tests with a list of versions of their own then run all of it. */
export const IS_FULL_MATRIX = process.env.ZONEWARDEN_TEST_MATRIX === 'full';
