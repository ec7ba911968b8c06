import { join } from 'node:path';
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, until, zonewarden } from '../support/processes.mjs';
import { STORE, writeFiles } from '../support/workbench';

afterAll(cleanUp);

let game, admin, guest;
const save = (text) => writeFiles(join(game.dir, STORE), { 'groups/_GUESTS_.txt': text });
const offered = (name) => until(guest.bot._client, 'packet', () => guest.offeredCommands().includes(name));

beforeAll(async () => {
  game = await startGame();
  [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
});

test('a saved edit takes effect with no command', async () => {
  save('fe.protection.break.*=false\nfe.perm.zone.list=true\n');
  await offered('area');
  await guest.dig(new Vec3(10, 63, 8));
  expect(await game.blockAt(new Vec3(10, 63, 8))).toBe('grass_block');
});

test('a broken edit opens nothing up, and operators hear of it, even those who come later', async () => {
  save('# oops\nfe.protection.break.*=flase\n');
  await admin.chat.next('groups/_GUESTS_.txt:2: fe.protection.break.* has the value "flase"');
  await guest.dig(new Vec3(10, 63, 8));
  expect(await game.blockAt(new Vec3(10, 63, 8))).toBe('grass_block');
  expect(guest.chat.lines.join()).not.toContain('flase');
  await admin.quit();
  admin = await game.join('Admin');
  await admin.chat.next('_GUESTS_.txt:2');
  save('');
  await admin.chat.next('in order again');
});

test('exec reaches the running game', async () => {
  expect((await zonewarden(['exec', '--dir', game.dir, 'p user Visitor allow fe.perm.promote'])).status).toBe(
    0,
  );
  await offered('promote');
});

test('so does an edit to ops.json', async () => {
  writeFiles(game.dir, { 'ops.json': '[{ "name": "Visitor", "level": 4 }]' });
  await offered('gamemode');
  await guest.type('/p list groups', '_OPS_');
});

test('a second start on the folder is refused', async () => {
  const second = await zonewarden(['start', '--dir', game.dir, '--port', '0']);
  expect(second).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`as process ${game.child.pid}`),
  });
});
