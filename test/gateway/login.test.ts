import { createHmac } from 'node:crypto';
import { ping } from 'minecraft-protocol';
import { offlineUuid } from '../../src/storage/operators';
import { bareBackend, connectClient } from '../support/mocks/peers';
import { rig } from '../support/mocks/rig';
import { ACCOUNTS, SKIN } from '../support/mocks/session-server';
import { cleanUp } from '../support/processes.mjs';

afterEach(cleanUp);

const manual = { login: () => undefined };
const text = (value) => Buffer.concat([Buffer.from([value.length]), Buffer.from(value)]);

describe.each(['1.12.2', '1.19.2', '1.21.11'])('online mode on %s', (version) => {
  test('encrypts, and shows clients real UUIDs and skins while the backend keeps its own', async () => {
    const { join, log } = await rig({ version, online: true });
    const [alex, steve] = [await join('Alex'), await join('Steve')];
    expect(alex.client.link.cipher).toBeTruthy();
    expect((await alex.client.next('success')).uuid).toBe(ACCOUNTS.Alex);

    const isNew = version === '1.21.11';
    const npc = offlineUuid('Npc');
    const entries = ['Alex', 'Npc', 'Steve'].map((name) => {
      const player = { name, properties: [] };
      return { uuid: offlineUuid(name), ...player, player, gamemode: 0, ping: 5 };
    });
    alex.server.write('player_info', { action: isNew ? { add_player: true } : 'add_player', data: entries });
    const { data } = await alex.client.next('player_info');
    expect(data.map((entry) => [entry.uuid, (entry.player ?? entry).properties])).toEqual([
      [ACCOUNTS.Alex, SKIN],
      [npc, []],
      [ACCOUNTS.Steve, SKIN],
    ]);

    const uuid = offlineUuid('Steve');
    const spawn = isNew ? 'spawn_entity' : 'named_entity_spawn';
    const origin = { x: 0, y: 0, z: 0 };
    alex.server.write(spawn, {
      ...{ entityId: 300, playerUUID: uuid, objectUUID: uuid, type: 1, ...origin, velocity: origin },
      ...{ yaw: 0, pitch: 0, headPitch: 0, objectData: 0, metadata: [] },
    });
    const spawned = await alex.client.next(spawn);
    expect(spawned.playerUUID ?? spawned.objectUUID).toBe(ACCOUNTS.Steve);

    alex.client.write('spectate', { target: ACCOUNTS.Steve });
    expect((await alex.server.next('spectate')).target).toBe(uuid);

    steve.client.link.end();
    await log.next('Steve left');
    const remove = isNew ? 'player_remove' : 'player_info';
    alex.server.write(remove, { action: 'remove_player', data: [{ uuid }], players: [uuid] });
    const removed = await alex.client.next(remove);
    expect(removed.players?.[0] ?? removed.data[0].uuid).toBe(ACCOUNTS.Steve);
    expect(log.lines.join()).not.toContain('Error');
  });
});

describe('a session check that fails', () => {
  test('takes no place, and does not push the real player out', async () => {
    const { join, connect, backend } = await rig({ online: true, maxPlayers: 2 });
    const alex = await join('Alex');
    for (const name of ['Alex', 'Nobody'])
      expect(await connect(name, {}).reason()).toContain('not be verified');
    expect(backend.logins).toEqual([]);
    await join('Steve');
    alex.client.write('keep_alive', { keepAliveId: 1n });
    await alex.server.next('keep_alive');
  });

  test.each([
    [500, '', 'cannot be reached'],
    [200, '<html>', 'cannot be reached'],
    [200, 'null', 'not be verified'],
    [200, JSON.stringify({ id: ACCOUNTS.Steve, name: 'Steve' }), 'not be verified'],
    [200, JSON.stringify({ id: '-'.repeat(32), name: 'Alex' }), 'not be verified'],
  ])('refuses on status %i with %j', async (status, body, reason) => {
    const { connect, accounts, backend } = await rig({ online: true });
    accounts.answer = (response) => response.writeHead(status).end(body);
    expect(await connect('Alex').reason()).toContain(reason);
    expect(backend.sockets.size).toBe(0);
  });

  test('tells the console when the session server is down', async () => {
    const { connect, accounts, log } = await rig({ online: true });
    await accounts.stop();
    expect(await connect('Alex', {}).reason()).toContain('cannot be reached');
    await log.next('could not be checked: ECONNREFUSED');
  });
});

