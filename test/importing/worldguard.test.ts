import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { protect } from '../../src/permissions/zones/protection';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';
import { box, importInto, REGIONS, regionsFile, saved, uuidOf } from './support';

afterAll(cleanUp);

const BREAK = 'fe.protection.break.minecraft.stone';
const [TOWN, PLOT, VAULT, WILD] = [
  [19, 64, 15],
  [11, 64, 7],
  [31, 64, 31],
  [0, 64, 0],
];

describe('a regions file', () => {
  let bench, output;

  beforeAll(async () => {
    bench = workbench();
    await bench.run(
      'p group builder create',
      'p user Bob group add builder',
      'p user Own allow fe.protection.*',
    );
    await bench.run('p global deny fe.protection.place.minecraft.tnt', 'area define vault 900 0 0 901 1 1');
    await bench.run('area define well 21 0 21 22 99 22', 'area protect well');
    await bench.run(
      'area define pit 24 0 24 25 99 25',
      'p global zone pit deny fe.protection.place.minecraft.sand',
    );
    output = await importInto(bench, REGIONS);
  });

  test.each([
    ['guest', 'break.minecraft.stone', [false, false, false, true]],
    ['Own', 'break.minecraft.stone', [false, false, false, true]],
    ['Bob', 'break.minecraft.stone', [true, true, false, true]],
    [uuidOf('a'), 'break.minecraft.stone', [true, true, false, true]],
    ['Sam', 'break.minecraft.stone', [false, true, false, true]],
    ['Kim', 'break.minecraft.stone', [false, false, true, true]],
    ['Sam', 'place.minecraft.tnt', [false, false, false, false]],
    // The vault does not set `use`, so the town's holds there, as it does in WorldGuard.
    ['guest', 'interact.minecraft.oak_door', [true, true, true, true]],
    ['guest', 'interact.minecraft.chest', [false, false, false, true]],
    ['guest', 'damageto.cow', [false, false, false, true]],
    ['guest', 'damageto.zombie', [true, true, true, true]],
    ['Bob', 'pvp', [true, false, false, true]],
    ['Bob', 'use.minecraft.ender_pearl', [false, false, false, false]],
    ['Bob', 'zone.knockback', [false, false, true, false]],
    ['Kim', 'zone.knockback', [false, false, false, false]],
  ])('%s, %s in the town, plot, vault and wild: %j', (who, tail, expected) => {
    const actor = who.includes('-') ? { uuid: who } : { name: who };
    const at = ([x, y, z]) => bench.resolver.at(actor, { world: 'overworld', x, y, z });
    expect([TOWN, PLOT, VAULT, WILD].map((place) => at(place).has(`fe.protection.${tail}`))).toEqual(
      expected,
    );
  });

  test('the rest comes over, or is listed', async () => {
    expect([bench.has('Op', BREAK, VAULT, 4), bench.has('Bob', 'command.me', PLOT)]).toEqual([true, false]);
    expect(await bench.run('area info town')).toContain('Welcome to the café');
    for (const text of [
      ':8: __global__: "creeper-explosion: deny" stops every kind',
      'group nobody is left out',
      'called vault_wg',
      'town: meets your own',
    ])
      expect(output).toContain(text);
  });

  test('a plain region is a protected area, and no group is made', async () => {
    const info = await bench.run('area info vault_wg');
    expect(info).toMatch(/Owners?: kim/);
    expect(Object.keys(bench.files()).filter((path) => /_(PROTECTED|TRUSTED)_\d/.test(path))).toEqual([]);
  });

  test("the store's own areas go on denying what they did", () => {
    const sand = 'fe.protection.place.minecraft.sand';
    expect([bench.has('Bob', BREAK, [21, 1, 21]), bench.has('Bob', sand, [24, 1, 24])]).toEqual([
      false,
      false,
    ]);
  });

  test('undo takes it all back', async () => {
    await bench.run('p undo');
    expect(bench.has('guest', BREAK, TOWN)).toBe(true);
    expect(Object.keys(bench.files()).filter((path) => /town|plot|_[23]/.test(path))).toEqual([]);
  });
});

test('a dry run shows the result in the world that the path names, and writes nothing', async () => {
  const bench = workbench();
  const path = 'worlds/world_nether/regions.yml';
  const folder = writeFiles(tempDir(), { [path]: Buffer.from(readFileSync(REGIONS, 'utf8'), 'latin1') });
  expect(await importInto(bench, join(folder, path), { dryRun: true })).toMatch(
    /area plot: polygon from 10 0 6 to 20 255 16, priority 5.*:18: this is not UTF-8.*4 regions in minecraft:the_nether/s,
  );
  expect([bench.files(), bench.store.model.areas()]).toEqual([{}, []]);
});

