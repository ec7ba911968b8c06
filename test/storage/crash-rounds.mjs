// `npm run test:crashes`: kills a writer at random points, and checks that every save is whole or absent.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers';
import workspaces from '../../dist/src/app/workspace.js';
import { cleanUp, tempDir } from '../support/processes.mjs';

const rounds = Number(process.argv[2]);
const dir = tempDir();
let midSave = 0;

try {
  for (let kill = 1; kill <= rounds; kill++) {
    const writer = spawn(process.execPath, ['test/storage/crash-writer.mjs', dir], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let printed = '';
    writer.stdout.on('data', (text) => (printed += text));
    writer.stdout.once('data', () => setTimeout(() => writer.kill('SIGKILL'), randomInt(40)));
    const [, signal] = await once(writer, 'close');
    assert.equal(signal, 'SIGKILL', 'the writer has to get past the lock that the last one left');
    midSave += Number(existsSync(join(dir, 'world/FEData/zonewarden/journal.json')));

    const confirmed = Number(printed.trim().split('\n').at(-1));
    const { model } = workspaces.openFiles(dir).store;
    const round = model.value(model.subjects.group('g0'), 'round');
    assert.ok(
      [confirmed, confirmed + 1].includes(Number(round)),
      `${confirmed} was confirmed, but the store has ${round}`,
    );
    const inAreas = model
      .areas()
      .map((zone) => [zone.area.name, model.value(model.subjects.group('g0'), 'round', zone)]);
    assert.deepEqual(inAreas, [[`a${round}`, round]]);
    for (const name of ['g1', 'g2']) assert.equal(model.value(model.subjects.group(name), 'round'), round);
  }
  console.log(
    `${rounds} kills, ${midSave} of them while files were being replaced: no save was lost or torn.`,
  );
} finally {
  await cleanUp();
}
