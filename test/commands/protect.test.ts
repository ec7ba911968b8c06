import fc from 'fast-check';
import { contains, polygonOf } from '../../src/permissions/zones/geometry';
import { lintRules } from '../../src/permissions/lint';
import { outlineMarks } from '../../src/permissions/zones/outline';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { storeWith, workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const BREAK = 'fe.protection.break.minecraft.stone';
const TNT = 'fe.protection.place.minecraft.tnt';
const [IN, OUT] = [
  [5, 64, 5],
  [500, 64, 5],
];
const TOWN = 'area define town 0 0 0 99 99 99';

describe('protect', () => {
  test('no group, preset or role beats it, whenever it was made', async () => {
    const roles = { boss: { level: 1000, overrides: { permission_keys: { 'fe.*': true } } } };
    const bench = workbench(writeFiles(tempDir(), { 'config/roles.json': JSON.stringify(roles) }));
    await bench.run(TOWN, 'p group early create', `p group early allow ${BREAK}`, 'area protect town');
    await bench.run('p group late create', 'p group late priority 9999', 'p group late allow *');
    await bench.run('p group bypass create', 'p group bypass preset inherit zonewarden:admin');
    await bench.run(...['early', 'late', 'bypass'].map((name) => `p user ${name}1 group add ${name}`));
    await bench.run('role assign boss1 boss');
    for (const name of ['guest', 'early1', 'late1', 'bypass1', 'boss1'])
      expect([name, bench.has(name, BREAK, IN), bench.has(name, BREAK, OUT)]).toEqual([name, false, true]);
    expect(bench.has('Op', BREAK, IN, 1)).toBe(true);
    expect(lintRules(bench.resolver)).toEqual([]);
  });

  test("a player's own allow is closed by name, and trust opens it again", async () => {
    const bench = workbench();
    expect(await bench.run(TOWN, `p user Alex allow ${BREAK}`, 'area protect town')).toContain(
      'by name: Alex',
    );
    const seen = [bench.has('Alex', BREAK, IN)];
    for (const line of ['trust town Alex', 'untrust town Alex', 'unprotect town']) {
      await bench.run(`area ${line}`);
      seen.push(bench.has('Alex', BREAK, IN));
    }
    expect(seen).toEqual([false, true, false, true]);
    expect(Object.keys(bench.files()).filter((path) => /_(PROT|TRUST)/.test(path))).toEqual([]);
  });

  test('trust does not lift a ban on one block', async () => {
    const bench = workbench();
    await bench.run(TOWN, `p global deny ${TNT}`, 'p group vip create', 'p user Sam group add vip');
    await bench.run('area protect town', 'area trust town Alex', 'area trust town vip');
    for (const name of ['Alex', 'Sam'])
      expect([bench.has(name, BREAK, IN), bench.has(name, TNT, IN)]).toEqual([true, false]);
  });

  test('where protected areas overlap, the first one alone says who is trusted', async () => {
    const area = fc.constantFrom('a', 'b', 'c');
    const trustee = fc.constantFrom('Alex', 'Sam', 'vip');
    const step = fc.oneof(
      fc.tuple(fc.constantFrom('protect', 'protect', 'unprotect'), area, fc.constant('')),
      fc.tuple(fc.constantFrom('trust', 'trust', 'untrust'), area, trustee),
      fc.tuple(fc.constant('priority'), area, fc.constantFrom('0', '1', '2')),
    );
    const bench = workbench();
    await bench.run('p group vip create', 'p user Sam group add vip', 'p group vip allow fe.protection.*');
    await bench.run(
      ...['a 0 0 0 30 9 9', 'b 10 0 0 20 9 9', 'c 15 0 0 40 9 9'].map((tail) => `area define ${tail}`),
    );
    const trusted = new Map();
    for (const [verb, name, who] of fc.sample(step, { seed: 8, numRuns: 80 })) {
      await bench.attempt(`area ${verb} ${name} ${who}`);
      if (verb === 'protect' && !trusted.has(name)) trusted.set(name, new Set());
      if (verb === 'unprotect') trusted.delete(name);
      if (verb.endsWith('trust')) trusted.get(name)?.[verb === 'trust' ? 'add' : 'delete'](who);
      for (const x of [5, 12, 17, 25, 35]) {
        const zones = bench.store.model.zonesAt({ world: 'overworld', x, y: 1, z: 1 });
        const list = zones.map((zone) => trusted.get(zone.area?.name)).find(Boolean);
        expect(['Alex', 'Sam', 'guest'].map((player) => bench.has(player, BREAK, [x, 1, 1]))).toEqual(
          list ? [list.has('Alex'), list.has('Sam') || list.has('vip'), false] : [true, true, true],
        );
      }
    }
  });

  test("an area's manager trusts only those below them, there, and only with what they have", async () => {
    const bench = workbench();
    await bench.run(TOWN, 'area define far 500 0 0 509 99 9', 'area protect town', 'area protect far');
    await bench.run('p group mayor create', 'p group mayor priority 30', 'p user May group add mayor');
    await bench.run('p group mayor zone town allow fe.perm.*', 'p group mayor allow fe.perm.user.*');
    const may = async (line) => (await bench.attempt(line, bench.player('May', { at: IN }))).ok;
    expect([await may('area trust town Alex'), await may('area unprotect town')]).toEqual([false, false]);
    await bench.run('area trust town May', 'area trust far May');
    for (const line of [
      ...['area trust far Alex', 'area untrust town _OPS_', 'area trust town mayor'],
      ...['p user Alex group add _TRUSTED_1', 'p group _PROTECTED_1 zone town deny fe.chat.chat'],
    ])
      expect([line, await may(line)]).toEqual([line, false]);
    expect([await may('area trust town Alex'), await may('p user Alex prefix [A]')]).toEqual([true, true]);
    expect(bench.has('Alex', BREAK, IN)).toBe(true);
  });

  test('trust follows a group that is renamed, and undo takes back each step', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'p group vip create', 'p user Sam group add vip', 'area protect town');
    await bench.run('area trust town vip', 'p group vip rename gold', 'area untrust town gold');
    const seen = [];
    for (let step = 0; step < 5; step++) {
      seen.push(bench.has('Sam', BREAK, IN));
      await bench.run('p undo');
    }
    expect(seen).toEqual([false, true, true, false, true]);
  });

  test('mistakes are named, and both players and groups are offered', async () => {
    const bench = workbench();
    await bench.run(TOWN, 'p group vip create', 'p user Vip allow a', 'p user Vera allow a');
    expect((await bench.attempt('area trust town Vera')).text).toContain('not protected');
    await bench.run('area protect town');
    expect((await bench.attempt('area trust town vip')).text).toContain('both a player and a group');
    expect((await bench.attempt('area untrust town Vera')).text).toContain('not on the list');
    await bench.run('area trust town group vip');
    expect(await bench.run('area info town')).toContain('Trusted: _OPS_, vip');
    const offered = (line) =>
      bench.commands.complete(bench.console, line).suggestions.map(({ text }) => text);
    expect(offered('area trust town ')).toEqual(expect.arrayContaining(['Vera', '_GUESTS_', 'group']));
    expect(offered('area define x po')).toEqual(['polygon']);
  });
});

