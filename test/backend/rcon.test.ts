import { once } from 'node:events';
import { inspect } from 'node:util';
import { OwnServer } from '../../src/backend/own-server';
import { Rcon } from '../../src/backend/rcon';
import { rconServer } from '../support/mocks/rcon-server';
import { cleanUp, onCleanUp } from '../support/processes.mjs';

afterEach(cleanUp);

const PASSWORD = 'open-sesame';

async function pair({ answer, password = PASSWORD, timeoutMs } = {}) {
  const server = await rconServer(PASSWORD, answer);
  const rcon = new Rcon({ host: '127.0.0.1', port: server.port }, password, timeoutMs);
  onCleanUp(() => rcon.close());
  return { server, rcon };
}

test('commands given at once run in order on one connection', async () => {
  const { server, rcon } = await pair();
  expect(await Promise.all(['a', 'b', 'c'].map((line) => rcon.run(line)))).toEqual([
    'Ran a',
    'Ran b',
    'Ran c',
  ]);
  expect(server.sockets.size).toBe(1);
});

test('an order that races a fuse goes ahead of a full queue', async () => {
  const { server, rcon } = await pair({ answer: (line) => (line.startsWith('kill') ? 'Killed it' : '') });
  const backend = new OwnServer({}, rcon, async () => ({ since: () => true, language: {} }));
  await backend.perform({ kind: 'rearm', uuid: 'first' });
  server.commands.length = 0;
  const others = Array.from({ length: 256 }, (_, index) => rcon.run(`say ${index}`));
  await expect(rcon.run('say more')).rejects.toThrow('busy');
  await Promise.all([backend.perform({ kind: 'disarm', type: 'tnt_minecart', uuid: 'cart' }), ...others]);
  expect(server.commands.slice(0, 3)).toEqual(['say 0', 'kill cart', 'say 1']);
});

test.each(['x', '€'])('split answers of %s are joined', async (letter) => {
  const { rcon } = await pair({ answer: (length) => letter.repeat(Number(length)) });
  for (const length of [0, 4095, 4096, 4097, 8192, 20_000, 1])
    expect(await rcon.run(String(length))).toBe(letter.repeat(length));
});

test("Cuberite's empty acknowledgement is not the answer, and its long answers come whole", async () => {
  const { server, rcon } = await pair({
    answer(length, send) {
      send(2, '');
      setImmediate(() => send(2, 'x'.repeat(Number(length))));
    },
  });
  for (const length of [3, 0, 20_000, 1]) expect(await rcon.run(String(length))).toBe('x'.repeat(length));
  expect([server.sockets.size, rcon.logins]).toEqual([1, 1]);
});

test.each(['at once', 'with the next answer'])('a reply that comes again %s is dropped', async (when) => {
  let again;
  const { rcon } = await pair({
    answer(line, send) {
      again?.();
      if (when === 'at once') send(0, `Ran ${line}`);
      else again = () => send(0, `Ran ${line}`);
      return `Ran ${line}`;
    },
  });
  for (const line of 'abc') expect(await rcon.run(line)).toBe(`Ran ${line}`);
  expect(rcon.logins).toBe(1);
});

test('a wrong password is named as the cause, and never shown', async () => {
  const { server, rcon } = await pair({ password: 'not-the-one' });
  const error = await rcon.run('list').catch((error) => error);
  expect(error.message).toContain('password is wrong');
  expect(inspect([error, rcon], { depth: 9, showHidden: true })).not.toContain('not-the-one');
  expect(server.commands).toEqual([]);
});

test('the first command after a restart works, and one during it is refused', async () => {
  const { server, rcon } = await pair();
  await rcon.run('before');
  const closed = once(rcon.link.socket, 'close');
  await Promise.all([server.stop(), closed]);
  const again = await rconServer(PASSWORD, undefined, server.port);
  expect(await rcon.run('after')).toBe('Ran after');
  await again.stop();
  await expect(rcon.run('during')).rejects.toThrow('cannot be reached');
});

test('a command with no answer fails, is not repeated, and does not block the next', async () => {
  const { server, rcon } = await pair({
    answer: (line) => (line === 'hang' ? undefined : 'ok'),
    timeoutMs: 2000,
  });
  await expect(rcon.run('hang')).rejects.toThrow('did not answer in time');
  expect(await rcon.run('next')).toBe('ok');
  expect(server.commands).toEqual(['hang', 'next']);
});

test('a command that is too long, or of several lines, is never sent', async () => {
  const { server, rcon } = await pair();
  for (const line of ['x'.repeat(1447), '€'.repeat(483)])
    await expect(rcon.run(line)).rejects.toThrow('too long');
  for (const gap of '\n\r\0') await expect(rcon.run(`say a${gap}op Alex`)).rejects.toThrow('line breaks');
  await rcon.run('x'.repeat(1446));
  expect(server.commands).toEqual(['x'.repeat(1446)]);
});

test('without RCON, an order says what it needs', async () => {
  const server = new OwnServer({ host: '127.0.0.1', port: 0 }, undefined, undefined);
  expect(server.hasConsole).toBe(false);
  await expect(server.perform({ kind: 'console', line: 'list' })).rejects.toThrow('RCON is not set up');
});
