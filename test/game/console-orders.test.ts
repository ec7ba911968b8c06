import { Vec3 } from 'vec3';
import { borderScene } from '../support/border-scene';
import { cleanUp, until } from '../support/processes.mjs';

const TAKEN = ['tp', 'teleport', 'gamemode', 'clear', 'kill', 'give', 'effect', 'time'];

describe.each([
  ['spigot', '1.12.2'],
  ['spigot', '1.20.4'],
  ['paper', '1.21.4'],
])("on %s %s, where a plugin has taken vanilla's names", (software, version) => {
  let scene, guest, backend, game;

  beforeAll(async () => {
    scene = await borderScene(version);
    ({ guest, backend, game } = scene);
    backend.bukkit = { software, labels: TAKEN, calls: [] };
  });
  afterAll(cleanUp);

  test("orders reach vanilla's commands", async () => {
    await scene.rule('p global spawn 3 64 5 overworld');
    await guest.type('/spawn', 'Teleported to spawn');
    expect(backend.player('Visitor').position.floored()).toEqual(new Vec3(3, 64, 5));
    backend.run('minecraft:give Visitor tnt 1');
    await until(guest.bot._client, 'packet', () => guest.bot.inventory.items().length === 1);
    await scene.rule('p global deny fe.protection.exist.minecraft.tnt fe.protection.mobspawn.cow');
    await until(guest.bot._client, 'packet', () => guest.bot.inventory.items().length === 0);
    const { uuid } = backend.spawnEntity('cow', { x: 4, y: 64, z: 4 });
    await until(backend, 'record', () => backend.removed.includes(uuid));
    await scene.rule('p global allow command.time');
    await guest.type('/time set 77', 'Set the time to 77');
    expect(backend.bukkit.calls).toEqual([]);
  });

  if (software === 'paper') {
    test('a rejected order is told to whoever asked', async () => {
      await scene.rule('p global spawn 3 25000000 5 overworld');
      expect(await guest.type('/spawn', /Teleported|refused/)).toBe(
        'The server refused: Invalid position for teleport',
      );
      await scene.rule('p global allow command.kill');
      await guest.type('/kill Nobody', 'The server did nothing');
    });

    test('effects that keep failing are told to the console once each', async () => {
      const values = { potion: 'luckk_5', command: 'nonsense @player' };
      for (const [key, value] of Object.entries(values)) {
        await scene.rule(`p global value fe.protection.zone.${key}.interval 250`);
        await scene.rule(`p global value fe.protection.zone.${key} ${value}`);
      }
      const tries = () => backend.rconLines.filter((line) => line.startsWith('nonsense')).length;
      await until(backend, 'record', () => tries() >= 4);
      await scene.rule('p global clear fe.protection.zone.potion fe.protection.zone.command');
      expect(game.log.lines.filter((line) => line.startsWith('Could not'))).toEqual([
        expect.stringMatching(/zone\.potion for Visitor: The server refused: Unknown effect/),
        expect.stringMatching(/zone\.command for Visitor: The server refused: Unknown or incomplete/),
      ]);
    });
  }

  if (version === '1.12.2') {
    /** Keeps the backend's completions from the gateway, and gives a way to send them later. */
    const holdBack = () => {
      const player = backend.player('Visitor');
      const held = [];
      const send = player.send.bind(player);
      player.send = (name, fields) => (name === 'tab_complete' ? held.push(fields) : send(name, fields));
      return { held, resume: () => delete player.send };
    };

    test('our commands are completed when the backend does not answer', async () => {
      const { resume } = holdBack();
      const answer = guest.complete('/af');
      await until(
        guest.bot._client,
        'packet',
        () => guest.received('tab_complete').at(-1).matches[0] === '/afk',
      );
      expect(await answer).toEqual(['/afk']);
      resume();
    });

    test('a late completion is judged by its own line', async () => {
      await scene.rule('p global deny command.msg.visitor');
      const { held, resume } = holdBack();
      guest.packets.length = 0;
      for (const text of ['/msg V', '/me V']) scene.write('tab_complete', { text, assumeCommand: false });
      await until(backend, 'record', () => held.length === 2);
      resume();
      for (const fields of held) backend.send('Visitor', 'tab_complete', fields);
      await until(guest.bot._client, 'packet', () => guest.received('tab_complete').length === 2);
      expect(guest.received('tab_complete').map(({ matches }) => matches)).toEqual([[], ['Visitor']]);
    });
  }
});
