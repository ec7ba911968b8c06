import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { zipSync } from 'fflate';
import { openPermissions } from '../../../src';
import { Commands } from '../../../src/commands/commands';
import { recordJoin } from '../../../src/permissions/subjects/join';
import { uuidOf } from '../../support/network';
import { cleanUp, onCleanUp, tempDir, zonewarden } from '../../support/processes.mjs';
import { folderWithModules, storeWith, workbench, writeFiles } from '../../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

test('with no modules line there is no new command, help, completion or node', async () => {
  const { commands, console, run, attempt, resolver } = workbench();
  expect(
    ['mute Alex', 'zonewarden:rules', 'home', 'plot'].filter((line) => commands.names.owns(line)),
  ).toEqual([]);
  expect((await attempt('rules')).ok).toBe(false);
  expect(await run('p help')).not.toMatch(/moderation|plots/);
  const offers = (line) => commands.complete(console, line).suggestions.map(({ text }) => text);
  expect(['mu', 'zonew', 'p help mod', 'p global allow fe.commands.temp'].flatMap(offers)).toEqual([]);
  expect(resolver.registry.get('fe.chat.mute')).toBeUndefined();
});

test('a module that is off is never loaded', async () => {
  const script = `const { services } = require('./dist/src/app/workspace').openFiles(process.argv[1]);
    new (require('./dist/src/commands/commands').Commands)(services);
    const found = Object.keys(require.cache).flatMap((path) => /commands.modules.(\\w+)[\\\\/]/.exec(path)?.[1] ?? []);
    console.log([...new Set(found)].join());`;
  const loaded = async (dir) =>
    (await promisify(execFile)(process.execPath, ['-e', script, dir])).stdout.trim();
  expect(await Promise.all([tempDir(), folderWithModules('moderation')].map(loaded))).toEqual([
    '',
    'moderation',
  ]);
});

test('a module is opened once, however many ask questions of it', () => {
  const { services } = workbench(folderWithModules('moderation'));
  const [module] = services.modules;
  expect(new Commands(services).services.modules[0]).toBe(module);
});

test.each(['[plot]', 'true', '{ moderation: true }', '[[moderation]]'])(
  'modules: %s is an error',
  (value) => {
    const dir = writeFiles(tempDir(), { 'zonewarden.yaml': `port: 25565\nmodules: ${value}\n` });
    expect(() => workbench(dir)).toThrow(/zonewarden.yaml:2.*modules.*(plots.*teleport.*moderation|list)/);
  },
);

test('a player gets 20 changes at once and then one each 6 s, even with all sent together', async () => {
  const clock = jest.spyOn(Date, 'now').mockReturnValue(1e12);
  const { store, run, attempt, player } = workbench(folderWithModules('moderation'));
  await store.transact((draft) => ['Mod', 'Alex'].forEach((name, n) => recordJoin(draft, uuidOf(n), name)));
  await run('p group mod create', 'p group mod allow fe.chat.mute', 'p user Mod group add mod');
  const flood = async (count, opLevel = 0) => {
    const lines = Array.from({ length: count }, (_, n) => `mute Alex take ${n} of ${count}`);
    const answers = await Promise.all(lines.map((line) => attempt(line, player('Mod', { opLevel }))));
    return answers.filter(({ ok }) => ok).length;
  };
  expect(await flood(30)).toBe(20);
  expect((await attempt('unmute Alex', player('Mod'))).text).toBe(
    'You are making changes too fast. Try again in 6 s.',
  );
  expect((await attempt('seen Alex', player('Mod'))).ok).toBe(true);
  clock.mockReturnValue(1e12 + 6000);
  expect([await flood(3), await flood(4, 4)]).toEqual([1, 4]);
});

test("check, policy tests, lint and the library know a module's commands and defaults", async () => {
  const dir = writeFiles(
    folderWithModules(
      'moderation',
      storeWith({ 'groups/mod.txt': 'fe.internal.group=true\nfe.commands.tempban=true\n' }),
    ),
    {
      'plugins/Basics.jar': zipSync({ 'plugin.yml': Buffer.from('name: Basics\ncommands:\n  unmute:\n') }),
      'policy.yaml': [
        ...['a guest can run /rules', 'a guest cannot run /mute Alex', 'an operator can run /mute Alex 1h'],
        ...[
          'a mod can run /zonewarden:tempban Alex 1d',
          'a guest lacks fe.chat.mute',
          'a guest can run /unmute',
        ],
      ]
        .map((line) => `- ${line}\n`)
        .join(''),
    },
  );
  const asked = {
    '/seen Sam': true,
    '/mute Sam': false,
    '/unmute Sam': true,
    '/zonewarden:unmute Sam': false,
  };
  const input = Object.keys(asked)
    .map((command) => `${JSON.stringify({ player: 'Alex', command })}\n`)
    .join('');
  const [check, policy, lint] = await Promise.all([
    zonewarden(['check', '--dir', dir, '--batch'], { input }),
    zonewarden(['test', `${dir}/policy.yaml`, '--dir', dir]),
    zonewarden(['lint', '--dir', dir]),
  ]);
  expect(
    check.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).allowed),
  ).toEqual(Object.values(asked));
  expect(policy).toMatchObject({ status: 0 });
  expect(lint).toMatchObject({ stdout: '', stderr: 'No problems found.\n' });
  const permissions = await openPermissions(dir);
  onCleanUp(() => permissions.close());
  expect(['fe.commands.rules', 'fe.chat.mute'].map((node) => permissions.player('Alex').has(node))).toEqual([
    true,
    false,
  ]);
  expect(await permissions.exec('rules')).toMatchObject({ ok: true });
});
