import fc from 'fast-check';
import { worldGuardImporter } from '../../src/importing/worldguard/import';
import { sharedShapes } from '../../src/importing/worldguard/shared-shapes';
import { gameNamesOf } from '../../src/cli/import';
import { Draft } from '../../src/permissions/changes/draft';
import { commandRule } from '../../src/permissions/commands/command-rules';
import { contains, polygonOf, polygonProblem } from '../../src/permissions/zones/geometry';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';
import { compare, regionFiles } from './worldguard-support.mjs';

afterAll(cleanUp);

const OPTIONS = { seed: 17, numRuns: Number(process.env.ZONEWARDEN_TEST_RUNS ?? 40) };
const POINTS = Array.from({ length: 2 * 14 * 14 }, (_, i) => ({
  x: (i % 14) - 1,
  y: Math.floor(i / 196),
  z: (Math.floor(i / 14) % 14) - 1,
}));
const PLAYERS = [
  ...['ann', 'ben', 'guest'].flatMap((name) =>
    [[], ['red'], ['blue'], ['red', 'blue']].map((groups) => ({ name, groups })),
  ),
  { name: 'op', opLevel: 4 },
];

let bench, options;

beforeAll(async () => {
  bench = workbench();
  await bench.run('p group red create', 'p group blue create');
  options = {
    world: 'overworld',
    names: gameNamesOf(bench.dir),
    registry: bench.resolver.registry,
    history: [],
  };
});

/** Imports each file in turn, compares the last, and takes it all back. */
function outcomeOf(...files) {
  const { store, resolver } = bench;
  const { commands } = resolver.registry;
  const runs = (calculator, line) =>
    commandRule(calculator, commands, commands.invocation(line.split(' ')), 'run')?.rule.value !== 'false';
  return Draft.rehearse(store.model, (draft) => {
    let notes, before;
    for (const regions of files) {
      before = draft.changes.length;
      ({ notes } = worldGuardImporter(JSON.stringify({ regions }), 'regions.yml', options).write(
        draft,
        resolver,
      ));
    }
    const texts = notes.map(({ place, message }) => `${place}: ${message}`);
    const answers = compare({
      regions: files.at(-1),
      notes: texts,
      resolver,
      runs,
      players: PLAYERS,
      points: POINTS,
    });
    return { ...answers, lastChanges: draft.changes.slice(before) };
  }).result;
}

const unexcused = ({ differences }) => differences.filter(({ isLooser, isListed }) => isLooser || !isListed);

test("where flags are for everyone, every answer is WorldGuard's", () => {
  fc.assert(
    fc.property(regionFiles(false), (regions) => void expect(outcomeOf(regions).differences).toEqual([])),
    OPTIONS,
  );
});

test("with groups and flags for some, an answer is WorldGuard's, or is stricter and listed", () => {
  const tally = { asked: 0, differing: 0 };
  const property = fc.property(regionFiles(true), (regions) => {
    const outcome = outcomeOf(regions);
    expect(unexcused(outcome)).toEqual([]);
    tally.asked += outcome.asked;
    tally.differing += outcome.differences.length;
  });
  fc.assert(property, OPTIONS);
  // Denying everything, and listing it, would pass too.
  expect(tally.differing / tally.asked).toBeLessThan(0.03);
});

test('an import over another file holds as well, and one more changes nothing', () => {
  const property = fc.property(regionFiles(true), regionFiles(true), (first, second) => {
    const outcome = outcomeOf(first, second, second);
    expect([unexcused(outcome), outcome.lastChanges]).toEqual([[], []]);
  });
  fc.assert(property, { ...OPTIONS, numRuns: OPTIONS.numRuns / 2 });
});

test('the pieces of an overlap hold the blocks that two polygons share, and no others', () => {
  const polygon = fc
    .array(fc.record({ x: fc.integer({ min: -9, max: 9 }), z: fc.integer({ min: -9, max: 9 }) }), {
      minLength: 3,
      maxLength: 6,
    })
    .filter((points) => !polygonProblem(points))
    .map((points) => polygonOf(points, 0, 0));
  const columns = Array.from({ length: 19 * 19 }, (_, i) => [(i % 19) - 9, Math.floor(i / 19) - 9]);
  const property = fc.property(polygon, polygon, (a, b) => {
    const shared = columns.filter(([x, z]) => contains(a, x, 0, z) && contains(b, x, 0, z));
    fc.pre(shared.length > 0);
    const pieces = sharedShapes([a, b]);
    expect(columns.filter(([x, z]) => pieces.some((piece) => contains(piece, x, 0, z)))).toEqual(shared);
  });
  fc.assert(property, OPTIONS);
});
