import fc from 'fast-check';
import { respeltOrSame } from '../../src/commands/spelling/hints';
import { rulesOf } from '../support/generated-commands';
import { SEED } from '../support/generated-server';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';

const PVP = 'fe.protection.pvp';
const TNT = 'fe.protection.place.minecraft.tnt';
const ROLES = { clerk: { level: 40, overrides: { commands: { 'p user .* group': 'deny', p: 'allow' } } } };

/** What a newcomer types, and the command whose effect it must have. */
const DONE = [
  [`p group _ALL_ allow ${PVP} zone arena`, `p global zone arena allow ${PVP}`],
  [`p global deny ${PVP} in spawn`, `p global zone spawn deny ${PVP}`],
  [`p global deny ${PVP} in region spawn for 2h`, `p global zone spawn deny ${PVP} for 2h`],
  [`p global deny ${PVP} for 2h zone spawn`, `p global zone spawn deny ${PVP} for 2h`],
  [`p global deny ${PVP} world=world_nether`, `p global zone the_nether deny ${PVP}`],
  ['p group vip clear shop.sell zone arena', 'p group vip zone arena clear shop.sell'],
  ['p user Alex allow shop.fly 7d', 'p user Alex allow shop.fly for 7d'],
  ['p user Alex allow shop.fly 7 days', 'p user Alex allow shop.fly for 7d'],
  ['p user Alex allow shop.fly true', 'p user Alex allow shop.fly'],
  ['p user Alex group add mod 30d', 'p user Alex group add mod for 30d'],
  ['p user Alex group add mod zone arena', 'p user Alex zone arena group add mod'],
  ['p group mod allow /kick /ban', 'p group mod allow command.kick command.ban'],
  ['p group mod allow /gamemode spectator', 'p group mod allow command.gamemode.spectator'],
  ['p global deny /spawn', 'p global deny fe.teleport.spawn'],
  ['p group create member', 'p group member create'],
  ['p group create spawn', 'p group spawn create'],
  ['p creategroup member', 'p group member create'],
  ['p group delete mod', 'p group mod delete'],
  ['p deletegroup mod', 'p group mod delete'],
  ['p player Alex allow shop.fly', 'p user Alex allow shop.fly'],
  ['p user Alex permission set shop.fly', 'p user Alex allow shop.fly'],
  ['PERM USER Alex Permission SET shop.fly FALSE', 'p user Alex deny shop.fly'],
  ['p group vip permission set shop.fly true world=world', 'p group vip zone overworld allow shop.fly'],
  ['p user Alex permission settemp shop.fly false 1d12h', 'p user Alex deny shop.fly for 36h'],
  ['p group vip permission unset shop.buy', 'p group vip clear shop.buy'],
  ['p user Alex parent add mod', 'p user Alex group add mod'],
  ['p user Alex parent set mod', 'p user Alex group set mod'],
  ['p user Alex parent remove vip', 'p user Alex group remove vip'],
  ['p user Alex parent addtemp mod 30d', 'p user Alex group add mod for 30d'],
  ['p user Alex setgroup mod', 'p user Alex group set mod'],
  ['p group mod adduser Alex', 'p user Alex group add mod'],
  ['p group mod inherit vip', 'p group mod parent add vip'],
  ['p group mod setweight 25', 'p group mod priority 25'],
  ['p group vip meta setprefix 100 "&a[VIP] "', 'p group vip prefix "&a[VIP] "'],
  ['p group vip meta addsuffix 1 "$1"', 'p group vip suffix $1'],
  ['p group vip meta set homes 3', 'p group vip value homes 3'],
  ['p promote Alex ranks', 'p user Alex promote ranks'],
  ['area create farm 0 -64 0 9 319 9', 'area define farm 0 -64 0 9 319 9'],
  ['area remove arena', 'area delete arena'],
  ['area arena protect', 'area protect arena'],
  ['area addmember spawn Alex', 'area trust spawn user Alex'],
  ['area addmember spawn g:vip', 'area trust spawn group vip'],
  ['area trust spawn g:vip', 'area trust spawn group vip'],
  ['area removemember spawn Kim', 'area untrust spawn user Kim'],
  ['area addowner spawn Alex', 'area owner spawn add user Alex'],
  ['area setpriority arena 10', 'area priority arena 10'],
  ['area flag spawn pvp false', 'area flag spawn pvp deny'],
  ['area flag spawn entry -g nonmembers deny', 'area flag spawn entry deny'],
  ['area flag spawn greeting Hello,  you', 'area entry spawn Hello,  you'],
  ['area flag __global__ pvp deny', 'area flag overworld pvp deny'],
  ['area flag __global__ -w world_nether pvp deny', 'area flag the_nether pvp deny'],
];

