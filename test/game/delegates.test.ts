import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';

afterAll(cleanUp);

const REFUSED = 'You may not do that';
const [FARM, VAULT, OUTSIDE] = [new Vec3(6, 63, 10), new Vec3(10, 63, 10), new Vec3(6, 63, 6)];

let game, admin, mod, guest;

async function setUp(...lines) {
  for (const line of lines) game.type(line);
  await game.type('p test done', 'for the console');
}

/** Whether the backend lost a block to a player. It is put back. */
async function digs(player, at) {
  await player.sees(at, 'grass_block');
  await player.dig(at);
  const isGone = (await game.blockAt(at)) === 'air';
  if (isGone) await game.setBlock(at, 'grass_block');
  return isGone;
}

beforeAll(async () => {
  game = await startGame();
  [admin, mod, guest] = [await game.join('Admin'), await game.join('Mod'), await game.join('Visitor')];
  await setUp(
    ...['staff', 'manager', 'builder', 'architect'].map((name) => `p group ${name} create`),
    ...['p group staff priority 30', 'p group manager priority 30', 'p group architect include add builder'],
    ...['p group staff allow fe.perm.user.* fe.perm.group.*', 'p group builder allow fe.protection.break.*'],
    ...['area define farm 0 0 9 20 99 20', 'area define vault 10 0 9 12 99 12'],
    'p group manager zone farm allow fe.perm.*',
  );
});

test('a moderator gains nothing through _ALL_, and mutes a guest but no operator', async () => {
  await setUp('p user Mod group set staff', 'p global deny fe.protection.break.*');
  await mod.type('/p group _ALL_ include add architect', REFUSED);
  expect(await digs(mod, OUTSIDE)).toBe(false);
  await mod.type('/p global value roles.mute true', 'they rank above you');
  await mod.type('/p global deny command.kick', 'they rank above you');
  await mod.type('/p user Visitor value roles.mute true', 'Set roles.mute');
  await guest.type('hello', 'muted');
  admin.type('still here');
  await guest.chat.next('still here');
  await setUp('p global clear fe.protection.break.*', 'p user Visitor clear roles.mute');
});

test('rights for an hour cannot be kept', async () => {
  await setUp('p user Visitor allow fe.perm.* for 1h');
  await guest.type('/p user Visitor allow fe.perm.*', REFUSED);
  await guest.type('/p global allow fe.perm.*', REFUSED);
  await setUp('p user Visitor clear fe.perm.*');
});

test("an area's manager trusts there, and opens no vault, harms no operator and reads nothing else", async () => {
  await setUp('p user Mod clear fe.internal.player.groups', 'p user Mod zone farm group add manager');
  await setUp(
    'p group _ALL_ zone vault deny fe.protection.break.*',
    'area protect farm',
    'area trust farm Mod',
  );
  await mod.type('/p group _ALL_ zone farm deny fe.protection.exist.*', 'they rank above you');
  await mod.type('/p group _ALL_ zone farm value fe.protection.zone.damage 99', 'they rank above you');
  await mod.type('/p group _GUESTS_ zone farm spawn 900 64 900', 'outside the zones that you manage');
  await mod.type('/area trust farm Visitor', 'a part of vault');
  expect(await digs(guest, VAULT)).toBe(false);
  await setUp('area protect vault');
  await mod.type('/area trust farm Visitor', 'Trusted');
  expect([await digs(guest, FARM), await digs(guest, VAULT)]).toEqual([true, false]);
  await mod.stepTo(FARM.offset(0.5, 1, 0.5));
  await mod.type('/p group staff perms', 'It takes fe.perm.group server-wide');
  await mod.type('/p group manager zone farm perms', 'fe.perm.*=true');
});

test('/p debug shows no arguments, and ends with the right to it', async () => {
  const seen = () => JSON.stringify(mod.messages.map(({ json }) => json));
  await setUp('p user Mod allow fe.perm.debug');
  await mod.type('/p debug opensesame', 'Watching');
  mod.messages.length = 0;
  guest.type('/register opensesame');
  await guest.settle();
  await mod.type('/p debug command', 'Watching');
  guest.type('/login opensesame');
  await mod.chat.next('Visitor: command.login');
  expect(seen()).not.toMatch(/opensesame|register/);

  await setUp('p user Mod clear fe.perm.debug');
  guest.type('/first');
  await mod.chat.next('No longer watching');
  expect(seen()).not.toContain('command.first');
});

test('/p debug can be turned off without the right to it', async () => {
  for (const line of ['/p debug', '/p debug off']) {
    await setUp('p user Mod allow fe.perm.debug');
    await mod.type('/p debug nothing', 'Watching');
    await setUp('p user Mod deny fe.perm.debug');
    await mod.type(line, 'No longer watching checks.');
  }
  await mod.type('/p debug', 'It takes fe.perm.debug');
});

test('in offline mode, MOD gets nothing that is meant for Mod', async () => {
  await setUp('p global deny fe.protection.break.*');
  await mod.quit();
  const twin = await game.join('MOD');
  await admin.type('/p user Mod allow fe.protection.break.*', 'for player Mod');
  await admin.type('/p user mod perms', 'could be Mod or MOD');
  expect(await digs(twin, OUTSIDE)).toBe(false);
  await twin.quit();
  expect(await digs(await game.join('Mod'), OUTSIDE)).toBe(true);
});
