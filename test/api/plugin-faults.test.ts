import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Plugins } from '../../src/api/plugins';
import { startGame } from '../support/players.mjs';
import { cleanUp, CLI, onCleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';

afterAll(cleanUp);

const withPlugin = (setup) =>
  writeFiles(tempDir(), {
    'faulty.cjs': `module.exports = { id: 'faulty', async setup(plugin) { ${setup} } };`,
    'zonewarden.yaml': 'plugins: [./faulty.cjs]\n',
  });

const FAULTS = `
  const never = new Promise(() => {});
  const add = (name, run, suggest) => plugin.command({ name, run, argument: { name: 'word', optional: true, suggest } });
  add('ping', (sender, [word]) => sender.tell('pong ' + word));
  add('unawaited', () => void plugin.runOnServer('say hello'));
  add('timer', () => void setTimeout(() => { throw new Error('fault in a timer'); }));
  add('odd', () => { throw Object.create(null); });
  add('hang', () => never);
  let fail;
  add('late', () => new Promise((_, reject) => (fail = reject)));
  add('fail', () => fail(new Error('late fault')));
  add('throws', () => {}, () => { throw new Error('fault in suggest'); });
  add('rejects', () => {}, async () => { throw new Error('fault in suggest'); });
  add('numbers', () => {}, () => [1, 2]);
  add('listen', () => {
    plugin.permissions.onChange(async () => { throw Object.create(null); });
    plugin.onZone(async () => { throw new Error('fault in a zone listener'); });
  });
  add('validate', async (sender) => {
    const has = ({ node, byRules }) => (node.startsWith('risky') ? Promise.reject(new Error(node)) : byRules);
    await plugin.permissions.setValidator({ has });
    sender.tell('allowed: ' + Array.from({ length: 50 }, (_, i) => sender.has('risky' + i)).includes(true));
  });`;

describe('a faulty plugin', () => {
  let game, admin;
  let pings = 0;
  const isAlive = () => admin.type(`/ping ${++pings}`, `pong ${pings}`);

  beforeAll(async () => {
    game = await startGame({ dir: withPlugin(FAULTS), scripted: true, rcon: false });
    admin = await game.join('Admin');
  });

  test.each([
    ['unawaited', 'RCON'],
    ['timer', 'fault in a timer'],
    ['odd', 'null prototype'],
  ])('is logged for /%s, and the game goes on', async (command, logged) => {
    game.log.skip();
    admin.bot.chat(`/${command}`);
    await game.log.next(logged);
    await isAlive();
  });

  test('suggests nothing if its suggestions fail', async () => {
    for (const name of ['throws', 'rejects']) expect(await admin.complete(`/${name} `)).toEqual([]);
    expect(await admin.complete('/numbers ')).toEqual(['1', '2']);
  });

  test('can have listeners that reject', async () => {
    admin.bot.chat('/listen');
    await admin.type('/area define yard -99 0 -99 99 99 99', 'Defined');
    await game.log.next('fault in a zone listener');
    await isAlive();
  });

  test('denies by a validator that rejects, and is logged once', async () => {
    await admin.type('/validate', 'allowed: false');
    await isAlive();
    expect(game.log.lines.filter((line) => /risky/.test(line))).toHaveLength(1);
  });

  test('holds up no later command by hanging, and a late failure is still told', async () => {
    admin.bot.chat('/late');
    await isAlive();
    await admin.type('/fail', 'met an error');
  });

  test('cannot hold up "stop"', async () => {
    game.type('hang');
    await game.type('stop', 'Saved, and stopped');
    expect(await game.exited).toBe(0);
  });
});

describe('a plugin whose setup hangs', () => {
  const HANG = `plugin.log('hanging'); setInterval(() => {}, 1000); await new Promise(() => {});`;

  test.each(['SIGINT', 'SIGTERM'])('does not keep %s from ending the start', async (signal) => {
    const child = spawn(process.execPath, [CLI, 'start', '--dir', withPlugin(HANG), '--port', '0']);
    onCleanUp(() => child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([0, null]);
  });

  test('fails the start in the end, with its name', async () => {
    const { workspace, commands } = workbench();
    const plugins = Object.assign(new Plugins(workspace, commands, () => {}), {
      setUp: () => new Promise(() => {}),
    });
    jest.useFakeTimers();
    const loading = plugins.load(['./slow.cjs']).catch(({ message }) => message);
    await jest.runAllTimersAsync();
    jest.useRealTimers();
    expect(await loading).toBe(
      'The plugin ./slow.cjs could not be loaded: it did not finish within 30 seconds',
    );
  });
});
