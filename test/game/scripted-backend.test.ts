import minecraftData from 'minecraft-data';
import { Vec3 } from 'vec3';
import { Rcon } from '../../src/backend/rcon';
import { vanillaCommands } from '../../src/backend/vanilla-commands';
import { TestPlayer } from '../support/players.mjs';
import { cleanUp, onCleanUp, until } from '../support/processes.mjs';
import { ScriptedBackend } from '../support/scripted/backend.mjs';
import { VERSIONS } from '../support/versions';

describe.each(VERSIONS)('the scripted backend on %s', (version) => {
  let backend;
  const join = (name) => new TestPlayer(name, backend.port, version, { physicsEnabled: false }).arrive();
  const connect = (password) => {
    const rcon = new Rcon({ host: '127.0.0.1', port: backend.rcon.port }, password);
    onCleanUp(() => rcon.close());
    return rcon;
  };

  beforeAll(async () => {
    backend = await ScriptedBackend.start({ version });
  });

  afterAll(cleanUp);

  test('ignores moves until a teleport is confirmed, and kicks for a second confirmation', async () => {
    const player = await join('Walker');
    const client = player.bot._client;
    const goal = new Vec3(12, 64, 12);
    client.removeAllListeners('position');
    backend.run('teleport Walker 3 64 3');
    await player.stepTo(goal);
    expect(backend.player('Walker').position).toEqual(new Vec3(3, 64, 3));

    const { teleportId } = player.received('position').at(-1);
    client.write('teleport_confirm', { teleportId });
    await player.stepTo(goal);
    expect(backend.player('Walker').position).toEqual(goal);

    client.write('teleport_confirm', { teleportId });
    expect(await player.kicked).toContain('was not waiting to be confirmed');
    expect(backend.violations.at(-1).player).toBe('Walker');
  });

  if (minecraftData(version).version['>=']('1.19')) {
    test('acknowledges block sequence numbers, and kicks for a negative one', async () => {
      const player = await join('Builder');
      player.sequence = 40;
      await player.rightClick(new Vec3(8, 63, 8));
      expect(player.received('acknowledge_player_digging')).toEqual([{ sequenceId: 41 }]);
      player.bot._client.write('block_dig', {
        status: 0,
        location: new Vec3(8, 63, 8),
        face: 1,
        sequence: -1,
      });
      expect(await player.kicked).toContain('is negative');
    });
  }

  test('refuses a wrong RCON password, and splits a long answer', async () => {
    await expect(connect('wrong').run('list')).rejects.toThrow('the RCON password is wrong');
    const answer = 'é'.repeat(4096 * 2 + 5);
    jest.spyOn(backend, 'run').mockReturnValueOnce(answer);
    expect(await connect(backend.rconPassword).run('help')).toBe(answer);
    expect(backend.rconLines).toEqual(['help']);
  });

  test('carries out every kind of order', async () => {
    const { bot, chat } = await join('Subject');
    const rcon = connect(backend.rconPassword);
    const since = (release) => backend.game.since(release);
    const perform = async (order, isDone) => {
      for (const line of vanillaCommands({ player: 'Subject', ...order }, since)) await rcon.run(line);
      await until(bot._client, 'packet', isDone);
    };
    const { uuid } = backend.spawnEntity('zombie', new Vec3(4, 64, 4));
    await perform({ kind: 'remove-entity', uuid }, () => backend.removed.includes(uuid));
    await perform({ kind: 'run-as', line: 'give @s stone 3' }, () => bot.heldItem?.count === 3);
    await perform({ kind: 'remove-item', item: 'stone', metadata: 0 }, () => !bot.heldItem);
    await perform({ kind: 'damage', amount: 6 }, () => bot.health === 14);
    await perform(
      { kind: 'effect', effect: 'speed', seconds: 5, amplifier: 1 },
      () => Object.keys(bot.entity.effects).length,
    );
    await perform({ kind: 'game-mode', mode: 'adventure' }, () => bot.game.gameMode === 'adventure');
    const to = { world: 'minecraft:the_nether', x: 50.5, y: 64, z: 2.5, yaw: 0, pitch: 0 };
    await perform({ kind: 'teleport', to }, () => bot.blockAt(new Vec3(50, 62, 2))?.name === 'dirt');
    expect(bot.entity.position.x).toBe(50.5);
    expect(bot.game.dimension).toBe(since('1.13') ? 'the_nether' : 'overworld');
    expect(chat.lines).toEqual([]);
  });
});
