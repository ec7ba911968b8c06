import { borderScene } from '../support/border-scene';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

describe.each(VERSIONS)("the backend's commands on %s", (version) => {
  let scene, guest, admin, backend;
  const ran = async (player, line) => {
    const from = backend.commands.length;
    player.type(line);
    await player.settle();
    return backend.commands.length > from;
  };

  beforeAll(async () => {
    scene = await borderScene(version);
    ({ guest, backend } = scene);
    admin = await scene.game.join('Admin');
  });
  afterAll(cleanUp);

  test('with no rule, the backend judges', async () => {
    expect(await ran(guest, '/gamemode creative')).toBe(true);
    expect([guest.bot.game.gameMode, backend.rconLines]).toEqual(['survival', []]);
  });

  test('a denied command is refused by every name, and is not offered', async () => {
    await scene.rule('p user Admin deny command.teleport');
    const nested = scene.since('1.13') ? '/execute as @a run tp 0 99 0' : '/execute @a ~ ~ ~ tp 0 99 0';
    for (const line of ['/tp 0 99 0', '/minecraft:TP 0 99 0', '/teleport 0 99 0', nested])
      expect([line, await ran(admin, line)]).toEqual([line, false]);
    expect(admin.chat.lines).toContain('You may not use /teleport like that here.');
    expect(await ran(admin, '/time set day')).toBe(true);
    expect((await admin.complete('/t')).map((name) => name.replace('/', ''))).toEqual(['tell', 'time']);
    if (scene.since('1.13'))
      expect(admin.offeredCommands().filter((name) => /^(tp|teleport|time)$/.test(name))).toEqual(['time']);
  });

  test('a denied command cannot be saved into a command block', async () => {
    const save = async (command) => {
      const from = backend.received.length;
      const data = Buffer.concat([
        Buffer.alloc(12),
        Buffer.from([command.length]),
        Buffer.from(command),
        Buffer.from([0]),
      ]);
      const name = scene.since('1.13') ? 'update_command_block' : 'custom_payload';
      admin.bot._client.write(name, {
        location: { x: 0, y: 0, z: 0 },
        command,
        mode: 0,
        flags: 0,
        channel: 'MC|AutoCmd',
        data,
      });
      await admin.settle();
      return backend.received.slice(from).some((packet) => packet.name === name);
    };
    expect([await save('say hi'), await save('/tp @a 0 99 0')]).toEqual([true, false]);
  });

  test("a grant above the player's level runs through the console, and its output comes back", async () => {
    await scene.rule('p user Visitor allow command.gamemode.spectator');
    if (scene.since('1.13'))
      await until(guest.bot._client, 'packet', () => guest.offeredCommands().includes('gamemode'));
    await guest.type('/gamemode spectator', /spectator/i);
    // The answer comes over RCON, and can overtake the packet that changes the mode.
    await guest.settle();
    expect(backend.rconLines).toEqual([
      'minecraft:seed',
      expect.stringMatching(/^execute (as Visitor at @s run|Visitor ~ ~ ~) gamemode spectator$/),
    ]);
    expect([guest.bot.game.gameMode, backend.opLevels.has('visitor')]).toEqual(['spectator', false]);
    await guest.type('/gamemode spectator @a', 'You may not use selectors.');
    expect(await ran(guest, '/gamemode creative')).toBe(true);
    expect(backend.rconLines).toHaveLength(2);
  });
});

describe('elsewhere', () => {
  afterEach(cleanUp);

  test('without RCON, denial works, and what needs the console says so', async () => {
    const { guest, backend, rule } = await borderScene('1.20.4', { rcon: false });
    await rule('p global deny command.help');
    await rule('p global allow command.time');
    await guest.type('/help', 'You may not use /help');
    await guest.type('/time set day', 'RCON is not set up');
    expect(backend.commands).toEqual([]);
  });

  test('the embedded world has a console for grants and zone effects', async () => {
    const game = await startGame();
    const guest = await game.join('Visitor');
    const eventually = (test) => until(guest.bot._client, 'packet', test);
    await game.type('p user Visitor allow command.give', 'Allowed');
    guest.type('/give Visitor tnt 1');
    await eventually(() => guest.bot.inventory.items().length === 1);
    await game.type('p global deny fe.protection.exist.minecraft.tnt', 'Denied');
    await eventually(() => guest.bot.inventory.items().length === 0);
    await game.type('p global value fe.protection.zone.damage 3', 'Set');
    await eventually(() => guest.bot.health === 17);
    await game.type('p global value fe.protection.zone.potion speed_9', 'Set');
    await eventually(() => guest.received('entity_effect').length > 0);
    await game.type('p global value fe.protection.gamemode adventure', 'Set');
    await eventually(() => guest.bot.game.gameMode === 'adventure');
    expect(guest.chat.lines).toContain('You may not have tnt here.');
  });
});
