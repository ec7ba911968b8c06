import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Backups } from '../../src/storage/flatfile/backups';
import { restoreBackup } from '../../src/storage/flatfile/restore';
import { openNode } from '../support/network';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { STORE, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const STATE = 'world/FEData/zonewarden';
const JUNK = [
  '',
  '\0\0\0\0',
  '[["groups/a.txt",nu',
  'null',
  '{}',
  '[null]',
  '[["groups/_ALL_.txt",null,7]]',
  'x'.repeat(99),
];

async function used() {
  const node = await openNode(tempDir());
  await node.run('p global deny a', 'p user Alex deny b');
  await node.store.backUp();
  return { ...node, path: (name) => join(node.dir, STATE, name) };
}

test('a damaged journal is set aside and mentioned once, and blocks no edit, join, start or restore', async () => {
  const node = await used();
  const { folder } = node.workspace;
  const damages = [...JUNK, '[["../../x.txt",null,"YQ=="]]'].map(
    (text) => (path) => writeFileSync(path, text),
  );
  for (const [index, damage] of [...damages, mkdirSync].entries()) {
    damage(node.path('journal.json'));
    expect(workbench(node.dir).notices).toMatchObject([
      { file: `${STATE}/journal.json`, severity: 'warning' },
    ]);
    await node.run('p reload', 'p reload');
    await node.join(index, `Newcomer${index}`);
    await node.run(`p global value round ${index}`, 'p reload');
    expect(node.notices.lines).toEqual(
      Array(index + 1).fill(expect.stringContaining('journal.json:1: warning: is damaged')),
    );
  }
  expect(readdirSync(node.path('')).filter((name) => name.startsWith('journal.json.damaged'))).toHaveLength(
    JUNK.length + 2,
  );
  await node.store.close();
  writeFileSync(node.path('journal.json'), '');
  await restoreBackup(folder, new Backups(folder).newest());
  expect(workbench(node.dir).has('Alex', 'b')).toBe(false);
});

test('a failure that every poll meets is told once', async () => {
  const node = await used();
  const { journal } = node.store;
  let polls = 0;
  await new Promise((resolve) => {
    journal.revision = () => {
      if (++polls === 4) resolve();
      throw new Error('planted fault');
    };
  });
  delete journal.revision;
  expect(node.notices.lines).toEqual([expect.stringContaining('planted fault')]);
});

test('bad lines in the history are left out, and lint names them', async () => {
  const node = await used();
  const good = JSON.parse(readFileSync(node.path('history.jsonl'), 'utf8').split('\n')[0]);
  const rule = good.changes.find(({ op }) => op === 'rule');
  const withChange = (change) => ({ changes: [change], inverses: [change] });
  const faults = [
    ...[null, 7, {}, { op: 'rule' }, { ...rule, subject: null }, { ...rule, node: 5 }].map(withChange),
    withChange({ op: 'area', id: 9, area: { name: 'half' } }),
    ...[{ changes: 'ab', inverses: 'ab' }, { at: 9e15 }, { undoes: 'x' }, { command: null }],
  ];
  const lines = [
    ...faults.map((fault, i) => JSON.stringify({ ...good, id: 3 + i, ...fault })),
    ...JUNK.slice(1),
  ];
  appendFileSync(node.path('history.jsonl'), lines.join('\n'));
  expect(await node.run('p log alex')).toMatch(/^1 change,/);
  expect(await node.run('p log')).toMatch(/^2 changes,/);
  await node.run('p undo');
  expect([node.has('Alex', 'a'), node.has('Alex', 'b')]).toEqual([false, true]);
  const { status, stdout } = await zonewarden(['lint', '--verbose', '--dir', node.dir]);
  expect([status, stdout.match(/history.jsonl:\d+: warning/g)?.length]).toEqual([0, lines.length]);
});

test('no other file of ours matters to the rules, whatever is in it', async () => {
  const node = await used();
  await node.store.close();
  const markers = readdirSync(node.dir, { recursive: true }).filter((path) => path.includes('store-'));
  const files = ['revision', 'last-seen.json.gz', 'history.old.jsonl'].map((name) => `${STATE}/${name}`);
  for (const [index, junk] of JUNK.entries()) {
    writeFiles(node.dir, Object.fromEntries([...files, ...markers].map((path) => [path, junk])));
    const bench = workbench(node.dir);
    await bench.run(`p global value round ${index}`);
    bench.write({ 'groups/hand.txt': `round=${index}` });
    await bench.run('p reload');
    expect([bench.has('Alex', 'b'), bench.store.history().at(-1).by]).toEqual([false, 'hand edit']);
    await bench.store.close();
  }
});

test('a copy of the last rules in the wrong shape invents no hand edit', async () => {
  const node = await used();
  await node.store.close();
  const revision = readFileSync(node.path('revision'), 'utf8');
  writeFileSync(node.path('last-seen.json.gz'), gzipSync(JSON.stringify({ revision, changes: [{}] })));
  expect(await workbench(node.dir).run('p log')).not.toContain('hand edit');
});

test('a backup that was cut short is made again', async () => {
  const node = await used();
  const { folder } = node.workspace;
  truncateSync(node.path(`backups/${new Backups(folder).newest().name}.jsonl.gz`), 10);
  await node.store.backUp();
  await node.store.close();
  rmSync(join(node.dir, STORE), { recursive: true });
  await restoreBackup(folder, new Backups(folder).newest());
  expect(workbench(node.dir).has('Alex', 'b')).toBe(false);
});

describe('a damaged registry.json', () => {
  const shapes = [
    { namespaces: { a: null } },
    { namespaces: { a: { id: 'a' } } },
    { presets: { 'a:b': {} } },
  ];
  const texts = [
    ...JUNK,
    ...shapes.map((shape) => JSON.stringify({ format: 1, namespaces: {}, presets: {}, ...shape })),
  ];

  test('stops a start, and says what to do', () => {
    for (const text of texts) {
      const dir = writeFiles(tempDir(), { [`${STATE}/registry.json`]: text });
      expect(() => workbench(dir)).toThrow(
        /^world\S+registry.json:1: is damaged. Put back a copy, or delete it/,
      );
    }
  });

  test('is mended by a process that has the last good one', async () => {
    const { dir, registrar } = workbench();
    for (const id of ['kits:one', 'kits:two']) {
      registrar.addPreset(id, [{ node: 'a', value: false, firstRunOnly: false }]);
      writeFiles(dir, { [`${STATE}/registry.json`]: '' });
      await registrar.save();
    }
    expect(workbench(dir).resolver.registry.preset('kits:one').own.size).toBe(1);
  });
});
