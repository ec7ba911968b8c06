// `npm run test:install`: the last commit has to work as a dependency, with no development tools beside it.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { TestPlayer } from '../support/players.mjs';
import { cleanUp, onCleanUp, tempDir, Transcript } from '../support/processes.mjs';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

const USE = `async function main() {
  const permissions = await openPermissions('server');
  const allowed: boolean = permissions.player('Alex').has('fe.perm.group');
  // @ts-expect-error A node is text.
  void (() => permissions.player('Alex').has(7));
  await permissions.close();
  console.log(allowed);
}
void main();`;

async function tryInstall(label, source) {
  const app = tempDir();
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  run(app, 'npm', 'install', '--loglevel=error', source);
  for (const tool of ['typescript', 'jest', 'mineflayer'])
    assert.ok(!existsSync(join(app, 'node_modules', tool)), `${tool} came along`);

  for (const extension of ['mts', 'cts'])
    writeFileSync(join(app, `use.${extension}`), `import { openPermissions } from 'zonewarden';\n${USE}`);
  run(
    app,
    process.execPath,
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'node20',
    'use.mts',
    'use.cts',
  );
  for (const file of ['use.mjs', 'use.cjs']) assert.equal(run(app, process.execPath, file), 'false');

  const gateway = spawn('npx', ['--no', 'zonewarden', 'start', '--offline', '--port', '0'], {
    cwd: app,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(gateway, 'close');
  onCleanUp(() => (gateway.stdin.end('stop\n'), closed));
  const log = new Transcript();
  createInterface({ input: gateway.stdout }).on('line', (line) => log.add(line));
  const port = Number((await log.next('Listening on')).split(':').at(-1));
  const player = await new TestPlayer('Alex', port, '1.20.4').arrive();
  await player.type('/p test fe.perm.group', 'is denied');
  console.log(`${label}: import, require, the types and "npx zonewarden start" all work.`);
}

try {
  const packs = tempDir();
  await tryInstall(
    'npm pack',
    join(packs, run('.', 'npm', 'pack', '--silent', '--pack-destination', packs).split('\n').at(-1)),
  );
  await tryInstall('git', `git+${pathToFileURL(resolve('.'))}#${run('.', 'git', 'rev-parse', 'HEAD')}`);
} finally {
  await cleanUp();
}