test.each([
  ['pvp: deny', 'pvp: dney', /source:34: pvp must be allow or deny/],
  ['type: poly2d', 'type: circle', /source:25: the type must be/],
  ['x: 35,', 'x: far,', /source:41: x must be a number/],
  ['flags: {entry', 'flag: {entry', /source:43: .*Did you mean flags/],
  ['NON_OWNERS', 'strangers', /source:43: block-break-group must be one of/],
])('with %s as %s, nothing is imported', async (good, bad, message) => {
  const bench = workbench();
  const file = saved(readFileSync(REGIONS, 'utf8').replace(good, bad));
  await expect(importInto(bench, file)).rejects.toThrow(message);
  expect(bench.files()).toEqual({});
});

const INSIDE = [5, 5, 5];
const node = (tail) => `fe.protection.${tail}`;

/** A store with these commands run, and then these regions imported. */
async function imported(regions, ...commands) {
  const bench = workbench();
  await bench.run(...commands, 'p list groups');
  return { ...bench, output: await importInto(bench, regionsFile(regions)) };
}

/** What `check --batch` says of some commands at one place. */
async function mayRun({ dir }, who, at, ...commands) {
  const input = commands
    .map((command) => JSON.stringify({ ...who, world: 'overworld', at, command }))
    .join('\n');
  const { stdout } = await zonewarden(['check', '--batch', '--dir', dir], { input });
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).allowed);
}

test('"build: allow" opens a region inside another of its priority', async () => {
  const { has } = await imported({ city: box(0, 60), park: box(4, 8, { flags: { build: 'allow' } }) });
  expect([has('Eve', BREAK, INSIDE), has('Eve', BREAK, [9, 5, 5])]).toEqual([true, false]);
});

test('an allow on the global region denies nothing, and opens what it names in other regions', async () => {
  const { has, output } = await imported({
    __global__: { type: 'global', flags: { interact: 'allow' } },
    shop: box(0, 9),
  });
  const tails = [
    'interact.minecraft.chest',
    'interact.minecraft.anvil',
    'interact.entity.cow',
    'interact.minecraft.lever',
  ];
  expect(tails.map((tail) => has('Eve', node(tail), [99, 5, 5]))).toEqual([true, true, true, true]);
  expect(tails.map((tail) => has('Eve', node(tail), INSIDE))).toEqual([false, false, true, true]);
  expect(output).not.toContain('than WorldGuard');
});

test('listed commands reach the server, operators are spared, and no command is granted above its level', async () => {
  const bench = await imported({
    __global__: { type: 'global', flags: { 'blocked-cmds': ['/tp', '/tools:me'] } },
    hall: box(0, 9, { flags: { 'allowed-cmds': ['/register', '/tell', '/give'] } }),
  });
  const lines = ['register secret', 'tell Op hi', 'me waves', 'give Eve stone'];
  expect(await mayRun(bench, { player: 'Eve' }, INSIDE, ...lines)).toEqual([true, true, false, false]);
  expect(await mayRun(bench, { player: 'Eve' }, [99, 5, 5], 'me waves')).toEqual([true]);
  expect(await mayRun(bench, { player: 'Op', op: true }, [99, 5, 5], 'tp Op Eve')).toEqual([true]);
  expect(bench.output).toMatch(/hall: stricter than WorldGuard: outsiders may not run \/give/);
  expect(bench.output).toContain('/tools:me is left out of blocked-cmds');
});

test('monsters are kept out, and the flags that would remove animals or are about mobs name their nodes', async () => {
  const flags = {
    passthrough: 'allow',
    'deny-spawn': ['minecraft:witch', 'PIG'],
    'entity-painting-destroy': 'deny',
  };
  const { has, output } = await imported({
    yard: box(0, 9, { flags }),
    inn: box(20, 29, { flags: { 'mob-spawning': 'deny' } }),
  });
  const spawns = (at) =>
    ['witch', 'creeper', 'pig', 'villager'].map((mob) => has('Eve', node(`mobspawn.${mob}`), at));
  expect([spawns(INSIDE), spawns([25, 5, 25])]).toEqual([
    [false, true, true, true],
    [false, false, true, true],
  ]);
  expect(output).toMatch(/fe.protection.mobspawn.TYPE.*Left out: pig/);
  expect(output).toContain(node('break.minecraft.painting'));
});

