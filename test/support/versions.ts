export const DEFAULT_VERSION = '1.20.4';

/** `npm run test:versions` sets this, to run the game tests on every version in turn. */
export const VERSIONS = process.env.ZONEWARDEN_TEST_VERSIONS?.split(',') ?? [DEFAULT_VERSION];

/** Set by `npm run test:versions` with no arguments. Tests with a list of versions of their own then run all of it. */
export const IS_FULL_MATRIX = process.env.ZONEWARDEN_TEST_MATRIX === 'full';

const EMBEDDED_LINES = [
  ...['1.12.2', '1.13.2', '1.14.4', '1.15.2', '1.16.1', '1.16.5', '1.17.1', '1.18.2', '1.19', '1.19.2'],
  ...['1.19.3', '1.19.4', '1.20.1', '1.20.2', '1.20.4', '1.20.6', '1.21.1', '1.21.3', '1.21.4'],
];

/** The versions to try the embedded world's own packets on. */
export function embeddedVersions(): string[] {
  return IS_FULL_MATRIX ? EMBEDDED_LINES : VERSIONS.filter((version) => EMBEDDED_LINES.includes(version));
}
