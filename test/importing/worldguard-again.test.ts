import { openNode, uuidOf } from '../support/network';
import { describeWithPostgres, folderOn, TestPostgres } from '../support/postgres.mjs';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';
import { box, importInto, regionsFile } from './support';

afterAll(cleanUp);

const BREAK = 'fe.protection.break.minecraft.stone';
const CHEST = 'fe.protection.interact.minecraft.chest';
const PEARL = 'fe.protection.use.minecraft.ender_pearl';
const INSIDE = [5, 5, 5];

const members = (...players) => ({ members: { players } });
const namesIn = ({ store }) =>
  store.model
    .areas()
    .map(({ area }) => area.name)
    .sort();
const load = (bench, regions, options) => importInto(bench, regionsFile(regions), options);

test('a changed region is updated under its new name, and what was set by hand stays', async () => {
  const bench = workbench();
  await load(bench, {
    farm: box(0, 9, { ...members('ann', 'ben'), flags: { 'chest-access': 'allow', greeting: 'Hi' } }),
  });
  await bench.run('area rename farm ranch', 'area trust ranch Kim');
  await bench.store.transact((draft) =>
    draft.apply({ op: 'identity', from: { name: 'ben' }, to: { uuid: uuidOf(1), name: 'Ben' } }),
  );
  const output = await load(bench, {
    farm: box(0, 20, { ...members('ann', 'cat'), priority: 3, flags: { greeting: 'Ho' } }),
  });
  const corner = [20, 5, 20];
  expect(namesIn(bench)).toEqual(['ranch']);
  expect(['ann', 'Ben', 'cat', 'Kim'].map((who) => bench.has(who, BREAK, corner))).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect(bench.has('Eve', CHEST, corner)).toBe(false);
  expect(await bench.run('area info ranch')).toMatch(/priority 3.*Ho/s);
  expect(output).toContain('still trusted, though not by the file: Kim');
});

test('the same file changes nothing, even after edits by hand', async () => {
  const bench = workbench();
  const regions = { a: box(0, 9, members('ann', 'ben')), b: box(5, 20, members('ben', 'cat')) };
  await load(bench, regions);
  await bench.run('area untrust a ann', 'area flag b doors allow', 'area redefine a 0 0 0 8 8 8');
  const files = bench.files();
  expect(await load(workbench(bench.dir), regions)).toContain('Nothing had to change');
  expect(bench.files()).toEqual(files);
});

test('an area that was made by hand is not taken over, though it has the name and the shape', async () => {
  const bench = workbench();
  await bench.run('area define farm 0 0 0 9 99 9', 'area protect farm', 'area trust farm Kim');
  await load(bench, { farm: box(0, 9) });
  await load(bench, { farm: box(0, 9, members('ann')) });
  expect(namesIn(bench)).toEqual(['farm', 'farm_wg']);
  expect(['Kim', 'ann'].map((who) => bench.has(who, BREAK, INSIDE))).toEqual([true, false]);
});

test('a region that has gone stays and is listed, and its overlap is deleted', async () => {
  const bench = workbench();
  await load(bench, { a: box(0, 9, members('ann')), b: box(5, 20, members('ben')) });
  expect(namesIn(bench)).toEqual(['a', 'a_and_b', 'b']);
  const rest = { a: box(0, 9, members('ann')) };
  expect(await load(bench, rest, { dryRun: true })).toContain(
    'a_and_b: this area for an overlap is no longer needed',
  );
  expect(await load(bench, rest)).toMatch(/: b: an earlier import made this area.*stays/);
  expect([namesIn(bench), bench.has('Eve', BREAK, [15, 5, 15])]).toEqual([['a', 'b'], false]);
});

test('only what the import put on the world is taken off it', async () => {
  const bench = workbench();
  await bench.run('area flag overworld pvp deny');
  await load(bench, { __global__: { type: 'global', flags: { pvp: 'deny', enderpearl: 'deny' } } });
  expect(bench.has('Eve', PEARL, INSIDE)).toBe(false);
  await load(bench, { __global__: { type: 'global' } });
  expect([PEARL, 'fe.protection.pvp'].map((node) => bench.has('Eve', node, INSIDE))).toEqual([true, false]);
});

describe('an area of release aa24934', () => {
  /** The area farm, closed to all but Old. */
  async function storeOfOld(command, more = {}) {
    const bench = workbench();
    await bench.store.transact((draft) => {
      draft.origin = command && { by: 'console', command };
      const { min: low, max: high } = box(0, 9);
      const zone = draft.addArea({
        name: 'farm',
        shape: 'BOX',
        low,
        high,
        priority: 0,
        worldId: draft.worldZone('overworld').id,
      });
      const [closed, open] = ['_PROTECTED_1', '_TRUSTED_1'].map((name) => ({ kind: 'group', name }));
      for (const [group, value] of [
        [closed, 'false'],
        [open, 'true'],
      ]) {
        draft.setRule(draft.model.server, group, 'fe.internal.group', 'true');
        for (const family of ['break', 'place'])
          draft.setRule(zone, group, `fe.protection.${family}.*`, value);
      }
      for (const [node, value] of Object.entries(more)) draft.setRule(zone, closed, node, value);
      draft.setRule(zone, { kind: 'player', name: 'Old' }, 'fe.internal.player.groups', open.name);
    });
    return bench;
  }

  test.each([
    ['the history', 'zonewarden import regions.yml', {}],
    ['its rules', undefined, { 'fe.protection.damageto.player': 'true' }],
  ])('is replaced if %s show that it was imported', async (_, command, more) => {
    const bench = await storeOfOld(command, more);
    expect(await load(bench, { farm: box(0, 9, members('ann')) })).toContain(
      'an earlier release imported it',
    );
    expect([namesIn(bench), bench.has('Old', BREAK, INSIDE), bench.has('ann', BREAK, INSIDE)]).toEqual([
      ['farm'],
      false,
      true,
    ]);
    expect(Object.keys(bench.files()).filter((path) => /_(PROTECTED|TRUSTED)_\d/.test(path))).toEqual([]);
  });

  test('is left alone if it was protected by hand', async () => {
    const bench = await storeOfOld('area protect farm');
    await load(bench, { farm: box(0, 9) });
    expect(namesIn(bench)).toEqual(['farm', 'farm_wg']);
  });
});

describeWithPostgres('on PostgreSQL', () => {
  test('a member who is not loaded is removed, and the same file then changes nothing', async () => {
    const url = await (await TestPostgres.start()).newStore();
    const open = () => openNode(folderOn(url, 'lobby'));
    const farm = (...numbers) => ({ farm: box(0, 9, { members: { 'unique-ids': numbers.map(uuidOf) } }) });
    await load(await open(), farm(1, 2));
    const second = await open();
    expect(second.loaded()).toEqual([]);
    await load(second, farm(2, 3));
    const third = await open();
    expect(await load(third, farm(2, 3))).toContain('Nothing had to change');
    await third.hold(uuidOf(1));
    expect([1, 2, 3].map((n) => third.has(uuidOf(n), BREAK, INSIDE))).toEqual([false, true, true]);
  });
});
