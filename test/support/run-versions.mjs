// `npm run test:versions`: the game tests on every version, or on those given as arguments.
import { spawnSync } from 'node:child_process';

const ALL = ['1.12.2', '1.16.5', '1.18.2', '1.20.1', '1.20.4', '1.21.4', '1.21.11', '26.1'];
const asked = process.argv.slice(2);
const versions = asked.length > 0 ? asked : ALL;

const env = { ...process.env, ZONEWARDEN_TEST_VERSIONS: versions.join(), ZONEWARDEN_TEST_FRESH: '1' };
if (asked.length === 0) env.ZONEWARDEN_TEST_MATRIX = 'full';
process.exit(
  spawnSync(process.execPath, ['node_modules/jest/bin/jest.js', 'test/game'], { env, stdio: 'inherit' })
    .status ?? 1,
);
