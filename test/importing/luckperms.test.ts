import fc from 'fast-check';
import { luckPermsImporter } from '../../src/importing/luckperms/import';
import { Draft } from '../../src/permissions/changes/draft';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';
import { contents, holder, importInto, node, saved, uuidOf } from './support';

afterEach(() => jest.restoreAllMocks());
afterAll(cleanUp);

const NOW = Math.floor(Date.now() / 1000);
const HOUR = 3600;
const travelTo = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(seconds * 1000);

const EXPORT = {
  metadata: { generatedBy: 'Console' },
  groups: {
    default: holder('shop.buy', '-shop.admin.wipe', 'prefix.1.[Mr\\. New]'),
    vip: holder('group.default', 'weight.10', 'kit.{gold,iron}', 'minecraft.command.tp', 'meta.homes.3'),
    admin: holder('group.vip', 'weight.100', '*', '-r=kit\\.secret\\..*', 'fe.perm.*'),
  },
  tracks: { ranks: { groups: ['default', 'vip', 'admin'] } },
  users: {
    [uuidOf(1)]: { username: 'Ada', primaryGroup: 'admin', ...holder('group.admin') },
    [uuidOf(2)]: { username: 'Bo', ...holder('group.default', node('group.vip', { expiry: NOW + HOUR })) },
    [uuidOf(3)]: {
      username: 'Cy',
      ...holder(
        'group.vip',
        node('fly.use', { context: { world: 'world_nether' } }),
        node('fly.fast', { context: { server: 'lobby' } }),
        node('-kit.gold', { context: { gamemode: ['creative', 'spectator'] } }),
        node('shop.sell', { expiry: NOW - HOUR }),
      ),
    },
  },
};

describe('an export', () => {
  let bench, output;
  const has = (name, key, world = 'overworld') => bench.resolver.at({ name }, { world }).has(key);

  beforeAll(async () => {
    bench = workbench();
    output = await importInto(bench, saved(EXPORT));
  });

  test.each([
    ['guest', 'shop.buy', true],
    ['guest', 'kit.gold', false],
    ['guest', 'shop.never.named', false],
    ['Ada', 'shop.admin.other', true],
    ['Ada', 'shop.admin.wipe', false],
    ['Ada', 'kit.secret.one', false],
    ['Ada', 'fe.perm.user', false],
    ['Bo', 'kit.iron', true],
    ['Cy', 'fly.use', false],
    ['Cy', 'fly.fast', false],
    ['Cy', 'kit.gold', false],
    ['Cy', 'shop.sell', false],
  ])('%s has %s: %s', (name, key, expected) => expect(has(name, key)).toBe(expected));

  test('worlds, commands, prefixes and tracks come over', async () => {
    expect(has('Cy', 'fly.use', 'the_nether')).toBe(true);
    expect(bench.resolver.at({ name: 'Cy' }).check('command.teleport').cause.subject.name).toBe('vip');
    expect(bench.resolver.at({ name: 'Cy' }).text('fe.internal.prefix')).toBe('[Mr. New]');
    expect(await bench.run('p user Cy promote ranks')).toContain('admin');
    await bench.run('p undo');
  });

  test('all that is left out is listed with its line', () => {
    for (const key of ['meta.homes.3', 'fe.perm.*', 'fly.fast', 'kit.gold', 'shop.sell', 'r=kit'])
      expect(output.split('\n').find((line) => line.includes(`: ${key}`))).toMatch(
        /source:\d+: (group|user) /,
      );
  });

  test('a temporary membership ends', () => {
    travelTo(NOW + HOUR + 1);
    expect([has('Bo', 'kit.iron'), has('Bo', 'shop.buy')]).toEqual([false, true]);
  });
});

test('what the store had is not widened, and undo brings it back exactly', async () => {
  const bench = workbench();
  await bench.run('p group vip create', 'p group vip allow fe.perm.*', 'p user Old group add vip');
  await bench.run('area define jail 0 0 0 9 99 9', 'p global zone jail deny command.tp');
  await bench.run(`p user ${uuidOf(3)} deny fly.*`);
  const before = contents(bench);
  const output = await importInto(bench, saved(EXPORT), { server: 'lobby' });
  expect(output).toContain('group vip is called vip_lp');
  const cy = bench.resolver.at({ uuid: uuidOf(3) }, { world: 'overworld', x: 1, y: 1, z: 1 });
  expect(['kit.iron', 'fe.perm.user', 'command.teleport', 'fly.fast'].map((key) => cy.has(key))).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(bench.has('Old', 'kit.iron')).toBe(false);
  await bench.run(/"\/(p undo \d+)"/.exec(output)[1]);
  expect(contents(bench)).toEqual(before);
});

