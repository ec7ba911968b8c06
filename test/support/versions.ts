export const DEFAULT_VERSION = '1.20.4';

/** `npm run test:versions` sets this, to run the game tests on every version in turn. */
export const VERSIONS = process.env.ZONEWARDEN_TEST_VERSIONS?.split(',') ?? [DEFAULT_VERSION];
