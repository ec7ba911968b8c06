import { Vec3 } from 'vec3';
import { TestPlayer } from './players.mjs';
import { cleanUp, startGateway, tempDir, until } from './processes.mjs';
import { DEFAULT_VERSION } from './versions';

const [DROP_STACK, DROP_ONE] = [3, 4];
const SPAWN = new Vec3(8.5, 64, 8.5);

/**
 * Defines tests in which two players build, fight, drop items, die and travel in the embedded world. The default
 * version is started as `npm start -- --offline` starts it. `onConnect` gets each player before any packet has come.
 */
export function tourOfTheEmbeddedWorld(version: string, onConnect?: (player: TestPlayer) => void) {
  let gateway, alex, sam;
  const when = (player, test) => until(player.bot._client, 'packet', test);
  const since = (release) => alex.bot.registry.version['>='](release);
  const count = (player, item) =>
    player.bot.inventory.items().reduce((sum, stack) => sum + (stack.name === item ? stack.count : 0), 0);
  const seenBy = (viewer, { bot }) => viewer.bot.entities[bot.entity.id];
  const dropsSeenBy = (viewer) =>
    Object.values(viewer.bot.entities).flatMap((entity) => {
      const stack = Object.values(entity.metadata).find((value) => value?.itemCount);
      const name = stack && viewer.bot.registry.items[stack.itemId ?? stack.blockId].name;
      return stack ? [{ entity, name, count: stack.itemCount }] : [];
    });

  async function hold(player, item, amount) {
    gateway.type(`give ${player.name} ${item} ${amount}`);
    const { slot } = await when(player, () => player.bot.inventory.items().find(({ name }) => name === item));
    player.bot.setQuickBarSlot(slot - 36);
    await player.settle();
  }

  async function teleport(player, { x, y, z }) {
    player.type(`/tp ${player.name} ${[x, y, z].map(Math.floor).join(' ')}`);
    await player.isAt(new Vec3(x, y, z).floored());
    await player.seesGround();
  }

  /** From 1.14 to 1.17, a chunk's light follows it in a packet of its own. */
  async function seesDaylight(player) {
    if (since('1.14')) await when(player, () => player.bot.world.getSkyLight(SPAWN) === 15);
  }

  beforeAll(async () => {
    const pinned = version === DEFAULT_VERSION ? [] : ['--mc-version', version];
    gateway = await startGateway(tempDir(), ['--offline', ...pinned]);
    // At once, so that each arrives while the other is still being let in.
    [alex, sam] = ['Alex', 'Sam'].map((name) => new TestPlayer(name, gateway.port, version));
    [alex, sam].forEach((player) => onConnect?.(player));
    await Promise.all([alex.arrive(), sam.arrive()]);
    for (const { name } of [alex, sam]) await gateway.type(`op ${name}`, 'Made');
    await when(sam, () => sam.received('entity_status').some(({ entityStatus }) => entityStatus === 28));
  });

  afterEach(() =>
    expect(gateway.log.lines.filter((line) => line.includes('The embedded world '))).toEqual([]),
  );
  afterAll(cleanUp);

  test('players see each other as players, in daylight, on plains', async () => {
    await when(alex, () => seenBy(alex, sam));
    await when(sam, () => seenBy(sam, alex));
    expect([seenBy(alex, sam).name, seenBy(sam, alex).name]).toEqual(['player', 'player']);
    const { world, registry } = alex.bot;
    await seesDaylight(alex);
    expect(registry.biomes[world.getBiome(SPAWN.floored())].name).toBe('plains');
  });

  test('tags make ladders climbable, water water and pickaxes quick', () => {
    if (!since('1.13')) return expect(alex.received('tags')).toEqual([]);
    const [packet] = alex.received('tags');
    const members = (registry, tag) =>
      (
        packet[`${registry}Tags`] ??
        packet.tags.find(({ tagType }) => tagType === `minecraft:${registry}`).tags
      ).find(({ tagName }) => tagName === `minecraft:${tag}`).entries;
    const { blocksByName } = alex.bot.registry;
    expect(members('fluid', 'water').toSorted()).toEqual([1, 2]);
    if (since('1.16')) expect(members('block', 'climbable')).toContain(blocksByName.ladder.id);
    if (since('1.17')) expect(members('block', 'mineable/pickaxe')).toContain(blocksByName.anvil.id);
  });

  test('one builds, and the other sees and hears it', async () => {
    await hold(alex, 'stone', 40);
    await when(sam, () => seenBy(sam, alex)?.heldItem?.name === 'stone');
    for (let cell = 0; cell < 24; cell++)
      await alex.rightClick(new Vec3(2 + (cell % 12), 63 + Math.floor(cell / 12), 4));
    await sam.sees(new Vec3(13, 65, 4), 'stone');
    const sounds = [...sam.received('sound_effect'), ...sam.received('named_sound_effect')];
    expect(sounds).toHaveLength(24);
    // In eighths of a block.
    expect(sounds[0]).toMatchObject({ x: 2.5 * 8, y: 64.5 * 8, z: 4.5 * 8, pitch: expect.closeTo(0.8) });
  });

  test('one digs, and the other sees what falls out', async () => {
    await alex.dig(new Vec3(12, 63, 12));
    await sam.sees(new Vec3(12, 63, 12), 'air');
    await when(sam, () => dropsSeenBy(sam).some(({ name }) => /^(dirt|grass|grass_block)$/.test(name)));
  });

  test('redstone goes when its ground does, at a negative position too', async () => {
    const wire = new Vec3(-3, 64, -3);
    gateway.type('setblock -3 64 -3 redstone_wire');
    await sam.sees(wire, 'redstone_wire');
    gateway.type('setblock -3 63 -3 air');
    await sam.sees(wire, 'air');
  });

  test('they chat, and one guards an area against the other', async () => {
    sam.type('hello 😀');
    await alex.chat.next('hello');
    await alex.type('/area define home 0 60 0 3 70 3', 'Defined');
    await alex.type('/p user Sam zone home deny fe.protection.*', 'Denied');
    await sam.dig(new Vec3(3, 63, 3));
    await sam.chat.next('You may not');
    await hold(sam, 'cobblestone', 1);
    await sam.rightClick(new Vec3(3, 63, 3));
    await alex.type('/area select home', 'home');
    await when(alex, () => alex.received('world_particles').length > 0);
    expect(await alex.complete('/area ')).toContain('define');
  });

  test('they fight', async () => {
    await teleport(sam, SPAWN.offset(2, 0, 0));
    await hold(alex, 'iron_sword', 1);
    for (const control of ['sneak', 'sprint'])
      for (const isOn of [true, false]) alex.bot.setControlState(control, isOn);
    alex.bot.attack(seenBy(alex, sam));
    await when(
      sam,
      () => sam.bot.health === 19 && sam.received('animation').some(({ animation }) => animation === 0),
    );
    await alex.settle();
    const flinches = since('1.19.4')
      ? alex.received('hurt_animation')
      : alex.received('animation').filter(({ animation }) => animation === 1);
    expect(flinches).toMatchObject([{ entityId: sam.bot.entity.id }]);
  });

  test('one drops items, and the other sees them and picks them all up', async () => {
    await teleport(alex, new Vec3(20, 64, 20));
    await hold(alex, 'diamond', 16);
    for (const status of [DROP_ONE, DROP_STACK])
      alex.bot._client.write('block_dig', { status, location: new Vec3(0, 0, 0), face: 0, sequence: 0 });
    await teleport(alex, SPAWN);
    const diamonds = () => dropsSeenBy(sam).filter(({ name }) => name === 'diamond');
    await when(sam, () => diamonds().length === 2);
    expect(diamonds().map((drop) => drop.count)).toEqual([1, 15]);
    // They may still be sliding.
    while (diamonds().length > 0) {
      const [{ entity }] = diamonds();
      const at = new Vec3(entity.position.x, 64, entity.position.z);
      await sam.stepTo(at);
      await when(sam, () => !entity.isValid || entity.position.xzDistanceTo(at) > 1);
    }
    await sam.settle();
    expect([count(alex, 'diamond'), count(sam, 'diamond')]).toEqual([0, 16]);
  });

  test('one kills the other, who respawns', async () => {
    await teleport(sam, SPAWN.offset(2, 0, 0));
    for (let left = sam.bot.health; left > 0; left--) alex.bot.attack(seenBy(alex, sam));
    await when(sam, () => sam.received('respawn').length === 1 && sam.bot.health === 20);
    await sam.seesGround();
    await when(alex, () => seenBy(alex, sam)?.position.xzDistanceTo(SPAWN) < 1);
  });

  test('one travels far, walks on, and comes back to what was built', async () => {
    const far = new Vec3(-50_000, 64, 70_000);
    for (const player of [alex, sam]) await teleport(player, far);
    for (let step = 1; step <= 30; step++) await sam.stepTo(far.offset(step * 5, 0, 0));
    await sam.seesGround();
    for (const player of [alex, sam]) await teleport(player, SPAWN);
    await sam.sees(new Vec3(13, 65, 4), 'stone');
    await seesDaylight(sam);
    await when(alex, () => seenBy(alex, sam));
  });

  test('one goes to the nether and back, and is told again what they carry', async () => {
    for (const [world, ground] of [
      ['nether', /^(netherrack|glowstone)$/],
      ['overworld', /^grass/],
    ] as const) {
      sam.packets.length = 0;
      sam.type(`/changeworld ${world}`);
      await when(sam, () => ['respawn', 'position'].every((name) => sam.received(name).length > 0));
      await when(sam, () => ground.test(sam.bot.blockAt(sam.bot.entity.position.offset(0, -1, 0))?.name));
      await when(alex, () => Boolean(seenBy(alex, sam)) === (world === 'overworld'));
      await sam.settle();
      // A real client starts afresh in each world.
      const names = sam.packets.map(({ name }) => name);
      expect(names).toEqual(
        expect.arrayContaining(['window_items', 'held_item_slot', 'update_health', 'abilities']),
      );
    }
  });

  test("an operator's commands send nothing that does not exist", async () => {
    const { entitiesArray, particlesArray } = alex.bot.registry;
    const lines = [
      ...['effect Sam speed 5', 'effect Sam 999', 'effect Sam speed 5 200', 'effect Sam clear'],
      ...['playsound entity.pig.ambient', 'playsound Not/A:Name!', 'playsound entity.pig.ambient 1 1 true'],
      ...['particle 9999', ...particlesArray.map(({ id }) => `particle ${id}`)],
      ...['setblock 1 64 1 stone 999', 'setblock 1 64 1 9999', 'setblockaction 1 63 1 1 1'],
      ...['give Alex dirt 300', 'give Alex dirt -1', 'enchant Alex sharpness', 'xp 50', 'velocity Sam 0 1 0'],
      ...[
        'weather rain',
        'time set 5',
        'difficulty 2',
        'gamemode 0',
        'gamemode creative',
        'tp a b c',
        'xp -500',
        'say 😀',
        'help',
      ],
      ...new Set(entitiesArray.map(({ name }) => `summon ${name}`)),
      ...['pile pig pig', 'effect @e speed', 'kill @e[type=pig]'],
    ];
    for (const line of lines) {
      alex.bot._client.chat(`/${line}`);
      await alex.settle();
    }
    await when(sam, () => Object.values(sam.bot.entities).some(({ name }) => name === 'zombie'));
    expect(sam.received('entity_effect').length).toBeGreaterThan(0);
    expect(sam.received('world_particles').length).toBeGreaterThan(30);
  });

  test('one is kicked, and the other sees them go', async () => {
    gateway.type('kick Sam Bye');
    expect(await sam.kicked).toContain('Bye');
    await when(alex, () => !alex.bot.players.Sam);
  });
}
