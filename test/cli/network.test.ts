import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { spawnCli } from '../support/cli/spawn-cli.mjs';
import { contentsOf, openNode } from '../support/network';
import { describeWithPostgres, folderOn, PASSWORD, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import {
  describeWithSharedData,
  readFiles,
  SHARED_DATA,
  STORE,
  workbench,
  writeFiles,
} from '../support/workbench';

const cli = (dir, ...args) => zonewarden([...args, '--dir', dir]);
const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });
const valuesIn = (lines) =>
  lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).value);

afterAll(cleanUp);

test.each([
  [`storage: mysql://u:${PASSWORD}@127.0.0.1/db`, 'zonewarden.yaml:1: storage must be files, or postgres://'],
  [`storage: postgres://u:1/${PASSWORD}@127.0.0.1/db`, '%2F'],
  [`postgres://u:${PASSWORD}@127.0.0.1/db: x`, 'zonewarden.yaml:1: there is no setting'],
  [`server: postgres://u:${PASSWORD}@127.0.0.1/db`, 'zonewarden.yaml:1: server must be'],
])('a bad setting is named without its password: %#', (text, message) => {
  const open = () => workbench(writeFiles(tempDir(), { 'zonewarden.yaml': text }));
  expect(open).toThrow(message);
  expect(open).not.toThrow(PASSWORD);
});

test('on files, the driver is never loaded', async () => {
  const script = `require('zonewarden').openPermissions(process.argv[1]).then((permissions) => {
    console.log(Object.keys(require.cache).filter((path) => /node_modules.pg/.test(path)).length);
    return permissions.close();
  })`;
  expect((await promisify(execFile)(process.execPath, ['-e', script, tempDir()])).stdout).toBe('0\n');
});

