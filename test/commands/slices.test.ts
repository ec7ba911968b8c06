import { plainText } from '../../src/commands/reply';
import { Draft } from '../../src/permissions/changes/draft';
import { WorkLimit } from '../../src/gateway/commands/work-limit';
import { rulesOf } from '../support/generated-commands';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

/** A delegate, and a clock by which each step uses up its slice. `between` runs in each pause. */
async function slicing(between) {
  const bench = workbench();
  await bench.run(
    ...['p group staff create', 'p group staff priority 40', 'p group staff allow fe.perm.group.* shop.buy'],
    ...[
      'p group vip create',
      'p global deny shop.*',
      'p user Mod group add staff',
      'p user Ann group add vip',
    ],
  );
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 10));
  const { services } = bench.workspace;
  const { transact } = services;
  let slices = 0;
  services.transact = async (edit) => {
    const saved = await transact(edit);
    if (saved.changes.length === 0) between(bench, ++slices);
    return saved;
  };
  return { bench, slices: () => slices, attempt: (line) => bench.attempt(line, bench.player('Mod')) };
}

test.each([
  ['shop.buy', true],
  ['shop.sell', false],
])("a delegate's grant of %s shows in no pause of its check", async (node, isAllowed) => {
  const seen = new Set();
  const { bench, slices, attempt } = await slicing(({ has }) => seen.add(has('Ann', node)));
  expect((await attempt(`p group vip allow ${node}`)).ok).toBe(isAllowed);
  expect(slices()).toBeGreaterThan(10);
  expect([...seen]).toEqual([false]);
  expect(bench.has('Ann', node)).toBe(isAllowed);
  expect((await bench.run('p log')).includes(`Mod: /p group vip allow ${node}`)).toBe(isAllowed);
});

test.each([
  ...['p group vip denydefault', 'p group vip rename gold', 'p group vip clone gold', 'p group vip delete'],
  ...['p undo', 'p group vip allow shop.*', 'p group vip zone a allow fe.chat.chat', 'p group vip perms'],
])('"%s" shows in no pause, and writes and says what it does in one piece', async (line) => {
  const seen = new Set();
  const { bench, slices } = await slicing(({ resolver }) =>
    seen.add(JSON.stringify(rulesOf(resolver.model))),
  );
  const members = Array.from({ length: 250 }, (_, index) => `p user p${index} group add vip`);
  await bench.commands.runAll(bench.console, [
    ...members,
    'area define a 0 0 0 9 9 9',
    'p global zone a deny fe.chat.chat',
    ...['p group staff deny shop.sell', 'p group staff parent add vip', 'p group vip zone a deny kit.use'],
    `p group vip allow ${members.map((_, index) => `kit.n${index}`).join(' ')}`,
  ]);
  const before = JSON.stringify(rulesOf(bench.resolver.model));
  const { seen: expected, reply } = bench.commands.preview(bench.console, [line], ({ model }) =>
    rulesOf(model),
  );
  const slicesBefore = slices();
  expect(await bench.run(line)).toBe(reply.lines.map(plainText).join('\n'));
  expect(slices() - slicesBefore).toBeGreaterThan(1);
  expect([...seen].map((text) => JSON.parse(text))).toEqual([JSON.parse(before)]);
  expect(rulesOf(bench.resolver.model)).toEqual(expected);
});

test("a delegate's edit of over 5,000 rules is refused unchecked, and an operator's goes through", async () => {
  const bench = workbench();
  await bench.run('p group staff create', 'p group staff priority 40', 'p group vip create');
  await bench.run('p group staff allow fe.perm.group.* kit.*', 'p user Mod group add staff');
  await bench.store.transact((draft) => {
    for (let i = 0; i < 5000; i++)
      draft.setRule(draft.model.server, { kind: 'group', name: 'vip' }, `kit.n${i}`, 'true');
  });
  expect((await bench.attempt('p group vip delete', bench.player('Mod'))).text).toContain('too many answers');
  expect(await bench.run('p group vip delete')).toContain('Deleted group vip');
});

test('a right that is lost in any pause of the check refuses the edit', async () => {
  let lostAt = 0;
  const setStaff = ({ store: { model } }, value) =>
    new Draft(model).setRule(model.server, { kind: 'group', name: 'staff' }, 'fe.perm.group.*', value);
  const { bench, slices, attempt } = await slicing(
    (each, count) => count === lostAt && setStaff(each, 'false'),
  );
  expect((await attempt('p group vip allow shop.buy')).ok).toBe(true);
  const pauses = slices();
  await bench.run('p group vip clear shop.buy');
  for (const pause of [1, Math.floor(pauses / 2), pauses - 1]) {
    setStaff(bench, 'true');
    lostAt = slices() + pause;
    expect((await attempt('p group vip allow shop.buy')).text).toMatch('You may not use that command');
  }
});

test('an edit ends although something changes in every pause', async () => {
  const { bench, attempt } = await slicing(({ resolver }) => resolver.actorsChanged());
  expect((await attempt('p group vip allow shop.sell')).ok).toBe(false);
  expect((await attempt('p group vip allow shop.buy')).ok).toBe(true);
  expect(bench.has('Ann', 'shop.buy')).toBe(true);
});

test("a player's work is refused until its debt is waited off", () => {
  let [now, cpu] = [0, 0];
  const limit = new WorkLimit(
    () => now,
    () => cpu,
  );
  const spend = (ms) => limit.run(() => ((now += ms), (cpu += ms), 'done'));
  expect([spend(200), spend(200), spend(1)]).toEqual(['done', 'done', undefined]);
  now += 6000;
  expect(spend(1)).toBeUndefined();
  now += 2000;
  expect(spend(1)).toBe('done');
});