test.each([
  [
    { groups: { a: holder({ key: 'x', value: 'no' }) } },
    /source:\d+: the "value" of x must be true or false/,
  ],
  [{ groups: { a: holder(node('x', { expires: 1 })) } }, /a node has no "expires"/],
  [{ users: { Alex: holder() } }, /is not a UUID/],
  [{ roles: {} }, /not a LuckPerms export/],
])('a broken export changes nothing: %j', async (content, message) => {
  const bench = workbench();
  await expect(importInto(bench, saved(content))).rejects.toThrow(message);
  expect(bench.files()).toEqual({});
});

/** LuckPerms' way of deciding, as plainly as it can be put. */
function luckPermsAllows({ groups }, user, key, context, time) {
  const holds = (each) =>
    (each.expiry ?? Infinity) > time &&
    Object.entries(each.context ?? {}).every(([name, value]) => context[name] === value);
  const weight = (name) => Number(groups[name].nodes[0].key.split('.')[1]);
  const order = (each) => [each.context ? 0 : 1, each.expiry ?? 9e9, Number(each.value)].join();
  const [found, seen] = [new Map(), new Set()];
  const visit = (owner) => {
    if (seen.has(owner)) return;
    seen.add(owner);
    const nodes = owner.nodes.filter(holds).sort((a, b) => order(a).localeCompare(order(b)));
    for (const each of nodes) if (!found.has(each.key)) found.set(each.key, each.value);
    const parents = nodes.filter((each) => each.key.startsWith('group.')).map((each) => each.key.slice(6));
    for (const name of parents.sort((a, b) => weight(b) - weight(a) || a.localeCompare(b)))
      visit(groups[name]);
  };
  visit(user);
  const wildcards = key.split('.').map((_, i, parts) => [...parts.slice(0, i), '*'].join('.'));
  return (
    [key, ...wildcards.reverse()].map((each) => found.get(each)).find((value) => value !== undefined) ?? false
  );
}

test('no export gives anyone more than LuckPerms did, anywhere or at any time', () => {
  const extras = fc.constantFrom(
    {},
    {},
    {},
    { expiry: NOW + HOUR },
    { expiry: NOW + 2 * HOUR },
    { context: { world: 'world_nether' } },
    { context: { flying: 'true' } },
  );
  const keys = ['*', 'a.*', 'a.b', 'a.b.*', 'a.b.c', 'a.d'];
  const texts = fc.constantFrom(
    ...keys,
    ...keys,
    ...keys.map((key) => `-${key}`),
    'group.default',
    'group.x',
    'group.y',
    'group.x',
    'group.y',
  );
  const nodes = fc.array(
    fc.tuple(texts, extras).map(([text, more]) => node(text, more)),
    { maxLength: 5 },
  );
  const group = fc.tuple(fc.nat(2), nodes).map(([weight, rest]) => holder(`weight.${weight}`, ...rest));
  const user = fc
    .tuple(fc.constantFrom('default', 'x'), nodes)
    .map(([name, rest]) => holder(`group.${name}`, ...rest));
  const { store, resolver } = workbench();
  const tally = { before: 0, after: 0 };
  const clock = travelTo(NOW);
  const property = fc.property(fc.record({ default: group, x: group, y: group }), user, (groups, player) => {
    const data = { groups: { ...groups, other: holder('a.other') }, users: { [uuidOf(1)]: player } };
    clock.mockReturnValue(NOW * 1000);
    Draft.rehearse(store.model, (draft) => {
      luckPermsImporter(JSON.stringify(data), 'export', { levelName: 'world' }).write(draft, resolver);
      for (const time of [NOW, NOW + 1.5 * HOUR, NOW + 3 * HOUR]) {
        clock.mockReturnValue(time * 1000);
        for (const [world, folder] of [
          ['overworld', 'world'],
          ['the_nether', 'world_nether'],
        ]) {
          const calculator = resolver.at({ uuid: uuidOf(1) }, { world });
          for (const key of ['a.b', 'a.b.c', 'a.b.z', 'a.d', 'a.z']) {
            const before = ['true', 'false'].every((flying) =>
              luckPermsAllows(data, player, key, { world: folder, flying }, time),
            );
            if (calculator.has(key) && !before)
              throw new Error(`${key} is gained in ${world} after ${time - NOW} s`);
            tally.before += Number(before);
            tally.after += Number(calculator.has(key));
          }
        }
      }
    });
  });
  fc.assert(property, { seed: 8, numRuns: Number(process.env.ZONEWARDEN_TEST_RUNS ?? 200) });
  // Denying everything would pass too.
  expect(tally.after / tally.before).toBeGreaterThan(0.8);
});
