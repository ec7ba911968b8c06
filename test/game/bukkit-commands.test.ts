import { zipSync } from 'fflate';
import { borderScene } from '../support/border-scene';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

const jar = (text) => zipSync({ 'plugin.yml': Buffer.from(text) });
const FILES = {
  'plugins/Basics.jar': jar(
    'name: Basics\ncommands:\n  gamemode: {aliases: [gmc]}\n  msg: {aliases: [m]}\n  kit:\n',
  ),
  'plugins/WorldEdit.jar': jar('name: WorldEdit\n'),
  'commands.yml': 'aliases:\n  boss: [summon wither]\n',
};
const LABELS = ['gamemode', 'gmc', 'msg', 'm', 'kit', 'rg', '/fill', '/expand', 'boss'];

describe.each([
  ['spigot', '1.12.2'],
  ['paper', '1.21.4'],
])("players' commands on %s %s", (software, version) => {
  let scene, guest, backend;
  /** Who the backend got a line from: the player, the console, or no one. */
  const senderOf = async (line) => {
    const [commands, lines] = [backend.commands.length, backend.rconLines.length];
    guest.type(line);
    await guest.settle();
    // The console takes its orders in turn, so after this one it has seen any that the line gave.
    await guest.type('/spawn', 'Teleported to spawn');
    if (backend.rconLines.slice(lines).some((sent) => !/seed$|(tp|teleport) Visitor/.test(sent)))
      return 'console';
    return backend.commands.length > commands ? 'player' : 'no one';
  };
  const expectSenders = async (expected) => {
    for (const [line, sender] of Object.entries(expected))
      expect([line, await senderOf(line)]).toEqual([line, sender]);
  };

  beforeAll(async () => {
    scene = await borderScene(version, { dir: writeFiles(tempDir(), FILES) });
    ({ guest, backend } = scene);
    backend.bukkit = { software, labels: LABELS, calls: [] };
    await scene.rule('p global spawn 8 64 8 overworld');
  });
  afterAll(cleanUp);

  test("a grant never shows a plugin the console's rights, and runs nothing that is not granted", async () => {
    await scene.rule(
      'p global allow command.execute command.kit command.rg command.gamemode command.setblock minecraft.command.selector',
    );
    const execute = scene.since('1.13') ? '/execute as Visitor run' : '/execute Visitor ~+0 ~ ~';
    await expectSenders({
      '/kit vip Sam @s': 'player',
      [`${execute} rg addowner spawn Visitor`]: 'no one',
      [`${execute} op Visitor`]: 'no one',
      '/execute store result block 12 64 8 Items[0].Count byte 64 if entity @s': 'no one',
      [`/setblock 1 64 1 command_block${scene.since('1.13') ? '' : ' 0 replace '}{Command:"op Visitor"}`]:
        'no one',
      [`${execute} Minecraft:GameMode adventure`]: 'console',
    });
    expect([guest.bot.game.gameMode, backend.opLevels.has('visitor')]).toEqual(['adventure', false]);
    expect(backend.bukkit.calls).toEqual([{ sender: 'Visitor', line: 'kit vip Sam @s' }]);
  });

  test('a grant says how far it reaches when it is set', async () => {
    await scene.game.type('p user Visitor allow command.tp', /Note: .*any player.*any place/);
    await scene.game.type('p user Visitor allow command.warp', /Note: .*plugin decides/);
  });

  test('denials and mutes hold under every alias and spelling', async () => {
    await expectSenders({ '/gmc': 'player', '/m Visitor hi': 'player', '/boss': 'player' });
    await scene.rule('p user Visitor deny command.gamemode.creative command.summon.wither command.function');
    await scene.rule('p global allow roles.mute command.summon');
    await expectSenders({
      '/gmc': 'no one',
      '/m Visitor hi': 'no one',
      '/boss': 'no one',
      '/summon :wither': 'no one',
      '/summon :cow': 'console',
    });
    if (scene.since('1.13')) await expectSenders({ '/schedule function a:b 1t': 'no one' });
  });

  test('WorldEdit keeps its commands', async () => {
    await scene.rule('p global allow command.fill fe.core.pos.*');
    await expectSenders({ '//fill stone 3': 'player', '//expand 5 up': 'player' });
    await scene.rule('p global deny command.fill');
    // Where there is a command tree, this backend leaves //fill out of it.
    if (!scene.since('1.13')) await expectSenders({ '//fill stone 3': 'player' });
    await guest.type('//fedesel', /selection/i);
  });
});
