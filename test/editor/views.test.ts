import { MAX_CELLS } from '../../src/editor/messages';
import { gridOver, panned, zoomed } from '../../src/editor/page/map/camera';
import { editorBench, group, user } from '../support/editor-bench';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

const BREAK = 'fe.protection.break.*';
const WORLD = 'minecraft:overworld';
const UUID = '00000000-0000-4000-8000-000000000001';
let bench, client;

const rows = async (fields) => (await client.ask('nodes', { search: '', open: [], ...fields })).rows;

beforeAll(async () => {
  bench = editorBench({}, writeFiles(tempDir(), { 'config/roles.json': '{"helper": {}}' }));
  await bench.setUp(
    ...['p group members create', 'p group vip create', 'p group vip parent add members'],
    ...['p group members deny fe.chat.*', 'p group vip allow fe.chat.usecolor', 'p user Alex group add vip'],
    ...['p user Kai group add vip for 2h', 'p user Kai deny shop.buy for 1h', 'role assign Kai helper'],
    ...['area define town -20 0 -20 20 99 20', 'area define ring cylinder 0 0 0 30 99 30'],
    ...[`p global zone town deny ${BREAK}`, `p group vip zone ring allow ${BREAK}`],
  );
  client = await bench.open();
});
afterAll(cleanUp);

test('a node shows its own rule, its effective value and where that comes from', async () => {
  const found = await rows({ who: group('vip'), open: ['fe.*', 'fe.chat.*'] });
  expect(found.filter(({ node }) => node.startsWith('fe.chat'))).toMatchObject([
    { node: 'fe.chat.*', depth: 1, open: true, setBelow: 1 },
    {
      own: '',
      effective: 'false',
      description: 'Speak in chat',
      cause: { owner: 'members', node: 'fe.chat.*' },
    },
    { node: 'fe.chat.usecolor', own: 'true', effective: 'true', cause: { owner: 'vip' } },
  ]);
  expect(found.map(({ node }) => node)).not.toContain('fe.perm.user');
});

test('search reads descriptions, and offers a node that nothing registers', async () => {
  expect(await rows({ who: group('vip'), search: 'use BEDS' })).toMatchObject([
    { node: 'fe.protection.sleep' },
  ]);
  expect(await rows({ who: group('vip'), search: 'my.node' })).toMatchObject([{ node: 'my.node', own: '' }]);
  expect(await rows({ who: group('vip'), zone: 'ring', onlySet: true })).toMatchObject([{ node: BREAK }]);
});

test('a player shows groups, roles and expiries, and is found by a group', async () => {
  const kai = await client.ask('player', { who: user('kai') });
  expect(kai).toMatchObject({
    memberships: [{ group: 'vip', ends: expect.any(Number) }],
    roles: ['helper'],
    expiries: [{ what: 'deny shop.buy' }, { what: 'group vip' }],
  });
  expect(await rows({ who: user('Kai'), onlySet: true })).toMatchObject([
    { node: 'shop.buy', effective: 'false', temporary: { value: 'deny', ends: kai.expiries[0].ends } },
  ]);
  const names = async (search) => (await client.ask('players', { search })).items.map(({ name }) => name);
  expect([await names('LE'), await names('vip')]).toEqual([['Alex'], ['Alex', 'Kai']]);
});

test('a long list of players gives the first hundred by name, with whoever is online before them', async () => {
  const crowded = editorBench();
  const names = Array.from({ length: 1200 }, (_, i) => `p${(i * 7) % 1200}`);
  await crowded.store.transact((draft) => {
    for (const name of names) draft.setRule(draft.model.server, { kind: 'player', name }, 'shop.buy', 'true');
    draft.setRule(draft.model.server, { kind: 'player', name: 'p9999', uuid: UUID }, 'shop.buy', 'true');
  });
  crowded.online.push({ name: 'p9999', actor: { name: 'p9999', uuid: UUID } });
  const { items, total } = await (await crowded.open()).ask('players', { search: 'p' });
  expect(items.map(({ name }) => name)).toEqual(['p9999', ...Array.from({ length: 99 }, (_, i) => `p${i}`)]);
  expect(total).toBe(1201);
});

test.each([1, 3])("the shading is the resolver's answer in every cell of %i blocks", async (step) => {
  const grid = { world: WORLD, x: -20, y: 64, z: -25, step, columns: 50, rows: 40 };
  const { runs } = await client.ask('shading', { who: user('Alex'), node: BREAK, grid });
  const cells = runs.flatMap((length, i) => Array(length).fill(i % 2 === 0));
  const middle = (start, index) => start + index * step + (step >> 1);
  const expected = Array.from({ length: 50 * 40 }, (_, i) =>
    bench.has('Alex', BREAK, [middle(-20, i % 50), 64, middle(-25, Math.floor(i / 50))]),
  );
  expect(new Set(expected).size).toBe(2);
  expect(cells).toEqual(expected);
});

test('a point is explained by the winning rule and those that it beat', async () => {
  const at = { world: WORLD, x: 15, y: 64, z: 15 };
  expect(await client.ask('explain', { who: user('Alex'), node: BREAK, at })).toMatchObject({
    effective: 'true',
    causes: [
      { owner: 'vip', zone: 'ring', source: expect.stringMatching(/vip\.txt:\d+$/) },
      { owner: '_ALL_', zone: 'town', value: 'false' },
      { isDefault: true },
    ],
  });
});

test('zooming keeps the spot under the pointer, and never asks for too many cells', () => {
  const camera = { x: 100, z: -40, scale: 2 };
  expect(panned(zoomed(camera, 4, 80, -20), 80, -20)).toMatchObject({ x: 140, z: -50 });
  for (let scale = 0.00001; scale < 48; scale *= 1.1) {
    const { columns, rows: down, step } = gridOver({ ...camera, scale }, { width: 3400, height: 500 });
    expect(columns * down).toBeLessThanOrEqual(MAX_CELLS);
    expect(columns * step).toBeGreaterThan(3400 / scale);
  }
});
