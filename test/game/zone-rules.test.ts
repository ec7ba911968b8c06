import { Vec3 } from 'vec3';
import { borderScene, HOME } from '../support/border-scene';
import { cleanUp, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

const INSIDE = new Vec3(11.5, 64, 8.5);

describe.each(VERSIONS)('rules for items, mobs and players on %s', (version) => {
  let scene, guest, backend, since, reaching;

  beforeAll(async () => {
    scene = await borderScene(version);
    ({ guest, backend, since, reaching } = scene);
  });
  afterEach(() => expect(backend.violations).toEqual([]));
  afterAll(cleanUp);

  test('PvP needs both players to have it', async () => {
    const rival = await scene.game.join('Rival');
    await scene.rule('p global zone keep deny fe.protection.pvp');
    const attack = () => scene.attack(rival.bot.entity.id);
    expect(await reaching(scene.attackPacket, attack)).toHaveLength(1);
    await rival.stepTo(INSIDE);
    expect(await reaching(scene.attackPacket, attack)).toEqual([]);
    await guest.chat.next('PvP is not allowed here.');
    await rival.quit();
  });

  test('one kind of mob can be safe from harm, and another banned', async () => {
    await scene.rule('p global deny fe.protection.damageto.cow');
    await scene.rule('p global zone keep deny fe.protection.mobspawn.zombie');
    const [cow, zombie, banned] = [
      ['cow', INSIDE],
      ['zombie', HOME],
      ['zombie', INSIDE],
    ].map(([type, at]) => backend.spawnEntity(type, at));
    await until(backend, 'record', () => backend.removed.length > 0);
    expect(await reaching(scene.attackPacket, () => scene.attack(cow.id))).toEqual([]);
    expect(await reaching(scene.attackPacket, () => scene.attack(zombie.id))).toHaveLength(1);
    expect(backend.removed).toEqual([banned.uuid]);
  });

  test('using an item and sleeping can be denied', async () => {
    await scene.hold('snowball');
    await scene.look(0, 0);
    expect(await reaching('use_item', scene.useItem)).toHaveLength(1);
    await scene.rule('p global deny fe.protection.use.minecraft.snowball fe.protection.sleep');
    expect(await reaching('use_item', scene.useItem)).toEqual([]);
    backend.setBlock(new Vec3(7, 64, 7), since('1.13') ? 'red_bed' : 'bed');
    expect(await reaching('block_place', () => guest.rightClick(new Vec3(7, 64, 7)))).toEqual([]);
  });

  test('a denied result cannot be taken from the crafting grid', async () => {
    await scene.rule('p global deny fe.protection.craft.minecraft.tnt');
    const take = (item) => () => {
      backend.player('Visitor').inventory.slots[0] = {
        name: item,
        id: guest.bot.registry.itemsByName[item].id,
        count: 1,
      };
      scene.clickSlot(0, 0);
    };
    const takes = async (item) =>
      (await reaching('window_click', take(item))).filter(({ data }) => data.slot === 0);
    expect(await takes('tnt')).toEqual([]);
    await guest.chat.next('You may not craft tnt here.');
    expect(await takes('stick')).toHaveLength(1);
  });

  test('a blanket deny takes no items, and a ban does, on entering its zone', async () => {
    await scene.hold('diamond');
    await scene.game.give(guest, 'tnt');
    await scene.rule(
      'p global zone keep deny fe.protection.inventory.minecraft.diamond fe.protection.exist.minecraft.tnt',
    );
    const drops = async (action) =>
      (await reaching('window_click', action)).filter(({ data }) => data.mode === 4);
    expect(await drops(() => scene.rule('p user Visitor deny * fe.protection.*'))).toEqual([]);
    expect(backend.rconLines.filter((line) => line.startsWith('clear'))).toEqual([]);
    await scene.rule('p user Visitor clear * fe.protection.*');
    expect(await drops(() => guest.stepTo(INSIDE))).toMatchObject([{ data: { slot: 36, mouseButton: 1 } }]);
    await scene.ordered(/^clear Visitor minecraft:tnt/);
    await guest.stepTo(HOME);
  });

  test("a zone's game mode is undone on leaving, and after logging out inside", async () => {
    const isIn = (player, mode) =>
      until(
        player.bot._client,
        'packet',
        () => player.bot.game.gameMode === mode,
        () => mode,
      );
    await scene.rule('p global zone keep value fe.protection.gamemode creative');
    await guest.stepTo(INSIDE);
    await isIn(guest, 'creative');
    await guest.stepTo(HOME);
    await isIn(guest, 'survival');

    const sleeper = await scene.game.join('Sleeper');
    await sleeper.stepTo(INSIDE);
    await isIn(sleeper, 'creative');
    await sleeper.quit();
    await scene.rule('p global zone keep clear fe.protection.gamemode');
    await scene.game.join('Sleeper');
    await scene.ordered(/^gamemode survival Sleeper/);
  });

  test('damage, potions and commands apply inside, and repeat if they have an interval', async () => {
    const values = {
      damage: '2',
      potion: 'speed_5_1,16_9',
      command: '/say hi @player',
      'command.interval': '250',
    };
    for (const [key, value] of Object.entries(values))
      await scene.rule(`p user Visitor zone keep value fe.protection.zone.${key} ${value}`);
    backend.rconLines.length = 0;
    await guest.stepTo(INSIDE);
    await until(
      backend,
      'record',
      () => backend.rconLines.filter((line) => line === 'say hi Visitor').length >= 3,
    );
    const effect = since('1.13') ? 'effect give' : 'effect';
    expect(backend.rconLines.filter((line) => !line.startsWith('say')).sort()).toEqual(
      [
        since('1.19.4') ? 'damage Visitor 2.000' : `${effect} Visitor instant_damage 1 0`,
        `${effect} Visitor night_vision 9 0`,
        `${effect} Visitor speed 5 1`,
      ].sort(),
    );
  });
});
