import { editorBench, group, rule, user } from '../support/editor-bench';
import { cleanUp } from '../support/processes.mjs';

const BREAK = 'fe.protection.break.*';
const PREFIX = 'fe.internal.prefix';
const ALL = group('_ALL_');
let bench, client;

const join = (name, toGroup, more = {}) => ({
  ...{ kind: 'membership', who: user(name), action: 'add', group: toGroup },
  ...more,
});
const effects = async (fields = {}) =>
  (await client.ask('review', fields)).effects.map(({ names, verb, node, where }) =>
    [names.toSorted().join(), verb, node, where].filter(Boolean).join(' '),
  );

beforeEach(async () => {
  bench = editorBench();
  await bench.setUp(
    ...['p group vip create', 'p group members create', 'area define spawn 0 0 0 9 99 9'],
    ...['p user Alex group add members', 'p user Kai group add members', 'p user Noor group add vip'],
  );
  client = await bench.open();
});
afterEach(cleanUp);

test('edits change nothing until they are applied, as one change that can be undone', async () => {
  const before = bench.files();
  await client.stage(
    { kind: 'group', who: group('mods'), action: 'create' },
    { kind: 'link', who: group('mods'), link: 'parent', action: 'add', group: 'vip' },
    { kind: 'priority', who: group('mods'), priority: 40 },
    rule(group('mods'), 'deny', BREAK, { zone: 'spawn' }),
    join('Alex', 'mods'),
  );
  const commands = [
    'p group mods create',
    'p group mods parent add vip',
    'p group mods priority 40',
    `p group mods zone spawn deny ${BREAK}`,
    'p user Alex group add mods',
  ];
  expect((await client.ask('review')).commands).toEqual(commands);
  expect((await client.ask('groups')).groups).toContainEqual(expect.objectContaining({ name: 'mods' }));
  expect([bench.files(), bench.has('Alex', BREAK, [1, 1, 1])]).toEqual([before, true]);

  expect((await client.apply()).status).toBe(200);
  expect([bench.has('Alex', BREAK, [1, 1, 1]), (await client.ask('pulse')).staged]).toEqual([false, 0]);
  const latest = async () => (await client.ask('history', { search: 'mods create', limit: 9 })).items.at(-1);
  const { id, command } = await latest();
  expect(command).toBe(commands.map((line) => `/${line}`).join('\n'));
  expect((await client.ask('entry', { id })).items).toContain(`group mods in spawn: ${BREAK} unset -> false`);
  expect(await effects({ undo: id })).toEqual([`Alex gain ${BREAK} spawn`]);

  await client.ask('undo', { id });
  expect(bench.store.model.subjects.group('mods')).toBeUndefined();
  expect((await latest()).undoneBy).toBe(id + 1);
});

test('a second edit of a rule replaces the first, and putting it back leaves nothing', async () => {
  await client.stage(rule(ALL, 'allow', 'shop.buy'), rule(ALL, 'deny', 'Shop.Buy', { was: 'true' }));
  expect((await client.ask('review')).commands).toEqual(['p group _ALL_ deny Shop.Buy']);
  await client.stage(rule(ALL, 'clear', 'shop.buy'));
  expect((await client.ask('pulse')).staged).toBe(0);
});

test('only what was reviewed is applied, and all of it or none', async () => {
  await client.stage(rule(ALL, 'deny', 'shop.buy'));
  const { commands } = await client.ask('review');
  await client.stage(rule(group('vip'), 'deny', 'shop.sell'));
  expect((await client.attempt('apply', { commands })).error).toMatch('Review them again');
  await bench.run('p group vip delete');
  expect((await client.apply()).error).toMatch('There is no group called "vip"');
  expect(bench.has('Alex', 'shop.buy')).toBe(true);
});

