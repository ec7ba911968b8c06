import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { uuidMismatch } from '../../src/app/backends/uuid-check';
import { convert } from '../../src/cli/convert';
import { ServerFolder } from '../../src/storage/server-folder';
import { listen } from '../support/mocks/listen';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';

afterEach(cleanUp);

const [ALEX, SAM, LOST] = ['1', '2', '3'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
// Java's UUID.nameUUIDFromBytes gives these.
const [OFFLINE_ALEX, OFFLINE_SAM] = [
  '36532b5e-c442-3dbb-a24c-c7e55d0f979a',
  'f532bcd7-7c7f-3a67-b540-4530d9614222',
];

async function server(files = {}) {
  const dir = tempDir();
  const { port, stop } = await listen(createServer());
  await stop();
  const all = {
    'server.properties': `level-name=earth\nserver-port=${port}\nserver-ip=127.0.0.1\n`,
    'usercache.json': JSON.stringify([{ name: 'Alex', uuid: ALEX, expiresOn: 'x' }]),
    'banned-players.json': `[\r\n  { "uuid": "${SAM}", "name": "Sam", "reason": "é" }\r\n]`,
    'whitelist.json': JSON.stringify([{ uuid: ALEX, name: 'OldAlex' }]),
    [`earth/playerdata/${ALEX}.dat`]: 'diamonds',
    [`earth/playerdata/${ALEX}.dat_old`]: 'iron',
    [`earth/stats/${ALEX}.json`]: '{}',
    [`earth/players/data/${SAM}.dat`]: 'tnt',
    ...files,
  };
  for (const [file, text] of Object.entries(all)) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), text);
    utimesSync(join(dir, file), 1e9, 1e9);
  }
  return { dir, port, all };
}

function contents(dir) {
  const files = readdirSync(dir, { recursive: true }).filter(
    (file) => !file.startsWith('.zonewarden') && statSync(join(dir, file)).isFile(),
  );
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(dir, file), 'utf8')]));
}

async function run(to, options) {
  const log = jest.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    return { status: await convert(to, options), output: log.mock.calls.join('\n') };
  } finally {
    log.mockRestore();
  }
}

const mismatch = (dir, kind) => uuidMismatch(new ServerFolder(dir), kind);

test('start refuses a folder from online mode, and says how to go on', async () => {
  const { dir, port, all } = await server();
  const { status, stderr } = await zonewarden(['start', '--dir', dir, '--backend', `127.0.0.1:${port}`]);
  expect([status, contents(dir)]).toEqual([2, all]);
  expect(stderr).toMatch(/2 players' saved data, 1 in banned-players.json.*"zonewarden convert offline"/);
  expect(mismatch(dir, 'online')).toBeUndefined();
  await run('offline', { dir, skip: true });
  expect([mismatch(dir, 'offline'), contents(dir)]).toEqual([undefined, all]);
});

test('leftovers from before the server ran without accounts give only a warning', async () => {
  const file = `earth/playerdata/${OFFLINE_ALEX}.dat`;
  const { dir } = await server({ [file]: 'dirt' });
  utimesSync(join(dir, file), 2e9, 2e9);
  expect([mismatch(dir, 'offline').isRefusal, mismatch(dir, 'online').isRefusal]).toEqual([false, true]);
});

test('to offline UUIDs and back gives every byte again, with a dry run and a backup', async () => {
  const { dir, all } = await server();
  expect((await run('offline', { dir, dryRun: true })).output).toContain(
    'Would convert 4 files of 2 players',
  );
  expect(contents(dir)).toEqual(all);

  const { status, output } = await run('offline', { dir });
  const converted = JSON.stringify(all).replaceAll(ALEX, OFFLINE_ALEX).replaceAll(SAM, OFFLINE_SAM);
  expect([status, contents(dir)]).toEqual([0, JSON.parse(converted)]);
  const backup = join(dir, /are in (\S+)\./.exec(output)[1]);
  expect({ ...contents(backup), 'server.properties': all['server.properties'] }).toEqual(all);
  expect([mismatch(dir, 'offline'), mismatch(dir, 'online').isRefusal]).toEqual([undefined, true]);

  expect((await run('offline', { dir })).output).toBe('Converted 0 files of 0 players.');
  await run('online', { dir });
  expect([contents(dir), mismatch(dir, 'online')]).toEqual([all, undefined]);
});

test('a player with no known name, or with both kinds of file, is named and left whole', async () => {
  const [lost, newer] = [`earth/playerdata/${LOST}.dat`, `earth/playerdata/${OFFLINE_ALEX}.dat`];
  const { dir } = await server({ [lost]: 'gold', [newer]: 'dirt' });
  const { status, output } = await run('offline', { dir });
  expect([status, output]).toEqual([1, expect.stringMatching(`${LOST} is left out.*\nAlex is left out`)]);
  expect(contents(dir)).toMatchObject({
    [lost]: 'gold',
    [newer]: 'dirt',
    [`earth/stats/${ALEX}.json`]: '{}',
  });

  const again = await run('offline', { dir, overwrite: true });
  expect(contents(dir)[newer]).toBe('diamonds');
  expect(contents(join(dir, /are in (\S+)\./.exec(again.output)[1]))[newer]).toBe('dirt');
});

test('nothing is converted beside a running server, or with a broken list', async () => {
  const { port } = await listen(createServer((socket) => socket.destroy()));
  const running = await server({ 'server.properties': `level-name=earth\nserver-port=${port}\n` });
  await expect(run('offline', { dir: running.dir })).rejects.toThrow('Stop it first');
  const broken = await server({ 'whitelist.json': '[\n{"uuid"' });
  await expect(run('offline', { dir: broken.dir })).rejects.toThrow('whitelist.json:2');
  for (const { dir, all } of [running, broken]) expect(contents(dir)).toEqual(all);
});
