import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { startGame, TestPlayer } from '../support/players.mjs';
import { describeWithPostgres, folderOn, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { folderWithModules, writeFiles } from '../support/workbench';

const turnedAway = ({ port, version }, name) => new TestPlayer(name, port, version).kicked;

/** Which of these lines reach the backend. */
async function heard({ backend }, player, lines) {
  const start = backend.received.length;
  for (const line of lines) player.type(line);
  await player.settle();
  const packets = JSON.stringify(backend.received.slice(start), (_, value) =>
    typeof value === 'bigint' ? 0 : value,
  );
  return lines.filter((line) => packets.includes(`"${line.replace(/^\//, '')}"`));
}

describe('moderation in the game', () => {
  const SPEECH = ['hello', '/me waves', '/msg Admin hi', '/w Admin hi', '/minecraft:tell Admin hi'];
  let game, admin, guest;

  beforeAll(async () => {
    const dir = writeFiles(folderWithModules('moderation'), { 'ForgeEssentials/rules.txt': 'Be kind\n' });
    game = await startGame({ dir, scripted: true });
    [admin, guest] = await Promise.all([game.join('Admin'), game.join('Visitor')]);
  });
  afterAll(cleanUp);

  test('a guest has /rules and /seen, and no more', async () => {
    expect(
      ['rules', 'seen', 'mute', 'tempban'].filter((name) => guest.offeredCommands().includes(name)),
    ).toEqual(['rules', 'seen']);
    await guest.type('/rules', '1. Be kind');
    await guest.type('/seen Admin', 'Admin is in the game now');
    await guest.type('/mute Admin', 'It takes fe.chat.mute');
  });

  test('a mute stops all speech, says why, and ends by itself', async () => {
    await admin.type('/mute Visitor 1h Spam', 'Visitor is muted');
    await guest.chat.next(/You are muted until .* left\)\. Reason: Spam/);
    expect(await heard(game, guest, [...SPEECH, '/list'])).toEqual(['/list']);
    await guest.chat.next('Reason: Spam');
    await admin.type('/p why Visitor', 'fe.internal.mute: decided by');
    await admin.type('/mute Visitor 1s', 'That replaces a mute');
    await guest.chat.next('Your mute is over');
    expect(await heard(game, guest, SPEECH)).toEqual(SPEECH);
  });

  test('a ban puts the player out, and both outlast kill -9', async () => {
    await admin.type('/tempban Visitor 2d Griefing', 'Visitor is banned');
    expect(await guest.kicked).toMatch(/You are banned until .*Reason: Griefing/);
    await game.log.next('Visitor left');
    await admin.type('/seen Visitor', 'Visitor left this server');
    await admin.type('/mute Visitor While away', 'Visitor is muted');
    await game.stop('SIGKILL');
    game = await startGame({ dir: game.dir, scripted: true });
    expect(await turnedAway(game, 'Visitor')).toContain('Reason: Griefing');
    expect(game.backend.players.has('Visitor')).toBe(false);
    await game.type('seen Visitor', 'Visitor was last seen');
    await game.type('untempban Visitor', 'Lifted the ban');
    guest = await game.join('Visitor');
    await guest.chat.next('You are muted until further notice. Reason: While away');
    expect(await heard(game, guest, SPEECH)).toEqual([]);
  });
});

describeWithPostgres('moderation on a network', () => {
  afterAll(cleanUp);

  test('what is typed on one gateway holds on the other', async () => {
    const url = await (await TestPostgres.start()).newStore();
    const [lobby, survival] = await Promise.all(
      ['lobby', 'survival'].map((server) => {
        const dir = folderOn(url, server, tempDir());
        appendFileSync(join(dir, 'zonewarden.yaml'), 'modules: [moderation]\n');
        return startGame({ dir, scripted: true });
      }),
    );
    const [mod, guest] = await Promise.all([lobby.join('Mod'), survival.join('Visitor')]);
    for (const tail of [
      'group mod create',
      'user Mod group add mod',
      'group mod zone lobby allow fe.chat.mute',
    ])
      await lobby.type(`p ${tail}`, /Created|The groups|Allowed/);
    await mod.type('/mute Visitor', 'takes fe.chat.mute network-wide');
    await lobby.type('p group mod allow fe.chat.mute', 'Allowed');
    await mod.type('/mute Visitor 1h Spam', 'Visitor is muted');
    await guest.chat.next('Reason: Spam');
    expect(await heard(survival, guest, ['hello', '/list'])).toEqual(['/list']);
    await lobby.type('tempban Visitor 1d Griefing', 'Visitor is banned');
    expect(await guest.kicked).toContain('Reason: Griefing');
    for (const game of [lobby, survival])
      expect(await turnedAway(game, 'Visitor')).toContain('Reason: Griefing');
    await mod.type('/seen Visitor', 'Visitor was last seen');
  });
});
