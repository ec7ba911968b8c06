import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../src/backend/launched/ports';
import { verifyLogin } from '../support/mocks/online-login.mjs';
import { bareBackend, connectClient } from '../support/mocks/peers';
import { rconServer } from '../support/mocks/rcon-server';
import { ACCOUNTS, sessionServer, SKIN } from '../support/mocks/session-server';
import { cleanUp, startGateway, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const env = { ...process.env, ZONEWARDEN_RCON_PASSWORD: '' };

test("start finds the backend's version, and uses RCON without showing its password", async () => {
  const [backend, rcon] = [await bareBackend('1.12.2'), await rconServer('open-sesame')];
  const dir = writeFiles(tempDir(), {
    'server.properties': `enable-rcon=true\nrcon.port=${rcon.port}\nrcon.password=open-sesame\n`,
  });
  const gateway = await startGateway(dir, ['--offline', '--backend', `127.0.0.1:${backend.port}`], { env });
  await gateway.log.next('Minecraft Java 1.12.2');
  await gateway.log.next('type "op YourName" here. --op YourName counts only for');
  await gateway.type('op Alex', 'Ran op Alex');
  await connectClient(gateway.port, '1.12.2', 'Alex').next('login');
  expect(await gateway.stop()).toBe(0);
  const { 'server.properties': own, ...written } = readFiles(dir);
  expect(own).toContain('open-sesame');
  expect(JSON.stringify([gateway.log.lines, written])).not.toContain('open-sesame');
});

test('--op on an outside server counts for our rules, and writes no ops.json', async () => {
  const { port } = await bareBackend('1.12.2');
  const gateway = await startGateway(
    tempDir(),
    ['--offline', '--op', 'Alex', '--backend', `127.0.0.1:${port}`],
    { env },
  );
  const client = connectClient(gateway.port, '1.12.2', 'Alex');
  await client.next('login');
  client.write('chat', { message: '/p group vip create' });
  expect((await client.next('chat')).message).toMatch(/Created.*vip/);
  expect(gateway.log.lines).toContainEqual(expect.stringMatching(/RCON is not set up.*lit TNT/));
  await gateway.type('list', 'RCON is not set up');
  expect(existsSync(join(gateway.dir, 'ops.json'))).toBe(false);
});

test('warnings go to stderr, even if the start then fails', async () => {
  const { port } = await bareBackend('1.12.2');
  const dir = writeFiles(tempDir(), { 'server.properties': 'online-mode=true\n' });
  const args = [
    'start',
    '--dir',
    dir,
    '--port',
    '0',
    '--backend',
    `127.0.0.1:${port}`,
    '--mc-version',
    '1.16.5',
  ];
  const { status, stdout, stderr } = await zonewarden(args, { env });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^Warning: the backend is in online mode[^]*runs 1\.12\.2, not 1\.16\.5/);
});

(process.platform === 'linux' ? test : test.skip)(
  'the embedded world runs in online mode, and comes back after a crash',
  async () => {
    const accounts = await sessionServer();
    const dir = writeFiles(tempDir(), {
      'zonewarden.yaml': `session-server: ${accounts.url}\nview-distance: 2\n`,
    });
    const { port, log, child } = await startGateway(dir);
    const arrive = async () => {
      const client = connectClient(port, '1.20.4', 'Alex', accounts.account('Alex'));
      const [entry] = (await client.next('player_info')).data;
      expect(entry).toMatchObject({ uuid: ACCOUNTS.Alex, player: { properties: SKIN } });
      return client;
    };
    const client = await arrive();
    const world = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').trim();
    expect(world).toMatch(/^\d+$/);
    process.kill(Number(world), 'SIGKILL');
    expect(await client.reason()).toContain('has gone away');
    await log.next('The embedded world is back');
    await arrive();
    expect(log.lines.join('\n')).not.toMatch(/Warning|Error/);
  },
);

test('a server that the admin starts gets its Java flags, and a folder with no rules is named', async () => {
  const [accounts, sessionPort] = [await sessionServer(), await freePort([])];
  const url = `http://127.0.0.1:${sessionPort}`;
  const login = async (peer) => peer.admit((await verifyLogin(peer.link, 'Alex', url)).profile.uuid);
  const backend = await bareBackend('1.16.5', { login });
  const dir = writeFiles(tempDir(), {
    'zonewarden.yaml': `forwarding: session\nsession-port: ${sessionPort}\nsession-server: ${accounts.url}\n`,
  });
  const { port, log } = await startGateway(dir, ['--backend', `127.0.0.1:${backend.port}`], { env });
  await connectClient(port, '1.16.5', 'Alex', accounts.account('Alex')).next('login');
  expect(log.lines).toContainEqual(expect.stringContaining(` -Dminecraft.api.session.host=${url} `));
  expect(log.lines).toContainEqual(expect.stringMatching(/a new, empty store is made.*is --dir right/));
});
