import fc from 'fast-check';
import { topicsWith } from '../../../grammar/help';
import { muteOf } from '../../../src/permissions/commands/command-rules';
import { recordJoin } from '../../../src/permissions/subjects/join';
import { recordSeen } from '../../../src/permissions/subjects/seen';
import { SEED } from '../../support/generated-server';
import { uuidOf } from '../../support/network';
import { cleanUp } from '../../support/processes.mjs';
import { folderWithModules, storeWith, workbench, writeFiles } from '../../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

/** Farmer ranks 25, and has the commands, and the rank 40, in the farm alone. */
const RANKS = { Alex: 0, Sam: 0, Mod: 30, Peer: 30, Boss: 60, Farmer: 0, Op: Infinity, Op2: Infinity };
const NAMES = Object.keys(RANKS);
const NOON = Date.parse('2030-01-31T12:00:00Z');

async function staffed() {
  const clock = jest.spyOn(Date, 'now').mockReturnValue(NOON);
  const ops = ['Op', 'Op2'].map((name) => ({ name, uuid: uuidOf(NAMES.indexOf(name)), level: 4 }));
  const bench = workbench(writeFiles(folderWithModules('moderation'), { 'ops.json': JSON.stringify(ops) }));
  await bench.store.transact((draft) => NAMES.forEach((name, n) => recordJoin(draft, uuidOf(n), name)));
  const rights = 'allow fe.chat.mute fe.commands.tempban fe.perm.user.* fe.perm.undo fe.perm.log';
  const { ok } = await bench.commands.runAll(bench.console, [
    ...Object.entries({ mod: 30, boss: 60, farmer: 40 }).flatMap(([group, priority]) =>
      ['create', `priority ${priority}`, rights].map((tail) => `p group ${group} ${tail}`),
    ),
    ...['p user Mod group add mod', 'p user Peer group add mod', 'p user Boss group add boss'],
    ...['p group elder create', 'p group elder priority 25', 'p user Farmer group add elder'],
    ...['area define farm -9 0 -9 9 99 9', 'p user Farmer zone farm group add farmer'],
  ]);
  expect(ok).toBe(true);
  const as = (name, line) => bench.attempt(line, bench.player(name, { opLevel: /^Op/.test(name) ? 4 : 0 }));
  const identity = (name) => ({ name, uuid: uuidOf(NAMES.indexOf(name)) });
  return {
    ...{ ...bench, as, clock, identity },
    isMuted: (name) => muteOf(bench.resolver.at(identity(name))) !== undefined,
    banOf: (player) => bench.services.modules[0].keepsOut(player.uuid ? player : identity(player)),
  };
}

test('each example of the help runs', async () => {
  const { run } = await staffed();
  const examples = topicsWith(['moderation']).filter(({ section }) => section === 'moderation');
  expect(examples).toHaveLength(7);
  await run(...examples.map(({ example }) => example));
  expect(await run('p help mute')).toContain('/mute <player> [<time> [<reason>]] (fe.chat.mute)');
});

test('the time is optional for a mute, and a slip in it is never taken for a reason', async () => {
  const { attempt } = await staffed();
  const hour = 'Alex is muted until 2030-01-31T13:00:00Z (1h left).';
  for (const [line, answer] of [
    ['mute Alex', 'Alex is muted until further notice.'],
    ['mute Alex too loud', 'Alex is muted until further notice. Reason: too loud'],
    ['mute Alex forever 3 times', 'Alex is muted until further notice. Reason: 3 times'],
    ['mute alex 1h', hour],
    ['mute Alex for 1h FALSE', `${hour} Reason: FALSE`],
    ['mute Alex 1h §k&cx', `${hour} Reason: &k&cx`],
    ['mute Alex 10 minutes', expect.stringContaining('"10" is not a length of time')],
    ['mute Alex -5m', expect.stringContaining('"-5m" is not a length of time')],
    ['tempban Alex griefing', expect.stringContaining('"griefing" is not a length of time')],
    [`mute Alex ${'x'.repeat(201)}`, 'A reason has at most 200 characters.'],
    [
      'mute __proto__',
      expect.stringContaining('No player called __proto__ has joined, and a mute goes by UUID'),
    ],
    ['seen Nobody', 'No player called Nobody has joined.'],
  ])
    expect([line, (await attempt(line)).text.split('\n')[0]]).toEqual([line, answer]);
});

