import { cpSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { acquireLock } from '../../src/storage/lock';
import { openNode } from '../support/network';
import { cleanUp, onCleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, STORE, storeWith, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const INSIDE = [1, 1, 1];
const PARTS = [
  'world',
  'world/FEData',
  STORE,
  ...['server.xml', 'groups', 'players', 'WORLD_0'].map((part) => `${STORE}/${part}`),
];

async function guarded() {
  const node = await openNode(tempDir());
  await node.run(
    'p global deny a',
    'p user Alex deny b',
    'area define yard 0 0 0 5 5 5',
    'p global zone yard deny c',
  );
  await addPlayers(node, 10, node.store.model.areas()[0]);
  const [path, away] = [(name) => join(node.dir, name), join(node.dir, 'away')];
  return {
    ...{ ...node, path, away },
    answers: () => ['a', 'b', 'c'].map((name) => node.has('Alex', name, INSIDE)),
    moveAway: (part) => renameSync(path(part), away),
  };
}

const addPlayers = ({ store }, count, zone = store.model.server) =>
  store.transact((draft) => {
    draft.origin = { by: 'console', command: '/many' };
    for (let i = 0; i < count; i++) draft.setRule(zone, { kind: 'player', name: `p${i}` }, 'd', 'false');
  });

test.each(PARTS)(
  'while %s is away, rules hold and nothing is written; it counts again on its return',
  async (part) => {
    const node = await guarded();
    node.moveAway(part);
    // Straight away, before any poll could have noticed.
    expect((await node.attempt('p user Sam deny a')).text).toMatch(
      /^Nothing was changed.* is missing.*accept-loss/,
    );
    await expect(node.join(1, 'Newcomer')).rejects.toThrow('is missing');
    expect((await node.attempt('p reload')).ok).toBe(false);
    expect(() => workbench(node.dir)).toThrow('is missing');
    expect([node.answers(), existsSync(node.path(part))]).toEqual([[false, false, false], false]);

    renameSync(node.away, node.path(part));
    await node.notices.next('in order again');
    await node.run('p user Sam deny a');
    expect([node.answers(), node.notices.lines.length]).toEqual([[false, false, false], 3]);
    expect(await node.run('p log')).not.toContain('hand edit');
  },
);

test("renaming a world's folder is no loss", async () => {
  const node = await guarded();
  renameSync(node.path(`${STORE}/WORLD_0`), node.path(`${STORE}/Overworld`));
  await node.run('p reload', 'p global zone yard deny e');
  expect([node.answers(), node.notices.lines]).toEqual([[false, false, false], []]);
});

test('a store that is copied back counts only once all of it is there', async () => {
  const node = await guarded();
  node.moveAway(STORE);
  await node.notices.next('is missing');
  cpSync(node.away, node.path(STORE), { recursive: true, filter: (path) => !path.endsWith('yard/groups') });
  expect((await node.attempt('p reload')).text).toContain('yard/groups/_ALL_.txt:1: is missing');
  expect(node.answers()).toEqual([false, false, false]);
  cpSync(node.away, node.path(STORE), { recursive: true, force: false });
  await node.notices.next('in order again');
});

test('a folder that loses most of its files is a loss, unless Zonewarden removed them', async () => {
  const node = await guarded();
  await addPlayers(node, 30);
  await workbench(node.dir).run('p undo');
  await node.sees(() => node.has('p1', 'd'));
  await node.run('p undo 7');
  expect(node.notices.lines).toEqual([]);

  for (const name of readdirSync(node.path(`${STORE}/players`)))
    rmSync(node.path(`${STORE}/players/${name}`));
  await node.notices.next('players:1: has lost most of its files');
  expect(node.has('p1', 'd')).toBe(false);
});

test.each([
  ['world/FEData', ['accept-loss'], [true, true, true]],
  [`${STORE}/players`, ['accept-loss'], [false, true, false]],
  [STORE, ['restore', 'latest'], [false, false, false]],
])('after %s is lost, %j ends the loss, for the running store and the next', async (part, args, answers) => {
  const node = await guarded();
  await node.store.backUp();
  await node.run('p user Late deny a');
  node.moveAway(part);
  await node.notices.next('is missing');
  expect((await zonewarden([...args, '--dir', node.dir])).status).toBe(0);
  await node.notices.next('in order again');
  expect(node.answers()).toEqual(answers);
  await node.run('p global deny e');
  expect(workbench(node.dir).has('Alex', 'e')).toBe(false);
});

test('nothing starts on a store that went while nothing ran', async () => {
  const node = await guarded();
  await node.store.close();
  node.moveAway('world/FEData');
  const before = readFiles(node.dir);
  for (const args of [
    ['start', '--port', '0'],
    ['exec', 'p global allow a'],
    ['check', 'Alex', 'a'],
  ]) {
    expect(await zonewarden([...args, '--dir', node.dir])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^world\/FEData:1: is missing.*accept-loss/),
    });
  }
  expect([readFiles(node.dir), existsSync(node.path('world/FEData'))]).toEqual([before, false]);
});

test('a gateway that holds only the lock inside the store still keeps a second out', async () => {
  const dir = tempDir();
  onCleanUp(await acquireLock(join(dir, 'world/FEData/zonewarden/locks'), 'start', 0));
  expect((await zonewarden(['start', '--port', '0', '--dir', dir])).stderr).toContain(
    `as process ${process.pid}`,
  );
});

test('with no record of the store, a backup shows that there was one', async () => {
  const node = await guarded();
  await node.store.backUp();
  await node.store.close();
  rmSync(node.path('.zonewarden'), { recursive: true, force: true });
  node.moveAway(STORE);
  expect(() => workbench(node.dir)).toThrow('zonewarden restore latest');
});

test('permissions.json can be lost too, and does not stand in for the files made from it', async () => {
  const json = JSON.stringify({ groupPermissions: { _ALL_: { a: false } } });
  const node = await openNode(storeWith({ '../permissions.json': json }));
  rmSync(join(node.dir, `${STORE}.json`));
  await node.notices.next('permissions.json:1: is missing');
  writeFiles(node.dir, { [`${STORE}.json`]: json });
  await node.notices.next('in order again');
  await node.run('p global deny b');
  rmSync(join(node.dir, STORE), { recursive: true });
  await node.notices.next('permissions:1: is missing');
  expect([node.has('Alex', 'a'), node.has('Alex', 'b')]).toEqual([false, false]);
});

test('so can roles.json', async () => {
  const roles = {
    'config/roles.json': '{ "everyone": { "overrides": { "permission_keys": { "a": false } } } }',
  };
  const node = await openNode(writeFiles(tempDir(), roles));
  const stop = node.workspace.follow((text) => node.notices.add(text));
  rmSync(join(node.dir, 'config/roles.json'));
  await node.notices.next(/roles/).finally(stop);
  expect(node.has('Alex', 'a')).toBe(false);
  await node.run('role reload');
  expect(node.has('Alex', 'a')).toBe(true);
});