describe('polygons', () => {
  const ELL = 'polygon 0 99 0,0 10,0 10,4 4,4 4,10 0,10';

  test('are stored as a box that ForgeEssentials can read, and come back', async () => {
    const bench = workbench();
    await bench.run(`area define ell ${ELL}`, 'p global zone ell deny a');
    expect(bench.files()['WORLD_0/ell/area.xml']).toMatch(
      /"shape">BOX<.*"polygon">0,0 10,0 10,4 4,4 4,10 0,10</s,
    );
    const again = workbench(bench.dir);
    expect(
      [
        [10, 4],
        [4, 7],
        [5, 5],
      ].map(([x, z]) => again.has('Alex', 'a', [x, 1, z])),
    ).toEqual([false, false, true]);
    expect((await bench.attempt('area redefine ell 0 0 0 10 99 10')).text).toContain(
      'Two corners make no polygon',
    );
    await bench.run('area redefine ell box 0 0 0 10 99 10');
    expect(workbench(bench.dir).has('Alex', 'a', [5, 1, 5])).toBe(false);
  });

  test('bad points are refused, typed or in a file', async () => {
    const bench = workbench();
    for (const [points, cause] of [
      ['0,0 1,1', 'at least 3'],
      ['0,0 1,1 2,2', 'one line'],
      ['0,0 1;1 2,0', '"1;1" is not a point'],
    ])
      expect((await bench.attempt(`area define x polygon 0 9 ${points}`)).text).toContain(cause);
    await bench.run(`area define ell ${ELL}`);
    const files = bench.files();
    files['WORLD_0/ell/area.xml'] = files['WORLD_0/ell/area.xml'].replace('4,4', '4');
    expect(() => workbench(storeWith(files))).toThrow(/area\.xml:\d+: "4" is not a point/);
  });

  test("a triangle holds as many blocks as Pick's theorem says", () => {
    const gcd = (a, b) => (b ? gcd(b, a % b) : Math.abs(a));
    const point = fc.record({ x: fc.integer({ min: -9, max: 9 }), z: fc.integer({ min: -9, max: 9 }) });
    const property = fc.property(point, point, point, (a, b, c) => {
      const doubleArea = Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x));
      fc.pre(doubleArea > 0);
      const onEdges = [
        [a, b],
        [b, c],
        [c, a],
      ].reduce((sum, [p, q]) => sum + gcd(p.x - q.x, p.z - q.z), 0);
      const region = polygonOf([a, b, c], 0, 0);
      let blocks = 0;
      for (let x = -9; x <= 9; x++) for (let z = -9; z <= 9; z++) blocks += Number(contains(region, x, 0, z));
      expect(blocks).toBe((doubleArea + onEdges) / 2 + 1);
    });
    fc.assert(property, { seed: 8 });
  });
});

test('an area as wide as the world is drawn only near the viewer', () => {
  const region = { shape: 'BOX', low: { x: 0, y: -64, z: -3e7 }, high: { x: 3e7, y: 319, z: 3e7 } };
  const marks = outlineMarks(region, { x: 3, y: 64, z: 1e6 });
  expect(marks.length).toBeGreaterThan(100);
  expect(marks.filter(({ x, y, z }) => x !== 0 || y !== 65 || Math.abs(z - 1e6) > 48)).toEqual([]);
});
