import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { levelValidator, openPermissions } from '../../src';
import { cleanUp, onCleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, STORE, writeFiles } from '../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

const node = (args, options) => promisify(execFile)(process.execPath, args, options);
const codeIn = (page) =>
  [...readFileSync(`docs/${page}.md`, 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

async function open(dir = tempDir()) {
  const permissions = await openPermissions(dir);
  onCleanUp(() => permissions.close());
  const run = async (...lines) => {
    let result;
    for (const line of lines) expect((result = await permissions.exec(line))).toMatchObject({ ok: true });
    return result.lines.join('\n');
  };
  return { ...permissions, dir, run };
}

test('the public API is as its report says; "npm run api" records a change that is meant', async () => {
  expect((await node(['test/api/report.mjs'])).stdout).toBe(readFileSync('test/api/report.txt', 'utf8'));
});

test.each(codeIn('library').map((code, index) => [index + 1, code]))(
  "the manual's example %i gives what it says",
  async (_, code) => {
    const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, 'assert.equal($1, $2);');
    expect(checked).toContain('assert.equal');
    const cwd = writeFiles(tempDir(), {
      'example.mjs': `import assert from 'node:assert/strict';\n${checked}`,
    });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(process.cwd(), join(cwd, 'node_modules/zonewarden'));
    const { stderr } = await node(['example.mjs'], {
      cwd,
      env: { ...process.env, NODE_DEBUG: 'module' },
      maxBuffer: 2 ** 28,
    });
    expect(stderr).not.toMatch(/node_modules\/(minecraft-|prismarine-)/);
  },
);

test("the plugin page's code is the example's own", () => {
  const bare = (code) => code.replace(/[\s,]/g, '');
  expect(codeIn('plugins').length).toBeGreaterThan(0);
  for (const code of codeIn('plugins'))
    expect(bare(readFileSync('examples/kits.mjs', 'utf8'))).toContain(bare(code));
});

describe('descriptions', () => {
  async function giving(options) {
    const permissions = await open();
    const plugin = permissions.namespace({ id: 'myplugin', ...options });
    const [execute, type, others] = ['give.execute', 'MyPlugin.give.type.<item-type>', 'give.others'].map(
      (id) => plugin.register({ id }),
    );
    const rights = (name) => {
      const player = permissions.player(name);
      return [
        execute.query(player),
        type.query(player, 'minecraft:diamond'),
        type.query(player, 'minecraft', 'dirt'),
        others.query(player),
      ];
    };
    return { ...permissions, plugin, execute, type, rights };
  }

  test('a narrow grant gives nothing else, and a parent gives it all, but only in a plugin', async () => {
    const { run, rights, player, dir, close } = await giving();
    await run(
      'p user Alex allow myplugin.give.execute myplugin.give.type.minecraft.diamond',
      'p user Sam allow myplugin.give fe.perm.group',
    );
    expect([rights('Alex'), rights('Sam')]).toEqual([
      [true, true, false, false],
      [true, true, true, true],
    ]);
    expect([player('Alex').has('myplugin.give.others'), player('Sam').has('fe.perm.group.perms')]).toEqual([
      false,
      false,
    ]);

    await close();
    const check = async (name) =>
      (await zonewarden(['check', '--dir', dir, name, 'myplugin.give.others'])).status;
    expect([await check('Alex'), await check('Sam')]).toEqual([1, 0]);
    writeFiles(dir, { [`${STORE}/groups/a.txt`]: 'myplugin.give.others=no' });
    expect((await zonewarden(['lint', '--dir', dir])).stdout).toMatch(/a.txt:1: .*Did you mean false/);
  });

  test("a plugin can ask for ForgeEssentials' rule", async () => {
    const { run, rights } = await giving({ wildcardsOnly: true });
    await run('p user Alex allow myplugin.give', 'p user Sam allow myplugin.give.*');
    expect([rights('Alex').includes(true), rights('Sam').includes(false)]).toEqual([false, false]);
  });

  test('a parameter cannot reach another node', async () => {
    const { run, type, player } = await giving();
    await run('p user Alex allow myplugin.give.type.dirt');
    expect(['dirt', 'dirt.diamond', '*', ''].map((text) => type.query(player('Alex'), text))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('defaults and levels, for every kind of source', async () => {
    const { plugin, run, player, source, dir } = await giving();
    writeFiles(dir, { 'ops.json': '[{"name": "Mod", "level": 2}]' });
    await run('p reload', 'p user Denied deny myplugin.open');
    const nodes = [
      { id: 'open', default: true },
      { id: 'two', level: 2 },
      { id: 'three', level: 'MULTIPLAYER_MANAGEMENT' },
    ].map(plugin.register);
    const sources = [
      ...['Guest', 'Denied', 'Mod'].map(player),
      ...['command-block', 'entity', 'console'].map(source),
    ];
    expect(
      sources.map((each) => nodes.map((description) => Number(description.query(each))).join('')),
    ).toEqual(['100', '000', '110', '110', '100', '111']);
  });

  test('assigned subjects, owners and /p describe', async () => {
    const { plugin, execute, run, description } = await giving({ displayName: 'My Plugin' });
    plugin.preset('user', [{ node: execute, value: false }]);
    plugin.register({ id: 'warp.<name>.use', text: 'Use a warp', values: ['home'] });
    await run('p user Alex allow myplugin.give.execute', 'p global deny myplugin.give.execute');
    expect(await execute.findAssignedSubjects('users')).toEqual(new Map([['Alex', true]]));
    expect(['groups', 'presets', 'roles'].map((name) => [...execute.assignedSubjects(name)])).toEqual([
      [['_ALL_', false]],
      [['myplugin:user', false]],
      [],
    ]);
    expect(
      ['myplugin.give.execute', 'myplugin.warp.use.home', 'fe.perm.test'].map((id) => description(id).owner),
    ).toEqual(['myplugin', undefined, 'zonewarden']);
    expect(await run('p describe myplugin.warp.use.far')).toBe(
      'myplugin.warp.<name>.use\nUse a warp\nGranted as myplugin.warp.use.<name>\nDefault: none\nFrom: My Plugin',
    );
  });

  test.each([
    [
      ({ plugin }) => plugin.register({ id: 'give item' }),
      /"give item" is not a valid id: it cannot contain " "/,
    ],
    [({ plugin }) => plugin.register({ id: 'a..b' }), /empty part/],
    [({ plugin }) => plugin.register({ id: 'GIVE.execute' }), /myplugin.GIVE.execute is already registered/],
    [({ plugin }) => plugin.register({ id: 'a', level: 7 }), /must be 0 to 4/],
    [({ plugin, type }) => plugin.preset('user', [{ node: type }]), /is a template/],
    [({ plugin }) => [1, 2].map(() => plugin.preset('user', [])), /myplugin:user is already registered/],
    [({ namespace }) => namespace({ id: 'MyPlugin' }), /already registered/],
    [({ namespace }) => namespace({ id: 'fe' }), /Zonewarden's own/],
    [
      ({ player }) => player('Alex').has('a', { world: 'overworld', x: NaN, y: 0, z: 0 }),
      /numbers for x, y and z/,
    ],
  ])('mistake %# gets a clear error', async (mistake, message) => {
    const scene = await giving();
    expect(() => mistake(scene)).toThrow(message);
  });

  test('a template cannot be granted', async () => {
    const { exec } = await giving();
    expect(await exec('p global allow myplugin.give.type.<item-type>')).toEqual({
      ok: false,
      lines: [expect.stringContaining('it is a template')],
    });
  });
});

test('an update reaches the group that inherits, not the one that copied, and firstRunOnly reaches neither', async () => {
  const dir = tempDir();
  const start = async (entries) => {
    const permissions = await open(dir);
    if (entries) permissions.namespace({ id: 'homes' }).preset('user', entries);
    return permissions;
  };
  const first = await start([{ node: 'set', firstRunOnly: true }]);
  await first.run(
    'p group heirs create',
    'p group heirs preset inherit homes:user',
    'p group copiers create',
    'p group copiers preset copy homes:user',
  );
  await first.close();

  const update = [
    { node: 'set', firstRunOnly: true },
    { node: 'list' },
    { node: 'visit', firstRunOnly: true },
  ];
  for (const entries of [update, update, undefined]) {
    const { group, run, close } = await start(entries);
    const rights = (name) => ['set', 'list', 'visit'].map((tail) => group(name).has(`homes.${tail}`));
    expect([rights('heirs'), rights('copiers')]).toEqual([
      [true, true, false],
      [true, false, false],
    ]);
    expect(await run('p preset info homes:user')).toMatch(
      /Withheld.*\n {2}homes.visit=true\nInherited by: heirs$/,
    );
    await close();
  }
  const { group, run } = await start();
  await run('p group heirs deny homes');
  expect(group('heirs').has('homes.set')).toBe(false);
});

test('presets come from YAML too, and opening writes nothing', async () => {
  const files = { 'config/presets.yaml': 'mine:mod:\n  fe.perm.user: yes\n  a: { value: false }\n' };
  const { run, player, presets, dir } = await open(writeFiles(tempDir(), files));
  expect([readFiles(dir), presets().map(({ id }) => id)]).toEqual([
    files,
    ['zonewarden:user', 'zonewarden:staff', 'zonewarden:admin', 'mine:mod'],
  ]);
  await run('p group GUESTS preset inherit mine:mod');
  expect(player('Alex').check('fe.perm.user')).toEqual({
    allowed: true,
    value: 'true',
    rule: 'fe.perm.user',
    subject: 'mine:mod',
    zone: 'server',
  });
  await expect(
    openPermissions(writeFiles(tempDir(), { 'config/presets.yaml': 'a:b:\n  c: flase' })),
  ).rejects.toThrow('config/presets.yaml:2: c must be true or false');
});

test('validators: levels only, and one that throws', async () => {
  const { run, player, setValidator } = await open();
  const alex = player('Alex');
  await run('p user Alex allow fe.perm.user');
  expect(alex.has('fe.perm.user')).toBe(true);
  await setValidator(levelValidator);
  expect(['fe.perm.user', 'fe.perm.test'].map((name) => alex.has(name))).toEqual([false, true]);

  const logged = jest.spyOn(console, 'error').mockImplementation();
  await setValidator({ has: () => JSON.parse('oops') });
  expect(['fe.perm.test', 'fe.protection.exist.minecraft.stone'].map((name) => alex.has(name))).toEqual([
    false,
    true,
  ]);
  expect(logged).toHaveBeenCalledWith(expect.stringContaining('The validator failed on fe.perm.test'));
});

test("a listener hears another process's change, and a kept player sees it", async () => {
  const { onChange, player, dir } = await open();
  const alex = player('Alex');
  expect(alex.has('a')).toBe(true);
  await Promise.all([
    new Promise((resolve) => onChange(resolve)),
    zonewarden(['exec', '--dir', dir, 'p user Alex deny a']),
  ]);
  expect(alex.has('a')).toBe(false);
});