describe('an edit made elsewhere', () => {
  test.each([
    ['a rule', rule(ALL, 'deny', 'shop.buy'), 'p global allow shop.buy'],
    ['a membership', join('Alex', 'vip'), 'p user Alex group remove members'],
    ['a group to delete', { kind: 'group', who: group('vip'), action: 'delete' }, 'p group vip allow a.b'],
    ['an area to delete', { kind: 'areaDelete', area: 'spawn' }, 'area redefine spawn 0 0 0 50 50 50'],
  ])('to %s is not overwritten', async (_, edit, elsewhere) => {
    await client.stage(edit);
    const [mine] = (await client.ask('review')).commands;
    await bench.run(elsewhere);
    await client.stage(rule(ALL, 'deny', 'kit.daily'));
    const before = bench.files();
    expect((await client.ask('review')).problems).toEqual([expect.stringContaining('changed elsewhere')]);
    expect(await client.apply()).toEqual({
      status: 409,
      error: expect.stringContaining('changed elsewhere'),
    });
    expect(bench.files()).toEqual(before);

    await client.ask('unstage', { command: mine });
    await client.stage(edit);
    expect((await client.apply()).status).toBe(200);
  });

  test('is noticed when the page had not shown it yet', async () => {
    await bench.run('p global allow shop.buy');
    const edit = rule(ALL, 'deny', 'shop.buy', { was: '' });
    expect((await client.attempt('stage', { edit })).error).toMatch('changed elsewhere');
  });

  test('to something else is no obstacle, and is kept', async () => {
    await client.stage(rule(ALL, 'deny', 'shop.buy', { zone: 'the_end' }));
    await bench.run('area define other 0 0 0 1 1 1 the_nether', 'p global deny shop.sell');
    expect((await client.apply()).status).toBe(200);
    expect(bench.has('Alex', 'shop.sell')).toBe(false);
    expect(bench.resolver.at({ name: 'Alex' }, { world: 'the_end' }).has('shop.buy')).toBe(false);
  });
});

describe('the effect', () => {
  test('leaves out players for whom another rule wins, and warns of them', async () => {
    await bench.run(`p group vip allow ${BREAK}`);
    await client.stage(rule(ALL, 'deny', BREAK, { zone: 'spawn' }));
    expect(await client.ask('review')).toMatchObject({
      effects: [{ verb: 'lose', node: BREAK, where: 'spawn', players: 2 }],
      warnings: expect.arrayContaining([expect.stringContaining('vip')]),
    });
  });

  test.each([
    ['joining a group', join('Alex', 'vip'), ['Alex lose shop.buy', 'Alex lose shop.sell spawn']],
    [
      'joining it for a while',
      join('Kai', 'vip', { lasts: '1d' }),
      ['Kai lose shop.buy', 'Kai lose shop.sell spawn'],
    ],
    [
      'joining it in an area',
      join('Alex', 'vip', { zone: 'spawn' }),
      ['Alex lose shop.buy spawn', 'Alex lose shop.sell spawn'],
    ],
    [
      'leaving it',
      join('Noor', 'vip', { action: 'remove' }),
      [`Noor change ${PREFIX}`, 'Noor gain shop.buy', 'Noor gain shop.sell spawn'],
    ],
    [
      'a new parent',
      { kind: 'link', who: group('members'), link: 'parent', action: 'add', group: 'vip' },
      ['Alex,Kai lose shop.buy', 'Alex,Kai lose shop.sell spawn'],
    ],
    ['a temporary rule', rule(user('New'), 'deny', 'a.b', { lasts: '1h' }), ['New lose a.b']],
    ['a prefix', { kind: 'property', who: group('vip'), node: PREFIX, text: 'V' }, [`Noor change ${PREFIX}`]],
    ['deleting an area', { kind: 'areaDelete', area: 'spawn' }, ['Noor gain shop.sell spawn']],
    [
      "an area's priority",
      { kind: 'areaPriority', area: 'town', priority: 5 },
      ['Noor gain shop.sell the overlap of town and spawn'],
    ],
  ])('of %s', async (_, edit, expected) => {
    await bench.setUp(
      ...['p group vip deny shop.buy', 'p group vip zone spawn deny shop.sell'],
      ...['area define town 0 0 0 99 99 99', 'p group vip zone town allow shop.sell'],
    );
    await client.stage(edit);
    expect((await effects()).sort()).toEqual(expected);
  });

  test('of a wildcard names the narrower nodes that it opens, each once', async () => {
    await client.stage(rule(user('Alex'), 'allow', 'fe.*'), rule(user('Kai'), 'deny', 'fe.chat.*'));
    const found = await effects();
    expect(found.filter((effect) => /fe\.(perm|chat)/.test(effect)).sort()).toEqual([
      'Alex gain fe.chat.usecolor',
      'Alex gain fe.perm.*',
      'Kai lose fe.chat.*',
    ]);
  });

  test('names no one to an opener who may not see players', async () => {
    await bench.run('p group mods create', 'p group mods priority 40', 'p user Mod group add mods');
    client = await bench.open(await bench.staff('Mod', 'fe.perm.group.*', 'shop.*'));
    await client.stage(rule(group('members'), 'deny', 'shop.buy'));
    expect((await client.ask('review')).effects).toMatchObject([{ players: 2, names: [] }]);
  });
});

