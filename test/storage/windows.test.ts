// Windows' ways, as injected errors. Windows itself is not run.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import timers from 'node:timers/promises';
import { acquireLock } from '../../src/storage/lock';
import { openNode } from '../support/network';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { STORE, storeWith, workbench, writeFiles } from '../support/workbench';

const platform = Object.getOwnPropertyDescriptor(process, 'platform');

afterEach(async () => {
  Object.defineProperty(process, 'platform', platform);
  jest.restoreAllMocks();
  await cleanUp();
});

/** Makes a call fail whenever `codeFor` gives a code for its last path. */
function inject(call, codeFor) {
  const real = fs.promises[call];
  jest.spyOn(timers, 'setTimeout').mockResolvedValue();
  jest.spyOn(fs.promises, call).mockImplementation((...args) => {
    const code = codeFor(args.findLast((arg) => typeof arg === 'string'));
    return code ? Promise.reject(Object.assign(new Error(code), { code })) : real(...args);
  });
}

async function prepared() {
  const bench = workbench();
  await bench.run('p group vip create', ...['Alex', 'Sam'].map((name) => `p user ${name} group add vip`));
  await bench.run('p group vip deny a');
  return bench;
}

describe('files that another program has open', () => {
  test.each(['EPERM', 'EBUSY', 'EACCES'])('a save waits out %s', async (code) => {
    const bench = await prepared();
    const tries = new Map();
    const twice = (path) => tries.set(path, (tries.get(path) ?? 0) + 1).get(path) <= 2 && code;
    for (const call of ['rename', 'rm']) inject(call, twice);
    await bench.run('p group vip delete');
    expect(JSON.stringify(bench.files())).not.toContain('vip');
  });

  test('one that stays open fails the save, which is taken back', async () => {
    const bench = await prepared();
    const before = bench.files();
    inject('rename', (path) => path.endsWith('Sam.txt') && 'EBUSY');
    expect((await bench.attempt('p group vip delete')).text).toBe(
      `Nothing was changed. ${STORE}/players/Sam.txt cannot be written: another program has it open.`,
    );
    expect(bench.files()).toEqual(before);
  });

  test('a save that cannot be taken back says what it changed, counts, and is finished later', async () => {
    const bench = await prepared();
    const before = bench.files();
    let renames = 0;
    inject('rename', (path) => path.endsWith('.txt') && ++renames > 1 && 'EPERM');
    const { ok, text } = await bench.attempt('p group vip delete');
    const changed = Object.keys(before).filter((path) => bench.files()[path] !== before[path]);
    expect([ok, changed.length > 0]).toEqual([false, true]);
    expect(text).toMatch(/^The save failed, and could not be taken back.* The change is in force/);
    expect(text.match(/(?<=Files changed:.*permissions\/)\S+txt/g).sort()).toEqual(changed.sort());
    expect([bench.has('Sam', 'a'), workbench(bench.dir).has('Sam', 'a')]).toEqual([true, true]);
    jest.restoreAllMocks();
    await bench.run('p global deny b');
    expect(JSON.stringify(bench.files())).not.toContain('vip');
  });

  test('a save is not called failed because its journal cannot be removed', async () => {
    const bench = await prepared();
    inject('rm', (path) => path.endsWith('journal.json') && 'EPERM');
    await bench.run('p group vip delete');
    expect([bench.has('Sam', 'a'), JSON.stringify(bench.files()).includes('vip')]).toEqual([true, false]);
  });
});

describe('locks where there is no /proc', () => {
  const LONG_AGO = new Date(Date.now() - 60_000);
  /** As every release names one, for a process id that is in use. */
  const claim = `start.${process.ppid}.0.${Buffer.from(hostname()).toString('hex').slice(0, 64)}.00000000`;

  beforeEach(() => {
    const real = fs.readFileSync;
    jest
      .spyOn(fs, 'readFileSync')
      .mockImplementation((path, ...rest) =>
        real(String(path).startsWith('/proc/') ? '/no/proc' : path, ...rest),
      );
  });

  test('a claim holds while it has a heartbeat, and then not, although its id is in use', async () => {
    const folder = writeFiles(tempDir(), { [claim]: '' });
    await expect(acquireLock(folder, 'start', 0)).rejects.toThrow(`process ${process.ppid}`);
    fs.utimesSync(join(folder, claim), LONG_AGO, LONG_AGO);
    (await acquireLock(folder, 'start', 0))();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('a live holder keeps its lock through a pause in its heartbeat', async () => {
    const folder = tempDir();
    const release = await acquireLock(folder, 'start', 0);
    fs.utimesSync(join(folder, fs.readdirSync(folder)[0]), LONG_AGO, LONG_AGO);
    await expect(acquireLock(folder, 'start', 0).finally(release)).rejects.toThrow(`process ${process.pid}`);
  });
});

test('one watch serves the whole store', async () => {
  Object.defineProperty(process, 'platform', { value: 'win32' });
  const watch = jest.spyOn(fs, 'watch').mockReturnValue({ on: () => ({ close() {} }) });
  const node = await openNode(storeWith({ 'groups/_ALL_.txt': 'a=true' }));
  await node.run('area define yard 0 0 0 5 5 5', 'p global zone yard deny a');
  expect(watch.mock.calls).toEqual([
    [join(node.dir, STORE), expect.objectContaining({ recursive: true }), expect.any(Function)],
  ]);
  // With polling off, only the event can tell.
  node.store.watcher.nextPaths = () => [];
  writeFiles(join(node.dir, STORE), { 'WORLD_0/yard/groups/_ALL_.txt': 'a=false\nb=false' });
  watch.mock.calls[0][2]('change', join('WORLD_0', 'yard', 'groups', '_ALL_.txt'));
  await node.sees(() => !node.has('Alex', 'b', [1, 1, 1]));
});
