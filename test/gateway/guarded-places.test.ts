import { ANYONE } from '../../src/gateway/hazards/anyone';
import { GuardedPlaces } from '../../src/gateway/hazards/guarded-places';
import { randomSource } from '../bench/measure.mjs';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterAll(cleanUp);

const world = 'minecraft:overworld';
const blastAt = (point, start) => ({
  world,
  harm: 'blast',
  span: { low: point, high: point },
  reach: 6,
  start,
});

test('a blast is refused exactly where asking at every block within its reach finds a denial', async () => {
  const { run, resolver, store } = workbench();
  const random = randomSource(5);
  const corner = () => ({ x: random(50), y: random(20), z: random(50) });
  await store.transact((draft) => {
    for (let i = 0; i < 14; i++) {
      const low = corner();
      const high = { x: low.x + random(16), y: low.y + random(12), z: low.z + random(16) };
      const shape = ['BOX', 'CYLINDER', 'ELLIPSOID'][i % 3];
      draft.addArea({ name: `a${i}`, worldId: draft.worldZone(world).id, low, high, shape, priority: i });
    }
  });
  for (let i = 0; i < 14; i++) {
    if (i % 4 < 2) await run(`area protect a${i}`);
    if (i % 4 > 0) await run(`area flag a${i} explosions ${i % 2 ? 'allow' : 'deny'}`);
  }
  const answers = new Map();
  const isDenied = (place) => {
    const zones = resolver.model.zonesAt({ world, ...place });
    const key = zones.map(({ id }) => id).join();
    if (!answers.has(key)) answers.set(key, !resolver.in(ANYONE, zones).has('fe.protection.explosion'));
    return answers.get(key);
  };
  const steps = Array.from({ length: 13 }, (_, i) => i - 6);
  const ball = steps
    .flatMap((dx) => steps.flatMap((dy) => steps.map((dz) => [dx, dy, dz])))
    .filter((offset) => Math.hypot(...offset) <= 6);
  const points = Array.from({ length: 200 }, corner);
  const expected = points.map(({ x, y, z }) =>
    ball.some(([dx, dy, dz]) => isDenied({ x: x + dx, y: y + dy, z: z + dz })),
  );
  const places = new GuardedPlaces(resolver);
  expect(new Set(expected).size).toBe(2);
  expect(points.map((point) => places.survey(blastAt(point)).refusal !== undefined)).toEqual(expected);
});

test.each([
  ['its own area', [], false],
  ['a plot within its reach', ['area define plot 24 0 0 30 99 30', 'area protect plot'], true],
  ['a world that denies explosions', ['area flag overworld explosions deny'], true],
  ['a rule on explode', ['p global zone town deny fe.protection.explode.*'], true],
  ['a deny of everything, which no hazard answers to', ['p global deny *'], false],
])('TNT that starts in a protected area, against %s', async (_, lines, isRefused) => {
  const { run, resolver } = workbench();
  await run('area define town 0 0 0 50 99 50', 'area protect town', ...lines);
  const point = { x: 20, y: 64, z: 20 };
  const { refusal } = new GuardedPlaces(resolver).survey(blastAt(point, { world, ...point }));
  expect(refusal !== undefined).toBe(isRefused);
});

test.each([
  ['natural.type.hostile', ['zombie', 'wither']],
  ['natural.*', ['zombie', 'wither', 'ender_dragon']],
  ['forced.*', []],
  ['natural.cow', ['cow']],
  ['*', ['cow', 'zombie', 'wither', 'ender_dragon']],
])('a deny of mobspawn.%s bans %j', async (ending, banned) => {
  const { run, has } = workbench();
  await run(`p global deny fe.protection.mobspawn.${ending}`);
  const types = ['cow', 'zombie', 'wither', 'ender_dragon'];
  expect(types.filter((type) => !has('Sam', `fe.protection.mobspawn.${type}`))).toEqual(banned);
});