/** What is refused, and a command that the refusal has to give. */
const ADVISED = [
  [`p global allow ${PVP} arena`, `p group _ALL_ zone arena allow ${PVP}`],
  [`p global deny ${PVP} nether for 1h`, `p group _ALL_ zone nether deny ${PVP} for 1h`],
  ['p user Alex allow shop.fly false', 'p user Alex deny shop.fly'],
  ['p user Alex allow shop.fly 60', 'p user Alex allow shop.fly for 60m'],
  ['p group mod allow /kick ban', 'p group mod allow /kick /ban'],
  ['p group mod allow /area define', 'p group mod allow fe.perm.zone.define'],
  ['p allow Alex shop.fly', 'p user Alex allow shop.fly'],
  [`p zone arena deny ${PVP}`, `p global zone arena deny ${PVP}`],
  ['p user Alex group mod', 'p user Alex group add mod'],
  ['p group mod add Alex', 'p user Alex group add mod'],
  ['p group vip revoke shop.buy', 'p group vip clear shop.buy'],
  ['p group mod parent set vip', 'p group mod parent add vip'],
  ['p user Alex group add helper', 'p group helper create'],
  ['area trust spawn builders', 'p group builders create'],
  ['area owner spawn add staff', 'area owner spawn add user staff'],
  ['area addmember spawn Alex g:vip', 'area trust spawn group vip'],
  ['area addmember -w world spawn Alex', 'area trust spawn Alex'],
  ['area define farm 0 0 9 9', 'area define farm 0 -64 0 9 319 9'],
  ['area entry spawn deny', 'area flag spawn entry deny'],
  ['area flag spawn tnt deny', 'area flag spawn explosions deny'],
  ['area flag spawn chest-access allow', 'area flag spawn containers allow'],
  ['area flag spawn mob-spawning deny', 'area flag spawn monsters deny'],
  ['area flag spawn blocked-cmds /home,/tpa', 'p global zone spawn deny command.home command.tpa'],
  ['area flag arena game-mode adventure', 'p global zone arena value fe.protection.gamemode adventure'],
  ['area setparent arena spawn', 'area priority arena 1'],
  ['lp user Alex parent add mod', 'p user Alex group add mod'],
  ['rg addmember spawn Alex', 'area trust spawn Alex'],
];

/** What is stored as typed, since a script may ask for it, and the command that the reply has to give. */
const STORED = [
  ['p global deny pvp', `p group _ALL_ deny ${PVP}`],
  ['p global deny tnt', `p group _ALL_ deny ${TNT}`],
  ['p global deny minecraft:tnt', `p group _ALL_ deny ${TNT}`],
  ['p global deny fe.protection.place.tnt', `p group _ALL_ deny ${TNT}`],
  ['p global deny fe.protection.place.minecraft.tnnt', `p group _ALL_ deny ${TNT}`],
  ['p global deny fe.protection.break', 'p group _ALL_ deny fe.protection.break.*'],
  ['p global deny lava_bucket', 'p group _ALL_ deny fe.protection.use.minecraft.lava_bucket'],
  [
    'p global deny fe.protection.place.lava_bucket',
    'p group _ALL_ deny fe.protection.use.minecraft.lava_bucket',
  ],
  ['p global deny creeper', 'p group _ALL_ deny fe.protection.mobspawn.creeper'],
  ['p group vip zone arena deny entry', 'p group vip zone arena allow fe.protection.zone.knockback'],
  ['p group _GUESTS_ deny build', 'p group _GUESTS_ deny fe.protection.break.* fe.protection.place.*'],
  ['p group mod allow kick', 'p group mod allow command.kick'],
  ['p user Alex allow kick for 1h', 'p user Alex allow command.kick for 1h'],
  ['p group mod permission set minecraft.command.teleport', 'p group mod allow command.teleport'],
  ['p global deny command.spawn', 'p group _ALL_ deny fe.teleport.spawn'],
];

