import { once } from 'node:events';
import { Vec3 } from 'vec3';
import { startGame, UP } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

afterAll(cleanUp);

describe.each(VERSIONS)('areas on %s', (version) => {
  const GRASS = version === '1.12.2' ? 'grass' : 'grass_block';
  const [outside, inside] = [new Vec3(8.5, 64, 8.5), new Vec3(11.5, 64, 8.5)];
  let game, admin, guest;

  beforeAll(async () => {
    game = await startGame({ version });
    admin = await game.join('Admin');
    guest = await game.join('Visitor');
  });

  test('the wand selects, and changes nothing', async () => {
    await game.give(admin, 'stone');
    await admin.type('//fewand', 'The wand is stone');
    await admin.dig(new Vec3(10, 63, 6));
    await admin.chat.next('Corner 1 is 10 63 6');
    await admin.rightClick(new Vec3(12, 63, 10));
    await admin.chat.next('Corner 2 is 12 63 10 (15 blocks)');
    expect([await game.blockAt(new Vec3(10, 63, 6)), await game.blockAt(new Vec3(12, 64, 10))]).toEqual([
      GRASS,
      'air',
    ]);
    await admin.type('//expand 5 up', '10 63 6 to 12 68 10');
    await admin.type('/area define plaza', 'box from 10 63 6 to 12 68 10 in minecraft:overworld');
    await admin.type(
      '/p global zone plaza deny fe.protection.break.* fe.protection.place.* fe.protection.interact.*',
      'Denied',
    );
  });

  test('the blocks inside are safe from a player outside, and the next one is not', async () => {
    await guest.dig(new Vec3(10, 63, 7));
    await guest.chat.next('You may not break');
    await guest.dig(new Vec3(9, 63, 7));
    expect([await game.blockAt(new Vec3(10, 63, 7)), await game.blockAt(new Vec3(9, 63, 7))]).toEqual([
      GRASS,
      'air',
    ]);
  });

  test('a placement is judged where the block lands, not where the click does', async () => {
    await game.give(guest, 'stone');
    await guest.rightClick(new Vec3(10, 63, 7), new Vec3(-1, 0, 0));
    await guest.rightClick(new Vec3(9, 63, 7));
    await guest.rightClick(new Vec3(9, 64, 7), new Vec3(1, 0, 0));
    const cells = [new Vec3(9, 63, 7), new Vec3(9, 64, 7), new Vec3(10, 64, 7)];
    const found = [];
    for (const cell of cells) found.push(await game.blockAt(cell));
    expect(found).toEqual(['stone', 'stone', 'air']);
  });

  test('an item that was moved into the hand is still judged as what it is', async () => {
    await admin.type('/p user Visitor deny fe.protection.place.minecraft.stone', 'Denied');
    await game.give(guest, 'cobblestone');
    guest.bot._client.write('window_click', {
      ...{ windowId: 0, stateId: 0, slot: 20, mouseButton: 0, mode: 0, action: 1, changedSlots: [] },
      item: { blockId: -1, present: false },
      cursorItem: guest.bot.registry.version['>=']('1.21.5') ? undefined : { present: false, itemCount: 0 },
    });
    await guest.rightClick(new Vec3(7, 63, 7));
    expect(await game.blockAt(new Vec3(7, 64, 7))).toBe('cobblestone');
  });

  test('messages, prefix and suffix follow the zone', async () => {
    await admin.type('/area entry plaza &aWelcome', 'Welcome');
    await admin.type('/area exit plaza Goodbye', 'Goodbye');
    await admin.type('/p group _GUESTS_ zone plaza prefix [PLAZA]', '[PLAZA]');
    await admin.type('/p global zone plaza suffix !', 'suffix');
    await guest.stepTo(inside);
    await guest.chat.next(/^Welcome$/);
    expect(await guest.type('in', '> in'.slice(2))).toBe('[PLAZA]<Visitor>! in');
    await guest.stepTo(outside);
    await guest.chat.next(/^Goodbye$/);
    expect(await guest.type('out', 'out')).toBe('[GUEST]<Visitor> out');
  });

  test('/p debug shows the node behind a refusal, ready to click', async () => {
    await admin.type('/p debug break', 'Watching');
    await guest.dig(new Vec3(11, 63, 7));
    await admin.chat.next(
      `Visitor: fe.protection.break.minecraft.${GRASS} denied (fe.protection.break.*=false of _ALL_ in plaza)`,
    );
    expect(JSON.stringify(admin.messages.at(-1).json)).toContain(
      `/p user Visitor allow fe.protection.break.minecraft.${GRASS}`,
    );
    await admin.type('/p debug', 'No longer');
  });

  test('a new player starts at the spawn, and /spawn leads back there', async () => {
    const spawn = new Vec3(40.5, 64, -20.5);
    await admin.type('/p global spawn 40.5 64 -20.5', 'Set the spawn');
    await admin.type('/p global value fe.teleport.warmup 0', 'fe.teleport.warmup');
    const newcomer = await game.join('Newcomer');
    await newcomer.isAt(spawn);
    await newcomer.seesGround();
    await newcomer.stepTo(spawn.offset(3, 0, 0));
    await newcomer.type('/spawn', 'Teleported');
    await newcomer.isAt(spawn);
    await newcomer.stepTo(spawn.offset(3, 0, 0));
    await newcomer.quit();
    await game.log.next('Newcomer left');
    const again = await game.join('Newcomer');
    await again.settle();
    expect(again.bot.entity.position.x).toBeCloseTo(43.5);
  });

  test('the zone where a player died decides where they respawn', async () => {
    await admin.type('/p global zone plaza spawn -30.5 64 30.5', 'Set the spawn');
    await guest.stepTo(inside);
    game.type('kill Visitor');
    await guest.isAt(new Vec3(-30.5, 64, 30.5));
    game.type('kill Visitor');
    await guest.isAt(new Vec3(40.5, 64, -20.5));
    expect(guest.bot.health).toBe(20);
  });

  test('a player who respawns at a bed stays there, unless bed spawns are off', async () => {
    await game.setBlock(new Vec3(6, 63, 8).plus(UP), version === '1.12.2' ? 'bed' : 'red_bed');
    game.type('kill Visitor');
    await once(guest.bot, 'spawn');
    await guest.seesGround();
    await guest.type('/p test fe.teleport.spawn', 'allowed');
    await guest.settle();
    expect(guest.bot.entity.position.xzDistanceTo(outside)).toBeLessThan(1);
    await admin.type('/p global spawn bed disable', 'bed spawn');
    game.type('kill Visitor');
    await guest.isAt(new Vec3(40.5, 64, -20.5));
  });

  test('/afk is announced, and ends when the player moves', async () => {
    await guest.seesGround();
    guest.type('/afk');
    await admin.chat.next('Visitor is now AFK.');
    await guest.stepTo(guest.bot.entity.position.offset(2, 0, 0));
    expect(await admin.chat.next('AFK')).toBe('Visitor is no longer AFK.');
  });
});
