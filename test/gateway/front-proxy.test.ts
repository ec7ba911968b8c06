import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { FrontProxy } from '../../src/gateway/login/front-proxy';
import { parseProxyHeader } from '../../src/protocol/login/proxy-header';
import { ProtocolError } from '../../src/protocol/wire/varint';
import { bungeeHost, connectClient, withProxyHeader } from '../support/mocks/peers';
import { rig } from '../support/mocks/rig';
import { ACCOUNTS, SKIN } from '../support/mocks/session-server';
import { cleanUp, Transcript } from '../support/processes.mjs';

afterEach(cleanUp);

const BEDROCK = '00000000-0000-0000-0009-01f64f65c7c3';
const VERSION = '1.20.1';

/** The backend is told what the gateway took the player for. */
async function behind(kind, { addresses = ['127.0.0.1'], ...options } = {}) {
  const mentions = new Transcript();
  const proxy = new FrontProxy(kind, addresses, (text) => mentions.add(text));
  const set = await rig({
    version: VERSION,
    online: true,
    forwarding: { mode: 'bungeecord' },
    proxy,
    ...options,
  });
  const client = (name, own) => connectClient(set.port, VERSION, name, own);
  const seen = async () => {
    const server = await set.backend.nextLogin();
    const [, address, uuid, skin] = server.received('set_protocol')[0].serverHost.split('\0');
    return [server.received('login_start')[0].username, address, uuid, JSON.parse(skin)];
  };
  return { ...set, mentions, client, seen };
}

const hexOf = (uuid) => uuid.replaceAll('-', '');

describe('the PROXY protocol', () => {
  // As HAProxy 2.6 sent them.
  const V2 = '0d0a0d0a000d0a515549540a';
  const HEADERS = [
    [Buffer.from('PROXY TCP4 127.0.0.9 127.0.0.1 45209 25802\r\n'), '127.0.0.9'],
    [Buffer.from('PROXY TCP6 ::1 ::1 41509 25804\r\n'), '::1'],
    [Buffer.from(`${V2}211100137f0000097f0000018e9564cb030004425bbac7`, 'hex'), '127.0.0.9'],
    [Buffer.from(`${V2}21210024${'1'.padStart(32, '0').repeat(2)}b49f64cd`, 'hex'), '::1'],
    [Buffer.from(`${V2}20000000`, 'hex'), undefined],
  ];

  test("HAProxy's headers are read, and only once they are whole", () => {
    for (const [header, address] of HEADERS) {
      const length = header.length;
      expect(parseProxyHeader(Buffer.concat([header, Buffer.from('\r\nmore')]))).toEqual({ length, address });
      for (let end = 0; end < length; end++)
        expect(parseProxyHeader(header.subarray(0, end))).toBeUndefined();
    }
  });

  test('a damaged header gives an address, a wait or a protocol error', () => {
    const damage = fc.tuple(fc.constantFrom(...HEADERS), fc.nat(), fc.nat(255));
    const holds = ([[header], at, byte]) => {
      const bytes = Buffer.concat([header, Buffer.alloc(200, 'x')]).fill(
        byte,
        at % header.length,
        (at % header.length) + 1,
      );
      try {
        expect(parseProxyHeader(bytes)?.address ?? '::').toMatch(/^[\da-f.:]+$/i);
      } catch (error) {
        expect(error).toBeInstanceOf(ProtocolError);
      }
    };
    fc.assert(fc.property(damage, holds), { seed: 19, numRuns: 500 });
  });

  test("the account is still checked, and the limits go by the player's address", async () => {
    const { client, seen, accounts, port } = await behind({ mode: 'proxy-protocol' });
    const from = (name, address) =>
      client(name, { ...accounts.account(name), ...withProxyHeader(port, address) });
    from('Alex', '203.0.113.9');
    expect(await seen()).toEqual(['Alex', '203.0.113.9', hexOf(ACCOUNTS.Alex), SKIN]);
    from('Steve', '203.0.113.10');
    expect((await seen())[1]).toBe('203.0.113.10');
    expect(await client('.Bedrock', withProxyHeader(port, '203.0.113.11')).reason()).toContain('A name has');
  });

  test('a second login from one address is too fast', async () => {
    const limits = { loginIntervalMs: 600_000 };
    const { client, seen, port } = await behind({ mode: 'proxy-protocol' }, { online: false, limits });
    client('Alex', withProxyHeader(port, '203.0.113.9'));
    await seen();
    expect(await client('Steve', withProxyHeader(port, '203.0.113.9')).reason()).toContain('too fast');
  });

  test('a connection with no header is closed, and the console is told', async () => {
    const { client, mentions, backend } = await behind({ mode: 'proxy-protocol' }, { online: false });
    await client('Alex').ended;
    expect([mentions.lines, backend.logins]).toEqual([[expect.stringContaining('no PROXY header')], []]);
  });
});

