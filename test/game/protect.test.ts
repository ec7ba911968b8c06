import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir, until, zonewarden } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';
import { claim, saved } from '../importing/support';
import { writeFiles } from '../support/workbench';

afterAll(cleanUp);

describe.each(VERSIONS)('protection in one command on %s', (version) => {
  let game, admin, member;
  const breaks = async (player, x, z) => {
    await player.dig(new Vec3(x, 63, z));
    return (await game.blockAt(new Vec3(x, 63, z))) === 'air';
  };
  const sparkAt = (player, x, z) =>
    until(player.bot._client, 'packet', () =>
      player.received('world_particles').some((spark) => spark.x === x && spark.z === z),
    );

  beforeAll(async () => {
    game = await startGame({ version });
    admin = await game.join('Admin');
    member = await game.join('Member');
  });

  test('the wand draws a polygon as it is clicked, for its holder alone', async () => {
    await game.give(admin, 'stone');
    await admin.type('//fewand', 'The wand is');
    await admin.type('//fepoly', 'Selecting a polygon');
    await admin.dig(new Vec3(9, 63, 6));
    await admin.rightClick(new Vec3(12, 63, 6));
    await admin.rightClick(new Vec3(9, 63, 9));
    await admin.chat.next('Point 3 is 9 63 9');
    await sparkAt(admin, 9.5, 9.5);
    await admin.type('//fewand', 'put away');
    await admin.type('//expand 3 up', '3 points');
    await admin.type('/area define yard', 'polygon of 3 points from 9 63 6 to 12 66 9');
    await member.settle();
    expect(member.received('world_particles')).toEqual([]);
  });

  test('a group that may build everywhere is stopped inside the polygon, and an operator is not', async () => {
    await admin.type('/area protect yard', 'Protected area yard');
    await game.type('p group builders create', 'Created');
    await game.type('p group builders allow fe.protection.break.* fe.protection.place.*', 'Allowed');
    await game.type('p user Member group add builders', 'builders');
    expect([await breaks(member, 10, 7), await breaks(member, 11, 9), await breaks(admin, 9, 6)]).toEqual([
      false,
      true,
      true,
    ]);
    await game.give(member, 'stone');
    await member.rightClick(new Vec3(10, 63, 7));
    expect(await game.blockAt(new Vec3(10, 64, 7))).toBe('air');
  });

  test('a click on a work station with a block in hand places nothing', async () => {
    const since = (release) => member.bot.registry.version['>='](release);
    const stations = [
      'crafting_table',
      'enchanting_table',
      ...(since('1.14') ? ['loom', 'stonecutter'] : []),
    ];
    for (const name of stations) {
      await game.setBlock(new Vec3(9, 64, 8), name);
      await member.sees(new Vec3(9, 64, 8), name);
      await member.rightClick(new Vec3(9, 64, 8));
      expect([name, await game.blockAt(new Vec3(9, 65, 8))]).toEqual([name, 'air']);
    }
  });

  test.each([
    ['Member', 10, 6],
    ['builders', 9, 7],
  ])('trusting %s lets them build until it is taken back', async (name, x, z) => {
    expect(await admin.complete(`/area trust yard ${name.slice(0, 3)}`)).toEqual([name]);
    await admin.type(`/area trust yard ${name}`, 'Trusted');
    expect(await breaks(member, x, z)).toBe(true);
    await admin.type(`/area untrust yard ${name}`, 'No longer');
    expect(await breaks(member, 10, 7)).toBe(false);
  });

  test('show draws the outline, for those who may see it', async () => {
    await game.type('area define pen 2 64 2 4 66 4', 'Defined');
    await member.type('/area show pen', 'fe.perm.zone.show');
    await game.type('p user Member allow fe.perm.zone.show', 'Allowed');
    await member.type('/area show pen', 'Showing area pen');
    await sparkAt(member, 5, 5);
    const isOnEdge = ({ x, y, z }) => [x, y - 62, z].some((value) => value === 2 || value === 5);
    expect(member.received('world_particles').every(isOnEdge)).toBe(true);
  });

  test('a WorldGuard region holds once it is imported, and until that is undone', async () => {
    const region = { type: 'cuboid', min: { x: 5, y: 0, z: 6 }, max: { x: 7, y: 99, z: 10 } };
    const file = saved(JSON.stringify({ regions: { farm: region } }));
    expect(await breaks(member, 6, 7)).toBe(true);
    const { status, stdout } = await zonewarden(['import', file, '--dir', game.dir]);
    expect(status).toBe(0);
    await game.type('p reload', /reload|again/i);
    expect(await breaks(member, 6, 9)).toBe(false);
    await admin.type(/"(\/p undo \d+)"/.exec(stdout)[1], /undid|undone/i);
    expect(await breaks(member, 6, 9)).toBe(true);
  });

  test('an imported claim is open to its owner, and the one beside it is not', async () => {
    const own = claim(8, 8, { Owner: member.bot._client.uuid });
    const data = writeFiles(tempDir(), { 'ClaimData/1.yml': own, 'ClaimData/2.yml': claim(6, 6) });
    expect((await zonewarden(['import', data, '--dir', game.dir])).status).toBe(0);
    await game.type('p reload', /reload|again/i);
    expect([await breaks(member, 8, 8), await breaks(member, 6, 6)]).toEqual([true, false]);
  });
});
