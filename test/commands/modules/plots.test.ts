import { PLOTS } from '../../../grammar/modules/plots';
import { lintRules } from '../../../src/permissions/lint';
import { uuidOf } from '../../support/network';
import { movableClock, OVERWORLD, plotBench } from '../../support/plot-bench';
import { cleanUp } from '../../support/processes.mjs';
import { workbench } from '../../support/workbench';

const [DIG, CHEST] = ['break.minecraft.stone', 'interact.minecraft.chest'];
const LIMIT = 'p group _ALL_ value fe.economy.plot';
const DAY = 86_400_000;

afterEach(() => jest.restoreAllMocks());
afterAll(cleanUp);

test('each example of the help runs', async () => {
  const { alex, sam, attempt } = await plotBench();
  alex.at(100, 100);
  for (const line of Object.keys(PLOTS.examples)) {
    const who = /accept|^plot delete/.test(line) ? sam.at(100, 100) : alex;
    const text = / (all|away)/.test(line) ? await attempt(line) : { ok: !/^No:/.test(await who.type(line)) };
    expect([line, text.ok]).toEqual([line, true]);
  }
});

test('a plot is an area, which /area, explain and undo work on', async () => {
  const { alex, sam, run, resolver } = await plotBench();
  expect(await alex.at(100, 100).type('plot claim')).toContain(
    'Alex-1: 17 by 17 blocks, from 92,92 to 108,108',
  );
  expect([alex.may(DIG, 108, 92), sam.may(DIG, 108, 92), sam.may(DIG, 109, 92)]).toEqual([true, false, true]);
  expect(await alex.type('area info Alex-1')).toMatch(/from 92 -64 92 to 108 319 108[^]*Owners: Alex/);
  expect(await run(`p explain Sam fe.protection.${DIG} zone Alex-1`)).toContain('Alex-1');
  expect(lintRules(resolver)).toEqual([]);
  await run('p undo 1');
  expect(resolver.model.areas()).toEqual([]);
});

test.each(['area unprotect Alex-1', 'area owner Alex-1 remove Alex'])(
  'after /%s it is no plot',
  async (line) => {
    const { alex, run } = await plotBench();
    await alex.at(100, 100).type('plot claim');
    await run(line);
    expect(await run('plot list')).toBe('No plots');
  },
);

test('neither a claim, trust nor a flag lifts a deny, even one that comes later', async () => {
  const { alex, sam, kim, run } = await plotBench(
    ...['p group _GUESTS_ deny fe.protection.break.* fe.protection.interact.*', 'p group member create'],
    ...['p group member deny fe.protection.interact.*', 'p user Alex group add member'],
  );
  expect(await sam.at(200, 200).type('plot claim')).toMatch(/^No: .*may not build/);
  await alex.at(100, 100).type('plot claim');
  expect(await alex.type('plot trust Sam')).toMatch(/^Trusted/);
  expect(await alex.type('plot flag build allow')).toMatch(/^On/);
  expect([alex.may(DIG, 100, 100), alex.may(CHEST, 100, 100)]).toEqual([true, false]);
  expect([sam.may(DIG, 100, 100), sam.may(CHEST, 100, 100), kim.may(DIG, 100, 100)]).not.toContain(true);
  await run('p user Alex group remove member');
  expect(alex.may(DIG, 100, 100)).toBe(false);
});

const CLOSED = 'p group _ALL_ zone it deny fe.protection.break.*';
test.each([
  ['a closed block far below', /may not build/, 'area define it 105 -60 105 105 -60 105', CLOSED],
  ['a closed polygon', /may not build/, 'area define it polygon 200 210 104,104 107,104 104,107', CLOSED],
  [
    'a protected area that trusts them',
    /protected/,
    'area define it 0 0 0 300 99 300',
    'area protect it',
    'area trust it Alex',
  ],
  [
    'an area that keeps them out',
    /may not enter/,
    'area define it 105 0 105 106 9 106',
    'p group _ALL_ zone it allow fe.protection.zone.knockback',
  ],
  [
    'an area without the node',
    /may not claim/,
    'area define it 105 0 105 106 9 106',
    'p group _ALL_ zone it deny fe.economy.plot.command.claim',
  ],
  [
    'a closed world beside an open area',
    /may not build/,
    'p group _ALL_ deny fe.protection.place.*',
    'area define it 90 -64 90 103 319 103',
    'p group _ALL_ zone it allow fe.protection.place.*',
  ],
  ["a group's spawn", /near a spawn/, 'p group _GUESTS_ value fe.internal.spawn.location [121,64,100,dim=0]'],
  ['a warp', /near a spawn or a warp/, 'p global value fe.internal.warp.market [121,64,100,dim=0]'],
  ["a player's spawn", /near a spawn/, 'p user Sam value fe.internal.spawn.location [121,64,100,dim=0]'],
])('neither a claim nor expanding takes in %s', async (name, reason, ...setUp) => {
  const { alex, run } = await plotBench();
  await alex.at(100, 100).type('plot claim 2');
  await run(...setUp);
  expect(await alex.type('plot expand 6')).toMatch(reason);
  await run('area delete Alex-1');
  expect(await alex.type('plot claim 8')).toMatch(reason);
  expect(await run('plot list')).toBe('No plots');
});

