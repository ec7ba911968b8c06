import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { IS_FULL_MATRIX, VERSIONS } from '../support/versions';

const LINES = [
  ...[
    '1.12.2',
    '1.13.2',
    '1.14.4',
    '1.15.2',
    '1.16.1',
    '1.16.5',
    '1.17.1',
    '1.18.2',
    '1.19',
    '1.19.2',
    '1.19.3',
  ],
  ...['1.19.4', '1.20.1', '1.20.2', '1.20.4', '1.20.6', '1.21.1', '1.21.3', '1.21.4', '1.21.5', '1.21.6'],
  ...['1.21.8', '1.21.9', '1.21.11', '26.1'],
];

describe.each(IS_FULL_MATRIX ? LINES : VERSIONS)('an outside server on %s', (version) => {
  const [near, next] = [new Vec3(9, 63, 7), new Vec3(10, 63, 7)];
  let game, admin, guest;

  beforeAll(async () => {
    game = await startGame({ version, scripted: true });
    admin = await game.join('Admin');
    guest = await game.join('Visitor');
  });

  afterEach(() => expect(game.backend.violations).toEqual([]));
  afterAll(cleanUp);

  test('players chat, and see each other and what is spawned', async () => {
    guest.type('hello');
    expect(await admin.chat.next('hello')).toBe('[GUEST]<Visitor> hello');
    expect(admin.bot.players.Visitor.entity.position.xzDistanceTo(guest.bot.entity.position)).toBe(0);
    for (const type of ['zombie', 'item_frame', 'armor_stand', 'boat']) {
      const { id, uuid } = game.backend.spawnEntity(type, new Vec3(4, 64, 4));
      await until(guest.bot._client, 'packet', () => guest.bot.entities[id]);
      await game.type(`kill ${uuid}`, 'Killed');
      await until(guest.bot._client, 'packet', () => !guest.bot.entities[id]);
      expect(game.backend.removed).toContain(uuid);
    }
  });

  test('a dig goes through until it is denied', async () => {
    await guest.dig(near);
    await admin.type('/p user Visitor deny fe.protection.break.*', 'Denied');
    await guest.dig(next);
    await guest.chat.next('You may not break grass');
    expect([await game.blockAt(near), await game.blockAt(next)]).toEqual([
      'air',
      expect.stringMatching(/^grass/),
    ]);
  });

  test('after a drop, the server is asked what the hand holds', async () => {
    await admin.type('/p user Visitor deny fe.protection.place.minecraft.stone', 'Denied');
    await game.give(guest, 'cobblestone');
    guest.bot._client.write('block_dig', { status: 3, location: near, face: 0, sequence: 0 });
    await guest.settle();
    await game.give(guest, 'dirt');
    await guest.rightClick(next);
    expect(await game.blockAt(next.offset(0, 1, 0))).toBe('dirt');
    expect(game.backend.received.filter(({ name }) => name === 'window_click')).toHaveLength(1);
  });
});
