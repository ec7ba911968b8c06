import { zipSync } from 'fflate';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir, until } from '../support/processes.mjs';
import { commandTree } from '../support/scripted/command-tree.mjs';
import { readFiles, writeFiles } from '../support/workbench';

afterAll(cleanUp);

async function reachesBackend({ backend }, player, line) {
  const before = backend.commands.length;
  player.type(line);
  await player.settle();
  return backend.commands.length > before;
}

test("an upgraded server has no new commands, and their lines are the backend's", async () => {
  const game = await startGame({
    dir: writeFiles(tempDir(), { 'zonewarden.yaml': 'max-players: 9\n' }),
    scripted: true,
  });
  const admin = await game.join('Admin');
  expect(admin.offeredCommands().filter((name) => /mute|seen|rules|home|plot|:/.test(name))).toEqual([]);
  for (const line of ['/mute Admin', '/rules', '/zonewarden:rules', '/home', '/plot claim'])
    expect([line, await reachesBackend(game, admin, line)]).toEqual([line, true]);
  expect(Object.values(readFiles(game.dir)).join()).not.toMatch(/fe\.chat\.mute|player\.seen/);
  await game.stop();
});

test("operators hear of a mute, and not of players' homes", async () => {
  const game = await startGame({
    dir: writeFiles(tempDir(), { 'zonewarden.yaml': 'modules: [plots, teleport, moderation]\n' }),
    scripted: true,
  });
  const [admin, guest] = await Promise.all([game.join('Admin'), game.join('Visitor')]);
  await game.type('p user Visitor allow fe.chat.mute', 'fe.chat.mute');
  await game.type('p group mods create', 'mods');
  await game.type('p user Visitor group add mods', 'mods');
  await game.join('Third');
  await guest.type('/sethome', 'Set your home');
  await guest.type('/mute Third', 'To lift it');
  expect(String(await admin.chat.next('[Visitor:'))).toContain('Third is muted');
  await game.stop();
});

describe('taken names', () => {
  const FILES = {
    'zonewarden.yaml': 'modules: [moderation]\nplugins: [./own.cjs]\n',
    'plugins/Basics.jar': zipSync({ 'plugin.yml': Buffer.from('name: Basics\ncommands:\n  unmute:\n') }),
    'own.cjs': `module.exports = { id: 'own', setup: (plugin) =>
      plugin.command({ name: 'rules', run: (sender) => sender.tell('Rules of the plugin') }) };`,
    'config/roles.json': JSON.stringify({ quiet: { overrides: { commands: { 'seen|rules': 'deny' } } } }),
  };
  let game, admin, guest, calls;

  beforeAll(async () => {
    game = await startGame({ dir: writeFiles(tempDir(), FILES), scripted: true });
    calls = [];
    game.backend.bukkit = { software: 'paper', labels: ['unmute', 'seen'], calls };
    [admin, guest] = await Promise.all([game.join('Admin'), game.join('Visitor')]);
  });

  test("a plugin.yml's command wins, and clicks and the console's offers lead to ours", async () => {
    expect(await reachesBackend(game, admin, '/unmute Visitor')).toBe(true);
    await admin.type('/mute Visitor', 'To lift it: /zonewarden:unmute Visitor');
    expect(JSON.stringify(admin.messages.at(-1).json)).toContain('"value":"/zonewarden:unmute Visitor"');
    expect(admin.offeredCommands().filter((name) => name.endsWith('unmute'))).toEqual(['zonewarden:unmute']);
    expect(await admin.complete('/zonewarden:unm')).toEqual(['/zonewarden:unmute']);
    expect(await admin.complete('/zonewarden:unmute V')).toEqual(['Visitor']);
    await admin.type('/zonewarden:unmute Visitor', 'Lifted the mute');
    await game.type('mute Visitor', 'To lift it: /zonewarden:unmute Visitor');
    await game.type('unmute Visitor', 'A plugin ran that');
    await game.type('zonewarden:unmute Visitor', 'Lifted the mute');
  });

  test("a Zonewarden plugin's command wins", async () => {
    await admin.type('/rules', 'Rules of the plugin');
    await game.type('rules', 'Rules of the plugin');
    await guest.type('/zonewarden:rules', 'has not written down any rules');
  });

  test('a command that the server declares to one player wins for all, and at the console', async () => {
    await guest.type('/seen Admin', 'Admin is in the game now');
    const tree = commandTree(4);
    tree.nodes.find(({ extraNodeData }) => extraNodeData?.name === 'seed').extraNodeData.name = 'seen';
    const trees = admin.received('declare_commands').length;
    game.backend.send('Admin', 'declare_commands', tree);
    await until(admin.bot._client, 'packet', () => admin.received('declare_commands').length > trees);
    for (const player of [admin, guest]) expect(await reachesBackend(game, player, '/seen Admin')).toBe(true);
    await game.type('seen Admin', 'A plugin ran that');
    await guest.type('/zonewarden:seen Admin', 'Admin is in the game now');
  });

  test("a zone's command goes to whoever has the name", async () => {
    const set = (line) => game.type(`p user Visitor value fe.protection.zone.command ${line}`, 'Set ');
    await set('unmute FromZone');
    await until(game.backend, 'record', () => calls.some(({ line }) => line === 'unmute FromZone'));
    guest.chat.skip();
    await set('zonewarden:mute @player Quiet zone');
    await guest.chat.next('Reason: Quiet zone');
  });

  test("a role's deny holds for the zonewarden: form", async () => {
    await game.type('role assign Visitor quiet', 'quiet');
    for (const line of ['/zonewarden:seen Admin', '/ZoneWarden:Rules'])
      await guest.type(line, 'You may not use that command');
    await until(guest.bot._client, 'packet', () => !guest.offeredCommands().includes('zonewarden:seen'));
  });
});
