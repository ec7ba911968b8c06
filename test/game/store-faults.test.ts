import { execFileSync } from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { offlineUuid } from '../../src/storage/operators';
import { startRelay } from '../support/network';
import { startGame, TestPlayer } from '../support/players.mjs';
import { describeWithPostgres, folderOn, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, tempDir, until, zonewarden } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

let spots = 0;

/** Whether the backend lost a block that the player dug at. */
async function canDig(game, player) {
  const at = player.bot.entity.position.floored().offset(2, -1, (spots++ % 5) - 2);
  expect(await game.blockAt(at)).toBe('grass_block');
  await player.dig(at);
  return (await game.blockAt(at)) === 'air';
}

describe('on files', () => {
  let game, admin, guest;

  beforeAll(async () => {
    game = await startGame({ dir: tempDir(), scripted: true });
    [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
  });
  afterAll(cleanUp);

  test('a player whose file is where 26.1 keeps it is not sent to spawn as a new one', async () => {
    await admin.type('/p global spawn 20 64 20 overworld', /spawn/i);
    writeFiles(game.dir, { [`world/players/data/${offlineUuid('Veteran')}.dat`]: '' });
    await game.join('Veteran');
    const { bot } = await game.join('Novice');
    await until(bot._client, 'packet', () => bot.entity.position.x >= 20);
    expect(game.backend.rconLines.filter((line) => /\btp\b|teleport/.test(line))).toHaveLength(1);
  });

  test('while FEData is away, a denied dig stays denied, and no second gateway starts', async () => {
    const [data, away] = [join(game.dir, 'world/FEData'), join(game.dir, 'away')];
    await admin.type('/p global deny fe.protection.break.*', 'fe.protection.break.*');
    renameSync(data, away);
    await admin.chat.next(/world\/FEData:1: is missing.*accept-loss/);
    expect([await canDig(game, guest), await canDig(game, await game.join('Stranger'))]).toEqual([
      false,
      false,
    ]);
    expect(await zonewarden(['start', '--dir', game.dir, '--port', '0'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`as process ${game.child.pid}`),
    });
    expect(existsSync(data)).toBe(false);

    renameSync(away, data);
    await admin.chat.next('in order again');
    await admin.type('/p user Visitor allow fe.protection.break.*', 'Allowed');
    expect(await canDig(game, guest)).toBe(true);
  });
});

const LOOKUP = `module.exports = { id: 'lookup', setup({ command, permissions }) {
  const sources = new Map();
  const tell = (sender, name) => sender.tell(name + ': ' + ['a', 'b'].map((node) => sources.get(name).has(node)));
  command({ name: 'may', argument: { name: 'names' }, run(sender, names) {
    for (const name of names) sources.set(name, permissions.player(name));
    for (const name of names) tell(sender, name);
    permissions.onChange(() => tell(sender, names[0]));
  } });
} };`;

describeWithPostgres('on a database', () => {
  let url, relay, game, admin, guest;
  const run = (program, args, input) =>
    execFileSync(join(POSTGRES_BIN, program), [url, ...args], { input, encoding: 'utf8' });

  beforeAll(async () => {
    const postgres = await TestPostgres.start();
    [url, relay] = [postgres.urlOf('postgres'), await startRelay(postgres.port)];
    await zonewarden(['exec', '--dir', folderOn(url, 'lobby'), 'p user Al deny a', 'p user Bo deny a']);
    const settings = `storage: ${relay.in(url)}\nserver: lobby\nplugins: [./lookup.cjs]\n`;
    game = await startGame({
      dir: writeFiles(tempDir(), { 'zonewarden.yaml': settings, 'lookup.cjs': LOOKUP }),
      scripted: true,
    });
    [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
  });
  afterAll(cleanUp);

  test('while a dump is half restored, a denied dig stays denied, and no one joins without their rules', async () => {
    await admin.type('/p user Visitor deny fe.protection.break.*', 'fe.protection.break.*');
    const dump = run('pg_dump', ['--clean']).replace(/^\\(un)?restrict.*/gm, '');
    await admin.type('/p global deny later', 'later');
    const half = dump.indexOf('COPY public.zonewarden_subjects');
    run('psql', ['-Xq'], dump.slice(0, half));
    await admin.chat.next('The database is not whole');
    expect(await canDig(game, guest)).toBe(false);
    expect(await new TestPlayer('Stranger', game.port, game.version).kicked).toContain('could not be loaded');
    run('psql', ['-Xq'], dump.slice(half));
    await admin.chat.next('is whole again');
    expect(await canDig(game, guest)).toBe(false);
  });

  test('while it hangs, a plugin gets players who are denied until they load, and the game goes on', async () => {
    await admin.type('/may Al', 'Al: false,true');
    relay.toDatabase = () => false;
    await admin.type('/may Bo Cy Di Ed Flo Gus Hal', 'Bo: false,false');
    expect(await canDig(game, guest)).toBe(false);
    expect(game.log.lines.join()).not.toContain('did not answer');
    relay.toDatabase = () => true;
    relay.cut();
    await admin.chat.next('Bo: false,true');
  });
});