test('a claim keeps clear of the spawn, of strangers and of their plots', async () => {
  const { alex, sam } = await plotBench();
  expect(await alex.at(24, 0).type('plot claim')).toMatch(/^No: .*near a spawn/);
  expect(await alex.at(100, 0, 'minecraft:the_end').type('plot claim')).toMatch(/^No: .*near a spawn/);
  sam.at(33.9, 8);
  expect(await alex.at(25, 0).type('plot claim')).toMatch(/^No: Another player/);
  sam.at(41, 0);
  expect(await alex.type('plot claim')).toMatch(/^Claimed/);
  expect(await sam.type('plot claim')).toMatch(/^No: That overlaps Alex-1/);
  expect(await sam.at(49, 0).type('plot claim')).toMatch(/^No: .*near a plot of Alex/);
  await alex.type('plot trust Sam');
  expect(await sam.at(42, 0).type('plot claim')).toMatch(/^Claimed/);
});

test('entry deny ejects no one, and closed plots leave a way between them', async () => {
  const { alex, sam, run } = await plotBench();
  for (const x of [100, 119]) await alex.at(x, 100).type('plot claim');
  sam.at(119, 100);
  expect(await alex.type('plot flag entry deny')).toMatch(/^No: Another player/);
  await alex.type('plot trust Sam');
  expect(await alex.type('plot flag entry deny')).toMatch(/^No: Another player/);
  sam.at(128, 100);
  expect(await alex.type('plot expand 1 east')).toMatch(/^No: Another player/);
  await alex.type('plot flag entry deny');
  sam.at(119, 100);
  expect(await alex.type('plot untrust Sam')).toMatch(/^No: That would throw/);
  sam.at(0, 0);
  await alex.type('plot untrust Sam');
  expect(sam.may('zone.knockback', 119, 100)).toBe(true);
  expect(await alex.at(100, 100).type('plot flag entry deny')).toMatch(/^No: Alex-2 keeps people out/);
  await alex.at(80, 100).type('plot claim');
  await alex.type('plot delete Alex-1');
  expect(await alex.type('plot flag entry deny')).toMatch(/^On/);
  expect(await alex.type('plot expand 20 east')).toMatch(/^No: Alex-2 keeps people out/);
  await run('p group _ALL_ deny fe.economy.plot.close');
  await alex.type('plot flag entry clear');
  expect(await alex.type('plot flag entry deny')).toMatch(/^No: You may not keep/);
});

test('an owner gets no further through /area, odd names or rules that staff have set', async () => {
  const { alex, sam, run, files } = await plotBench();
  await alex.at(100, 100).type('plot claim');
  await run('p group _ALL_ zone Alex-1 value fe.protection.gamemode creative');
  const before = files();
  expect(await alex.type('area trust Alex-1 Sam')).toContain('/plot trust Sam');
  for (const line of [
    ...['pvp deny', 'invincible allow', 'monsters deny', 'explosions allow'].flatMap((flag) => [
      `plot flag ${flag}`,
      `area flag Alex-1 ${flag}`,
    ]),
    ...['area flag Alex-1 entry deny', 'plot untrust _OPS_', 'plot untrust Alex', 'plot trust Nobody'],
    ...['plot trust _AREA_VISITORS_', 'plot trust __proto__', 'plot rename ../x', 'plot rename &cred'],
    ...['plot expand 1', 'plot give Sam', 'plot delete', 'plot claim -3', 'plot claim 999999999'],
    ...['plot list all', 'plot away 1d', 'plot away 1d delete'],
  ])
    expect([line, await alex.type(line)]).toEqual([line, expect.stringMatching(/^No: /)]);
  for (const line of ['plot info Alex-1', 'plot show Alex-1', 'plot delete Alex-1'])
    expect(await sam.type(line)).toMatch(/^No: You have no plot called/);
  expect(await sam.at(100, 100).type('plot trust Sam')).toBe('No: This plot belongs to Alex.');
  expect(files()).toEqual(before);
});

