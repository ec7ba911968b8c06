import { createServer } from 'node:net';
import { Client } from 'minecraft-protocol';
import { findVersions } from '../../src/cli/backend-version';
import { listen } from '../support/mocks/listen';
import { cleanUp } from '../support/processes.mjs';

const [V1_12_2, V1_16_5, V26_3] = [340, 754, 777];
let warned;

beforeEach(() => (warned = jest.spyOn(console, 'error').mockImplementation(() => undefined)));
afterEach(() => (warned.mockRestore(), cleanUp()));

/** Answers pings, and repeats the protocol numbers in `echoes`, as ViaVersion does. */
async function advertising(name, own, echoes = [], port = 0) {
  const server = createServer((socket) => {
    const link = new Client(true, '1.12.2', undefined, true);
    link.on('error', () => undefined).setSocket(socket);
    link.once('set_protocol', ({ protocolVersion }) => {
      const protocol = echoes.includes(protocolVersion) ? protocolVersion : own;
      link.state = 'status';
      link.once('ping_start', () =>
        link.write('server_info', { response: JSON.stringify({ version: { name, protocol } }) }),
      );
    });
  });
  return { host: '127.0.0.1', ...(await listen(server, port)) };
}

test.each([
  ['Paper 1.12.2', V1_12_2, [V1_16_5], '1.16.5', false, 0],
  ['Paper 1.12.2', V1_16_5, [], '1.16.5', false, 0],
  ['Paper 1.16.5', V1_16_5, [V1_12_2], '1.12.2', true, 0],
  ['Cuberite', V1_16_5, [], '1.12.2', true, 1],
  ['Proxy 1.12.2-1.16.5', V1_16_5, [], '1.16.5', true, 0],
])(
  "%s (%i, repeating %j) pinned to %s keeps its own console's syntax",
  async (name, own, echoes, pin, isModern, warnings) => {
    const { version, release } = await findVersions(await advertising(name, own, echoes), pin);
    expect([version.name, (await release()).since('1.13')]).toEqual([pin, isModern]);
    expect(warned).toHaveBeenCalledTimes(warnings);
  },
);

test('a version that is too new is refused by its name, pinned or not', async () => {
  const address = await advertising('Paper 26.3', V26_3, [V1_16_5]);
  for (const pin of [undefined, '1.16.5'])
    await expect(findVersions(address, pin)).rejects.toThrow('runs Paper 26.3');
  await expect(findVersions(address, '26.3')).rejects.toThrow('not 26.3');
});

test('a backend that starts after the gateway is asked for its version then', async () => {
  const address = await advertising('', 0);
  await address.stop();
  const { release } = await findVersions(address, '1.16.5');
  await expect(release()).rejects.toThrow('ECONNREFUSED');
  await advertising('Paper 1.12.2', V1_12_2, [V1_16_5], address.port);
  expect((await release()).since('1.13')).toBe(false);
});