describe('text', () => {
  test.each(['clear', '[VIP] ', ' ', '"quoted"', 'set x for 2h', '<b>&c$1</b>'])(
    '%j is stored as it is',
    async (text) => {
      await client.stage({ kind: 'property', who: group('vip'), node: PREFIX, text });
      await client.apply();
      expect(bench.resolver.at({ name: 'Noor' }).text(PREFIX)).toBe(text);
    },
  );

  test.each([
    rule(ALL, 'allow', 'shop.buy *'),
    rule(group('vip allow *'), 'deny', 'a'),
    rule(ALL, 'deny', 'a', { zone: 'spawn allow' }),
    rule(ALL, 'allow', 'a', { lasts: '1h *' }),
    rule(ALL, 'denydefault', 'a'),
    join('Alex', 'vip,_OPS_'),
    { kind: 'role', who: user('@a'), action: 'add', role: 'x' },
    { kind: 'priority', who: group('vip'), priority: '5 6' },
    { kind: 'property', who: ALL, node: PREFIX, text: '" a"' },
    { kind: 'areaMessage', area: 'spawn', when: 'entry', text: 'clear' },
    { kind: 'toString' },
  ])('%j cannot become other arguments', async (edit) => {
    expect((await client.attempt('stage', { edit })).status).toBe(400);
  });

  test('a line break cannot start another command', async () => {
    const edit = { kind: 'property', who: ALL, node: PREFIX, text: 'a\np global allow *' };
    expect((await client.attempt('stage', { edit })).error).toMatch('line breaks');
  });
});

test("an area's protection, owners, trust and flags are edited, shown and reviewed", async () => {
  const area = 'spawn';
  await client.stage(
    { kind: 'areaProtection', area, action: 'protect' },
    { kind: 'areaOwner', area, action: 'add', name: 'Alex' },
    { kind: 'areaTrust', area, action: 'add', name: 'vip', as: 'group' },
    { kind: 'areaFlag', area, flag: 'containers', value: 'allow' },
  );
  const [{ protection }] = await client.ask('areasAt', { at: { world: 'overworld', x: 1, y: 1, z: 1 } });
  expect(protection).toMatchObject({ owners: [user('Alex')], trusted: [group('_OPS_'), group('vip')] });
  expect(protection.flags).toContainEqual({ flag: 'containers', isOpen: true });
  expect(await effects()).toContain(`Kai lose ${BREAK} spawn`);
  await client.apply();
  expect(['Alex', 'Kai', 'Noor'].map((name) => bench.has(name, BREAK, [1, 1, 1]))).toEqual([
    true,
    false,
    true,
  ]);
});
