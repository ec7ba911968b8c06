import { KEYS } from '../../src/permissions/nodes/nodes';
import { Draft } from '../../src/permissions/changes/draft';
import { luckPermsImporter } from '../../src/importing/luckperms/import';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';
import { contents, holder, importInto, node, saved, uuidOf } from './support';

afterAll(cleanUp);

const FIRST = {
  groups: {
    default: holder('shop.buy'),
    vip: holder(
      'group.default',
      'kit.gold',
      'kit.iron',
      node('fly.use', { context: { world: 'world_nether' } }),
    ),
    mod: holder('group.vip', 'ban.use'),
  },
  tracks: { ranks: { groups: ['default', 'vip'] } },
  users: {
    [uuidOf(1)]: { username: 'Ada', ...holder('group.mod') },
    [uuidOf(2)]: { username: 'Bo', ...holder('group.vip', 'pet.use') },
  },
};
const SECOND = {
  groups: { default: holder('shop.buy'), vip: holder('group.default', 'kit.iron', 'kit.wood') },
  tracks: { ranks: { groups: ['vip'] } },
  users: { [uuidOf(1)]: { username: 'Ada', ...holder('group.vip') } },
};

const names = ({ store }) =>
  store.model.subjects
    .groups()
    .map(({ name }) => name)
    .filter((name) => name[0] !== '_')
    .sort();
const held = (bench, name) =>
  ['kit.gold', 'kit.iron', 'kit.wood', 'ban.use', 'pet.use'].filter((key) => bench.has(name, key));

test('the same export changes nothing, and a newer one gives and takes away', async () => {
  const bench = workbench();
  await importInto(bench, saved(FIRST));
  const first = contents(bench);
  expect(await importInto(workbench(bench.dir), saved(FIRST))).toContain('Nothing had to change');
  const output = await importInto(bench, saved(SECOND));
  expect([held(bench, 'Ada'), held(bench, 'Bo')]).toEqual([['kit.iron', 'kit.wood'], []]);
  expect(bench.resolver.at({ name: 'Ada' }, { world: 'the_nether' }).has('fly.use')).toBe(false);
  expect(names(bench)).toEqual(['default', 'mod', 'vip']);
  expect(contents(bench).filter((rule) => rule.includes('.track.'))).toEqual([
    expect.stringContaining('"vip"'),
  ]);
  expect(output).toMatch(/group mod: the source no longer has it.*user Bo: the source now has nothing/s);
  await bench.run('p undo');
  expect(contents(bench)).toEqual(first);
});

test('what was changed by hand stays, and a renamed group is still the same', async () => {
  const bench = workbench();
  await importInto(bench, saved(FIRST));
  await bench.run('p group vip deny kit.iron', 'p group vip allow own.node', 'p user Cy group add vip');
  await bench.run('p group vip clone copy', 'p group mod rename staff');
  await importInto(bench, saved({ ...SECOND, groups: { ...SECOND.groups, mod: FIRST.groups.mod } }));
  expect(names(bench)).toEqual(['copy', 'default', 'staff', 'vip']);
  expect([held(bench, 'Ada'), held(bench, 'Cy')]).toEqual([['kit.wood'], ['kit.wood']]);
  expect(await bench.run('p group vip perms')).toContain('own.node');
  expect(bench.resolver.at({ groups: ['copy'] }).has('kit.gold')).toBe(true);
});

test('a group that was deleted comes back with its members', async () => {
  const bench = workbench();
  await importInto(bench, saved(FIRST));
  await bench.run('p group mod delete');
  await importInto(bench, saved(FIRST));
  expect(held(bench, 'Ada')).toContain('ban.use');
});

test('an import that left no record, as in release aa24934, is updated too', async () => {
  const bench = workbench();
  const { store, resolver } = bench;
  const importer = luckPermsImporter(JSON.stringify(FIRST), 'export', { levelName: 'world' });
  const { changes } = Draft.rehearse(store.model, (draft) => importer.write(draft, resolver));
  await store.transact((draft) => {
    draft.origin = { by: 'console', command: 'zonewarden import export.json' };
    for (const change of changes) if (change.node !== KEYS.fromLuckPerms) draft.apply(change);
  });
  await importInto(bench, saved(SECOND));
  expect([names(bench), held(bench, 'Ada'), held(bench, 'Bo')]).toEqual([
    ['default', 'mod', 'vip'],
    ['kit.iron', 'kit.wood'],
    [],
  ]);
});

test('notes of one cause share a line, and the nodes of plugins are counted', async () => {
  const users = Array.from({ length: 9 }, (_, i) => [uuidOf(i), holder(node(`kit.k${i}`, { expiry: 1 }))]);
  const file = saved({
    groups: { default: holder('shop.buy', 'shop.sell', 'minecraft.command.tp') },
    users: Object.fromEntries(users),
  });
  const output = await importInto(workbench(), file);
  expect(output.match(/.*expired.*/g)).toEqual([expect.stringContaining('(9 like this in all)')]);
  expect(output).toContain('Only a Bukkit plugin would ask about 2 of the 3 nodes (shop 2)');
  expect((await importInto(workbench(), file, { verbose: true })).match(/expired/g)).toHaveLength(9);
});