describeWithPostgres('the command line and the library on PostgreSQL', () => {
  let postgres, url;
  beforeAll(async () => void (postgres = await TestPostgres.start()));
  beforeEach(async () => void (url = await postgres.newStore()));

  test('exec, check and lint use the database that the environment names, and no files', async () => {
    const dir = tempDir();
    const run = (...args) =>
      zonewarden([...args, '--dir', dir], { env: { ...process.env, ZONEWARDEN_STORAGE: url } });
    expect(await run('check', 'Alex', 'a')).toMatchObject(refusal("has none of Zonewarden's tables"));
    expect((await run('exec', 'p user Alex zone main deny a', 'p user Bo deny fe.perm.tset')).status).toBe(0);
    expect(await run('check', 'Alex', 'a')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('in server:main'),
    });
    expect((await run('lint')).stdout).toContain(
      'player Bo in server:1: warning: fe.perm.tset is not a known node',
    );
    expect(await run('restore', 'latest')).toMatchObject(refusal('pg_restore'));
    expect(readFiles(dir)).toEqual({});
  });

  test('a policy test sees the players in the database', async () => {
    const lobby = await openNode(folderOn(url, 'lobby'));
    await lobby.run('p user Alex deny command.me');
    writeFiles(lobby.dir, { 'policy.yaml': '- Alex cannot run /me\n' });
    expect(await cli(lobby.dir, 'test', join(lobby.dir, 'policy.yaml'))).toMatchObject({
      status: 0,
      stdout: '1 passed, 0 failed.\n',
    });
  });

  test('a wrong password is an error that does not repeat it', async () => {
    const result = await cli(folderOn(url.replace(PASSWORD, `${PASSWORD}x`), 'lobby'), 'check', 'Alex', 'a');
    expect(result).toMatchObject(refusal('password authentication failed'));
    expect(JSON.stringify(result)).not.toContain(PASSWORD);
  });

  test('the library answers at once for any player, follows edits, and lets the program end', async () => {
    const lobby = await openNode(folderOn(url, 'lobby'));
    await lobby.run('p user Alex deny shop.buy', 'p user Bo allow shop.buy');
    const script = `import { openPermissions } from 'zonewarden';
      const [ours, other] = [await openPermissions(process.argv[1]), await openPermissions(process.argv[1])];
      const buy = ours.namespace({ id: 'shop' }).register({ id: 'buy', default: true });
      const alex = ours.player('Alex');
      const seen = [alex.has('shop.buy'), ours.player('Nobody').has('shop.buy')];
      seen.push([...buy.assignedSubjects('users')], [...(await buy.findAssignedSubjects('users'))].sort());
      const allowed = new Promise((resolve) => ours.onChange(() => alex.has('shop.buy') && resolve(true)));
      await other.exec('p user Alex allow shop.buy');
      console.log(JSON.stringify([...seen, await allowed]));
      await Promise.all([ours.close(), other.close()]);`;
    const { stdout } = await promisify(execFile)(process.execPath, [
      '--input-type=module',
      '-e',
      script,
      lobby.dir,
    ]);
    expect(JSON.parse(stdout)).toEqual([
      false,
      true,
      [['Alex', false]],
      [
        ['Alex', false],
        ['Bo', true],
      ],
      true,
    ]);
  });

  test('migrate takes rules, history and presets there and back, and overwrites only when told to', async () => {
    const source = workbench(writeFiles(tempDir(), { 'config/presets.yaml': 'ours:quiet:\n  a: false\n' }));
    await source.run(
      'p group vip create',
      'p group vip preset inherit ours:quiet',
      'p user Alex group add vip',
    );
    await source.run(
      'area define hall 0 0 0 5 5 5',
      'p user Bo zone hall deny b',
      'area define gone 0 0 0 1 1 1',
    );
    await source.run('area delete gone', 'p global prefix " é\\ "');
    await source.run('p user Alex value fe.internal.player.gamemode survival');
    const survival = await openNode(folderOn(url, 'survival'));
    await survival.hold('Alex');
    expect((await cli(folderOn(url, 'lobby', source.dir), 'migrate', 'postgres')).status).toBe(0);
    await survival.sees(() => !survival.has('Alex', 'a'));
    expect(await survival.run('p user Alex perms')).toMatch(/In server:lobby:\n.*gamemode=survival/);

    const target = folderOn(url, 'lobby');
    expect((await cli(target, 'migrate', 'files')).status).toBe(0);
    const copy = workbench(target);
    expect(contentsOf(copy.store.model)).toEqual(contentsOf(source.store.model));
    expect([copy.store.history(), copy.has('Alex', 'a')]).toEqual([source.store.history(), false]);

    await survival.run('p global deny later');
    for (const to of ['postgres', 'files'])
      expect(await cli(source.dir, 'migrate', to)).toMatchObject(refusal('already has data'));
    expect((await cli(target, 'migrate', 'files', '--overwrite')).status).toBe(0);
    expect(workbench(target).has('Alex', 'later')).toBe(false);
    expect((await cli(source.dir, 'migrate', 'postgres', '--overwrite')).status).toBe(0);
    await survival.sees(() => survival.has('Alex', 'later'));
  });

  test('migrate refuses what files cannot hold', async () => {
    const [lobby, survival] = [
      await openNode(folderOn(url, 'lobby')),
      await openNode(folderOn(url, 'survival')),
    ];
    const migrate = (...flags) => cli(lobby.dir, 'migrate', 'files', ...flags);
    await survival.run('area define mine 0 0 0 1 1 1', 'p global zone lobby deny a', 'p global deny b');
    expect(await migrate('--this-server-only')).toMatchObject(refusal('a of group _ALL_ in server:lobby'));
    await lobby.run('p global zone lobby clear a');
    expect(await migrate()).toMatchObject(refusal('the zone survival/mine'));
    expect(existsSync(join(lobby.dir, STORE))).toBe(false);
    expect((await migrate('--this-server-only')).status).toBe(0);
    expect(workbench(lobby.dir).has('Alex', 'b')).toBe(false);
  });

  test('a batch that stays open answers each question at once, and by the edits made before it', async () => {
    const dir = folderOn(url, 'lobby');
    await cli(dir, 'exec', 'p user Alex allow shop.buy');
    const child = spawnCli(['check', '--batch', '--dir', dir]);
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    for (const verdict of ['deny', 'allow', 'deny']) {
      expect((await cli(dir, 'exec', `p user Alex ${verdict} shop.buy`)).status).toBe(0);
      child.stdin.write('{"player": "Alex", "node": "shop.buy"}\n'.repeat(2));
      for (const { value } of [await answers.next(), await answers.next()])
        expect(JSON.parse(value).allowed).toBe(verdict === 'allow');
    }
    child.stdin.end();
    expect(await once(child, 'close')).toContain(0);
  });

  describeWithSharedData("ForgeEssentials' own answers", () => {
    test.each([
      ['fe-1.12', 'flatfile'],
      ['fe-1.16', 'singlejson'],
    ])('%s %s, in the database and after the way back', async (server, form) => {
      const input = readFileSync(join(SHARED_DATA, 'forgeessentials', server, 'answers.jsonl'), 'utf8');
      const answers = async (dir) =>
        valuesIn((await zonewarden(['check', '--batch', '--dir', dir], { input })).stdout);
      const source = writeFiles(
        tempDir(),
        readFiles(join(SHARED_DATA, 'forgeessentials', server, form), null),
      );
      expect((await cli(folderOn(url, 'lobby', source), 'migrate', 'postgres')).status).toBe(0);
      const target = folderOn(url, 'lobby');
      expect(await answers(target)).toEqual(valuesIn(input));
      expect((await cli(target, 'migrate', 'files')).status).toBe(0);
      expect(await answers(folderOn('files', 'lobby', target))).toEqual(valuesIn(input));
      expect(contentsOf(workbench(target).store.model)).toEqual(contentsOf(workbench(source).store.model));
    });
  });
});
