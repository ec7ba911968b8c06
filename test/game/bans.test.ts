import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { offlineUuid } from '../../src/storage/operators';
import { bungeeHost, connectClient } from '../support/mocks/peers';
import { ACCOUNTS } from '../support/mocks/session-server';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir, until } from '../support/processes.mjs';

const uuidOf = (digit) => `${String(digit).repeat(8)}-0000-4000-8000-000000000000`;
const BEDROCK = '00000000-0000-0000-0009-01f64f65c7c3';

describe('behind a proxy, in front of a server that knows only names', () => {
  let game, dir;
  const write = (file, entries) => writeFileSync(join(dir, file), JSON.stringify(entries));
  const arrive = (name, uuid, address = '203.0.113.1') => game.join(name, bungeeHost(address, uuid));
  const refusal = (name, uuid, address = '203.0.113.1') =>
    connectClient(game.port, game.version, name, bungeeHost(address, uuid)).reason();

  beforeAll(async () => {
    dir = tempDir();
    writeFileSync(join(dir, 'zonewarden.yaml'), 'proxy: bungeecord\nproxy-addresses: 127.0.0.1\n');
    write('ops.json', [{ uuid: uuidOf('c'), name: 'Chief' }]);
    game = await startGame({ dir, scripted: true });
  });
  afterEach(() => ['banned-players.json', 'banned-ips.json'].forEach((file) => write(file, [])));
  afterAll(cleanUp);

  test('a ban from online mode holds by the account, until it ends', async () => {
    write('banned-players.json', [
      { uuid: uuidOf(1), name: 'Old', reason: 'Griefing', expires: '2999-01-01 02:00:00 +0200' },
      { uuid: uuidOf(2), name: 'Served', expires: '2001-01-01 00:00:00 +0000' },
    ]);
    expect(await refusal('Renamed', uuidOf(1))).toMatch(/banned.*Griefing.*2999-01-01 00:00 UTC/);
    await arrive('Served', uuidOf(2));
    await arrive('Old', uuidOf(3));
    expect([...game.backend.players.keys()]).toEqual(['Served', 'Old']);
  });

  test('a ban that the server made by name puts the player out, and follows them to a new name', async () => {
    const sam = await arrive('Sam', uuidOf(4));
    write('banned-players.json', [{ uuid: offlineUuid('Sam'), name: 'Sam', expires: 'forever' }]);
    expect(await sam.kicked).toContain('banned');
    expect(await refusal('Samuel', uuidOf(4))).toContain('banned');
  });

  test('a list that breaks stays in force', async () => {
    write('banned-players.json', [{ name: 'kim' }]);
    expect(await refusal('Kim', uuidOf(5))).toContain('banned');
    writeFileSync(join(dir, 'banned-players.json'), '[{"name": ');
    expect(await refusal('Kim', uuidOf(5))).toContain('banned');
    expect(await game.log.next('banned-players.json:1')).toContain('stays in force');
  });

  test('whoever takes a name does not get what its account had, until that is handed over', async () => {
    await (await arrive('Taken', uuidOf(6))).quit();
    expect(await refusal('Taken', uuidOf(7))).toContain('Another account');
    const file = join(dir, /\S+accounts\.txt/.exec(await game.log.next('Taken was not let in'))[0]);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^Taken .*\n/m, ''));
    await arrive('Taken', uuidOf(7));
  });

  test("a ban on an address holds by the player's own, and for an IPv6 subscriber's whole range", async () => {
    const near = await arrive('Near', uuidOf(8), '203.0.113.8');
    write('banned-ips.json', [{ ip: '203.0.113.8' }, { ip: '2001:db8:0:0:0:0:0:1' }, { ip: '127.0.0.1' }]);
    expect(await near.kicked).toContain('IP address is banned');
    expect(await refusal('Six', uuidOf(9), '2001:db8::2')).toContain('IP address is banned');
    await arrive('Six', uuidOf(9), '2001:db8:1::1');
  });

  test('/ban-ip never names the address that everyone shares', async () => {
    const admin = await arrive('Admin', ACCOUNTS.Alex, '203.0.113.20');
    const guest = await arrive('Guest', ACCOUNTS.Steve, '203.0.113.21');
    const seenAs = (name) => game.backend.player(name).client.socket.remoteAddress;
    // So a ban at the server's own console is not on everyone either.
    if (process.platform === 'linux') expect(seenAs('Admin')).not.toBe(seenAs('Guest'));
    expect(await admin.type('/ban-ip guest spam', 'addresses')).toContain('Use /ban-ip 203.0.113.21 spam');
    await admin.type('/execute as @s run minecraft:ban-ip @p', 'Name a player');
    await admin.type('/ban-ip 127.0.0.1', 'everyone');
    expect(await guest.type('/banip Admin', 'addresses')).not.toContain('203.');
    admin.type('/ban-ip 203.0.113.21 spam');
    game.type('ban-ip Guest spam');
    const { commands, rconLines } = game.backend;
    await until(game.backend, 'record', () => commands.length > 0 && rconLines.length > 0);
    expect([commands.map(({ line }) => line), rconLines]).toEqual(
      Array(2).fill(['ban-ip 203.0.113.21 spam']),
    );
  });

  test("a player of Geyser's gets rules, a file and the console's orders", async () => {
    const player = await arrive('.Bedrock', BEDROCK);
    await game.type('p user .Bedrock allow command.gamemode', '.Bedrock');
    await player.settle();
    player.type('/gamemode creative');
    await until(player.bot, 'game', () => player.bot.game.gameMode === 'creative');
    await game.type('p reload', /eload/);
    expect(await game.type('p explain .Bedrock command.gamemode', /allowed|denied/)).toContain('allowed');
  });

  test('the whitelist goes by the account, and operators need no place on it', async () => {
    write('whitelist.json', [{ uuid: uuidOf('a'), name: 'Listed' }]);
    const properties = join(dir, 'server.properties');
    writeFileSync(properties, `${readFileSync(properties, 'utf8')}white-list=true\n`);
    expect(await refusal('Listed', uuidOf('b'))).toContain('whitelist');
    await arrive('Listed', uuidOf('a'));
    await arrive('Chief', uuidOf('c'));
  });
});