test('both go by UUID, end by themselves, and are in the history', async () => {
  const { run, store, clock, banOf, resolver } = await staffed();
  await run('mute Alex 1h', 'tempban Alex 2h Griefing', `tempban ${uuidOf(77)} 1d`);
  await store.transact((draft) => [
    recordJoin(draft, uuidOf(0), 'Renamed'),
    recordJoin(draft, uuidOf(50), 'Alex'),
  ]);
  const [renamed, heir] = [
    { uuid: uuidOf(0), name: 'Renamed' },
    { uuid: uuidOf(50), name: 'Alex' },
  ];
  const state = (player) => [muteOf(resolver.at(player)) !== undefined, banOf(player)];
  expect(state(renamed)).toEqual([
    true,
    'You are banned until 2030-01-31T14:00:00Z (2h left). Reason: Griefing',
  ]);
  expect(state(heir)).toEqual([false, undefined]);
  expect(banOf({ uuid: uuidOf(77), name: 'Stranger' })).toContain('1d left');
  expect(await run('p log')).toContain('console: /tempban Alex 2h Griefing');
  clock.mockReturnValue(NOON + 3_600_000);
  expect(state(renamed)).toEqual([false, expect.stringContaining('1h left')]);
  clock.mockReturnValue(NOON + 7_200_000);
  expect(state(renamed)).toEqual([false, undefined]);
});

test('no rule beats a mute, explain names it, and /unmute leaves other rules alone', async () => {
  const { run, attempt, isMuted } = await staffed();
  await run('p user Alex allow * fe.chat.*', 'p user Alex value roles.mute false', 'mute Alex 1h');
  expect(isMuted('Alex')).toBe(true);
  const rule = 'fe.internal.mute=2030-01-31T13:00:00Z of player Alex';
  for (const word of ['chat', 'mute', 'roles.mute'])
    expect(await run(`p explain Alex ${word}`)).toContain(`But Alex is muted, by ${rule}`);
  expect(await run('p explain Alex /tell')).toContain(`denied for Alex.\nDecided by ${rule}`);
  expect(await run('p user Alex deny fe.chat.chat', 'unmute Alex')).toContain('keeps them from chatting');
  await run('p user Sam value roles.mute true');
  expect((await attempt('unmute Sam')).text).toMatch(/Sam is not muted by \/mute.\nA role or a rule/);
  expect([isMuted('Alex'), isMuted('Sam'), isMuted('Mod')]).toEqual([false, true, false]);
});

test("a mute does not hide a change of a delegate's own role mute from the check", async () => {
  const { run, as } = await staffed();
  await run('p group quiet create', 'p group quiet priority 5', 'p user Boss group add quiet');
  await run('p group mod allow fe.perm.group.perms', 'mute Boss');
  expect((await as('Mod', 'p group quiet value roles.mute true')).text).toContain(
    'Boss would get roles.mute',
  );
});

test('by any sequence of commands, a player mutes, bans and frees only those below them', async () => {
  const { as, run, clock, isMuted, banOf, store } = await staffed();
  const name = fc.constantFrom(...NAMES);
  const tails = fc.constantFrom(
    ...['mute # 9d', 'zonewarden:mute #', 'unmute #', 'tempban # 9d x', 'untempban #', 'p undo', 'p undo @'],
    ...['mute', 'ban'].flatMap((key) => [
      `p user # clear fe.internal.${key}`,
      `p user # value fe.internal.${key} 2000-01-01`,
      `p user # value fe.internal.${key} forever`,
      `p user # zone farm value fe.internal.${key} 2000-01-01`,
    ]),
  );
  const states = () => NAMES.map((each) => [isMuted(each), banOf(each) !== undefined].join());
  let [now, changes] = [NOON, 0];
  for (const [by, target, tail, primer] of fc.sample(
    fc.tuple(name, name, tails, fc.constantFrom('mute # 8d', 'tempban # 8d', 'seen #')),
    { seed: SEED, numRuns: 300 },
  )) {
    // Whoever has full rights may write any rule.
    if (/^Op/.test(by) && tail.startsWith('p ')) continue;
    clock.mockReturnValue((now += 10_000));
    if (changes % 2) await run(primer.replace('#', target));
    const before = states();
    const line = tail.replace('#', target).replace('@', store.history().at(-1).id);
    const { ok } = await as(by, line);
    const changed = NAMES.filter((_, n) => states()[n] !== before[n]);
    const isBelow = (other) => RANKS[by] > (other === 'Farmer' ? 40 : RANKS[other]);
    expect({ by, line, wrong: changed.filter((each) => !isBelow(each)) }).toEqual({ by, line, wrong: [] });
    if (/^(\w+:)?(mute|tempban)/.test(line)) expect([by, line, ok]).toEqual([by, line, isBelow(target)]);
    changes += changed.length;
  }
  expect(changes).toBeGreaterThan(10);
});

