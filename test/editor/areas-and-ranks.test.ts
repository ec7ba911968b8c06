import { editorBench, group, rule, user } from '../support/editor-bench';
import { cleanUp } from '../support/processes.mjs';

const BREAK = 'fe.protection.break.*';
let bench, client;

const outline = (shape, ...pairs) => ({
  shape,
  bottom: 0,
  top: 99,
  points: pairs.map(([x, z]) => ({ x, z })),
});
const resize = (...pairs) => ({ kind: 'areaRedefine', area: 'spawn', outline: outline('BOX', ...pairs) });
const track = (...groups) => ({ kind: 'track', track: 'ranks', groups });
const PROMOTE = { kind: 'trackMove', who: user('Kai'), action: 'promote', track: 'ranks' };
const commands = async () => (await client.ask('review')).commands;

beforeAll(async () => {
  bench = editorBench();
  await bench.setUp(
    ...[
      'p group vip create',
      'p group members create',
      'p user Alex group add vip',
      'p group vip deny shop.buy',
    ],
    ...['area define spawn 0 0 0 9 99 9', `p group vip zone spawn deny ${BREAK}`],
  );
  client = await bench.open();
});
afterEach(() => client.ask('unstage'));
afterAll(cleanUp);

describe('an area', () => {
  test.each([
    ['minecraft:the_nether', outline('CYLINDER', [9, 9], [-9, -9])],
    ['-7', outline('POLYGON', [-9, -9], [9, -9], [0, 9])],
  ])('is defined in the world %s', async (world, drawn) => {
    await client.stage({ kind: 'areaDefine', name: 'pit', world, outline: drawn });
    expect(await client.ask('area', { area: 'pit' })).toMatchObject({
      ...{ world, shape: drawn.shape },
      ...{ low: { x: -9, y: 0, z: -9 }, high: { x: 9, y: 99, z: 9 } },
    });
  });

  test.each([
    [
      [
        [0, 0],
        [20, 9],
      ],
      ['lose the blocks added to spawn'],
    ],
    [
      [
        [0, 0],
        [5, 9],
      ],
      ['gain the blocks taken from spawn'],
    ],
    [
      [
        [5, 0],
        [20, 9],
      ],
      ['lose the blocks added to spawn', 'gain the blocks taken from spawn'],
    ],
  ])('that is resized to %j has its effect reviewed', async (corners, expected) => {
    await client.stage(resize(...corners));
    const { effects } = await client.ask('review');
    expect(effects.map(({ verb, where }) => `${verb} ${where}`)).toEqual(expected);
    expect(effects[0]).toMatchObject({ node: BREAK, names: ['Alex'] });
  });

  test('shows the flags for everyone, of which invincible is stored the other way round', async () => {
    const flag = (name, value) => ({ kind: 'areaFlag', area: 'spawn', flag: name, value });
    await client.stage(
      flag('invincible', 'allow'),
      flag('fire', 'deny'),
      flag('pvp', 'deny'),
      flag('pvp', 'clear'),
    );
    const { flags, rules } = await client.ask('area', { area: 'spawn' });
    expect(flags.filter(({ value }) => value !== 'clear')).toEqual([
      { flag: 'fire', value: 'deny' },
      { flag: 'invincible', value: 'allow' },
    ]);
    expect(rules).toContainEqual(
      expect.objectContaining({ node: 'fe.protection.damageby.*', value: 'false' }),
    );
  });
});

test('a clone keeps a staged rule that its original loses afterwards', async () => {
  const vip = group('vip');
  await client.stage(rule(vip, 'deny', 'kit.daily'), {
    kind: 'groupCopy',
    who: vip,
    action: 'clone',
    name: 'gold',
  });
  await client.stage(rule(vip, 'clear', 'kit.daily'));
  const own = async (who) =>
    (await client.ask('nodes', { who, search: 'kit', open: [], onlySet: true, keepCleared: true })).rows;
  expect([await own(group('gold')), await own(vip)]).toMatchObject([
    [{ own: 'false' }],
    [{ own: '', staged: true }],
  ]);
});

test('renaming a group changes nothing for its members', async () => {
  await client.stage({ kind: 'groupCopy', who: group('vip'), action: 'rename', name: 'gold' });
  expect((await client.ask('player', { who: user('Alex') })).memberships).toEqual([{ group: 'gold' }]);
  expect(await client.ask('review')).toMatchObject({ effects: [], partial: false, problems: [] });
});

test('one of two promotions can be removed', async () => {
  await client.stage(track('members'), track('members', 'vip'), PROMOTE, PROMOTE);
  await client.ask('unstage', { command: 'p user Kai promote ranks', index: 2 });
  expect(await commands()).toEqual(['p track ranks set members,vip', 'p user Kai promote ranks']);
});

test('deleting a track that is only staged leaves nothing', async () => {
  await client.stage(track('vip'), track());
  expect(await commands()).toEqual([]);
  expect((await client.attempt('stage', { edit: track() })).error).toMatch('no track');
});

test('the review marks rules on unknown nodes, and passes on what the command suggests', async () => {
  await client.stage(
    rule(group('vip'), 'clear', 'shop.buy'),
    rule(group('vip'), 'deny', 'fe.protection.pvp'),
    rule(group('vip'), 'deny', 'fe.protection.pvpp'),
    rule(user('Alex'), 'allow', 'shop.fly', { lasts: '1h' }),
  );
  const { unknown, warnings } = await client.ask('review');
  expect(unknown).toEqual([2, 3]);
  expect(warnings.join()).not.toMatch('until');
  expect(warnings.join('\n')).toMatch(/fe\.protection\.pvp\b/);
});

test.each([
  resize([0, 0]),
  resize([0, 0], ['9 9', 9]),
  { ...resize(), outline: outline('POLYGON') },
  { ...resize([0, 0], [9, 9]), kind: 'areaDefine', name: 'a b', world: 'overworld' },
  { kind: 'areaRename', area: 'spawn', name: '' },
  { kind: 'groupCopy', who: group('vip'), action: 'delete', name: 'x' },
  track('vip,members'),
])('%j is refused', async (edit) => {
  expect((await client.attempt('stage', { edit })).status).toBe(400);
});

test.each([
  [resize([0, 0], [5, 5]), 'fe.perm.zone.define'],
  [{ kind: 'areaFlag', area: 'spawn', flag: 'fire', value: 'allow' }, 'fe.perm.zone.protect'],
  [{ kind: 'groupCopy', who: group('vip'), action: 'clone', name: 'x' }, 'fe.perm.group.clone'],
  [track('vip'), 'fe.perm.track'],
  [PROMOTE, 'fe.perm.user.promote'],
])('%j takes %s', async (edit, node) => {
  const mod = await bench.open(await bench.staff('Mod', 'fe.perm.user', 'fe.perm.group'));
  expect((await mod.attempt('stage', { edit })).error).toMatch(node);
});
