import { readFileSync } from 'node:fs';
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';

afterAll(cleanUp);

let game, admin, guest;
let column = 4;

async function canDig() {
  const at = new Vec3(++column, 63, 10);
  await guest.dig(at);
  return (await game.blockAt(at)) === 'air';
}

beforeAll(async () => {
  game = await startGame();
  [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
});

test("LuckPerms' and WorldGuard's words change what the server does, and /p why explains it", async () => {
  await admin.type('/p group _GUESTS_ permission set fe.protection.break.* false', 'Denied');
  expect(await canDig()).toBe(false);
  await admin.type('/p why Visitor', 'fe.protection.break.*=false of group _GUESTS_');
  await admin.type('/area create yard 0 -64 0 40 319 40', 'Defined');
  await admin.type('/area protect yard', 'Protected');
  expect(await canDig()).toBe(false);
  await admin.type('/p why Visitor', 'yard is protected, and Visitor is not trusted there');
  await admin.type('/rg addmember yard Visitor', 'that is /area trust yard Visitor');
  expect(await canDig()).toBe(false);
  await admin.type('/area addmember yard Visitor', 'Trusted');
  expect(await canDig()).toBe(true);
});

test('/p why names a refused command, and none of its arguments', async () => {
  await admin.type('/p global deny /login', 'Denied');
  await guest.type('/login hunter', 'You may not use /login');
  await guest.type('/p user hunter', 'You may not use that command');
  await guest.type('/p why Visitor', 'It takes fe.perm.debug');
  const heard = [];
  admin.bot.on('messagestr', (text) => heard.push(text));
  await admin.type('/p why Visitor', 'command.login: decided by');
  await admin.type('/p test pvp', 'for you here');
  expect(heard.join('\n')).toMatch(/fe.perm.user: decided by/);
  expect(heard.join('\n')).not.toContain('hunter');
});

test('a moderator set up as the manual says can kick', async () => {
  const page = readFileSync('docs/everyday.md', 'utf8');
  const lines = page.slice(page.indexOf('## A moderator')).split('```')[1].trim().split('\n');
  for (const line of ['/p group member create', ...lines]) admin.bot.chat(line.replace('Robin', 'Visitor'));
  await admin.type('/p explain Visitor /kick', '/kick is allowed');
  const victim = await game.join('Victim');
  const ended = new Promise((resolve) => victim.bot.once('kicked', resolve));
  guest.bot.chat('/kick Victim Enough');
  expect(JSON.stringify(await ended)).toContain('Enough');
});

test('/help p is ours, and a node completes from any part', async () => {
  await admin.type('/help p', '/p help area');
  expect(await admin.complete('/p global deny tnt')).toContain('fe.protection.place.minecraft.tnt');
});
