import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { folderWithModules, STORE, writeFiles } from '../support/workbench';

afterAll(cleanUp);

const RULES = { [`${STORE}/groups/_ALL_.txt`]: 'fe.teleport.warmup=0\nfe.teleport.cooldown=0\n' };
const start = (options) => startGame({ dir: writeFiles(folderWithModules(['teleport']), RULES), ...options });
const [HOME, AWAY] = [new Vec3(5.5, 64, 5.5), new Vec3(11.5, 64, 11.5)];

test('on the embedded world, players visit by a button, and homes and warps outlast kill -9', async () => {
  const game = await start();
  const [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
  // This world places a player once more after they join, which could undo a step.
  await game.type('p user Visitor spawn 5.5 64 5.5 overworld', 'Set the spawn');
  await guest.type('/spawn', 'Teleported');
  await guest.type('/sethome', 'Set your home');
  await admin.stepTo(AWAY);
  await admin.type('/warp market set', 'Set the warp');
  await guest.type('/tpa Admin', 'Asked Admin');
  await admin.chat.next('asks to teleport to you');
  const button = admin.messages.at(-1).extra.find(({ text }) => text === '[Accept]');
  await admin.type(button.clickEvent.value, 'Accepted');
  await guest.chat.next('Teleported to Admin');
  await guest.isAt(AWAY);
  await game.stop('SIGKILL');

  const next = await startGame({ dir: game.dir });
  const again = await next.join('Visitor');
  await next.type('warp', 'market: 11 64 11');
  await next.type('p user Visitor spawn 8 70 8 the_nether', 'Set the spawn');
  await again.type('/spawn', 'Teleported to spawn');
  expect(again.received('respawn').at(-1).worldName).toBe('minecraft:the_nether');
  await again.type('/home', 'Teleported to your home');
  expect(again.bot.entity.position).toEqual(HOME);
});

describe.each(['1.12.2', '1.21.11'])('on a server of %s', (version) => {
  let game, guest, onServer;

  beforeAll(async () => {
    game = await start({ version, scripted: true });
    guest = await game.join('Visitor');
    onServer = game.backend.player('Visitor');
    await guest.stepTo(HOME);
    await guest.type('/sethome', 'Set your home');
  });

  test('a step and a hurt end a warm-up', async () => {
    await game.type('p user Visitor value fe.teleport.warmup 600', 'warmup');
    await guest.type('/spawn', 'Stand still');
    await guest.stepTo(AWAY);
    await guest.chat.next('You moved');
    await guest.type('/home', 'Stand still');
    onServer.setHealth(19);
    await guest.chat.next('You were hurt');
    expect(onServer.position).toEqual(AWAY);
    await game.type('p user Visitor clear fe.teleport.warmup', 'warmup');
  });

  test('/back returns to a death, and /home keeps within the border', async () => {
    await guest.stepTo(AWAY);
    const respawned = new Promise((resolve) => guest.bot.once('spawn', resolve));
    onServer.setHealth(0);
    await guest.chat.next('returns to where you died');
    await respawned;
    await guest.type('/back', 'Teleported');
    expect(onServer.position).toEqual(AWAY);
    const setBorder = (width) =>
      version === '1.12.2'
        ? onServer.send('world_border', { action: 0, radius: width })
        : onServer.send('world_border_size', { diameter: width });
    setBorder(10);
    await guest.settle();
    await guest.type('/home', 'beyond the world border');
    setBorder(12);
    await guest.settle();
    await guest.type('/home', 'Teleported to your home');
    expect(onServer.position).toEqual(HOME);
  });

  if (version === '1.12.2')
    test('another world is refused, with the reason', async () => {
      await game.type('p global spawn 8 70 8 the_nether', 'Set the spawn');
      await guest.type('/spawn', 'Before Minecraft 1.13');
    });
});

test('with no RCON, a teleport fails, and says why', async () => {
  const guest = await (await start({ scripted: true, rcon: false })).join('Visitor');
  await guest.type('/sethome', 'Set your home');
  expect(await guest.type('/home', /RCON|Teleported/i)).toMatch(/RCON/i);
});
