import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Checkup } from '../../src/app/doctor';
import { inheritedSettings, planChanges } from '../../src/app/launch/attach';
import { launchObstacles } from '../../src/app/launch/launch-checks';
import { putBack, readTakeover } from '../../src/app/launch/takeover';
import { readSettings } from '../../src/app/workspace';
import { freePort } from '../../src/backend/launched/ports';
import { ServerFolder } from '../../src/storage/server-folder';
import { saveSettings } from '../../src/storage/settings-editor';
import { listen } from '../support/mocks/listen';
import { bareBackend } from '../support/mocks/peers';
import { rconServer } from '../support/mocks/rcon-server';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { readFiles, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const LAUNCH = `"${process.execPath}" server.js`;

async function server(more = '') {
  const port = await freePort([]);
  const original = Buffer.from(
    `# Caf\xe9\r\nserver-port = ${port}\r\nserver-ip=\r\nmotd=A\r\nspawn-protection=16\r\nrcon.password=old\r\n${more}`,
    'latin1',
  );
  const dir = tempDir();
  const path = join(dir, 'server.properties');
  writeFileSync(path, original);
  const folder = () => new ServerFolder(dir);
  const values = () => Object.fromEntries(folder().properties);
  const confirm = jest.fn(async () => undefined);
  return {
    ...{ dir, port, original, folder, values, confirm, path },
    async attach() {
      const settings = { ...readSettings(folder()), ...inheritedSettings(folder()), launch: LAUNCH };
      await (
        await planChanges(folder(), settings, { log: () => undefined, confirm })
      )();
    },
    /** As the game writes it. */
    rewrite(edits = {}, ...comments) {
      const lines = Object.entries({ ...values(), ...edits }).map((pair) => pair.join('='));
      const header = ['#Minecraft server properties', '#Mon Dec 21 03:00:00 CET 2026'];
      writeFileSync(path, [...header, ...comments, ...lines.sort(), ''].join('\n'));
    },
    detach: () => putBack(folder(), readTakeover(folder())),
  };
}

test('the gateway takes the public address and the limit, and detach gives back every byte', async () => {
  const { port, original, folder, values, path, attach, rewrite, detach } = await server(
    'max-players=250\r\nenable-rcon=false # not yet',
  );
  await attach();
  expect(values()).toMatchObject({
    ...{ 'server-ip': '127.0.0.1', 'enable-rcon': 'true', 'enforce-secure-profile': 'false' },
    ...{ 'spawn-protection': '0', 'broadcast-rcon-to-ops': 'false' },
    'rcon.password': expect.stringMatching(/^[\da-f]{48}$/),
  });
  expect(values()).not.toHaveProperty('online-mode');
  expect(readSettings(folder())).toMatchObject({ launch: LAUNCH, host: '0.0.0.0', port, 'max-players': 250 });
  rewrite();
  expect(await detach()).toEqual({ isExact: true, kept: [] });
  expect(readFileSync(path)).toEqual(original);
  expect(readSettings(folder())).toMatchObject({ launch: '', host: '127.0.0.1', 'max-players': 100 });
  expect(readTakeover(folder())).toBeUndefined();
});

test("the admin's later edits outlast starts and detach", async () => {
  const { port, values, attach, rewrite, detach } = await server();
  await attach();
  const edits = { motd: 'B', 'spawn-protection': '4', 'rcon.password': 'for-my-backups' };
  rewrite(edits);
  await attach();
  expect(await detach()).toEqual({ isExact: false, kept: ['rcon.password', 'spawn-protection'] });
  expect(values()).toEqual({ ...edits, 'server-ip': '', 'server-port': String(port) });
});

test('a later comment is an edit too', async () => {
  const { path, attach, rewrite, detach } = await server();
  await attach();
  rewrite({}, '# Mind the gap');
  await detach();
  expect(readFileSync(path, 'utf8')).toContain('# Mind the gap');
});

test("a panel's address is set right at each start without a question, and is what detach goes back to", async () => {
  const { values, confirm, attach, rewrite, detach } = await server();
  await attach();
  const ours = values();
  const panel = { 'server-ip': '0.0.0.0', 'server-port': '1234' };
  rewrite(panel);
  await attach();
  expect([values(), confirm.mock.calls.length]).toEqual([ours, 1]);
  await detach();
  expect(values()).toMatchObject(panel);
});

test("a hidden port that another program has taken is changed, and detach still has the server's own", async () => {
  const { original, path, values, attach, detach } = await server();
  await attach();
  const { port } = await listen(createServer(), Number(values()['server-port']));
  await attach();
  expect(Number(values()['server-port'])).not.toBe(port);
  await detach();
  expect(readFileSync(path)).toEqual(original);
});

test('a server that was started by hand after the takeover gets no twin, and is not stopped', async () => {
  const { values, attach } = await server();
  await attach();
  const { commands } = await rconServer(values()['rcon.password'], undefined, Number(values()['rcon.port']));
  await expect(attach()).rejects.toThrow('running already');
  expect(commands).toEqual([]);
});

test('a port that is not a number is named with its line', async () => {
  await expect((await server('rcon.port="25575"')).attach()).rejects.toThrow(
    'server.properties:7: rcon.port must',
  );
});

test('nothing is changed while the server runs, or if the admin says no', async () => {
  const { dir, port, confirm, attach } = await server();
  const before = readFiles(dir);
  confirm.mockRejectedValue(new Error('No'));
  await expect(attach()).rejects.toThrow('No');
  await listen(createServer(), port);
  await expect(attach()).rejects.toThrow('stop it first');
  expect(readFiles(dir)).toEqual(before);
});

test.each(
  [
    ['eula=true in eula.txt', { 'eula.txt': '#eula=true\neula=false\n' }, {}],
    ['without a shell', {}, { launch: 'java | tee log' }],
    ['no sever.jar', {}, { launch: 'java -jar sever.jar' }],
    ['no program ./jav', {}, { launch: './jav' }],
    ['write ./run-it.sh', { 'run-it.sh': '' }, { launch: 'run-it.sh' }],
    ['chmod +x', { 'run.sh': '' }, { launch: './run.sh' }],
    ['has --port', {}, { launch: 'java -jar paper.jar --port 25565' }],
    ['Leave out --offline', {}, { 'online-mode': false }],
    ['1.15.2 cannot ask', {}, {}, '1.15.2'],
    ['account-services must be', {}, { 'account-services': 'http://127.0.0.1 -Dx=y' }],
    ['--mc-version', { 'server.properties': 'enable-status=false' }, {}],
    [undefined, { 'server.properties': 'online-mode=false' }, { 'online-mode': false }, '1.12.2'],
    [undefined, { 'eula.txt': 'eula=TRUE\r\n' }, {}],
  ].map(([obstacle, files, settings, version]) => ({ obstacle, files, settings, version })),
)('$obstacle stands in the way of $files and $settings', ({ obstacle, files, settings, version }) => {
  const folder = new ServerFolder(writeFiles(tempDir(), { 'server.properties': '', ...files }));
  const found = launchObstacles(folder, { ...readSettings(folder), launch: LAUNCH, ...settings }, version);
  expect(found).toEqual(obstacle ? [expect.stringContaining(obstacle)] : []);
});

test.each(['java -jar server.jar', String.raw`"C:\Jäva\java.exe" -Da='b: #c' $&`, '@args'])(
  '%s is saved as it is',
  async (launch) => {
    const text = '# Mine\r\nLaunch = java\r\n  -jar old.jar\r\nmotd: Hi\r\n';
    const folder = new ServerFolder(writeFiles(tempDir(), { 'zonewarden.yaml': text }));
    await saveSettings(folder, { launch, port: 7 });
    expect(readSettings(folder)).toMatchObject({ launch, port: 7, motd: 'Hi' });
    expect(folder.read('zonewarden.yaml')).toMatch(/^# Mine\r\nlaunch: .*\r\nmotd: Hi\r\nport: 7\r\n$/);
  },
);

describe('doctor', () => {
  async function problems({ properties = '', settings = '', files = {}, version = '1.16.5', isUp = true }) {
    const [backend, rcon] = [await bareBackend(version), await rconServer('right')];
    const sound = `server-ip=127.0.0.1\nspawn-protection=0\nbroadcast-rcon-to-ops=false\nenable-rcon=true\nrcon.port=${rcon.port}\nrcon.password=right\n`;
    const dir = writeFiles(tempDir(), {
      'server.properties': sound + properties,
      'zonewarden.yaml': `backend: 127.0.0.1:${backend.port}\nforwarding: session\n${settings}`,
      ...files,
    });
    if (!isUp) await backend.stop();
    const [folder, before] = [new ServerFolder(dir), readFiles(dir)];
    const checkup = new Checkup(folder, readSettings(folder), undefined);
    await checkup.run();
    expect(readFiles(dir)).toEqual(before);
    return checkup.problems;
  }

  test('finds nothing in a sound set-up', async () => expect(await problems({})).toEqual([]));

  test.each([
    ['Start it, or correct its address', { isUp: false }],
    ['password is wrong. Check enable-rcon', { properties: 'rcon.password=wrong' }],
    ["RCON password is the manual's example", { properties: 'rcon.password=A-LONG-RANDOM-PASSWORD' }],
    [
      "secret is the manual's example",
      { settings: 'forwarding: velocity', files: { 'forwarding.secret': 'THE-SAME-SECRET\n' } },
    ],
    ['Set online-mode=true', { properties: 'online-mode=false' }],
    ['Set spawn-protection=0', { properties: 'spawn-protection=3' }],
    ['Set enable-rcon=true and', { properties: 'enable-rcon=false' }],
    ['1.12.2 cannot ask', { version: '1.12.2' }],
    ['start --launch', { settings: 'backend:' }],
    ['ops.json:1', { files: { 'ops.json': '[' } }],
    [
      'is damaged. Copy',
      { settings: `launch: '${LAUNCH}'`, files: { '.zonewarden/launch/changes.json': '{}' } },
    ],
  ])('says "%s"', async (fix, setup) => {
    expect(await problems(setup)).toEqual([expect.stringContaining(fix)]);
  });
});
