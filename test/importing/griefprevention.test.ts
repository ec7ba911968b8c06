import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';
import { box, claim, contents, importInto, regionsFile, uuidOf } from './support';

afterAll(cleanUp);

const [OWNER, BUILDER, HELPER, TENANT, MANAGER, GUEST] = [1, 2, 3, 4, 5, 6].map(uuidOf);
const DEEDS = {
  build: 'break.minecraft.stone',
  chest: 'interact.minecraft.chest',
  lever: 'interact.minecraft.lever',
  door: 'interact.minecraft.oak_door',
  trade: 'interact.entity.villager',
  fight: 'pvp',
};
const ALL = 'build chest lever door trade';
const CLAIMS = {
  'ClaimData/_nextClaimID': '9',
  'ClaimData/1.yml': claim(0, 50, {
    Owner: OWNER,
    Builders: [BUILDER, '[gp.vip]'],
    Containers: [HELPER],
    Managers: [MANAGER],
  }),
  'ClaimData/2.yml': claim(10, 15, { 'Parent Claim ID': 1, Builders: [TENANT], Accessors: ['public'] }),
  'ClaimData/3.yml': claim(45, 60, { 'Parent Claim ID': 1, inheritNothing: true, Builders: [TENANT] }),
  'ClaimData/4.yml': claim(100, 110, { Containers: ['public'] }),
  'ClaimData/5.yml': claim(0, 9, { Owner: TENANT }, 'world_nether'),
  'ClaimData/6.yml': claim(200, 209, { Owner: TENANT }, 'mining'),
  'ClaimData/7.yml': claim(300, 309, { 'Parent Claim ID': 99 }),
};

const load = (bench, files, options) => importInto(bench, writeFiles(tempDir(), files), options);
function may({ resolver }, uuid, at, world = 'overworld', y = 200) {
  const calculator = resolver.at({ uuid }, { world, x: at, y, z: at });
  return Object.keys(DEEDS)
    .filter((deed) => calculator.has(`fe.protection.${DEEDS[deed]}`))
    .join(' ');
}

describe('claims', () => {
  let bench, output;
  beforeAll(async () => {
    bench = workbench();
    output = await load(bench, CLAIMS);
  });

  test.each([
    ['the owner', OWNER, 5, ALL],
    ['a builder', BUILDER, 50 - 10, ALL],
    ['container trust', HELPER, 5, 'door'],
    ['a manager', MANAGER, 5, 'door'],
    ['a visitor', GUEST, 0, 'door'],
    ["a subdivision's builder", TENANT, 12, ALL],
    ['the same outside it', TENANT, 20, 'door'],
    ["the parent's builder in it", BUILDER, 12, ALL],
    ['public access', GUEST, 12, 'lever door'],
    ["the parent's builder in a restricted one", BUILDER, 48, 'door'],
    ['the owner there', OWNER, 48, ALL],
    ['where it sticks out', GUEST, 51, `${ALL} fight`],
    ['public containers', GUEST, 105, 'chest lever door trade'],
  ])('%s', (_, uuid, at, expected) => expect(may(bench, uuid, at)).toBe(expected));

  test('each is in its world, and ends at its floor', () => {
    expect([may(bench, TENANT, 5, 'the_nether'), may(bench, OWNER, 5, 'the_nether')]).toEqual([ALL, 'door']);
    expect(may(bench, GUEST, 5, 'overworld', -1)).toBe(`${ALL} fight`);
  });

  test('what is left out is listed, and an open claim first', () => {
    expect(output).toMatch(/^Players may do more[^\n]*\n[^\n]*6.yml:1: claim_6: left out, and not protected/);
    for (const text of [
      HELPER,
      MANAGER,
      '[gp.vip]',
      'claim_7: left out',
      '3 claims, 2 subdivisions (2 left out)',
    ])
      expect(output).toContain(text);
  });
});

test("importing again updates, leaves WorldGuard's areas alone, and can be undone", async () => {
  const bench = workbench();
  await importInto(bench, regionsFile({ claim_4: box(900, 909) }));
  await load(bench, CLAIMS);
  const first = contents(bench);
  expect(await load(bench, CLAIMS)).toContain('Nothing had to change');
  const { 'ClaimData/5.yml': _, ...rest } = CLAIMS;
  const next = { ...rest, 'ClaimData/1.yml': claim(-9, 50, { Owner: HELPER }) };
  const output = await load(bench, next, { world: 'mining=the_end' });
  expect([OWNER, BUILDER, HELPER].map((uuid) => may(bench, uuid, -5))).toEqual(['door', 'door', ALL]);
  expect([may(bench, BUILDER, 12), may(bench, GUEST, 205, 'the_end')]).toEqual(['lever door', 'door']);
  expect(output.match(/\w+: an earlier import made/g)).toEqual(['claim_5: an earlier import made']);
  expect(bench.store.model.areas()).toHaveLength(7);
  await bench.run('p undo');
  expect(contents(bench)).toEqual(first);
});

test("the plugin's settings lock doors and allow fights", async () => {
  const bench = workbench();
  const config =
    'GriefPrevention:\n  Claims: {LockTrapDoors: true}\n  PvP: {ProtectPlayersInLandClaims: {PlayerOwnedClaims: false}}';
  await load(bench, { ...CLAIMS, 'config.yml': config });
  expect([5, 12, 105].map((at) => may(bench, GUEST, at))).toEqual([
    'fight',
    'lever door fight',
    'chest lever door trade',
  ]);
});

test.each([
  [
    { 'ClaimData/8.yml': claim(0, 9).replace(';70;', ';high;') },
    /8.yml:2: Greater Boundary Corner must be WORLD;X;Y;Z/,
  ],
  [
    { 'ClaimData/8.yml': claim(0, 9, { inheritNothing: 'ture' }) },
    /8.yml:\d+: inheritNothing must be true or false/,
  ],
  [{ 'ClaimData/8': 'world;0;0;0' }, /an old GriefPrevention/],
])('a claim that cannot be read stops the import (%#)', async (more, message) => {
  const bench = workbench();
  await expect(load(bench, { ...CLAIMS, ...more })).rejects.toThrow(message);
  expect(bench.files()).toEqual({});
});
