import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { worldGuardImporter } from '../../src/importing/worldguard/import';
import { Draft } from '../../src/permissions/changes/draft';
import { contains, polygonOf } from '../../src/permissions/zones/geometry';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';
import { importInto, REGIONS, saved, uuidOf } from './support';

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
    ['guest', 'interact.minecraft.oak_door', [true, true, false, true]],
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
      ':8: __global__: creeper-explosion is left out',
      'group nobody is left out',
      'called vault_wg',
    ])
      expect(output).toContain(text);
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

/** WorldGuard's way of deciding, as plainly as it can be put. */
function worldGuardAllows(regions, name, flag, x, z) {
  const chain = (region) => (region ? [region, ...chain(regions[region.parent])] : []);
  const isIn = (region, list) => chain(region).some((each) => each[list].players.includes(name));
  const isMember = (region) => isIn(region, 'owners') || isIn(region, 'members');
  const valueOf = (region, key) => {
    const audiences = {
      all: true,
      members: isMember(region),
      nonmembers: !isMember(region),
      owners: isIn(region, 'owners'),
    };
    const applies = ({ flags }) =>
      flags[key] && audiences[flags[`${key}-group`] ?? (key === 'entry' ? 'nonmembers' : 'all')];
    return chain(region).find(applies)?.flags[key];
  };
  const here = Object.values(regions).filter(
    ({ type, min, max, points }) =>
      type === 'global' ||
      contains(points ? polygonOf(points, 0, 9) : { shape: 'BOX', low: min, high: max }, x, 1, z),
  );
  const rank = (region) => (region.type === 'global' ? -1 : region.priority);
  const top = (some) => some.filter((region) => rank(region) === Math.max(...some.map(rank)));
  const withoutParents = (some) =>
    some.filter(
      (region) => !some.some((other) => rank(other) >= rank(region) && chain(other).indexOf(region) > 0),
    );
  const guards = (region) => region.type !== 'global' && valueOf(region, 'passthrough') !== 'allow';
  const stateOf = (key) => {
    const speaks = (region) => valueOf(region, key) || (key === 'build' && guards(region));
    const states = top(withoutParents(here).filter(speaks)).map((region) => valueOf(region, key));
    return states.includes('deny') ? 'deny' : states.find(Boolean);
  };
  const state = stateOf(flag) ?? (flag === 'entry' ? 'allow' : stateOf('build'));
  return state ? state === 'allow' : top(withoutParents(here.filter(guards))).every(isMember);
}

test('no regions file lets anyone do more than WorldGuard did', () => {
  const coordinate = fc.nat(5);
  const list = fc.subarray(['ann', 'ben']).map((players) => ({ players }));
  const flag = fc.tuple(
    fc.constantFrom('build', 'block-break', 'pvp', 'entry', 'passthrough'),
    fc.constantFrom('allow', 'deny'),
    fc.constantFrom(undefined, undefined, 'members', 'nonmembers', 'owners'),
  );
  const flagsOf = (some) =>
    Object.fromEntries(
      some.flatMap(([key, value, group]) => [
        [key, value],
        [`${key}-group`, group],
      ]),
    );
  const shape = fc
    .tuple(coordinate, coordinate, coordinate, coordinate, fc.nat(3))
    .map(([x, z, dx, dz, kind]) =>
      kind > 0
        ? { type: 'cuboid', min: { x, y: 0, z }, max: { x: x + dx, y: 9, z: z + dz } }
        : {
            type: 'poly2d',
            'min-y': 0,
            'max-y': 9,
            points: [
              { x, z },
              { x: x + dx + 1, z },
              { x, z: z + dz + 1 },
            ],
          },
    );
  const region = (...parents) =>
    fc
      .tuple(
        shape,
        fc.record({
          priority: fc.nat(1),
          owners: list,
          members: list,
          flags: fc.array(flag, { maxLength: 2 }).map(flagsOf),
          parent: fc.constantFrom(undefined, ...parents),
        }),
      )
      .map((parts) => Object.assign({}, ...parts));
  const global = fc
    .constantFrom({}, { pvp: 'deny' }, { pvp: 'allow' }, { build: 'deny' }, { 'block-break': 'deny' })
    .map((flags) => ({ type: 'global', flags, owners: { players: [] }, members: { players: [] } }));
  const { store, resolver } = workbench();
  const tally = { before: 0, after: 0 };
  const property = fc.property(
    fc.record({ a: region(), b: region('a'), c: region('a', 'b'), __global__: global }),
    (regions) => {
      Draft.rehearse(store.model, (draft) => {
        const names = { blocks: [], items: [], entities: [] };
        worldGuardImporter(stringify({ regions }), 'regions.yml', 'overworld', names).write(draft, resolver);
        for (const name of ['ann', 'ben', 'guest']) {
          for (let cell = 0; cell < 49; cell++) {
            const [x, z] = [1 + (cell % 7), 1 + Math.floor(cell / 7)];
            const at = resolver.at({ name }, { world: 'overworld', x, y: 1, z });
            const now = {
              'block-break': at.has(BREAK),
              pvp: at.has('fe.protection.pvp'),
              entry: !at.has('fe.protection.zone.knockback'),
            };
            for (const [key, after] of Object.entries(now)) {
              const before = worldGuardAllows(regions, name, key, x, z);
              if (after && !before) throw new Error(`${name} gains ${key} at ${x} ${z}`);
              if (at.zones[0].kind !== 'area' || key === 'entry') continue;
              tally.before += Number(before);
              tally.after += Number(after);
            }
          }
        }
      });
    },
  );
  fc.assert(property, { seed: 8, numRuns: Number(process.env.ZONEWARDEN_TEST_RUNS ?? 40) });
  // Denying everything would pass too.
  expect(tally.after / tally.before).toBeGreaterThan(0.7);
});
