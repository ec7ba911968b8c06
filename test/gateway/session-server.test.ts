import { createServer } from 'node:http';
import { SessionServer } from '../../src/protocol/login/session-server';
import { listen } from '../support/mocks/listen';
import { verifyLogin } from '../support/mocks/online-login.mjs';
import { rig } from '../support/mocks/rig';
import { ACCOUNTS, SKIN } from '../support/mocks/session-server';
import { cleanUp, onCleanUp } from '../support/processes.mjs';

afterEach(cleanUp);

const DISCOVERY = {
  discovery: { session: { endpoints: { verify: { uri: 'real' }, join: { uri: 'kept' } } } },
};

async function sessionServer(document: unknown = DISCOVERY) {
  const asked = [];
  const upstream = await listen(
    createServer(({ url }, response) => {
      asked.push(url);
      response.end(JSON.stringify(url === '/minecraft/client' ? document : { from: url }));
    }),
  );
  const real = `http://127.0.0.1:${upstream.port}`;
  const sessions = new SessionServer({ session: `${real}/`, accounts: real }, 0);
  await sessions.listen();
  onCleanUp(() => sessions.close());
  const get = async (path) => {
    const response = await fetch(sessions.url + path);
    return response.status === 200 ? response.json() : response.status;
  };
  return { sessions, asked, get, real, upstream };
}

async function guarded(version, login) {
  const server = await sessionServer();
  const forwarding = { mode: 'session', sessions: server.sessions };
  const backend = { login: (peer) => login(peer, server.sessions.url) };
  return { ...server, ...(await rig({ version, online: true, forwarding, backend })) };
}

// The answer to the key exchange has another shape on 1.19.2, and the request on 1.20.5.
test.each(['1.16.5', '1.19.2', '1.21.1'])(
  'on %s, the backend gets the real profile, once',
  async (version) => {
    let verified;
    const { join, get, asked } = await guarded(version, async (peer, url) => {
      verified = await verifyLogin(peer.link, 'Alex', url);
      peer.admit(verified.profile.uuid);
    });
    const { client, server } = await join('Alex');
    expect(verified.profile).toMatchObject({ uuid: ACCOUNTS.Alex, name: 'Alex', properties: SKIN });
    expect(await get(verified.question)).toBe(204);
    expect(asked).toEqual([]);
    client.write('held_item_slot', { slotId: 3 });
    expect(await server.next('held_item_slot')).toEqual({ slotId: 3 });
  },
);

const unasked = (end) => (peer) => verifyLogin(peer.link, 'Alex').then(() => end(peer));

test.each([
  ['is in offline mode', (peer) => peer.admit(ACCOUNTS.Alex), 'Set online-mode=true'],
  ['admits without asking', unasked((peer) => peer.admit(ACCOUNTS.Alex)), 'the Java flags'],
  ['asks elsewhere', unasked((peer) => peer.write('disconnect', { reason: '"No"' })), 'the Java flags'],
  ['hangs up', unasked((peer) => peer.link.socket.end()), 'the Java flags'],
])('no one is let in to a backend that %s', async (_, login, fix) => {
  const { connect, log } = await guarded('1.16.5', login);
  const client = connect('Alex');
  expect(await client.reason()).toContain('not set up correctly');
  expect(await log.next('it did not ask the gateway')).toContain(fix);
  expect(client.received('success')).toEqual([]);
});

test("a backend's own refusal of a verified player reaches the player", async () => {
  const { connect } = await guarded('1.16.5', async (peer, url) => {
    await verifyLogin(peer.link, 'Alex', url);
    peer.write('disconnect', { reason: '"You are banned"' });
  });
  expect(await connect('Alex').reason()).toContain('You are banned');
});

test('a voucher holds for one name and one hash, until it is withdrawn', async () => {
  const { sessions, get } = await sessionServer();
  const profile = { uuid: ACCOUNTS.Alex, name: 'Alex', properties: [] };
  const ask = (name, hash) =>
    get(`/session/minecraft/hasJoined?username=${name}&serverId=${hash}&ip=127.0.0.1`);
  sessions.vouch(profile, '-1a');
  sessions.vouch(profile, '2b').withdraw();
  expect([await ask('Steve', '-1a'), await ask('Alex', '1a'), await ask('Alex', '2b')]).toEqual([
    204, 204, 204,
  ]);
  expect(await ask('Alex', '-1a')).toMatchObject({ id: ACCOUNTS.Alex.replaceAll('-', '') });
});

test('look-ups are passed on, and nothing else', async () => {
  const { sessions, get, asked, real, upstream } = await sessionServer();
  const profile = `/session/minecraft/profile/${'a'.repeat(32)}?unsigned=false`;
  expect(await get(profile)).toEqual({ from: profile });
  expect(await get('/session/minecraft/hasJoined/?username=Alex&serverId=1')).toBe(404);
  expect((await get('/minecraft/client')).discovery.session.endpoints).toEqual({
    verify: { uri: `${sessions.url}/session/minecraft/hasJoined` },
    join: { uri: 'kept' },
  });
  expect(asked).toEqual([profile, '/minecraft/client']);
  expect(sessions.javaFlags).toEqual([
    '-Dminecraft.api.env=custom',
    `-Dminecraft.api.session.host=${sessions.url}`,
    `-Dminecraft.api.discovery.host=${sessions.url}/minecraft/client`,
    ...['auth', 'account', 'profiles', 'services'].map((name) => `-Dminecraft.api.${name}.host=${real}`),
    `-Dminestom.auth.url=${sessions.url}/session/minecraft/hasJoined`,
  ]);
  await upstream.stop();
  expect(await get(profile)).toBe(502);
  expect(await (await sessionServer({ discovery: {} })).get('/minecraft/client')).toBe(502);
});
