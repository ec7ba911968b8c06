import { once } from 'node:events';
import { connect } from 'node:net';
import { deflateSync } from 'node:zlib';
import { AddressLimits } from '../../src/gateway/login/address-limits';
import { DEFAULT_LIMITS } from '../../src/gateway/login/limits';
import { RateLimit } from '../../src/protocol/wire/rate-limit';
import { encodeVarInt } from '../../src/protocol/wire/varint';
import { rig } from '../support/mocks/rig';
import { cleanUp, onCleanUp } from '../support/processes.mjs';

afterEach(cleanUp);

const MIB = 1024 * 1024;

async function stranger(port) {
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  onCleanUp(() => socket.destroy());
  const closed = new Promise((resolve) => socket.resume().once('close', resolve));
  await once(socket, 'connect');
  return { socket, closed };
}

function compressed(claimed, body) {
  const content = Buffer.concat([encodeVarInt(claimed), deflateSync(body)]);
  return Buffer.concat([encodeVarInt(content.length), content]);
}

/** A custom_payload of 1.12.2, on the channel "a". */
const payload = (size) => Buffer.concat([Buffer.from([0x09, 1, 97])], size);
const times = (count, bytes) => Buffer.concat(Array(count).fill(bytes));

test.each([
  ['a frame over the limit', Buffer.from([0x80, 0x80, 0x80, 0x01]), 'too large'],
  ['a claim over the limit', compressed(8 * MIB + 1, payload(300)), 'claims to inflate'],
  ['a claim under the threshold', compressed(20, payload(20)), 'claims to inflate'],
  ['more than it claims', compressed(300, payload(8 * MIB)), 'does not inflate'],
  ['less than it claims', compressed(400, payload(300)), 'lies about its size'],
  ['an unknown packet', Buffer.from([2, 0, 0x7f]), 'no packet with id'],
  ['a flood', times(6000, Buffer.from([4, 0, 0x09, 1, 97])), 'too many packets'],
  ['a few packets that inflate a lot', times(100, compressed(MIB, payload(MIB))), 'too many packets'],
])('%s costs only its own connection', async (_, bytes, reason) => {
  const { join } = await rig();
  const [good, bad] = [await join('Good'), await join('Bad')];
  bad.client.link.socket.write(bytes);
  expect(await bad.client.reason()).toContain(reason);
  good.client.write('keep_alive', { keepAliveId: 1n });
  await good.server.next('keep_alive');
});

test("a client's packet may inflate as far as vanilla lets it", async () => {
  const { client, server } = await (await rig()).join('Builder');
  client.link.socket.write(compressed(8 * MIB, payload(8 * MIB)));
  expect((await server.next('custom_payload')).data).toHaveLength(8 * MIB - 3);
});

test('a stranger cannot announce a large frame', async () => {
  const { port } = await rig({ limits: { loginTimeoutMs: 600_000 } });
  const { socket, closed } = await stranger(port);
  socket.write(encodeVarInt(8193));
  await closed;
  expect(socket.bytesRead).toBe(0);
});

test('a login has a deadline, whoever is slow', async () => {
  const { port, connect, backend } = await rig({ limits: { loginTimeoutMs: 2500 }, backend: { login() {} } });
  const silent = await stranger(port);
  expect(await connect('Alex').reason()).toContain('took too long');
  await Promise.all([silent.closed, (await backend.nextLogin()).ended]);
});

test('silent connections make way for a player, and never push one out', async () => {
  const { port, join } = await rig({ limits: { maxPendingConnections: 2, loginTimeoutMs: 600_000 } });
  const alex = await join('Alex');
  const [first, second, third] = [await stranger(port), await stranger(port), await stranger(port)];
  await join('Steve');
  await Promise.all([first.closed, second.closed]);
  alex.client.write('keep_alive', { keepAliveId: 1n });
  await alex.server.next('keep_alive');
  expect(third.socket.closed).toBe(false);
});

test.each([
  ['client', 'server', 'the connection timed out'],
  ['server', 'client', 'the server behind this gateway timed out'],
])('a silent %s is timed out', async (_, talker, reason) => {
  const ends = await (await rig({ limits: { idleTimeoutMs: 2500 } })).join('Alex');
  const chatter = setInterval(() => ends[talker].write('keep_alive', { keepAliveId: 1n }), 20);
  onCleanUp(() => clearInterval(chatter));
  expect(await ends.client.reason()).toContain(reason);
});

test('a client that does not read holds back the backend, and is dropped though the backend has closed', async () => {
  const { join, gateway, log } = await rig({ backend: { threshold: -1 } });
  const { client, server } = await join('Slow');
  const { relay } = gateway.context.players()[0];
  client.link.socket.unpipe().pause();
  const paused = once(relay.backend.socket, 'pause');
  const frame = Buffer.concat([encodeVarInt(65536), Buffer.from([0x18, 1, 97])], 65539);
  server.link.socket.end(times(1024, frame));
  await paused;
  // Only now, or a slow machine would time the client out before the backend is held.
  relay.backend.limitIdleTime(900, 'the backend');
  relay.client.limitIdleTime(1000, 'the connection');
  await log.next('Slow was disconnected: the connection timed out');
  expect(relay.client.socket.writableLength).toBeLessThan(MIB);
  client.link.socket.destroy();
});

test('a backend that closes while its reads are held ends the session', async () => {
  const { join, gateway } = await rig({ limits: { idleTimeoutMs: 600_000 } });
  const { client, server } = await join('Alex');
  gateway.context.players()[0].relay.backend.hold();
  server.link.socket.destroy();
  expect(await client.reason()).toContain('has gone away');
});

test('the packet rate allows one burst, however long it was saved up', () => {
  let now = 0;
  const rate = new RateLimit(10, 50, () => now);
  const taken = () => Array.from({ length: 200 }, () => rate.take()).filter(Boolean).length;
  now = 60_000;
  expect(taken()).toBe(50);
  now += 1000;
  expect(taken()).toBe(10);
});

// These addresses are only text: nothing is opened.
describe('limits by address', () => {
  test('one login every three seconds', () => {
    let now = 0;
    const limits = new AddressLimits(DEFAULT_LIMITS, () => now);
    const tries = (...addresses) => addresses.map((address) => limits.tryLogin(address));
    expect(tries('192.0.2.1', '::ffff:192.0.2.1', '192.0.2.2')).toEqual([true, false, true]);
    expect(tries('2001:db8::1', '2001:db8::5:0:0:2', '2001:db8:0:1::1')).toEqual([true, false, true]);
    now = 2999;
    expect(tries('192.0.2.1')).toEqual([false]);
    now = 3000;
    expect(tries('192.0.2.1', '192.0.2.1')).toEqual([true, false]);
  });

  test('a closed connection makes room for another', () => {
    const limits = new AddressLimits({ ...DEFAULT_LIMITS, connectionsPerAddress: 2 });
    const [close] = [limits.open('192.0.2.1'), limits.open('192.0.2.1')];
    expect(limits.open('192.0.2.1')).toBeUndefined();
    expect(limits.open('192.0.2.2')).toBeDefined();
    close();
    expect(limits.open('192.0.2.1')).toBeDefined();
  });

  test.each(['127.0.0.1', '127.8.9.1', '::1', '::ffff:127.0.0.1'])('%s is exempt', (address) => {
    const limits = new AddressLimits({ ...DEFAULT_LIMITS, connectionsPerAddress: 0 });
    expect([limits.tryLogin(address), limits.tryLogin(address)]).toEqual([true, true]);
    expect(limits.open(address)).toBeDefined();
  });
});
