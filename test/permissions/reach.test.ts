import { registryFor } from '../../src/app/game-registry';
import { runPolicyFile } from '../../src/app/policy/run-file';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

const version = GameVersion.named('1.20.4');
let bench;

function expectPolicy(...statements) {
  const text = statements.map((statement) => `- ${statement}\n`).join('');
  const { failures, problems } = runPolicyFile(bench.workspace, version, 'policy.yaml', text);
  expect([failures.map((failure) => failure.text), problems]).toEqual([[], []]);
}

beforeEach(async () => {
  bench = workbench(tempDir(), registryFor(version));
  await bench.run('area define town 10 0 0 90 100 90', 'area protect town', 'area owner town add Alex');
});
afterAll(cleanUp);

test('a statement knows how far each hazard reaches', () => {
  expectPolicy(
    ...['a guest at 8,64,8 cannot place tnt', 'a guest at 8,64,8 can place stone'],
    ...['a guest at 3,64,8 cannot place tnt', 'a guest at 2,64,8 can place tnt'],
    ...['a guest at 3,64,8 cannot use a water bucket', 'a guest at 2,64,8 can place a water bucket'],
    ...['a guest at 7,64,8 cannot place lava', 'a guest at 6,64,8 can place lava'],
    ...['a guest at -3,64,8 cannot place a piston', 'a guest at 9,64,-1 can place a piston'],
    ...['a guest at 20,200,20 cannot place sand', 'a guest at 9,64,8 can place sand'],
    ...['a guest at 9,64,8 cannot use flint and steel', 'a guest at 0,64,8 cannot hit an end crystal'],
    ...['a guest at 9,64,8 can use a red bed', 'a guest at 9,64,8 cannot use a respawn anchor'],
    ...['Alex at 8,64,8 can place tnt', 'Alex at town can place lava', 'an operator at 8,64,8 can place tnt'],
  );
});

test("a plot's owner is refused only what leaves the plot", async () => {
  await bench.run('area define plot 30 20 30 60 90 60', 'area protect plot', 'area owner plot add Sam');
  expectPolicy(
    'Sam at 45,64,45 can place tnt',
    'Sam at 37,64,45 can place tnt',
    'Sam at 36,64,45 cannot place tnt',
  );
});

test('a flag lets one hazard in, but not into a closed area inside', async () => {
  await bench.run('area flag town explosions allow');
  expectPolicy('a guest at 8,64,8 can place tnt', 'a guest at 8,64,8 cannot place water');
  await bench.run('area define shed 11 60 6 13 66 9', 'p global zone shed deny fe.protection.break.*');
  await bench.run('area flag town build allow');
  expectPolicy('a guest at 8,64,8 cannot place tnt', 'a guest at 8,64,50 can place tnt');
});

test('a flag that denies holds for the owner, and a world that denies refuses the start', async () => {
  await bench.run('area flag town pistons deny', 'area flag the_nether explosions deny');
  expectPolicy(
    ...['Alex at town cannot place a piston', 'Alex at 8,64,8 cannot place a piston'],
    ...['Alex in the_nether cannot place tnt', 'Alex at 500,64,0 in the_nether cannot use a red bed'],
    'Alex in the_nether can place a piston',
  );
});

test('an area that ordinary rules close is guarded; a world, or a ban on one block, is not', async () => {
  await bench.run(
    'area define farm 200 0 0 220 100 20',
    'p global deny fe.protection.break.minecraft.spawner',
  );
  expectPolicy('a guest at 198,64,8 can place tnt');
  await bench.run('p global zone farm deny fe.protection.break.*');
  expectPolicy('a guest at 198,64,8 cannot place tnt');
  await bench.run('area flag farm explosions allow');
  expectPolicy('a guest at 198,64,8 can place tnt');
  await bench.run('p global deny fe.protection.break.*');
  expectPolicy('a guest at 500,64,8 can place tnt');
});

test('explain names the area, the distance and the rule, and says what it assumes', async () => {
  await bench.run('p user Sam allow shop.buy');
  const sender = bench.player('Admin', { opLevel: 4, at: [7, 64, 8] });
  const explain = async (name) =>
    (await bench.attempt(`p explain ${name} fe.protection.place.minecraft.tnt`, sender)).text;
  expect(await explain('Sam')).toMatch(
    /could reach area town, 3 blocks away.*greatest reach: 7 blocks.*Sam is not trusted there.*flag\.build=false/s,
  );
  expect(await explain('Alex')).not.toMatch(/refused|reach/);
});
