import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { listStore, scan, stampOf } from '../../src/storage/flatfile/scan';
import { runAtOnce } from '../../src/permissions/steps';
import { SEED } from '../support/generated-server';
import { contentsOf, openNode, uuidOf } from '../support/network';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { STORE, storeWith, workbench, writeFiles } from '../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

test('a look at the suspects alone finds what a look at everything does', () => {
  const zone = fc.constantFrom('', 'W/', 'V/', 'W/a/', 'W/b/', 'V/a/');
  const file = fc
    .tuple(zone, fc.constantFrom('groups/x.txt', 'groups/y.txt', 'players/x.txt'))
    .map((parts) => parts.join(''));
  const removal = fc.oneof(file, fc.constantFrom('W', 'W/a', 'groups', 'V/a/players'));
  const files = (paths, text) => Object.fromEntries(paths.map((path) => [path, text]));
  fc.assert(
    fc.property(
      fc.array(file),
      fc.array(removal, { maxLength: 3 }),
      fc.array(file, { maxLength: 3 }),
      (first, removed, written) => {
        const root = writeFiles(tempDir(), files(first, 'a'));
        const before = listStore(root);
        for (const path of removed) fs.rmSync(join(root, path), { recursive: true, force: true });
        writeFiles(root, files(written, 'longer'));
        const stamps = new Map([...before.folders, ...before.files]);
        // As polling would name them: it knows nothing of new paths.
        const suspects = new Set(
          [...stamps.keys()].filter((path) => stampOf(join(root, path)) !== stamps.get(path)),
        );
        for (const folder of before.folders.keys())
          if (written.some((path) => path.startsWith(folder))) suspects.add(folder);
        const folders = new Set(before.folders.keys());
        expect(runAtOnce(scan(root, { stamps, folders, suspects }))).toEqual(listStore(root));
      },
    ),
    { seed: SEED, numRuns: 200 },
  );
});

test('a hand edit reads only the folder that it is in', async () => {
  const node = await openNode(storeWith({ 'groups/_ALL_.txt': 'a=true', 'players/Alex.txt': 'b=true' }));
  await node.run('p list groups');
  const readdir = jest.spyOn(fs, 'readdirSync');
  writeFiles(join(node.dir, STORE), { 'groups/_ALL_.txt': 'a=false' });
  await node.sees(() => !node.has('Alex', 'a'));
  expect([...new Set(readdir.mock.calls.map(([path]) => path))]).toEqual([join(node.dir, STORE, 'groups')]);
});

test('edits that are applied in place give what a fresh start does, and can be undone', async () => {
  const files = {
    'groups/vip.txt': '',
    'players/Alex.txt': `fe.internal.player.name=Alex\nfe.internal.player.uuid=${uuidOf(1)}\n`,
    'players/Twin.txt': 'fe.internal.player.name=Bo\n',
    'players/Twin2.txt': 'fe.internal.player.name=Bo\na=true\n',
    'W/players/Alex.txt': 'fe.internal.player.name=Alex\n',
  };
  const world = '<properties><entry key="id">2</entry><entry key="dimId">0</entry></properties>';
  const node = await openNode(storeWith({ ...files, 'W/world.xml': world }));
  await node.run('p global deny first');
  const kept = [];
  for (const [path, text] of Object.entries(files)) {
    const [{ model }, before] = [node.store, contentsOf(node.store.model)];
    const changed = new Promise((resolve) => node.store.listen({ changed: resolve }));
    writeFiles(join(node.dir, STORE), { [path]: `${text}a=false\nb=${path}\n` });
    await changed;
    kept.push(node.store.model === model);
    expect(await node.contents()).toEqual(contentsOf(workbench(node.dir).store.model));
    await node.run(`p undo ${node.store.history().at(-1).id}`);
    expect(await node.contents()).toEqual(before);
  }
  expect(kept).toEqual([true, true, false, false, true]);
});

test('files and areas that come and go are applied in place, and a folder that is moved is not', async () => {
  const world = '<properties><entry key="id">2</entry><entry key="dimId">0</entry></properties>';
  const node = await openNode(storeWith({ 'W/world.xml': world, 'groups/old.txt': 'a=true' }));
  await node.run('p global deny first');
  const [{ model }, root] = [node.store, join(node.dir, STORE)];
  const isAsAfresh = async () =>
    expect(await node.contents()).toEqual(contentsOf(workbench(node.dir).store.model));
  await workbench(node.dir).store.transact((draft) => {
    const [low, high] = [
      { x: 0, y: 0, z: 0 },
      { x: 9, y: 9, z: 9 },
    ];
    const area = draft.addArea({ name: 'plot', worldId: 2, low, high, shape: 'BOX', priority: 0 });
    draft.setRule(area, { kind: 'player', name: 'Alex' }, 'a', 'false');
  });
  await node.sees(() => !node.has('Alex', 'a', [1, 1, 1]));
  fs.renameSync(join(root, 'groups/old.txt'), join(root, 'groups/new.txt'));
  await node.sees(() => node.store.model.subjects.group('new'));
  await isAsAfresh();
  expect(node.store.model).toBe(model);
  fs.renameSync(join(root, 'W/plot'), join(root, 'W/moved'));
  await node.sees(() => node.store.model !== model);
  await isAsAfresh();
});

test('of the history, only what another process has added is read again', async () => {
  const dir = storeWith({ 'groups/vip.txt': '' });
  const [ours, theirs] = [workbench(dir), workbench(dir)];
  await ours.run('p group vip deny a');
  const [first] = ours.store.history();
  await theirs.run('p group vip deny b', 'p group vip deny c');
  expect(ours.store.history()).toEqual(theirs.store.history());
  expect(ours.store.history()).toHaveLength(3);
  expect(ours.store.history()[0]).toBe(first);
  await theirs.store.replaceHistory(
    [...theirs.store.history(), first].map((entry) => ({ ...entry, by: 'Alex' })),
  );
  expect(ours.store.history().map(({ by }) => by)).toEqual(['Alex', 'Alex', 'Alex', 'Alex']);
});