test.each(['velocity', 'bungeecord', 'proxy-protocol'])(
  '%s is taken only from its addresses',
  async (mode) => {
    const { port, mentions } = await behind(
      { mode, secret: 's' },
      { addresses: ['127.0.0.2', '127.1.0.0/16', '::1'] },
    );
    for (let times = 0; times < 2; times++) await once(connect(port, '127.0.0.1').resume(), 'close');
    expect(mentions.lines).toEqual(['127.0.0.1 is not in proxy-addresses, so its connections are closed.']);
  },
);

describe('BungeeCord', () => {
  const guard = { name: 'bungeeguard-token', value: 'token' };

  test("names the player, Geyser's too, and its token goes no further", async () => {
    const { client, seen } = await behind({ mode: 'bungeecord', secret: 'token' });
    client('Alex', bungeeHost('2001:db8:0:0:0:0:0:1%3', ACCOUNTS.Alex, [...SKIN, guard]));
    expect(await seen()).toEqual(['Alex', '2001:db8:0:0:0:0:0:1', hexOf(ACCOUNTS.Alex), SKIN]);
    client('.Bedrock', bungeeHost('^Floodgate^>data\x00203.0.113.9', BEDROCK, [guard]));
    expect(await seen()).toEqual(['.Bedrock', '203.0.113.9', hexOf(BEDROCK), []]);
  });

  test('what it does not vouch for is refused, and the console is told how to mend that', async () => {
    const { client, log, backend } = await behind({ mode: 'bungeecord', secret: 'token' });
    for (const [options, cause] of [
      [{}, 'ip_forward: true'],
      [bungeeHost('203.0.113.9', ACCOUNTS.Alex, [{ ...guard, value: 'guess' }]), 'BungeeGuard token'],
      [bungeeHost('203.0.113.9', ACCOUNTS.Alex, []), 'BungeeGuard token'],
      [bungeeHost('Alex; op', ACCOUNTS.Alex, [guard]), 'address'],
    ]) {
      expect(await client('Alex', options).reason()).toContain('not set up correctly');
      expect(await log.next('because of the proxy')).toContain(cause);
    }
    for (const name of ['..', '.a/b', '@a', 'a b'])
      expect(await client(name, bungeeHost('203.0.113.9', BEDROCK, [guard])).reason()).toContain(
        'A name has',
      );
    expect(backend.logins).toEqual([]);
  });

  test('with no proxy set, its handshake names no one', async () => {
    const { port, backend } = await rig({ version: VERSION, forwarding: { mode: 'bungeecord' } });
    connectClient(port, VERSION, 'Alex', bungeeHost('203.0.113.9', ACCOUNTS.Alex, SKIN));
    const { serverHost } = (await backend.nextLogin()).received('set_protocol')[0];
    expect(serverHost).not.toMatch(/203\.0\.113|11111111/);
  });
});

describe('Velocity', () => {
  // As Gate, with the secret below, forwarded an offline player from 127.0.0.9.
  const FROM_GATE = Buffer.from(
    '860b963a2dabe5dd552287982ab740df7a8d168be4cd8938f663e2e6fd185bf801093132372e302e302e3936532b5ec4423dbba24cc7e55d0f979a04416c657800',
    'hex',
  );
  const answering = (client, data) => {
    const peer = client('Alex');
    peer.link.removeAllListeners('login_plugin_request');
    peer.link.on('login_plugin_request', ({ messageId }) =>
      peer.write('login_plugin_response', { messageId, data }),
    );
    return peer;
  };

  test("Gate's answer names the player", async () => {
    const { client, seen } = await behind({ mode: 'velocity', secret: 'a secret' });
    answering(client, FROM_GATE);
    expect(await seen()).toEqual(['Alex', '127.0.0.9', '36532b5ec4423dbba24cc7e55d0f979a', []]);
  });

  test('a skin is taken, and a name is checked though it is signed', async () => {
    const { client, seen } = await behind({ mode: 'velocity', secret: 'a secret' });
    const text = (value) => Buffer.concat([Buffer.from([value.length]), Buffer.from(value)]);
    const signed = (name) => {
      const [{ value, signature }] = SKIN;
      const one = Buffer.from([1]);
      const parts = [one, text('203.0.113.9'), Buffer.from(hexOf(BEDROCK), 'hex'), text(name)];
      const payload = Buffer.concat([...parts, one, text('textures'), text(value), one, text(signature)]);
      return Buffer.concat([createHmac('sha256', 'a secret').update(payload).digest(), payload]);
    };
    answering(client, signed('.Bedrock'));
    expect(await seen()).toEqual(['.Bedrock', '203.0.113.9', hexOf(BEDROCK), SKIN]);
    expect(await answering(client, signed('@e')).reason()).toContain('A name has');
  });

  test('another secret, or no answer, lets no one in', async () => {
    const { client, log, backend } = await behind({ mode: 'velocity', secret: 'another' });
    for (const [data, cause] of [
      [FROM_GATE, 'secret is not'],
      [undefined, '"modern"'],
    ]) {
      expect(await answering(client, data).reason()).toContain('not set up correctly');
      expect(await log.next('because of the proxy')).toContain(cause);
    }
    expect(backend.logins).toEqual([]);
  });
});
