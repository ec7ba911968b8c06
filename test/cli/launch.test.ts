import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ping } from 'minecraft-protocol';
import { freePort, isListening } from '../../src/backend/launched/ports';
import { ServerFolder } from '../../src/storage/server-folder';
import { connectClient } from '../support/mocks/peers';
import { ACCOUNTS, sessionServer } from '../support/mocks/session-server';
import { cleanUp, runGateway, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const VERSION = '1.16.5';
const mock = (version = VERSION) =>
  `"${process.execPath}" "${resolve('test/support/mocks/launched-server.mjs')}" ${version}`;
const onLinux = process.platform === 'linux' ? test : test.skip;

async function serverFolder(files = {}) {
  const [accounts, port] = [await sessionServer(), await freePort([])];
  const original = `# Ours\nserver-port=${port}\nserver-ip=127.0.0.1\nonline-mode=true\nrcon.password=\n`;
  const dir = writeFiles(tempDir(), {
    'server.properties': original,
    'zonewarden.yaml': `session-server: ${accounts.url}\naccount-services: ${accounts.url}\n`,
    ...files,
  });
  return {
    ...{ dir, port, original },
    read: (file) => readFileSync(join(dir, file), 'utf8'),
    hidden: () => ({ host: '127.0.0.1', port: Number(new ServerFolder(dir).properties.get('server-port')) }),
    connect: (to = port) => connectClient(to, VERSION, 'Alex', accounts.account('Alex')),
    listed: async () => (await ping({ host: '127.0.0.1', port, version: VERSION })).description.text,
  };
}

test('a launch, from the first start through a crash to detach', async () => {
  const { dir, port, original, read, hidden, connect, listed } = await serverFolder({ hold: '' });
  const env = { ...process.env, ZONEWARDEN_FORWARDING_SECRET: 'hush' };
  const gateway = runGateway(['--dir', dir, '--launch', mock(), '--yes'], { fresh: true, env });
  await gateway.log.next(/^Loading, with 0 secrets$/);
  expect(await listed()).toContain('is starting');
  expect(await connect().reason()).toContain('is starting');
  await gateway.type('p group early create', 'once the server has started');
  rmSync(join(dir, 'hold'));
  expect((await gateway.ready()).port).toBe(port);
  await gateway.log.next('Created group early');
  expect(gateway.log.lines.join('\n')).not.toMatch(/Warning/);
  expect(gateway.log.lines.join('\n')).not.toContain(new ServerFolder(dir).properties.get('rcon.password'));

  await connect().next('success');
  await gateway.log.next(`Admitted Alex as ${ACCOUNTS.Alex}`);
  expect(await connect(hidden().port).reason()).toContain('Failed to verify');
  await gateway.type('list', 'Ran list by input');
  expect(await zonewarden(['detach', '--dir', dir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already running'),
  });

  writeFileSync(join(dir, 'hold'), '');
  await gateway.type('crash', 'with a report in crash-reports. It is started again in 1 s');
  expect(await listed()).toContain('is starting');
  expect(await connect().reason()).toContain('is starting');
  rmSync(join(dir, 'hold'));
  await gateway.log.next('The server is back');
  await connect().next('success');
  expect(await gateway.stop('SIGINT')).toBe(0);
  expect(read('saved')).toBe('input ');

  expect((await zonewarden(['detach', '--dir', dir])).stdout).toContain('byte for byte');
  expect(read('server.properties')).toBe(original);
  expect(read('zonewarden.yaml')).toMatch(/^launch:$/m);
});

onLinux("a killed gateway's server is saved by the next start, and not by a copy's", async () => {
  const { dir, read, hidden, connect } = await serverFolder({ 'run.sh': `#!/bin/sh\n${mock()}\n` });
  chmodSync(join(dir, 'run.sh'), 0o755);
  const first = await runGateway(['--dir', dir, '--launch', './run.sh', '--yes']).ready();
  await first.stop('SIGKILL');
  const copy = tempDir();
  cpSync(dir, copy, { recursive: true });
  expect(await zonewarden(['detach', '--dir', copy])).toMatchObject({ status: 0 });
  expect(await isListening(hidden())).toBe(true);
  expect(await zonewarden(['doctor', '--dir', dir])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('running without its gateway'),
  });

  const second = await runGateway(['--dir', dir]).ready();
  expect(read('saved')).toBe('RCON ');
  await connect().next('success');
  // As an operator's /stop does.
  second.type('minecraft:stop');
  expect(await second.exited).toBe(0);
});

test('a server before 1.16 in online mode is stopped again, with the way on', async () => {
  const { dir, read } = await serverFolder();
  const { status, stderr } = await zonewarden(['start', '--dir', dir, '--launch', mock('1.12.2'), '--yes']);
  expect([status, read('saved')]).toEqual([2, 'input ']);
  expect(stderr).toMatch(/1\.12\.2 cannot ask the gateway.*convert offline[^]*zonewarden detach/);
});

test('with no terminal and no --yes, the change is shown and not made', async () => {
  const { dir, port } = await serverFolder();
  const before = readFiles(dir);
  expect(await zonewarden(['start', '--dir', dir, '--launch', mock()])).toEqual({
    status: 2,
    stdout: expect.stringContaining(`server-port: ${port} -> `),
    stderr: expect.stringContaining('add --yes'),
  });
  expect(readFiles(dir)).toEqual(before);
});

test('a mistyped --dir makes no store', async () => {
  const dir = join(tempDir(), 'sever');
  const { status, stderr } = await zonewarden(['start', '--dir', dir, '--port', '0', '--launch', 'java']);
  expect([status, existsSync(dir)]).toEqual([2, false]);
  expect(stderr).toContain('does not exist');
});
