import { Vec3 } from 'vec3';
import { borderScene, EAST, FACING, HOME } from '../support/border-scene';
import { UP } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

describe.each(VERSIONS)('ways round a border on %s', (version) => {
  let scene, guest, backend, since, reaching;
  /** An old version's metadata, or a newer one's properties. */
  const state = (metadata, properties) => (since('1.13') ? properties : metadata);
  const named = (old, modern, from = '1.13') => (since(from) ? modern : old);

  beforeAll(async () => {
    scene = await borderScene(version);
    ({ guest, backend, since, reaching } = scene);
    await scene.rule(
      'p global zone keep deny fe.protection.break.* fe.protection.place.* fe.protection.interact.*',
    );
  });
  afterEach(() => expect(backend.violations).toEqual([]));
  afterAll(cleanUp);

  test.each(['water_bucket', 'boat'])('a %s is traced along the aim', async (item) => {
    await scene.hold(item === 'boat' ? named('boat', 'oak_boat') : item);
    await scene.look(FACING.east, 30);
    expect(await reaching('use_item', scene.useItem)).toEqual([]);
    expect([scene.restored(), scene.handWasRestored()]).toEqual([expect.arrayContaining(['11 64 8']), true]);
    if (since('1.19'))
      expect(guest.received('acknowledge_player_digging')).toEqual([{ sequenceId: guest.sequence }]);
    await scene.look(FACING.west, 30);
    // Water that lands outside would run in.
    await scene.rule('area flag keep liquids allow', 'is now');
    expect(await reaching('use_item', scene.useItem)).toHaveLength(1);
    await scene.rule('area flag keep liquids clear');
  });

  test('an empty bucket cannot scoop across the line', async () => {
    backend.setBlock(new Vec3(11, 63, 8), 'water');
    await scene.hold('bucket');
    await scene.look(FACING.east, 30);
    expect(await reaching('use_item', scene.useItem)).toEqual([]);
    expect(scene.restored()).toContain('11 63 8');
  });

  test('a bed cannot reach across', async () => {
    await scene.hold(named('bed', 'red_bed'));
    await scene.look(FACING.east, 45);
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(9, 63, 5)))).toEqual([]);
    expect([scene.restored(), scene.handWasRestored()]).toEqual([
      expect.arrayContaining(['9 64 5', '10 64 5']),
      true,
    ]);
    await scene.look(FACING.west, 45);
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(9, 63, 5)))).toHaveLength(1);
  });

  test('a door cannot reach up into an area', async () => {
    await scene.rule('area define loft 5 65 5 5 70 5');
    await scene.rule('p global zone loft deny fe.protection.place.*');
    await scene.hold(named('wooden_door', 'oak_door'));
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(5, 63, 5)))).toEqual([]);
    expect(scene.restored()).toEqual(expect.arrayContaining(['5 64 5', '5 65 5']));
  });

  test('a bed that is half inside cannot be broken from its other half', async () => {
    backend.setBlock(new Vec3(9, 64, 6), named('bed', 'red_bed'), state(3, { part: 'foot', facing: 'east' }));
    expect(await reaching('block_dig', () => scene.startDig(new Vec3(9, 64, 6)))).toEqual([]);
    expect(scene.restored()).toEqual(expect.arrayContaining(['9 64 6', '10 64 6']));
  });

  test('a double chest that is half inside cannot be opened, and none can be made', async () => {
    backend.setBlock(new Vec3(9, 64, 10), 'chest', state(2, { facing: 'north', type: 'left' }));
    backend.setBlock(new Vec3(10, 64, 10), 'chest', state(2, { facing: 'north', type: 'right' }));
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(9, 64, 10)))).toEqual([]);
    await guest.chat.next('You may not use chest here.');
    backend.setBlock(new Vec3(10, 64, 12), 'chest');
    await scene.hold('chest');
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(9, 63, 12)))).toEqual([]);
    expect(scene.restored()).toContain('9 64 12');
  });

  test.each([
    ['flint_and_steel', new Vec3(9, 64, 3), EAST],
    ['item_frame', new Vec3(9, 64, 3), EAST],
    ['stone_slab', new Vec3(10, 64, 2), EAST.scaled(-1)],
    ['diamond_hoe', new Vec3(10, 63, 1), EAST.scaled(-1)],
  ])('%s cannot act across the line', async (item, at, face) => {
    backend.setBlock(new Vec3(9, 64, 3), 'stone');
    backend.setBlock(new Vec3(10, 64, 2), 'stone_slab');
    await scene.hold(item);
    expect(await reaching('block_place', () => guest.rightClick(at, face))).toEqual([]);
    expect(scene.handWasRestored()).toBe(true);
  });

  test('sneaking past a door to place against it is placing', async () => {
    backend.setBlock(new Vec3(9, 64, 14), named('wooden_door', 'oak_door'), state(0, { half: 'lower' }));
    await scene.hold('stone');
    const click = () => guest.rightClick(new Vec3(9, 64, 14), EAST);
    expect(await reaching('block_place', click)).toHaveLength(1);
    guest.bot.setControlState('sneak', true);
    expect(await reaching('block_place', click)).toEqual([]);
    guest.bot.setControlState('sneak', false);
  });

  test.each(['item_frame', 'armor_stand', 'boat'])(
    'a %s inside can be neither hit nor used',
    async (kind) => {
      const type = kind === 'boat' ? named('boat', 'oak_boat', '1.21.2') : kind;
      const [inside, outside] = [10.5, 9.5].map((x) => backend.spawnEntity(type, new Vec3(x, 64, 8.5)).id);
      expect(await reaching(scene.attackPacket, () => scene.attack(inside))).toEqual([]);
      expect(await reaching('use_entity', () => scene.touch(inside))).toEqual([]);
      expect(scene.handWasRestored()).toBe(true);
      expect(await reaching('use_entity', () => scene.touch(outside))).toHaveLength(1);
      backend.send('Visitor', 'rel_entity_move', {
        entityId: outside,
        dX: 4096,
        dY: 0,
        dZ: 0,
        onGround: true,
      });
      expect(await reaching('use_entity', () => scene.touch(outside))).toEqual([]);
    },
  );

  test('what cannot be identified does not get past a rule that could deny it', async () => {
    expect(await reaching(scene.attackPacket, () => scene.attack(99_999))).toEqual([]);
    await scene.rule('p global deny fe.protection.break.minecraft.bedrock');
    expect(await reaching('block_dig', () => scene.startDig(new Vec3(9000, 63, 9000)))).toEqual([]);
  });

  test('a sign inside cannot be written on, and its editor does not open', async () => {
    const [inside, outside] = [new Vec3(10, 64, 16), new Vec3(9, 64, 16)];
    const sign = since('1.14') ? 'oak_sign' : named('standing_sign', 'sign');
    for (const at of [inside, outside]) backend.setBlock(at, sign);
    const text = { isFrontText: true, text1: 'mine', text2: '', text3: '', text4: '' };
    const edit = (location) => () => {
      backend.send('Visitor', 'open_sign_entity', { location, isFrontText: true });
      scene.write('update_sign', { location, ...text });
    };
    expect(await reaching('update_sign', edit(inside))).toEqual([]);
    expect([scene.restored(), guest.received('open_sign_entity')]).toEqual([['10 64 16'], []]);
    expect(await reaching('update_sign', edit(outside))).toHaveLength(1);
  });

  (version === '1.12.2' ? test.skip : test)("a lectern's book can be read, and not taken", async () => {
    const at = new Vec3(10, 64, 18);
    backend.setBlock(at, 'lectern', { has_book: true });
    await scene.rule('p global zone keep allow fe.protection.interact.minecraft.lectern');
    await scene.hold('stick');
    expect(await reaching('block_place', () => guest.rightClick(at, UP))).toHaveLength(1);
    scene.openLectern();
    const press = (enchantment) => () => scene.write('enchant_item', { windowId: 7, enchantment });
    expect(await reaching('enchant_item', press(2))).toHaveLength(1);
    expect(await reaching('enchant_item', press(3))).toEqual([]);
    await guest.chat.next('You may not move the book on the lectern here.');
    scene.write('close_window', { windowId: 7 });
  });

  describe('a zone with knockback', () => {
    beforeAll(() => scene.rule('p global zone keep allow fe.protection.zone.knockback'));

    test.each([10.5, 25.5])('stops a step to x=%d', async (x) => {
      const steps = await reaching('position', () => guest.stepTo(new Vec3(x, 64, 8.5)));
      expect(steps.filter(({ data }) => data.x !== HOME.x)).toEqual([]);
      expect(guest.bot.entity.position.x).toBe(HOME.x);
      // mineflayer repeats its position by itself now and then.
      const next = await reaching('position', () => guest.stepTo(HOME.offset(0, 0, 0.1)));
      expect(next.at(-1).data).toMatchObject({ x: HOME.x, z: HOME.z + 0.1 });
    });

    test('stops a pearl that would land there', async () => {
      await scene.hold('ender_pearl');
      await scene.look(FACING.east, 10);
      expect(await reaching('use_item', scene.useItem)).toEqual([]);
      expect(scene.handWasRestored()).toBe(true);
      await scene.look(FACING.west, 10);
      await guest.stepTo(HOME.offset(-3, 0, 0));
      expect(await reaching('use_item', scene.useItem)).toHaveLength(1);
    });

    test('stops chorus fruit within its range', async () => {
      await scene.hold('chorus_fruit');
      expect(await reaching('use_item', scene.useItem)).toEqual([]);
      expect(scene.handWasRestored()).toBe(true);
      await guest.stepTo(HOME.offset(-8, 0, 0));
      expect(await reaching('use_item', scene.useItem)).toHaveLength(1);
    });

    test('sends back a player whom the server put there', async () => {
      backend.rconLines.length = 0;
      backend.run('tp Visitor 15.5 64 8.5');
      await scene.ordered(/(teleport|tp) Visitor 0.500 64.000 8.500/);
      await until(guest.bot._client, 'packet', () => guest.bot.entity.position.x === 0.5);
    });

    test('stops a rider', async () => {
      await guest.stepTo(HOME);
      const boat = backend.spawnEntity(named('boat', 'oak_boat', '1.21.2'), HOME);
      backend.send('Visitor', 'set_passengers', { entityId: boat.id, passengers: [guest.bot.entity.id] });
      const row = (x) => () =>
        scene.write('vehicle_move', { x, y: 64, z: 8.5, yaw: 0, pitch: 0, onGround: true });
      expect(await reaching('vehicle_move', row(9.5))).toHaveLength(1);
      expect(await reaching('vehicle_move', row(10.2))).toEqual([]);
      expect(guest.received('vehicle_move')).toMatchObject([{ x: 9.5 }]);
    });
  });
});
