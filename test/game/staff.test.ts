import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';

afterAll(cleanUp);

let game, admin, guest;
let column = 4;

/** Whether the backend lost a block to the guest. */
async function canDig() {
  const at = new Vec3(++column, 63, 10);
  await guest.dig(at);
  return (await game.blockAt(at)) === 'air';
}

const isOffered = (name, wanted) =>
  until(guest.bot._client, 'packet', () => guest.offeredCommands().includes(name) === wanted);

beforeAll(async () => {
  game = await startGame();
  [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
  await admin.type('/p group builder create', 'Created');
});

test('a denial is in the log, and undo lifts it', async () => {
  await admin.type('/p group _GUESTS_ deny fe.protection.break.*', 'Denied');
  expect(await canDig()).toBe(false);
  await admin.type('/p log break', 'Admin: /p group _GUESTS_ deny');
  expect(await admin.complete('/p undo ')).toEqual(['1', '2']);
  await admin.type('/p undo', 'Undid #2');
  expect(await canDig()).toBe(true);
  await admin.type('/p undo 3', 'Undid #3');
  await admin.type('/p search fe.protection.break.minecraft.stone', 'of group _GUESTS_');
});

test('a temporary rule holds, and ends by itself', async () => {
  await admin.type(
    '/p user Visitor allow fe.protection.break.* fe.perm.promote for 1h',
    'Allowed fe.perm.promote',
  );
  await isOffered('promote', true);
  expect(await canDig()).toBe(true);
  await admin.type(
    '/p user Visitor allow fe.protection.break.* fe.perm.promote for 1s',
    'Allowed fe.perm.promote',
  );
  await isOffered('promote', false);
  expect(await canDig()).toBe(false);
});

test('a promotion lets a player build, through a rename, until they are demoted', async () => {
  await admin.type('/p track ranks set builder', 'The track ranks');
  expect(await admin.complete('/p user Visitor promote ')).toEqual(['ranks']);
  await admin.type('/p user Visitor promote ranks', 'Promoted');
  await admin.type('/p group builder rename mason', 'Renamed');
  expect(await canDig()).toBe(true);
  await admin.type('/p user Visitor demote ranks', 'off the track');
  expect(await canDig()).toBe(false);
});

test('a delegate cannot lift the denial that binds them', async () => {
  await admin.type('/p group mason clone helper', 'Copied');
  await admin.type('/p group helper allow fe.perm.group.*', 'Allowed');
  await admin.type('/p global deny fe.protection.break.*', 'Denied');
  await admin.type('/p user Visitor group add helper for 1h', 'In helper until');
  await guest.type('/p global prefix [all]', 'Set the prefix');
  await guest.type('/p global clear fe.protection.break.*', 'you do not have fe.protection.break.*');
  await guest.type('/p global value fe.protection.zone.command op @player', 'You may not do that');
  expect(await canDig()).toBe(false);
});
