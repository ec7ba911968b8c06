import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterEach(cleanUp);

const STONE = 'fe.protection.break.minecraft.stone';
const IN_SPAWN = [5, 64, 5];
let bench;

beforeEach(async () => {
  bench = workbench();
  await bench.run(
    'p group members create',
    'p user Alex group add members',
    'area define spawn 0 0 0 10 100 10',
  );
});

test.each([
  [
    'p grup members',
    /"grup" does not fit here\. Did you mean group\?\n {2}\/p grup<--\[HERE\]\nExpected: user, group/,
  ],
  ['p group members priority high', /"high" does not fit.*\n.*\nExpected: set, <priority>, nothing more/],
  ['p group members allow', /Usage:\n {2}\/p group members allow <node...>/],
  ['p group mebmers allow a.b', /no group called "mebmers"\. Did you mean members\?/],
  ['p user Alex group set members,nobody', /no group called "nobody"/],
  ['p group ../x create', /"..\/x" cannot be the name of a group/],
  ['p user ../x allow a.b', /"..\/x" is not a player's name/],
  ['area define ../x 0 0 0 1 1 1', /"..\/x" cannot be the name of an area/],
  ['p group MEMBERS create', /members already exists/],
  ['area define Spawn 0 0 0 1 1 1', /spawn already exists/],
  ['area define overworld 0 0 0 1 1 1', /already means something else/],
  ['area define far', /Select two corners first/],
  ['area redefine spawn 0 0 0 1 1 1 the_end', /cannot move/],
  ['p global zone spwan deny a.b', /no area or world called "spwan"\. Did you mean spawn\?/],
  ['p global allow a.b a..c', /"a..c" is not a node: it has an empty part/],
  ['p global allow a.*.c', /only works as the whole last part/],
  ['p global value shop.buy flase', /Did you mean false\?/],
  ['p user Alex value fe.internal.player.uuid 1', /set by the player's own login/],
  ['p global allow fe.internal.prefix', /holds text/],
  ['p group _OPS_ delete', /system group/],
  ['p global prefix a\nb=c', /line breaks/],
  ['promote Alex members', /not open to promotion/],
  ['p global spawn here', /Only a player/],
  ['area list 7', /no page 7/],
])('%j is refused, and changes nothing', async (line, message) => {
  const before = bench.files();
  expect(await bench.attempt(line)).toEqual({ ok: false, text: expect.stringMatching(message) });
  expect(bench.files()).toEqual(before);
});

test('explain names the winner, the rules that it beat, and their files', async () => {
  await bench.run(
    'p global zone spawn deny fe.protection.break.*',
    'p group members allow fe.protection.allowEdits',
  );
  expect((await bench.run(`p explain Alex ${STONE} zone spawn`)).split('\n')).toEqual([
    `${STONE} is allowed for Alex.`,
    'Decided by fe.protection.allowEdits=true of group members (world/FEData/permissions/groups/members.txt:5)',
    'It beats fe.protection.break.*=false of group _ALL_ in spawn (world/FEData/permissions/WORLD_0/spawn/groups/_ALL_.txt:3)',
    'It beats fe.protection.break.*=true of group _ALL_ (a default)',
    'Asked in this order: Alex, members, _PLAYERS_, _ALL_',
    'In these zones: spawn, minecraft:overworld, server',
  ]);
});

describe('a rule that will lose', () => {
  test.each([
    ['p group members allow fe.protection.allowEdits', 'p global zone spawn deny fe.protection.break.*'],
    [`p group members allow ${STONE}`, 'p group members deny fe.protection.*'],
    [`p group members zone spawn allow ${STONE}`, 'p global zone spawn deny fe.protection.break.*'],
  ])('to "%s" gets a warning whose command mends it', async (earlier, line) => {
    await bench.run(earlier);
    const answer = await bench.run(line);
    expect(answer).toMatch(/Warning: \S+ loses to \S+=true of group members/);
    expect(bench.has('Alex', STONE, IN_SPAWN)).toBe(true);
    await bench.run(/To mend it: \/(.*)/.exec(answer)[1]);
    expect(bench.has('Alex', STONE, IN_SPAWN)).toBe(false);
  });

  test('is not claimed of one that wins', async () => {
    await bench.run('p global allow fe.chat.chat');
    expect(await bench.run('p group members deny fe.chat.chat')).toBe(
      'Denied fe.chat.chat for group members.',
    );
  });
});

test('an unknown node is accepted, with the nearest known one named', async () => {
  expect(await bench.run('p group members allow fe.comands.afk')).toMatch(
    /^Allowed.*\n.*Did you mean fe.commands.afk\?$/,
  );
});

test('denydefault changes only unregistered nodes, in every zone, and keeps the file short', async () => {
  await bench.run(
    'p global deny fe.protection.break.minecraft.bedrock fe.protection.use.minecraft.spawn_egg.*',
    'p global zone spawn deny fe.protection.allowEdits',
    'p global zone spawn allow fe.protection.place.minecraft.torch',
    'p group members allow fe.perm.zone.list',
  );
  const families = ['break', 'place', 'interact', 'use', 'exist'].flatMap((family) =>
    ['bedrock', 'torch', 'stone', 'pig_spawn_egg'].map((name) => `fe.protection.${family}.minecraft.${name}`),
  );
  const registered = bench.resolver.registry
    .all()
    .filter((entry) => (entry.level ?? entry.default) !== undefined && !entry.property);
  const answers = () =>
    [IN_SPAWN, [50, 64, 50]].flatMap((at) =>
      [...registered.map(({ id }) => id), ...families].map((node) => [node, bench.has('Alex', node, at)]),
    );
  const before = answers();
  await bench.run('p group members denydefault');
  expect(answers()).toEqual(before);
  expect([bench.has('Alex', 'shop.buy'), bench.has('Guest', 'shop.buy')]).toEqual([false, true]);
  expect(bench.files()['groups/members.txt']).toContain('\nfe.protection.break.*=true\n');
  expect(bench.files()['groups/members.txt']).not.toContain('minecraft.stone');
});

test('includes and parents give a group the rules of another, and not the reverse', async () => {
  await bench.run(
    'p group base create',
    'p group base priority 90',
    'p group base deny a b',
    'p group members allow a',
  );
  await bench.run('p group members parent add base');
  expect([bench.has('Alex', 'a'), bench.has('Alex', 'b')]).toEqual([true, false]);
  await bench.run('p group members parent clear', 'p group members include add base');
  expect(bench.has('Alex', 'a')).toBe(false);
  await bench.run('p group members include remove BASE');
  expect(bench.has('Alex', 'b')).toBe(true);
});

test('deleting a group removes every reference, and its members are guests again', async () => {
  await bench.run(
    'p user Sam zone spawn group add members',
    'p group _OPS_ include add members',
    'p group GUESTS deny a',
  );
  expect(await bench.run('p group members users')).toBe('2 members of group members\n  Alex\n  Sam in spawn');
  await bench.run('p group members delete');
  expect(JSON.stringify(bench.files())).not.toContain('members');
  expect(bench.has('Alex', 'a')).toBe(false);
});

test('promote needs a group that allows it', async () => {
  await bench.run('p group members allow fe.internal.group.promotion', 'promote Sam members');
  expect(await bench.run('p user Sam group')).toBe('The groups of player Sam: members');
});

test('an area can be reshaped, ranked and deleted', async () => {
  await bench.run(
    'p global zone spawn deny a',
    'area define wide -50 0 -50 50 100 50',
    'p global zone wide allow a',
  );
  expect(bench.has('Alex', 'a', [0, 50, 0])).toBe(false);
  await bench.run('area select spawn', 'area redefine spawn cylinder');
  expect([bench.has('Alex', 'a', [0, 50, 0]), bench.has('Alex', 'a', [5, 50, 0])]).toEqual([true, false]);
  await bench.run('area priority wide 1');
  expect(bench.has('Alex', 'a', [5, 50, 0])).toBe(true);
  await bench.run('area delete wide');
  expect(Object.keys(bench.files()).filter((path) => path.includes('wide'))).toEqual([]);
});

test.each([
  ['p group members prefix', 'No prefix is set for group members.'],
  ['p group _OPS_ prefix', 'The prefix of group _OPS_ is [&cOP&f]'],
  ['p group members priority', 'The priority of group members is 20.'],
  ['p global zone WORLD_-1 value a', 'a is not set for group _ALL_ in minecraft:the_nether.'],
  ['p list zones', 'All zones\n  #1 server\n  #2 minecraft:overworld\n  #3 spawn'],
  ['p list users', '1 known player\n  Alex'],
])('%s shows what is there, and writes nothing', async (line, answer) => {
  const before = bench.files();
  expect(await bench.run(line)).toBe(answer);
  expect(bench.files()).toEqual(before);
});

test('after "clear", only the rules that are set complete', async () => {
  await bench.run('p group members allow shop.buy', 'p group members zone spawn allow shop.sell');
  const offered = (line) => bench.commands.complete(bench.console, line).suggestions.map(({ text }) => text);
  expect(offered('p group members clear s')).toEqual(['shop.buy']);
  expect(offered('p group members zone spawn clear ')).toEqual(['shop.sell']);
});

test('the selection grows the way that a player faces, and to the full height', async () => {
  const admin = bench.player('Admin', { opLevel: 4, at: [1.5, 64, -0.5] });
  for (const line of ['/fepos1', '/fepos2 3 70 2', '/expand 4']) await bench.attempt(line, admin);
  expect((await bench.attempt('/expandY', admin)).text).toContain('1 -64 -1 to 3 319 6');
  await bench.attempt('/desel', admin);
  expect((await bench.attempt('area define x', admin)).ok).toBe(false);
});
