import { gzipSync } from 'node:zlib';
import nbt from 'prismarine-nbt';
import { answer, readQuestion } from '../../src/app/questions';
import { visibility } from '../../src/permissions/commands/command-rules';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { encodeJsonText } from '../../src/protocol/packets/text';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const folderWith = (roles) =>
  writeFiles(tempDir(), { 'config/roles.json': typeof roles === 'string' ? roles : JSON.stringify(roles) });
const everyone = (overrides) => workbench(folderWith({ everyone: { overrides } }));
const ask = (bench, question) => answer(bench, readQuestion({ player: 'Alex', ...question }));

test.each([
  [{ execute: 'deny', 'execute as': 'allow' }, 'execute as Sam', 'allow', true],
  [{ execute: 'deny', 'execute as': 'allow' }, 'execute at Sam', 'deny', false],
  [{ 'time set day': 'allow' }, 'time', null, false],
  [{ 'time set day': 'allow' }, '/minecraft:time set day', 'allow', true],
  [{ 'help me': 'deny' }, 'help', null, true],
  [{ hel: 'deny' }, 'help', null, true],
  [{ 'h.*': 'hidden', help: 'deny' }, 'help', 'hidden', true],
  [{ teleport: 'allow' }, 'tp 0 0 0', 'allow', true],
  [{ perm: 'deny' }, 'p test a', 'deny', false],
  [{ 'area list': 'allow' }, 'zone list', 'allow', true],
  [{ '(a+)+$': 'allow' }, `${'a'.repeat(500)}!`, null, true],
])('with the command rules %j, "%s" gets %s', (commands, command, value, allowed) => {
  expect(ask(everyone({ commands }), { command })).toMatchObject({ value, allowed });
});

test('a short match makes a prefix visible, and level 4 is never denied', () => {
  const bench = everyone({ commands: { execute: 'deny', 'execute as': 'allow' } });
  const table = bench.resolver.registry.commands;
  const shown = [['execute'], ['execute', 'at']].map((words) =>
    visibility(bench.resolver.at({}), table, table.invocation(words)),
  );
  expect(shown).toEqual(['granted', 'hidden']);
  expect(ask(bench, { command: 'execute at Sam', op: true }).allowed).toBe(true);
});

test.each([
  [{ 'a.*': 'deny', 'a.b': 'allow' }, 'a.b', 'true'],
  [{ 'a.*': 'deny', 'a.b.*': true }, 'a.b.c', 'false'],
  [{ 'a.*': 'deny' }, 'a', 'false'],
  [{ 'a.*.c': 'deny' }, 'a.x.y.c', 'false'],
  [{ 'a.*.c': 'deny' }, 'a.c', null],
  [{ '*': 'deny' }, 'fe.protection.exist.minecraft.stone', 'true'],
])('with the permission keys %j, %s is %s', (keys, node, value) => {
  expect(ask(everyone({ permission_keys: keys }), { node }).value).toBe(value);
});

test('roles rank among groups, and explain shows them', async () => {
  const keyed = (level, value) => ({ level, overrides: { permission_keys: { a: value } } });
  const bench = workbench(
    folderWith({
      low: keyed(5, true),
      first: keyed(30, false),
      second: keyed(30, true),
      everyone: keyed(99, true),
    }),
  );
  await bench.run('role assign Alex second', 'role assign Alex,Sam first', 'role assign Alex low');
  const lines = (await bench.run('p explain Alex a')).split('\n');
  expect(lines[1]).toBe('Decided by a=false of role first (config/roles.json:1)');
  expect(lines).toContain(
    'Asked in this order: Alex, first, second, _GUESTS_, low, _PLAYERS_, _ALL_, everyone',
  );
  expect((await bench.attempt('role remove Alex everyone')).ok).toBe(false);
});

test.each([
  ['"a": {\n"permission_level": 4}', 0, /:2: warning: .*move it inside "overrides"/],
  ['"a": {\n"commands": {}}', 0, /:2: warning: .*move it inside "overrides"/],
  ['"a": {"overrides": {\n"apply": {}}}', 0, /:2: warning: .*move it beside "overrides"/],
  ['"a": {},\n"a": {}', 0, /:2: warning: "a" is here twice, and this one wins/],
  ['"a": {"overrides": {\n"name_style": "blod"}}', 0, /:2: warning: .*Did you mean bold\?/],
  [
    '"a": {"overrides": {"commands": {\n"shop.buy": "allow"}}}',
    0,
    /:2: warning: .*move it to "permission_keys"/,
  ],
  ['"a": {"overrides": {"commands": {\n"(": "allow"}}}', 1, /:2: the pattern "\(" cannot be used/],
  ['"a": {"overrides": {"commands": {\n"a": "dney"}}}', 1, /:2: "a" must be "allow" or "deny" or "hidden"/],
  ['"a": {\n"includes": "bb"}, "b": {}', 1, /:2: there is no role called "bb". Did you mean b\?/],
  ['"a": {\n"includes": "b"}, "b": {"level": 1}', 1, /:2: a can only include roles that rank below it/],
  ['"a": {\n"overrides": {}', 1, /:2: not valid JSON: close brace expected/],
  ['// a comment\n"a": {},', 0, /^$/],
])('lint of {%j} exits %i', async (members, status, message) => {
  const result = await zonewarden(['lint', '--dir', folderWith(`\uFEFF{${members}}`)]);
  expect(result).toMatchObject({ status, stdout: expect.stringMatching(message) });
});

test("the mod's assignments are imported once, and left as they are", async () => {
  const uuid = '00000000-0000-4000-8000-000000000001';
  const data = gzipSync(nbt.writeUncompressed(nbt.comp({ roles: nbt.list(nbt.string(['quiet'])) }, '')));
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  const record = Buffer.concat([Buffer.from(uuid.replaceAll('-', ''), 'hex'), length, data]);
  const dir = writeFiles(folderWith({ quiet: { overrides: { commands: { help: 'deny' } } } }), {
    'world/playerdata/player_roles': record,
  });
  const input = JSON.stringify({ player: uuid, command: 'help' });
  const mayHelp = async () =>
    JSON.parse((await zonewarden(['check', '--batch', '--dir', dir], { input })).stdout).allowed;

  expect(await mayHelp()).toBe(false);
  expect(await zonewarden(['exec', '--dir', dir, `role remove ${uuid} quiet`])).toMatchObject({
    stderr: expect.stringContaining('Imported'),
    stdout: expect.stringContaining('Removed'),
  });
  expect((await zonewarden(['exec', '--dir', dir, 'p save'])).stderr).toBe('');
  expect([await mayHelp(), readFiles(dir, null)['world/playerdata/player_roles']]).toEqual([true, record]);
});

test('a hex colour and a hover take the form of each version', () => {
  const text = {
    text: 'a',
    color: '#ff5050',
    hoverEvent: { action: 'show_item', contents: { id: 'minecraft:stone', count: 1 } },
  };
  const on = (version) => JSON.parse(encodeJsonText(GameVersion.named(version), text));
  expect(on('1.12.2')).toEqual({
    text: 'a',
    color: 'red',
    hoverEvent: { action: 'show_item', value: '{id:"minecraft:stone",Count:1b}' },
  });
  expect(on('1.16.5')).toEqual(text);
  expect(on('26.1').hover_event).toEqual({ action: 'show_item', id: 'minecraft:stone', count: 1 });
});
