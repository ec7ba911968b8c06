import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vec3 } from 'vec3';
import { GUEST_SETUP, OLDER_SPELLINGS } from '../demo/tutorial-commands.mjs';
import { startGame, UP } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

afterAll(cleanUp);

describe.each(VERSIONS)('the tutorial on %s', (version) => {
  const isOld = version === '1.12.2';
  const [GRASS, DOOR] = isOld ? ['grass', 'wooden_door'] : ['grass_block', 'oak_door'];
  const [lever, door, plot] = [new Vec3(8, 64, 10), new Vec3(6, 64, 8), new Vec3(8, 63, 6)];
  let game;

  beforeAll(async () => {
    game = await startGame({ version });
    const admin = await game.join('Admin');
    for (const [line, answer] of [...GUEST_SETUP, ...OLDER_SPELLINGS]) await admin.type(line, answer);
    await game.give(admin, 'lever');
    await admin.rightClick(lever.minus(UP));
    await game.give(admin, DOOR);
    await admin.rightClick(door.minus(UP));
    await admin.quit();
  });

  describe.each([
    ['at first', new Vec3(10, 63, 8)],
    ['after a restart', new Vec3(10, 63, 9)],
  ])('%s', (phase, ground) => {
    let guest, member;

    beforeAll(async () => {
      if (phase === 'after a restart') {
        game.type('stop');
        expect(await game.exited).toBe(0);
        game = await startGame({ version, dir: game.dir, ops: [] });
      }
      guest = await game.join('Visitor');
      member = await game.join('MyTestUser');
      await game.give(guest, 'stone');
      await game.give(member, 'stone');
    });

    test('a guest cannot break, and sees the block again', async () => {
      await guest.dig(ground);
      await guest.chat.next(/You may not break grass/);
      expect(await game.blockAt(ground)).toBe(GRASS);
      await guest.sees(ground, GRASS);
    });

    test('a guest cannot place, and gets the item back', async () => {
      const slotsBefore = guest.received('set_slot').length;
      const { count } = guest.bot.heldItem;
      await guest.rightClick(ground);
      await guest.chat.next('You may not place stone here.');
      expect(await game.blockAt(ground.plus(UP))).toBe('air');
      expect(guest.received('set_slot').slice(slotsBefore)).toMatchObject([{ item: { itemCount: count } }]);
    });

    test.each([
      ['lever', lever],
      [DOOR, door],
    ])('a guest can use a %s', async (name, at) => {
      const before = await game.stateAt(at);
      await guest.rightClick(at);
      expect(await game.blockAt(at)).toBe(name);
      expect(await game.stateAt(at)).not.toBe(before);
    });

    test('leave to open a door is not leave to place against it from the off hand', async () => {
      guest.bot._client.write('block_dig', { status: 6, location: door, face: 0, sequence: 0 });
      await guest.settle();
      guest.packets.length = 0;
      await guest.rightClick(door, new Vec3(1, 0, 0), 1);
      expect(guest.received('set_slot')).toMatchObject([{ slot: 45 }]);
      expect(await game.blockAt(door.offset(1, 0, 0))).toBe('air');
      guest.bot._client.write('block_dig', { status: 6, location: door, face: 0, sequence: 0 });
    });

    test('a member can build', async () => {
      const spot = ground.offset(-2, 0, -2 - (ground.z - 8) * 2);
      await member.dig(ground);
      await member.rightClick(spot);
      expect([await game.blockAt(ground), await game.blockAt(spot.plus(UP))]).toEqual(['air', 'stone']);
      // The first round's stone is still there in the second.
      expect(await game.blockAt(plot.plus(UP))).toBe('stone');
    });

    test("chat shows each one's prefix", async () => {
      guest.type('hello &cthere');
      expect(await member.chat.next('hello')).toBe('[GUEST]<Visitor> hello &cthere');
      member.type('welcome');
      expect(await guest.chat.next('welcome')).toBe('[Member]<MyTestUser> welcome');
      expect(guest.messages.at(-1).toMotd()).toContain('§2Member');
    });

    test('an operator stays one, and may use colours', async () => {
      const admin = await game.join('Admin');
      admin.type('&ared alert');
      expect(await guest.chat.next('alert')).toBe('[OP]<Admin> red alert');
      await admin.type('/time set day', /time/i);
      expect(admin.chat.lines.join()).not.toMatch(/permission/);
    });
  });

  test("the lists hold this version's blocks and items", () => {
    const list = (name) => readFileSync(join(game.dir, 'ForgeEssentials', name), 'utf8');
    expect(list('PermissionList_Blocks.txt')).toMatch(
      new RegExp(`^fe.protection.break.minecraft.${DOOR} +# \\(default: true\\) Break`, 'm'),
    );
    expect(list('PermissionList_Items.txt')).toMatch(
      /^fe.protection.use.minecraft.ender_pearl +# \(default: true\)/m,
    );
    expect(list('PermissionsList.txt')).toMatch(/^fe.perm.group.perms +# \(OP only: true\)/m);
  });
});
