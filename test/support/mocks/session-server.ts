import { createServer } from 'node:http';
import { URL } from 'node:url';
import { listen } from './listen';

export const SKIN = [{ name: 'textures', value: 'c2tpbg==', signature: 'c2lnbmVk' }];
export const ACCOUNTS = {
  Alex: '11111111-2222-4333-8444-555555555555',
  Steve: 'aaaaaaaa-bbbb-4ccc-8ddd-eeeeeeeeeeee',
};

/** Vouches for a name only with the hash that its client has announced. */
export async function sessionServer() {
  const hashes = new Map();
  const mock = { answer: undefined };
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    if (pathname === '/session/minecraft/join') {
      const { accessToken, serverId } = JSON.parse(Buffer.concat(await request.toArray()).toString());
      hashes.set(accessToken, serverId);
      return response.writeHead(204).end();
    }
    if (mock.answer) return mock.answer(response);
    const name = searchParams.get('username');
    if (pathname !== '/session/minecraft/hasJoined' || hashes.get(name) !== searchParams.get('serverId'))
      return response.writeHead(204).end();
    response.end(JSON.stringify({ id: ACCOUNTS[name].replaceAll('-', ''), name, properties: SKIN }));
  });
  const { port, stop } = await listen(server);
  const url = `http://127.0.0.1:${port}`;
  /** Options for a minecraft-protocol client that owns the account, and asks no one but this server. */
  const account = (name) => ({
    sessionServer: url,
    auth(client, options) {
      Object.assign(options, { haveCredentials: true, accessToken: name });
      const selectedProfile = { id: ACCOUNTS[name].replaceAll('-', ''), name };
      Object.assign(client, { username: name, uuid: ACCOUNTS[name], session: { selectedProfile } });
      options.connect(client);
    },
  });
  return Object.assign(mock, { url, stop, account });
}