test('limits differ by group and world, and a bad one opens nothing', async () => {
  const { alex, sam, run, resolver, write } = await plotBench(
    ...[
      `${LIMIT}.limit.count 1`,
      `${LIMIT}.limit.size 400`,
      'p group vip create',
      'p user Sam group add vip',
    ],
    'p group vip value fe.economy.plot.limit.count 2',
    'p group _ALL_ zone the_nether value fe.economy.plot.limit.count 1',
  );
  await alex.at(100, 100).type('plot claim 3');
  expect(await alex.at(200, 100).type('plot claim 3')).toMatch(/^No: You may own 1 plot/);
  expect(await alex.at(200, 100, 'minecraft:the_nether').type('plot claim 3')).toMatch(/^Claimed/);
  await sam.at(300, 100).type('plot claim');
  expect(await sam.type('plot expand 2')).toMatch(/^No: That is 441 blocks .* room for 400/);
  expect(await sam.at(400, 100).type('plot claim 0')).toMatch(/^No: .*from 3 to 128/);
  expect(await sam.type('plot claim 5')).toMatch(/^No: .*room for 111/);
  await expect(run(`${LIMIT}.size.max lots`)).rejects.toThrow('is a whole number');
  write({ 'groups/vip.txt': 'fe.internal.group=true\nfe.economy.plot.size.max=lots\n' });
  await run('p reload');
  expect(await sam.type('plot claim 2')).toMatch(/^No: fe.economy.plot.size.max is "lots"/);
  expect(lintRules(resolver).map(({ message }) => message)).toEqual([
    expect.stringContaining('whole number'),
  ]);
});

test('a selection is claimed at full height', async () => {
  const { alex, resolver } = await plotBench('p user Alex allow fe.core.pos.*');
  for (const line of ['/fepos1 100 64 100', '/fepos2 104 64 120', 'plot claim']) await alex.type(line);
  expect(resolver.model.areas()[0].area).toMatchObject({ low: { x: 100, y: -64 }, high: { y: 319, z: 120 } });
});

test("a gift has to be accepted, as it was offered, within the receiver's limits", async () => {
  const clock = movableClock();
  const { alex, sam, kim, run } = await plotBench('p user Sam value fe.economy.plot.limit.count 0');
  for (const line of ['plot claim', 'plot trust Kim', 'plot give Sam']) await alex.at(100, 100).type(line);
  expect(sam.heard.at(-1)).toContain('/plot accept Alex-1');
  expect(await alex.type('plot give Sam')).toMatch(/^No: .*every 15 seconds/);
  expect(await kim.type('plot accept Alex-1')).toMatch(/^No: No one is offering/);
  expect(await sam.type('plot accept Alex-1')).toMatch(/^No: You may own 0/);
  await run('p user Sam clear fe.economy.plot.limit.count');
  await alex.type('plot expand 1');
  expect(await sam.type('plot accept Alex-1')).toMatch(/^No: .*has changed/);
  clock.ahead += 121_000;
  expect(await sam.type('plot accept Alex-1')).toMatch(/^No: No one is offering/);
  await alex.type('plot give sam');
  expect(await sam.type('plot accept Alex-1')).toContain('Sam-1');
  expect([alex, sam, kim].map((each) => each.may(DIG, 100, 100))).toEqual([false, true, false]);
  expect(await alex.type('plot list')).toContain('No plots');
});

test('the plots of those who are away are listed and deleted, and a visit writes once a day', async () => {
  const clock = movableClock();
  const { alex, sam, kim, dee, run, online, module, store } = await plotBench(
    'p user Dee allow fe.economy.plot.* fe.perm.zone.delete',
  );
  for (const [index, each] of [alex, sam, kim].entries()) await each.at(100, 100 * index).type('plot claim');
  online.splice(0, 2);
  clock.ahead = 40 * DAY;
  const entries = store.history().length;
  module.left(sam);
  await store.transact(() => undefined);
  const { revision } = store.model;
  module.joined(sam, false);
  await store.transact(() => undefined);
  expect([store.model.revision, store.history().length]).toEqual([revision, entries]);
  expect(await run('plot away 30d')).toMatch(/^1 plot [^]*Alex-1 of Alex/);
  expect(await dee.type('plot away 30d delete')).toMatch(/^No: Only someone with full rights/);
  await run('plot away 30d delete');
  expect(store.model.areas().map(({ area }) => area.name)).toEqual(['Sam-1', 'Kim-1']);
  await run('p undo');
  expect(await alex.type('plot list')).toContain('Alex-1');
});