describe('forwarding', () => {
  const version = '1.19.2';
  const velocity = { mode: 'velocity', secret: 'hush' };
  const ask = (peer, channel = 'velocity:player_info') =>
    peer.write('login_plugin_request', { messageId: 9, channel, data: Buffer.from([4]) });

  test('velocity: the answer is signed, and the client never sees the question', async () => {
    const { connect, backend } = await rig({ version, online: true, forwarding: velocity, backend: manual });
    const client = connect('Alex');
    const server = await backend.nextLogin();
    ask(server);
    const { messageId, data } = await server.next('login_plugin_response');
    const payload = Buffer.concat([
      ...[Buffer.from([1]), text('127.0.0.1'), Buffer.from(ACCOUNTS.Alex.replaceAll('-', ''), 'hex')],
      ...[text('Alex'), Buffer.from([1]), text('textures'), text(SKIN[0].value)],
      ...[Buffer.from([1]), text(SKIN[0].signature)],
    ]);
    expect(messageId).toBe(9);
    expect(data).toEqual(Buffer.concat([createHmac('sha256', 'hush').update(payload).digest(), payload]));
    server.admit(ACCOUNTS.Alex);
    await client.next('login');
    expect(client.received('login_plugin_request')).toEqual([]);
  });

  test('bungeecord: the identity is ours, whatever the client puts in its handshake', async () => {
    const { connect, backend, accounts, log } = await rig({
      online: true,
      forwarding: { mode: 'bungeecord' },
    });
    connect('Alex', { ...accounts.account('Alex'), fakeHost: `play\0forged\0${ACCOUNTS.Steve}` });
    const { serverHost } = await (await backend.nextLogin()).next('set_protocol');
    expect(serverHost.split('\0')).toEqual([
      'play',
      '127.0.0.1',
      ACCOUNTS.Alex.replaceAll('-', ''),
      JSON.stringify(SKIN),
    ]);
    await log.next('did not take the forwarded UUID');
  });

  const key = { serverId: '', publicKey: Buffer.alloc(4), verifyToken: Buffer.alloc(4) };
  test.each([
    ['did not ask for Velocity', velocity, (peer) => peer.admit()],
    ['expects Velocity', { mode: 'none' }, ask],
    ['expects Velocity', { mode: 'bungeecord' }, ask],
    ['is in online mode', { mode: 'none' }, (peer) => peer.write('encryption_begin', key)],
  ])('aborts when the backend %s, with %j', async (cause, forwarding, login) => {
    const { connect, backend, log } = await rig({ version, forwarding, backend: { login } });
    const client = connect('Alex');
    expect(await client.reason()).toContain('not set up correctly');
    await log.next(cause);
    await (
      await backend.nextLogin()
    ).ended;
    expect(client.received('success')).toEqual([]);
  });

  test('other login plugin messages are relayed, and an answer that no one asked for is not', async () => {
    const { connect, backend } = await rig({ version, backend: manual });
    const client = connect('Alex');
    const server = await backend.nextLogin();
    ask(server, 'mod:hello');
    expect((await client.next('login_plugin_request')).channel).toBe('mod:hello');
    expect((await server.next('login_plugin_response')).messageId).toBe(9);
    client.write('login_plugin_response', { messageId: 9, data: Buffer.from('again') });
    await server.ended;
    expect(server.received('login_plugin_response')).toHaveLength(1);
  });

  test('a cookie is relayed only when it was asked for', async () => {
    const { connect, backend } = await rig({ version: '1.21.11', backend: manual });
    const client = connect('Alex');
    const server = await backend.nextLogin();
    client.write('cookie_response', { key: 'mod:cookie' });
    await server.ended;
    expect(server.received('cookie_response')).toEqual([]);
  });

  test.each(['1.12.2', '1.21.11'])('a client cannot speak on the proxy channels on %s', async (version) => {
    const { client, server } = await (await rig({ version })).join('Alex');
    for (const channel of ['BungeeCord', 'bungeecord:main', 'velocity:player_info', 'Velocity:x', 'mod:fine'])
      for (const size of [1, 999]) client.write('custom_payload', { channel, data: Buffer.alloc(size) });
    client.write('keep_alive', { keepAliveId: 1n });
    await server.next('keep_alive');
    expect(server.received('custom_payload').map(({ channel }) => channel)).toEqual(['mod:fine', 'mod:fine']);
  });
});

