import { startGame, TestPlayer } from '../support/players.mjs';
import { describeWithPostgres, folderOn, PASSWORD, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, until, zonewarden } from '../support/processes.mjs';

describeWithPostgres('two gateways on one database', () => {
  let postgres, lobby, survival, admin, guest;
  let spots = 0;

  /** Whether the backend lost a block that the guest dug at. */
  async function guestCanDig() {
    const at = guest.bot.entity.position.floored().offset(2, -1, spots++ - 2);
    expect(await survival.blockAt(at)).toBe('grass_block');
    await guest.dig(at);
    return (await survival.blockAt(at)) === 'air';
  }

  /** A change of commands is the only sign of new rules that a client gets. */
  const offered = (isOffered) =>
    until(guest.bot._client, 'packet', () => guest.offeredCommands().includes('spawn') === isOffered);

  beforeAll(async () => {
    postgres = await TestPostgres.start();
    const url = await postgres.newStore();
    [lobby, survival] = await Promise.all(
      ['lobby', 'survival'].map((server) => startGame({ dir: folderOn(url, server), scripted: true })),
    );
    [admin, guest] = await Promise.all([lobby.join('Admin'), survival.join('Visitor')]);
  });
  afterAll(cleanUp);

  test('a deny typed on one stops a player on the other', async () => {
    expect(await guestCanDig()).toBe(true);
    await admin.type('/p user Visitor deny fe.protection.break.* fe.teleport.spawn', 'fe.teleport.spawn');
    await offered(false);
    expect(await guestCanDig()).toBe(false);
  });

  test("a rule for one server beats the network's there", async () => {
    await admin.type(
      '/p user Visitor zone survival allow fe.protection.break.* fe.teleport.spawn',
      'fe.teleport.spawn',
    );
    await offered(true);
    expect(await guestCanDig()).toBe(true);
    expect((await zonewarden(['check', '--dir', lobby.dir, 'Visitor', 'fe.teleport.spawn'])).status).toBe(1);
    await admin.type('/p undo', 'Undid');
    await offered(false);
  });

  test('while the database is down, rules hold, and edits and joins are refused', async () => {
    await postgres.kill();
    await admin.chat.next('cannot be reached');
    expect(await guestCanDig()).toBe(false);
    await admin.type('/p user Visitor allow fe.protection.break.*', /Nothing was changed.*cannot be reached/);
    await admin.type('/p list groups', '_OPS_');
    expect(await new TestPlayer('Stranger', survival.port, survival.version).kicked).toContain(
      'could not be loaded',
    );
    expect(survival.log.lines.join('\n')).not.toContain('Stranger joined');
  });

  test('both recover by themselves, and a player who joins has their stored rules', async () => {
    await postgres.run();
    for (const { log } of [lobby, survival]) await log.next('is back.');
    await admin.type('/p user Stranger deny fe.protection.break.*', 'fe.protection.break.*');
    await guest.quit();
    guest = await survival.join('Stranger');
    expect(await guestCanDig()).toBe(false);
    expect(JSON.stringify([lobby.log.lines, survival.log.lines, admin.chat.lines])).not.toContain(PASSWORD);
  });
});