test("ForgeEssentials' plots keep their answers, are listed and counted, and cannot be claimed", async () => {
  const zone = 'zone _PLOT_3';
  const { alex, sam, run } = await plotBench(
    ...['area define _PLOT_3 90 0 90 110 256 110', 'p group PLOT_OWNER create'],
    `p group _ALL_ ${zone} value fe.internal.plot.owner ${uuidOf(1)}`,
    ...[
      `p group _ALL_ ${zone} deny fe.protection.break.*`,
      `p group PLOT_OWNER ${zone} allow fe.protection.break.*`,
    ],
    `p user Alex ${zone} group add PLOT_OWNER`,
  );
  expect([alex.may(DIG, 100, 100), sam.may(DIG, 100, 100), sam.may(CHEST, 100, 100)]).toEqual([
    true,
    false,
    true,
  ]);
  expect(await alex.type('plot list')).toContain('_PLOT_3 of Alex');
  expect(await alex.type('plot limits')).toContain('441 of 16384');
  expect(await alex.at(100, 100).type('plot claim')).toMatch(/^No: That overlaps _PLOT_3/);
  expect(await alex.type('plot expand 1')).toMatch(/^No: .*made by ForgeEssentials/);
  await run('p user Alex clear fe.internal.player.seen');
  expect(await run('plot away 1s delete', 'plot away 1s')).toContain('Left out: 1 plot');
});

test('a plot whose owner is mistyped stays closed, and lint names it', async () => {
  const { alex, sam, run, write, resolver } = await plotBench();
  await alex.at(100, 100).type('plot claim');
  const file = resolver.model.areas().map(({ parent }) => `WORLD_${parent.dimId}/Alex-1/groups/_ALL_.txt`)[0];
  write({ [file]: `fe.internal.plot.owner="${uuidOf(1)}"\n` });
  expect(await run('p reload', 'plot list')).toContain('Alex-1 of an unknown owner');
  expect(sam.may(DIG, 100, 100)).toBe(false);
  expect(lintRules(resolver).map(({ message }) => message)).toEqual([
    expect.stringContaining("a player's UUID"),
  ]);
});

test('only a new player who may claim is told how, and a border is told of once', async () => {
  const clock = movableClock();
  const { alex, sam, kim, module } = await plotBench('p user Kim deny fe.protection.place.*');
  for (const each of [sam, kim]) module.joined(each, true);
  expect([alex.heard, kim.heard, sam.heard.splice(0)]).toEqual([
    [],
    [],
    [expect.stringContaining('/plot claim')],
  ]);
  for (const x of [100, 117]) await alex.at(x, 100).type('plot claim');
  for (const x of [100, 117, 200, 100, 200]) module.changedZones(sam.at(x, 100));
  clock.ahead = 30_000;
  module.changedZones(sam.at(100, 100));
  const entering = 'Entering the land of Alex. [info]';
  expect(sam.heard).toEqual([entering, 'Leaving the land of Alex.', entering]);
});

test('a delegate gets no more through the keys or through undo', async () => {
  const { dee, run } = await plotBench(
    ...['p group mod create', 'p group mod allow fe.perm.user.* fe.perm.group.* fe.perm.undo fe.perm.zone.*'],
    ...['p user Dee group add mod', 'p group mod value fe.economy.plot.limit.count 2'],
  );
  await dee.at(100, 100).type('plot claim');
  await dee.type('plot expand 2');
  await run('p undo 3');
  for (const line of [
    'p undo 4',
    'p group _AREA_VISITORS_ zone Dee-1 clear fe.internal.zone.claimed',
    'p group _ALL_ zone Dee-1 clear fe.internal.plot.owner',
    'p user Sam value fe.internal.player.seen 2001-01-01',
    'p user Sam value fe.economy.plot.limit.count 99',
    'p user Dee value fe.economy.plot.limit.count 99',
    'p group mod clear fe.economy.plot.limit.count',
  ])
    expect([line, await dee.type(line)]).toEqual([line, expect.stringMatching(/^No: You may not do that/)]);
});

test('of two who claim the same land at once, one gets it', async () => {
  const { alex, sam, resolver } = await plotBench();
  const answers = await Promise.all(
    [alex.at(100, 100), sam.at(110, 100)].map((each) => each.type('plot claim')),
  );
  expect(answers).toEqual([expect.stringMatching(/^Claimed/), expect.stringMatching(/^No: That overlaps/)]);
  expect(resolver.model.world(OVERWORLD).areas.all()).toHaveLength(1);
});

test("completion offers no one who is offline, no group, and no stranger's plot", async () => {
  const { alex, sam, kim, dee, module, commands } = await plotBench('p group secret create');
  await alex.at(100, 100).type('plot claim');
  for (const each of [kim, dee]) module.left(each);
  const offers = (sender, line) => commands.complete(sender, line).suggestions.map(({ text }) => text);
  expect(offers(sam, 'plot trust ')).toEqual(['Alex', 'group', 'Sam', 'user']);
  expect(offers(sam, 'plot trust group ')).toEqual([]);
  expect([offers(alex, 'plot info '), offers(sam, 'plot info ')]).toEqual([['Alex-1'], []]);
});

test('with the module off there is no such command', () => {
  expect(workbench().commands.names.owns('plot claim')).toBe(false);
});