test('an allow for outsiders lifts no ban of the store, and the report says so', async () => {
  const flags = { 'vehicle-place': 'allow', 'block-break': 'allow' };
  const bans = ['place.minecraft.tnt_minecart', 'break.minecraft.spawner'].map(node);
  const { has, output } = await imported(
    { mine: box(0, 9, { flags }) },
    ...bans.map((ban) => `p global deny ${ban}`),
  );
  expect([BREAK, node('place.minecraft.minecart'), ...bans].map((each) => has('Eve', each, INSIDE))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(output).toMatch(
    /may do less than before.*mine: [^\n]*deny of yours: fe.protection.place.minecraft.tnt_minecart/s,
  );
});

test('operators get past a deny that holds for members, unless that would lift a ban', async () => {
  const regions = { keep: box(0, 9, { flags: { 'block-break': 'deny' }, owners: { players: ['ann'] } }) };
  const tnt = node('place.minecraft.tnt');
  const [free, banned] = [await imported(regions), await imported(regions, `p global deny ${tnt}`)];
  expect([free.has('ann', BREAK, INSIDE), free.has('Op', BREAK, INSIDE, 4)]).toEqual([false, true]);
  expect(banned.has('Op', tnt, INSIDE, 4)).toBe(false);
  expect(banned.output).toContain('deny of yours: fe.protection.overrideProtection');
});

test('a world that was protected by hand is not opened', async () => {
  const global = { type: 'global', flags: { use: 'deny' }, members: { players: ['ann'] } };
  const bench = workbench();
  const { has } = bench;
  await bench.store.transact((draft) => protect(draft, draft.worldZone('overworld')));
  const output = await importInto(bench, regionsFile({ __global__: global }));
  expect([has('ann', BREAK, INSIDE), has('Eve', node('interact.minecraft.oak_door'), INSIDE)]).toEqual([
    false,
    false,
  ]);
  expect(output).toContain('you have protected the world yourself');
});

test('a group of the file is never one of the built-in ones', async () => {
  const { has, output } = await imported({ den: box(0, 9, { members: { groups: ['guests', '_all_'] } }) });
  expect(has('Eve', BREAK, INSIDE)).toBe(false);
  expect(output).toContain('the group guests is left out');
});

test("before 1.13, a rule on a block holds whatever the block's metadata", async () => {
  const bench = workbench(writeFiles(tempDir(), { 'zonewarden.yaml': 'mc-version: 1.12.2\n' }));
  await importInto(
    bench,
    regionsFile({ den: box(0, 9, { flags: { passthrough: 'allow', 'chest-access': 'deny' } }) }),
  );
  expect(bench.has('Eve', node('interact.minecraft.chest.3'), INSIDE)).toBe(false);
});

test('the flags for hazards, monsters and invincibility become our own, and an allow lets nothing in', async () => {
  const denied = ['creeper-explosion', 'fire-spread', 'water-flow', 'pistons', 'mob-spawning'];
  const flags = (value) => Object.fromEntries(denied.map((flag) => [flag, value]));
  const bench = workbench();
  await importInto(
    bench,
    regionsFile({
      safe: box(0, 29, { flags: { ...flags('deny'), invincible: 'allow' }, members: { players: ['sam'] } }),
      arena: box(10, 19, {
        priority: 1,
        flags: { ...flags('allow'), invincible: 'deny' },
        members: { players: ['sam'] },
      }),
    }),
  );
  const nodes = ['explosion', 'fire.spread', 'liquids', 'pistons', 'mobspawn.zombie', 'damageby.*'].map(node);
  const allowed = (name, x) => nodes.filter((each) => bench.has(name, each, [x, 1, x]));
  expect([allowed('sam', 5), allowed('sam', 15), allowed('Eve', 15), allowed('Eve', 50)]).toEqual([
    [],
    nodes,
    nodes.slice(4),
    nodes,
  ]);
  expect(await bench.run('area flag safe')).toMatch(
    /explosions is denied.*monsters is denied, invincible is allowed/,
  );
});

test('a flag that is left out has one line with a count, lost protections first, and --verbose has the rest', async () => {
  const flags = { 'ice-melt': 'deny', 'leaf-decay': 'deny', 'heal-amount': 2 };
  const rooms = Array.from({ length: 30 }, (_, i) => [`r${i}`, box(i * 10, i * 10 + 5, { flags })]);
  const file = regionsFile({
    ...Object.fromEntries(rooms),
    cell: box(900, 905, { flags: { exit: 'deny' } }),
  });
  const lines = async (options) =>
    (await importInto(workbench(), file, { dryRun: true, ...options }))
      .split('\n')
      .filter((line) => line.includes('is left out'));
  expect((await lines()).map((line) => /:\d+: (.*) is left out/.exec(line)[1])).toEqual([
    'cell: "exit: deny"',
    'r0, r1, r2 and 27 more: "ice-melt: deny"',
    'r0, r1, r2 and 27 more: "leaf-decay: deny"',
    'r0, r1, r2 and 27 more: heal-amount',
  ]);
  expect(await lines({ verbose: true })).toHaveLength(91);
});

test('a file whose overlaps cannot all be checked imports nothing', async () => {
  const bench = workbench();
  const file = regionsFile(Object.fromEntries(Array.from({ length: 120 }, (_, i) => [`r${i}`, box(-i, i)])));
  await expect(importInto(bench, file)).rejects.toThrow(
    /source:\d+: r\d+ overlaps other regions in too many ways/,
  );
  expect(bench.files()).toEqual({});
});

test('an overlap that is too long for an area is listed as looser', async () => {
  const points = [
    { x: 0, z: 0 },
    { x: 90_000, z: 0 },
    { x: 0, z: 90_000 },
  ];
  const { has, output } = await imported({
    wedge: { type: 'poly2d', 'min-y': 0, 'max-y': 99, points, members: { players: ['ann'] } },
    square: box(0, 80_000, { members: { players: ['ben'] } }),
  });
  expect(has('ben', BREAK, INSIDE)).toBe(true);
  expect(output).toContain('wedge + square: LOOSER than WorldGuard: some members may break blocks');
});