/** What else a reply has to say. */
const TOLD = [
  ['p explain Sam build', /^fe.protection.break.\* is denied for Sam[^]*place.\* is denied/],
  ['p explain Sam /kick', /^\/kick is denied for Sam.\n.*operator level 3/],
  ['p explain Sam kick', /^\/kick is denied/],
  ['p explain Alex /time query', /^\/time query is allowed for Alex.\n.*of group vip/],
  ['p explain Alex /time set', /^\/time set is denied/],
  ['p explain Alex /area define', /^\/area define is denied/],
  ['p explain Alex break stone zone spawn', /minecraft.stone is denied[^]*spawn is protected/],
  ['p explain Alex chests in spawn', /chest is denied/],
  ['p explain Alex fly', /fly is not a known node: nothing here asks for it/],
  ['p user Alex permission check shop.buy', /^shop.buy is allowed/],
  ['p search build', /break.\*=false of group _GUESTS_/],
  ['p describe pvp', /Fight other players/],
  ['p global deny shop.*', /nothing here asks for it[^?]*$/],
  ['p global deny command.kcik', /did you mean command.kick\?/],
  ['p group vip deny fe.protection.mobspawn.creeper', /changes nothing.*\/p group _ALL_ deny/],
  ['p user Alex permission set group.mod', /To give a group: \/p user Alex group add mod/],
  ['p global value gamemode creative', /\/p group _ALL_ value fe.protection.gamemode creative/],
  ['p global zone spawn deny containers', /^Stored[^]*\/p help flag/],
  ['p group vip prefix 100 [VIP]', /takes no weight/],
  ['p user vip allow shop.fly', /For the group/],
  ['p user Alex group remove mod', /Nothing changed/],
  ['p group vip clear shop.sell', /Did you mean \/p group vip zone arena clear shop.sell/],
  ['p group vip prefix [V] zone arena', /"zone arena" is now a part of the text/],
  ['area trust spawn Newcomer', /If you meant a group/],
  ['area define old -50 0 -50 50 255 50', /below y=0[^]*\/area redefine old -50 -64 -50 50 319 50/],
  ['area define flat 0 64 0 9 65 9', /below y=64[^]*not protected yet/],
  ['p group list', /^Groups, by priority/],
  ['p group vip listmembers', /^1 member of/],
  ['p user Alex info', /^About player Alex/],
  ['p help', /\/p help area: /],
  ['help p', /\/p help area: /],
  ['area help', /Example: \/area protect town/],
  ['p group help', /right behind vip's own[^]*at member's own priority/],
];

