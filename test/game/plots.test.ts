import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';
import { folderWithModules } from '../support/workbench';

afterAll(cleanUp);

describe.each(VERSIONS)('plots on %s', (version) => {
  const dir = folderWithModules(['plots']);
  let game, admin, alex, sam;
  const breaks = async (player, x, z) => {
    await player.dig(new Vec3(x, 63, z));
    return (await game.blockAt(new Vec3(x, 63, z))) === 'air';
  };
  const goTo = async (player, x, z) => {
    admin.type(`/tp ${player.name} ${Math.floor(x)} 64 ${Math.floor(z)}`);
    await player.isAt(new Vec3(x, 64, z));
    await player.seesGround();
  };

  beforeAll(async () => {
    game = await startGame({ version, dir });
    admin = await game.join('Admin');
    alex = await game.join('Alex');
    sam = await game.join('Sam');
  });

  test('a new player is told how to claim, cannot claim the spawn, and sees the outline', async () => {
    await alex.settle();
    expect(alex.chat.lines.filter((line) => line.includes('/plot claim'))).toHaveLength(1);
    await alex.type('/plot claim', 'too near a spawn');
    await goTo(alex, 40.5, 8.5);
    await alex.type('/plot claim 3', 'Claimed Alex-1: 7 by 7 blocks, from 37,5 to 43,11');
    await until(alex.bot._client, 'packet', () => alex.received('world_particles').some(({ x }) => x === 44));
  });

  test('a visitor is told whose land it is, and digs there only while trusted', async () => {
    await goTo(sam, 36.5, 8.5);
    await sam.stepTo(new Vec3(37.5, 64, 8.5));
    await sam.chat.next('Entering the land of Alex');
    expect([await breaks(sam, 38, 6), await breaks(alex, 41, 6)]).toEqual([false, true]);
    await alex.type('/plot trust Sam', 'Trusted Sam');
    expect(await breaks(sam, 38, 6)).toBe(true);
    await alex.type('/plot untrust Sam', 'No longer');
    expect(await breaks(sam, 38, 7)).toBe(false);
    await sam.stepTo(new Vec3(36.5, 64, 8.5));
    await sam.chat.next('Leaving the land of Alex');
  });

  test('a gift changes who may dig, and outlasts kill -9', async () => {
    await alex.type('/plot give Sam', 'Offered');
    await sam.type('/plot accept Alex-1', 'The plot is yours');
    expect([await breaks(alex, 41, 7), await breaks(sam, 38, 7)]).toEqual([false, true]);
    await game.stop('SIGKILL');
    game = await startGame({ version, dir });
    admin = await game.join('Admin');
    alex = await game.join('Alex');
    await goTo(alex, 40.5, 8.5);
    await alex.type('/plot info', 'Plot Sam-1 of Sam');
    expect(await breaks(alex, 41, 10)).toBe(false);
  });
});
