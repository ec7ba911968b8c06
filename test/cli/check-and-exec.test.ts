import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { describeWithSharedData, readFiles, SHARED_DATA, writeFiles } from '../support/workbench';

afterAll(cleanUp);

const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('on one folder', () => {
  const dir = tempDir();
  const run = (command, args, options) => zonewarden([command, '--dir', dir, ...args], options);

  beforeAll(async () => {
    const input = '/area define spawn 0 0 0 9 99 9\n\np global zone spawn deny shop.buy\r\n';
    expect(await run('exec', [], { input })).toMatchObject({
      status: 0,
      stderr: `Warning: ${dir} has no Zonewarden rules, so this starts a new, empty store.\n`,
    });
    writeFiles(dir, {
      'ops.json': '[{"uuid":"00000000-0000-4000-8000-000000000001","name":"Boss","level":4}]',
    });
  });

  test('exec is plain in a pipe, goes on after a failure, and exits 1', async () => {
    expect(await run('exec', ['p group nobody allow a', 'p group vip create'])).toEqual({
      status: 1,
      stdout: 'Created group vip.\n',
      stderr: 'There is no group called "nobody". /p group nobody create makes it.\n',
    });
  });

  test.each([
    [['Alex', 'shop.buy'], 0],
    [['Alex', 'shop.buy', '--at', '9.9,64,0'], 1],
    [['Alex', 'shop.buy', '--at', '-0.1,64,0'], 0],
    [['Alex', 'shop.buy', '--at', '1,64,1', '--world', 'the_nether'], 0],
    [['Alex', 'fe.perm.group'], 1],
    [['Alex', 'fe.perm.group', '--op'], 0],
    [['boss', 'fe.perm.group'], 0],
    [['Alex'], 2],
    [['Alex', 'a', '--at', '1,2'], 2],
    [['Alex', 'a', '--unknown'], 2],
    [['Alex', 'a', '--dir', 'no/such/folder'], 2],
  ])('check %j exits %i, and writes nothing', async (args, status) => {
    const before = readFiles(dir);
    expect((await run('check', args)).status).toBe(status);
    expect(readFiles(dir)).toEqual(before);
  });

  test('check --json gives the cause', async () => {
    const { stdout } = await run('check', ['Alex', 'shop.buy', '--at', '1,1,1', '--json']);
    const source = 'world/FEData/permissions/WORLD_0/spawn/groups/_ALL_.txt:3';
    expect(JSON.parse(stdout)).toEqual({
      allowed: false,
      value: 'false',
      rule: { node: 'shop.buy', subject: '_ALL_', zone: 'spawn', source },
    });
  });

  test('a bad batch line gets an error in its place', async () => {
    const input =
      '{"player":"A","node":"x"}\n{"player":"A"}\nnot json\n{"player":"A","property":"fe.internal.prefix"}\n';
    const { status, stdout, stderr } = await run('check', ['--batch'], { input });
    const error = { error: expect.any(String) };
    expect(jsonLines(stdout)).toMatchObject([
      { allowed: true, value: null },
      error,
      error,
      { value: '[GUEST]' },
    ]);
    expect([status, stderr.match(/^stdin:\d/gm)]).toEqual([2, ['stdin:2', 'stdin:3']]);
  });

  test("check shows a hazard's reach", async () => {
    await run('exec', ['area define town 100 0 0 109 99 9', 'area protect town']);
    const tnt = (x) => run('check', ['Alex', 'fe.protection.place.minecraft.tnt', '--at', `${x},64,5`]);
    expect(await tnt(95)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/could reach area town, 5 blocks away/),
    });
    expect((await tnt(50)).stdout).not.toContain('town');
  });

  test.each([
    ['check', ['Alex', 'fe.protection.break.minecraft.oak_door']],
    ['check', ['Alex', 'fe.protection.place.minecraft.tnt', '--at', '95,64,5']],
    ['exec', ['p list groups']],
  ])("%s does not load the game's tables", async (command, args) => {
    const { stderr } = await run(command, args, { env: { ...process.env, NODE_DEBUG: 'module' } });
    expect(stderr).toContain('node_modules/commander');
    expect(stderr).not.toMatch(/node_modules\/(minecraft-|prismarine-)/);
  });
});

describeWithSharedData("ForgeEssentials' own answers", () => {
  test.each([
    ...['fe-1.12', 'fe-1.16'].flatMap((server) =>
      ['flatfile', 'singlejson'].map((form) => [`forgeessentials/${server}`, form]),
    ),
    ['real-shapes/clashing-ids', '.'],
    ['real-shapes/typed-by-hand', '.'],
  ])('%s %s, before and after a save', async (server, form) => {
    const input = readFileSync(join(SHARED_DATA, server, 'answers.jsonl'), 'utf8');
    const dir = writeFiles(tempDir(), readFiles(join(SHARED_DATA, server, form), null));
    const answers = async () => {
      const { status, stdout } = await zonewarden(['check', '--batch', '--dir', dir], { input });
      expect(status).toBe(0);
      return jsonLines(stdout).map(({ value }) => value);
    };
    const expected = jsonLines(input).map(({ value }) => value);
    expect(await answers()).toEqual(expected);
    const edits = [
      'p global allow unasked.node',
      'p group _OPS_ allow unasked.node',
      'area define far 900 0 900 901 1 901',
    ];
    expect((await zonewarden(['exec', '--dir', dir, ...edits])).status).toBe(0);
    expect(await answers()).toEqual(expected);
  });
});