let bench, start;
// An id is never used twice, so a new area's differs from run to run.
const rules = () => rulesOf(bench.store.model).map((line) => line.replace(/^\d+ \[/, '['));

/** Runs lines, and takes back what they did. */
async function attempt(lines, sender = undefined) {
  const before = bench.services.history().length;
  const replies = [];
  for (const line of lines) replies.push(await bench.attempt(line, sender));
  const after = rules();
  for (const { id } of bench.services.history().slice(before).reverse()) await bench.run(`p undo ${id}`);
  return { ...replies.at(-1), rules: after };
}

beforeAll(async () => {
  jest.spyOn(Date, 'now').mockReturnValue(Date.UTC(2030, 0, 1));
  bench = workbench(writeFiles(tempDir(), { 'config/roles.json': JSON.stringify(ROLES) }));
  await bench.run(
    ...['p group vip create', 'p group mod create', 'p user Alex group add vip', 'p track ranks set vip,mod'],
    ...[
      'area define spawn 0 -64 0 50 319 50',
      'area define arena 100 -64 0 150 319 50',
      'area protect spawn',
    ],
    ...['area trust spawn Kim', 'p group vip allow shop.buy command.time.query'],
    ...[
      'p group vip zone arena deny shop.sell',
      'p group _GUESTS_ deny fe.protection.break.* fe.protection.place.*',
    ],
    ...['p group boss create', 'p group boss priority 45', 'p group boss allow fe.perm.*'],
    ...['p group boss deny fe.perm.reload shop.fly', 'p user Dee group add boss', 'role assign Cleo clerk'],
  );
  start = rules();
});
afterEach(() => expect(rules()).toEqual(start));
afterAll(() => {
  jest.restoreAllMocks();
  return cleanUp();
});

test.each(DONE)('/%s does what /%s does', async (typed, meant) => {
  const [guess, exact] = [await attempt([typed]), await attempt([meant])];
  expect(guess).toMatchObject({ ok: true, rules: exact.rules, text: expect.stringContaining('Read as /') });
  expect(exact.rules).not.toEqual(start);
});

test.each(ADVISED)('/%s changes nothing, and gives /%s', async (typed, given) => {
  expect(await attempt([typed])).toEqual({
    ok: false,
    rules: start,
    text: expect.stringContaining(`/${given}`),
  });
  const followed = await attempt([given]);
  expect(followed.ok).toBe(true);
  expect(followed.rules).not.toEqual(start);
});

test.each(STORED)('/%s claims no effect, and gives /%s', async (typed, given) => {
  const { ok, text } = await attempt([typed]);
  expect([ok, text]).toEqual([true, expect.stringMatching(/^Stored[^]*nothing here asks for it/)]);
  expect(text.split('\n')).toContain(`  For what you probably meant: /${given}`);
  expect((await attempt([given])).text).toMatch(/^(Allowed|Denied)(?![^]*not a known node)/);
});

test.each(TOLD)('/%s says %s', async (typed, said) => {
  expect(await attempt([typed])).toMatchObject({ ok: true, text: expect.stringMatching(said) });
});

test.each([
  ['a guest', 'Sam', [false]],
  ['a delegate', 'Dee', [false, true]],
  ["a role's command rules", 'Cleo', [false, true]],
])('%s: each spelling gets the answer of the command that it stands for', async (_, name, outcomes) => {
  const seen = new Set();
  for (const [typed, meant] of DONE) {
    const [guess, exact] = [
      await attempt([typed], bench.player(name)),
      await attempt([meant], bench.player(name)),
    ];
    expect([typed, guess.ok, guess.rules]).toEqual([typed, exact.ok, exact.rules]);
    seen.add(guess.ok);
  }
  expect([...seen].sort()).toEqual(outcomes);
});

test("LuckPerms' server= is refused where there is no network", async () => {
  expect(await attempt(['p group vip permission set a.b true server=lobby'])).toMatchObject({
    ok: false,
    rules: start,
  });
});

test('the history has the command that ran, so that an undo takes its node', async () => {
  await bench.run('p user Alex parent add mod');
  expect(bench.services.history().at(-1).command).toBe('/p user Alex group add mod');
  await bench.run('p undo');
});

test("a guest is given no other plugin's command in our words", () => {
  expect(bench.commands.hintFor(bench.player('Sam'), 'lp user Sam parent add mod')).toEqual([]);
});

test("a script's own words stay nodes and names", async () => {
  const scripted = workbench();
  await scripted.run('p group create create', 'p group create deny build fly', 'p group 7d create');
  await scripted.run(
    'p user Alex group add create 7d',
    'p global allow 7d',
    'p global allow zone',
    'p global allow /',
    'p global clear 7d zone /',
  );
  expect(['build', 'fly', 'fe.protection.break.*'].map((node) => scripted.has('Alex', node))).toEqual([
    false,
    false,
    true,
  ]);
  expect(await scripted.run('p explain Alex build')).toMatch(/break.\* is allowed[^]*\nbuild is denied/);
  expect(await scripted.run('p user Alex group')).toMatch(/create, 7d$/);
  expect(await scripted.run('p global perms')).not.toMatch(/7d|zone=/);
});

test('no run of words throws, or stays stuck in a pattern', () => {
  const words = [...new Set([...DONE, ...ADVISED].flatMap(([typed]) => typed.split(' ')))];
  const start = fc.constantFrom(
    'p',
    'p user Alex',
    'p group vip',
    'p global allow',
    'area',
    'area flag spawn',
  );
  const long = fc
    .constantFrom('a=a=a= ', '1d', ' ', '/a ', 'in zone ')
    .map((piece) => `${piece.repeat(900)} !`);
  const tail = fc.array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words, '__proto__') }, long), {
    maxLength: 5,
  });
  const respelt = (line) => respeltOrSame(line, bench.resolver);
  fc.assert(
    fc.property(
      start,
      tail,
      (first, rest) => void expect(respelt([first, ...rest].join(' '))).toMatch(/^(p|area)\b/),
    ),
    { seed: SEED, numRuns: 2000 },
  );
  const stuck = `p global permission set a ${'a=a=a= '.repeat(900)}!`;
  expect(respelt(stuck)).toBe(stuck);
});
