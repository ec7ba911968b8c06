import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { recordJoin } from '../../src/permissions/subjects/join';
import { LossGuard } from '../../src/storage/flatfile/loss-guard';
import { anyServer, contentOf, fill, SEED } from '../support/generated-server';
import { cleanUp, CLI, zonewarden } from '../support/processes.mjs';
import { readFiles, STORE, storeWith, workbench } from '../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

const node = (...args) => promisify(execFile)(process.execPath, args);
const withoutMark = (text) => text.replace(/# Zonewarden save.*\r?\n/, '');

test('a save changes only its own lines, in only its own files', async () => {
  const text =
    '# mine\r\n\r\nZ.last : true\r\n  shop.buy = false   # not yet\r\nold=1\r\nmod.unknown=\\u00e9\r\n! end';
  const bench = workbench(
    storeWith({ 'groups/vip.txt': text, 'groups/other.txt': 'a=true', 'groups/notes.md': 'hello' }),
  );
  const inode = () => fs.statSync(join(bench.dir, STORE, 'groups/other.txt')).ino;
  const before = inode();
  await bench.run('p group vip allow SHOP.BUY', 'p group vip clear old', 'p group vip prefix ★');
  expect(withoutMark(bench.files()['groups/vip.txt'])).toBe(
    '# mine\r\n\r\nZ.last : true\r\n  shop.buy = true   # not yet\r\nmod.unknown=\\u00e9\r\n! end\r\nfe.internal.prefix=\\u2605\r\n',
  );
  expect([inode(), bench.files()['groups/notes.md']]).toEqual([before, 'hello']);
});

test('load, edit and save loses nothing', async () => {
  const awkward = fc.constantFrom('CON', 'a/b', '..', '.hidden', 'Ünï', '100%', 'a:b ', 'groups');
  const text = fc.string({ unit: 'binary' });
  await fc.assert(
    fc.asyncProperty(anyServer, anyServer, awkward, text, async (first, second, name, prefix) => {
      const dir = storeWith();
      const edits = [
        (draft) => fill(draft, first),
        (draft) => {
          fill(draft, second);
          draft.model
            .areas()
            .slice(0, 1)
            .forEach((area) => draft.removeArea(area));
          draft.model
            .areas()
            .slice(0, 1)
            .forEach((area) => draft.changeArea(area, { name: `<${name}&>`, priority: 7 }));
          draft.setRule(draft.model.server, { kind: 'group', name }, 'fe.internal.prefix', prefix);
          recordJoin(draft, '00000000-0000-4000-8000-000000000001', 'Alex');
        },
      ];
      let expected;
      for (const edit of [...edits, () => undefined]) {
        const { store } = workbench(dir);
        if (expected) expect(contentOf(store.model)).toEqual(expected);
        await store.transact(edit);
        expected = contentOf(store.model);
      }
      expect(
        Object.keys(readFiles(join(dir, STORE))).filter((path) => /[<>:"|?*]|\/(con|\.)[^/]*$/i.test(path)),
      ).toEqual([]);
    }),
    { seed: SEED, numRuns: 15 },
  );
});

test('a file that is a link stays one, and a file keeps its mode', async () => {
  const dir = storeWith({ 'groups/private.txt': 'a=true\n', '../shared.txt': 'a=true\n' });
  const path = (name) => join(dir, STORE, name);
  fs.symlinkSync(path('../shared.txt'), path('groups/linked.txt'));
  fs.chmodSync(path('groups/private.txt'), 0o600);
  await workbench(dir).run('p group linked deny a', 'p group private deny a');
  expect(fs.readFileSync(path('../shared.txt'), 'utf8')).toMatch(/^a=false/);
  expect(fs.statSync(path('groups/private.txt')).mode & 0o777).toBe(0o600);
});

describe('a change to several files is all or nothing', () => {
  async function prepared() {
    const bench = workbench();
    await bench.run(
      'p group vip create',
      'p user Alex group add vip',
      'p user Sam group add vip',
      'p group vip deny a',
    );
    return bench;
  }

  test.each(['open', 'rename', 'rm'])('when the disk is full at any %s', async (call) => {
    const real = fs.promises[call];
    let failures = 0;
    for (let failAt = 1; ; failAt++) {
      const bench = await prepared();
      const before = bench.files();
      let calls = 0;
      const spy = jest.spyOn(fs.promises, call).mockImplementation((path, ...rest) => {
        const isOurs = /\.saving$|\.txt$/.test(path);
        return isOurs && ++calls === failAt
          ? Promise.reject(Object.assign(new Error(), { code: 'ENOSPC' }))
          : real(path, ...rest);
      });
      const { ok, text } = await bench.attempt('p group vip delete');
      spy.mockRestore();
      if (ok) break;
      failures++;
      expect(text).toMatch(/^Nothing was changed\. world\/FEData\S+ cannot be written: the disk is full\.$/);
      expect([bench.files(), bench.has('Alex', 'a'), workbench(bench.dir).has('Sam', 'a')]).toEqual([
        before,
        false,
        false,
      ]);
      await bench.run('p group vip delete');
      expect(JSON.stringify(bench.files())).not.toContain('vip');
    }
    expect(failures).toBeGreaterThan(0);
  });

  test('when a folder cannot be written', async () => {
    const bench = await prepared();
    const before = bench.files();
    const players = join(bench.dir, STORE, 'players');
    // Root may write anywhere, so the command runs as nobody once its code is loaded.
    const script = `
      const { exec } = require('./dist/src/cli/exec'), { execFileSync } = require('child_process');
      const workspaces = require('./dist/src/app/workspace'), opened = workspaces.openFiles(process.argv[1]);
      workspaces.openAloud = () => opened;
      if (process.getuid() === 0) { execFileSync('chown', ['-R', '65534', process.argv[1]]); process.setuid(65534); }
      exec(['p group vip delete'], { dir: process.argv[1] }).then((status) => console.log(status));`;
    fs.chmodSync(players, 0o555);
    const { stdout, stderr } = await node('-e', script, bench.dir);
    fs.chmodSync(players, 0o755);
    expect([stdout, stderr]).toEqual([
      '1\n',
      `Nothing was changed. ${STORE}/players/Alex.txt cannot be written: permission is denied.\n`,
    ]);
    expect(bench.files()).toEqual(before);
  });

  test('when the writer is killed', async () => {
    expect((await node('test/storage/crash-rounds.mjs', '8')).stdout).toMatch(
      /^8 kills, .*no save was lost or torn/,
    );
  });
});

test("another process's first save, made while the store is being opened, is no loss", () => {
  const dir = storeWith();
  jest.spyOn(LossGuard.prototype, 'againstRecord').mockImplementationOnce(function (found) {
    execFileSync(process.execPath, [CLI, 'exec', '--dir', dir, 'p global deny shop.buy']);
    return this.againstRecord(found);
  });
  expect(workbench(dir).has('Alex', 'shop.buy')).toBe(false);
});

test('several writers at once lose nothing', async () => {
  const dir = storeWith();
  const nodes = ['a', 'b', 'c'].map((writer) => Array.from({ length: 25 }, (_, i) => `${writer}.n${i}`));
  const results = await Promise.all(
    nodes.map((own) => zonewarden(['exec', '--dir', dir, ...own.map((name) => `p global deny ${name}`)])),
  );
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  const bench = workbench(dir);
  expect(nodes.flat().filter((name) => bench.has('Alex', name))).toEqual([]);
});

describe('permissions.json', () => {
  const area = {
    name: 'groups',
    id: 1,
    shape: 'BOX',
    priority: 3,
    area: { low: { x: 0, y: 0, z: 0 }, high: { x: 9, y: 9, z: 9 } },
  };
  const json = JSON.stringify(
    {
      worldZones: {
        'mod:moon': {
          dimensionID: 'mod:moon',
          id: 2,
          areaZones: [{ ...area, groupPermissions: { '../vip': { a: 'false' } } }],
        },
      },
      playerGroups: { '(|Alex)': ['../vip'] },
      playerPermissions: { '(|Alex)': { 'fe.internal.player.groups': 'other' } },
      groupPermissions: { other: { b: false } },
    },
    null,
    2,
  );
  const answers = ({ resolver }) =>
    ['a', 'b'].map((name) =>
      resolver.at({ name: 'Alex' }, { world: 'mod:moon', x: 1, y: 1, z: 1 }).text(name),
    );

  test('opens directly, and the first write converts it and leaves it alone', async () => {
    const dir = storeWith({ '../permissions.json': json });
    const bench = workbench(dir);
    expect(answers(bench)).toEqual(['false', 'false']);
    expect(bench.notices).toMatchObject([
      { file: 'world/FEData/permissions.json', message: expect.stringContaining('renumbered to 3') },
    ]);
    const line = json.split('\n').findIndex((text) => text.includes('"b"')) + 1;
    expect(await bench.run('p explain Alex b')).toContain(`(world/FEData/permissions.json:${line})`);
    expect(bench.files()).toEqual({});

    expect(await bench.run('p global allow c')).toContain(
      'Converted world/FEData/permissions.json to flat files',
    );
    expect(await bench.run('p global allow d')).not.toContain('Converted');
    const reopened = workbench(dir);
    expect([contentOf(reopened.store.model), reopened.notices]).toEqual([contentOf(bench.store.model), []]);
    expect(answers(reopened)).toEqual(['false', 'false']);
    expect(fs.readFileSync(join(dir, `${STORE}.json`), 'utf8')).toBe(json);
  });

  test('is not hidden by one file made by hand beside it', () => {
    const dir = storeWith({ '../permissions.json': json, 'groups/new.txt': 'a=true' });
    expect(() => workbench(dir)).toThrow(/new.txt:1: the rules are still in permissions.json/);
  });
});

describe('backups', () => {
  const list = async (dir) => (await zonewarden(['backups', '--dir', dir])).stdout.match(/^\S+/gm) ?? [];

  test('restore brings a broken store back, and keeps what it replaced', async () => {
    const bench = workbench();
    await bench.run('p group vip create', 'p group vip deny a');
    await bench.store.backUp();
    const good = bench.files();
    bench.write({ 'groups/vip.txt': 'a=flase', 'groups/extra.txt': 'b=true' });
    const broken = bench.files();
    const [name] = await list(bench.dir);

    expect((await zonewarden(['start', '--dir', bench.dir, '--port', '0'])).stderr).toMatch(
      /^world\S+vip.txt:1: a has the value "flase"/,
    );
    expect(await list(bench.dir)).toEqual([name]);
    expect((await zonewarden(['restore', 'latest', '--dir', bench.dir])).status).toBe(0);
    expect(bench.files()).toEqual(good);
    await zonewarden(['restore', (await list(bench.dir))[0], '--dir', bench.dir]);
    expect(bench.files()).toEqual(broken);
    expect((await zonewarden(['restore', '../x', '--dir', bench.dir])).status).toBe(2);
  });

  test('they rotate, but never push out the fullest, and a repeat adds none', async () => {
    const bench = workbench(
      storeWith({ 'groups/big.txt': Array.from({ length: 300 }, (_, i) => `n${i * 7919}=true\n`).join('') }),
    );
    await bench.store.backUp();
    const [full] = await list(bench.dir);
    await bench.run('p group big delete');
    for (let i = 0; i < 12; i++) {
      await bench.run(`p global value round ${i}`);
      await bench.store.backUp();
    }
    const names = await list(bench.dir);
    expect([names.length, names.at(-1)]).toEqual([9, full]);
    await bench.store.backUp();
    expect(await list(bench.dir)).toEqual(names);
  });
});
