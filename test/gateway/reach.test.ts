import { Vec3 } from 'vec3';
import { barrierTo } from '../../src/gateway/guards/hazards/reach';
import { Terrain } from '../../src/gateway/guards/hazards/terrain';
import { ReachSurvey } from '../../src/permissions/zones/reach-survey';
import { Catalog } from '../../src/protocol/versions/catalog';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { explode, fuse } from '../support/physics/blast.mjs';
import { burn, withSparks } from '../support/physics/fire.mjs';
import { ALL_WAYS, Land, seeded, step } from '../support/physics/land.mjs';
import { pour } from '../support/physics/liquid.mjs';
import { pulse } from '../support/physics/piston.mjs';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

/** Set this for the figures in docs/hazards.md. */
const ROUNDS = Number(process.env.ZONEWARDEN_REACH_ROUNDS ?? 0);
const [OVERWORLD, NETHER] = ['minecraft:overworld', 'minecraft:the_nether'];
const version = GameVersion.named('1.20.4');
const isInside = ([x, , z]) => x >= 0 && x <= 30 && z >= 0 && z <= 30;
let resolver;

beforeAll(async () => {
  const bench = workbench();
  await bench.run('area define town 0 -64 0 30 319 30', 'area protect town');
  ({ resolver } = bench);
});
afterAll(cleanUp);

function guardFinds(nameAt, { name, at, facing, world = OVERWORLD }) {
  const blockAt = ({ x, y, z }) =>
    Catalog.of(version).block(version.data.blocksByName[nameAt([x, y, z])]?.defaultState ?? -1);
  const scene = {
    survey: new ReachSurvey(resolver, { name: 'Sam' }, OVERWORLD),
    terrain: new Terrain({ reader: () => blockAt, shape: { minY: -64 } }),
    entities: { all: () => [] },
  };
  const hazard = resolver.registry.hazards.of(name, world);
  return barrierTo(scene, { hazard, name, at: new Vec3(...at), facing: facing && new Vec3(...facing) });
}

const pick = (random, list) => list[Math.floor(random() * list.length)];

/** A row of blocks in front of a piston, with arms of slime and honey. */
function machine(land, piston, random, name) {
  const at = step(piston, [0, 1, 0], Math.floor(random() * 4));
  const facing = random() < 0.4 ? ALL_WAYS[0] : pick(random, ALL_WAYS);
  const parts = [step(at, facing)];
  const bends = random() < 0.6;
  for (let count = Math.floor(random() * 13); count > 0; count--)
    parts.push(step(parts.at(-1), bends ? pick(random, [...ALL_WAYS, ALL_WAYS[0], ALL_WAYS[0]]) : facing));
  const kinds = bends ? [...Array(8).fill('slime_block'), 'honey_block', 'stone'] : ['stone'];
  for (const cell of parts) land.put(cell, pick(random, kinds));
  return { name, at, facing, run: () => pulse(land, at, facing, name === 'sticky_piston') };
}

const lava = (kind, world) => (land, at, random) => ({
  ...{ name: 'lava', world, at },
  run: () => withSparks(land, pour(land, at, kind), random),
});

/** How far off the start may be, how many rounds `npm test` has time for, and how to set one up. */
const CASES = {
  water: [16, 24, (land, at) => ({ name: 'water', at, run: () => pour(land, at, 'water') })],
  lava: [8, 16, lava('lava', OVERWORLD)],
  'lava in the Nether': [16, 30, lava('netherLava', NETHER)],
  TNT: [
    ...[12, 40],
    (land, ground, random) => {
      const at = step(ground, [0, 1, 0], pick(random, [0, 0, 1, 12]));
      return { name: 'tnt', at, run: () => explode(land, fuse(land, at, random), 4) };
    },
  ],
  'a crystal': [
    ...[16, 20],
    (land, at) => ({ name: 'end_crystal', at, run: () => explode(land, step(at, [0.5, 0, 0.5]), 6) }),
  ],
  fire: [6, 24, (land, at) => ({ name: 'fire', at, run: () => burn(land, at) })],
  'a piston': [8, 200, (...scene) => machine(...scene, 'piston')],
  'a sticky piston': [8, 200, (...scene) => machine(...scene, 'sticky_piston')],
};

test.each(Object.keys(CASES))('%s that reaches the area in a simulation is refused', (kind) => {
  const [farthest, usualRounds, setUp] = CASES[kind];
  const rounds = ROUNDS || usualRounds;
  const outcomes = Array.from({ length: rounds }, (_, seed) => {
    const [land, random] = [new Land(seed), seeded(seed + 1e6)];
    const at = land.surface(-1 - Math.floor(random() * farthest), Math.floor(random() * 24) - 4);
    land.put(at, 'air');
    const start = setUp(land, at, random);
    const isRefused = guardFinds((cell) => land.at(cell), start) !== undefined;
    for (const cell of start.run()) if (isInside(cell)) return { seed, isRefused, reaches: true };
    return { seed, isRefused, reaches: false };
  });
  const harmless = outcomes.filter(({ reaches }) => !reaches);
  const needless = harmless.filter(({ isRefused }) => isRefused);
  if (ROUNDS) {
    const level = (list) => list.filter(({ seed }) => new Land(seed).relief === 0).length;
    process.stderr.write(
      `${kind}: ${rounds - harmless.length} of ${rounds} reach. Refused: ${needless.length} of the other ` +
        `${harmless.length}; on level ground, ${level(needless)} of ${level(harmless)}\n`,
    );
  }
  expect(outcomes.filter(({ reaches, isRefused }) => reaches && !isRefused)).toEqual([]);
  // Neither a simulation that reaches nothing nor a guard that refuses everything would do.
  expect(rounds - harmless.length).toBeGreaterThan(rounds / 25);
  expect(needless.length).toBeLessThan(harmless.length);
});

const meadow = ([, y]) => (y < 64 ? 'dirt' : 'air');

test.each(
  [
    ['water', 7],
    ['lava', 3],
    ['tnt', 7],
    ['piston', 13],
    ['end_crystal', 11],
    ['lava_bucket', 7, NETHER],
  ].map(([name, reach, world = OVERWORLD]) => [name, reach, world]),
)('on a meadow, %s is refused from %i blocks away and no farther, in %s', (name, reach, world) => {
  const from = (distance) => guardFinds(meadow, { name, world, at: [-distance, 64, 9], facing: [1, 0, 0] });
  expect([from(reach)?.distance, from(reach + 1)]).toEqual([reach, undefined]);
});

test('no block is read far from a guarded area', () => {
  const nameAt = jest.fn(meadow);
  for (const name of ['water', 'lava', 'fire', 'tnt', 'tnt_minecart', 'piston', 'sand', 'dispenser'])
    expect(guardFinds(nameAt, { name, at: [-60, 64, 9], facing: [1, 0, 0] })).toBeUndefined();
  expect(nameAt).not.toHaveBeenCalled();
});

test.each(['water', 'fire'])('%s among unknown blocks is refused, after bounded work', (name) => {
  const nameAt = jest.fn(() => 'a_block_of_a_mod');
  expect(guardFinds(nameAt, { name, at: [-40, 64, 9] })).toMatchObject({ distance: 40 });
  expect(nameAt.mock.calls.length).toBeLessThan(5_000);
});