test('/seen gives the day, shows a ban to staff alone, and a second visit writes nothing', async () => {
  const { as, run, store, clock, identity, resolver, commands, player } = await staffed();
  expect(await run('seen Alex')).toBe('Alex has not been seen since the server began to keep track.');
  const visit = () => store.transact((draft) => recordSeen(draft, identity('Alex')));
  const entries = store.history().length;
  await visit();
  const { revision } = resolver;
  clock.mockReturnValue(NOON + 3_600_000);
  expect([(await visit()).changes, resolver.revision, store.history().length]).toEqual([
    [],
    revision,
    entries,
  ]);
  clock.mockReturnValue(NOON + 3 * 86_400_000);
  await run('tempban Alex 1d Secret');
  expect((await as('Sam', 'seen Alex')).text).toBe('Alex was last seen 3 days ago, on 2030-01-31 (UTC).');
  expect((await as('Mod', 'seen Alex')).text).toContain('Reason: Secret\nTo lift it: /untempban Alex');
  const offers = (name, line) => commands.complete(player(name), line).suggestions.map(({ text }) => text);
  expect([offers('Sam', 'seen A'), offers('Mod', 'seen A')]).toEqual([[], ['Alex']]);
  expect(offers('Mod', 'mute Alex 1')).toEqual(['10m', '1d', '1h']);
});

test('/rules follows its file, within bounds', async () => {
  const { as, dir, run } = await staffed();
  const write = (text) => writeFiles(dir, { 'ForgeEssentials/rules.txt': text });
  expect((await as('Sam', 'rules')).text).toBe('This server has not written down any rules.');
  expect(await run('rules')).toContain('Put them in ForgeEssentials/rules.txt');
  write('\uFEFF# a comment\r\n&cBe kind\r\n\r\n2. No griefing\r\n');
  expect((await as('Sam', 'rules')).text).toBe('The rules of this server\n1. Be kind\n2. No griefing');
  write(`${'x'.repeat(600)}\n`.repeat(102));
  expect(await run('rules')).toMatch(/\n100\. x{500}\.\.\.\n2 more rules cannot be shown\.$/);
  expect((await as('Sam', 'rules')).text).toContain('Page 1 of 7');
  write('x'.repeat(300_000));
  expect((await as('Sam', 'rules')).text).toBe('The rules cannot be read. Tell an operator.');
  expect((await as('Op', 'rules')).text).toMatch(/rules\.txt.*larger than the limit/);
});

test('a hand-written mute holds while the module is on, and a bad end is named', () => {
  const open = (modules, end) => {
    const file = `fe.internal.player.uuid=${uuidOf(1)}\nfe.internal.player.name=Alex\nfe.internal.mute=${end}\n`;
    const { resolver } = workbench(folderWithModules(modules, storeWith({ 'players/Alex.txt': file })));
    return muteOf(resolver.at({ uuid: uuidOf(1), name: 'Alex' })) !== undefined;
  };
  expect(['Forever', '2999-01-31 18:00', '2001-01-31'].map((end) => open('moderation', end))).toEqual([
    true,
    true,
    false,
  ]);
  expect(open('', 'forever')).toBe(false);
  expect(() => open('moderation', 'tomorrow')).toThrow(/Alex.txt:3.*"tomorrow" is not a time/);
});