describe('the door', () => {
  test("the server list shows the backend's entry, or that it is down", async () => {
    const status = ({ port }) => ping({ host: '127.0.0.1', port, version: '1.19.2' });
    const up = await rig();
    await up.join('Alex');
    expect(await status(up)).toMatchObject({
      description: { text: 'A mock' },
      players: { online: 1, max: 10 },
      version: { name: '1.12.2', protocol: 340 },
      enforcesSecureChat: false,
    });
    const down = await rig();
    await down.backend.stop();
    expect((await status(down)).description.text).toContain('not running');
  });

  test('a wrong version or a bad name is told so, and never reaches the backend', async () => {
    const { port, connect, backend } = await rig();
    expect(await connectClient(port, '1.19.2', 'Alex').reason()).toContain('runs Minecraft 1.12.2');
    expect(await connect('@a').reason()).toContain('1 to 16 letters');
    expect(backend.sockets.size).toBe(0);
  });

  test.each([
    ['You are banned', (peer) => peer.write('disconnect', { reason: '"You are banned"' })],
    ['broke off the login', (peer) => peer.link.socket.destroy()],
  ])('a player who is told "%s" gives their place back', async (reason, refuse) => {
    const login = (peer) =>
      peer.received('login_start')[0].username === 'Alex' ? refuse(peer) : peer.admit();
    const { connect, join } = await rig({ maxPlayers: 1, backend: { login } });
    expect(await connect('Alex').reason()).toContain(reason);
    await join('Steve');
    expect(await connect('Third').reason()).toContain('full');
  });

  test('a second login replaces the first, even on a full server', async () => {
    const { join, connect } = await rig({ maxPlayers: 1 });
    const first = await join('Alex');
    await join('Alex');
    expect(await first.client.reason()).toContain('another place');
    expect(await connect('Steve').reason()).toContain('full');
  });

  test('players are told when the backend dies, and can join when it is back', async () => {
    const { join, connect, backend } = await rig({ maxPlayers: 1 });
    const { client } = await join('Alex');
    await backend.stop();
    expect(await client.reason()).toContain('has gone away');
    expect(await connect('Other').reason()).toContain('is not running');
    await bareBackend('1.12.2', { port: backend.port });
    expect((await connect('Steve').next('login')).entityId).toBe(7);
  });
});

describe('the handshake', () => {
  test.each([
    ['play\0FML\0', 'play\0FML\0'],
    ['play\0FML3\0', 'play\0FML3\0'],
    ['play\0FORGE', 'play\0FORGE'],
    ['play\0FML\0forged', 'play'],
  ])("keeps Forge's marker, and nothing else after the host: %j", async (fakeHost, expected) => {
    const { connect, backend } = await rig();
    connect('Alex', { fakeHost });
    expect((await (await backend.nextLogin()).next('set_protocol')).serverHost).toBe(expected);
  });

  test("with BungeeCord's forwarding, carries the marker as a property", async () => {
    const { connect, backend } = await rig({ forwarding: { mode: 'bungeecord' } });
    connect('Alex', { fakeHost: 'play\0FML\0' });
    const parts = (await (await backend.nextLogin()).next('set_protocol')).serverHost.split('\0');
    expect(parts).toHaveLength(4);
    expect(JSON.parse(parts[3])).toContainEqual({ name: 'extraData', value: '\x01FML\x01', signature: '' });
  });

  test('says that a player was transferred', async () => {
    const { connect, backend } = await rig({ version: '1.21.11' });
    const { link } = connect('Alex');
    const write = link.write.bind(link);
    link.write = (name, fields) =>
      write(name, name === 'set_protocol' ? { ...fields, nextState: 3 } : fields);
    expect((await (await backend.nextLogin()).next('set_protocol')).nextState).toBe(3);
  });
});
