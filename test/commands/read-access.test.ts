import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

/** Every name and node outside the farm has this in it. */
const SECRET = /hush/i;

let bench, alex;

beforeAll(async () => {
  bench = workbench();
  await bench.run(
    ...[
      'area define farm 0 0 0 20 99 20',
      'area define hushvault 3 0 3 9 99 9',
      'area define hushfar 90 0 90 99 9 99',
    ],
    ...['p group manager create', 'p group manager priority 30', 'p group manager zone farm allow fe.perm.*'],
    ...['p user Alex zone farm group add manager', 'p group vip create', 'p group hushers create'],
    ...['p user Hushed group add vip'],
    ...['p group hushers priority 60', 'p user Sam group add hushers'],
    ...['p group hushers allow hush.key shop.*', 'p group vip allow hush.door', 'p track hushtrack set vip'],
    ...['p group vip zone hushfar deny shop.buy', 'p group vip value fe.internal.prefix [hush]'],
    'p group vip zone farm deny shop.sell',
  );
  alex = bench.player('Alex', { at: [15, 64, 15] });
});
afterAll(cleanUp);

test.each([
  ...[
    'p list users',
    'p list groups',
    'p list worlds',
    'p track',
    'p preset list',
    'p debug',
    'p why Sam',
    'p global perms',
  ],
  ...['p group vip', 'p group vip perms', 'p group vip users', 'p group vip prefix', 'p group vip parent'],
  ...['p group vip priority', 'p group vip value hush.door', 'p group vip clear hush.none', 'p user Sam'],
  ...['p user Sam group', 'p explain Sam shop.buy', 'p group vip zone overworld perms', 'area info hushfar'],
])('an area\'s manager is refused "%s"', async (line) => {
  expect(await bench.attempt(line, alex)).toEqual({
    ok: false,
    text: expect.stringContaining('It takes fe.perm.'),
  });
});

test.each([
  ['p group vip zone farm perms', 'shop.sell=false'],
  ['p user Sam zone farm', 'About player Sam'],
  ['p explain Sam shop.buy zone farm', 'a rule outside the zones that you manage'],
  ['p explain Sam fe.perm.user zone farm', 'a default'],
  ['p explain Sam /kick zone farm', '/kick is denied'],
  ['p group vip zone farm clear shop.buy', 'was not set'],
  ['p search *', 'shop.sell=false of group vip in farm'],
  ['p log', 'p group vip zone farm deny shop.sell'],
  ['p log #2', 'has no entry'],
  ['p undo 2', 'has no entry'],
  ['area list', '1 area'],
  ['p group _GUESTS_ zone farm deny shop.buy', 'Denied'],
  ['p group _ALL_ zone farm prefix [farm]', 'loses to another rule'],
])('"%s" shows them their area alone', async (line, shown) => {
  const { text } = await bench.attempt(line, alex);
  expect(text).toContain(shown);
  expect(text).not.toMatch(SECRET);
});

test('"area info here" leaves out an area that overlaps theirs', async () => {
  const { text } = await bench.attempt('area info here', bench.player('Alex', { at: [5, 64, 5] }));
  expect([text.includes('Area farm'), SECRET.test(text)]).toEqual([true, false]);
});

test.each([
  ['p user ', []],
  ['p group ', ['vip']],
  ['p group vip clear ', []],
  ['p group vip zone farm clear ', ['shop.sell']],
  ['p group vip zone ', ['farm']],
  ['p group vip zone farm allow ', ['fe']],
  ['p test ', ['fe']],
  ['p track ', []],
  ['p undo ', []],
  ['area info ', ['farm']],
])('completing "%s" offers only what they need', (line, needed) => {
  const { suggestions } = bench.commands.complete(alex, line);
  expect(JSON.stringify(bench.commands.complete(bench.console, line))).toMatch(
    line.includes('farm clear') ? /shop/ : SECRET,
  );
  expect(JSON.stringify(suggestions)).not.toMatch(SECRET);
  expect(suggestions.map(({ text }) => text)).toEqual(expect.arrayContaining(needed));
});
