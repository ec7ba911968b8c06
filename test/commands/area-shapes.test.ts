import fc from 'fast-check';
import { contains, polygonOf } from '../../src/permissions/zones/geometry';
import { outlineMarks } from '../../src/permissions/zones/outline';
import { cleanUp } from '../support/processes.mjs';
import { storeWith, workbench } from '../support/workbench';

afterEach(cleanUp);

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
