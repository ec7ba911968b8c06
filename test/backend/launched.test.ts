import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitCommand } from '../../src/backend/launched/command';
import { findLeftover, noteServer } from '../../src/backend/launched/leftover';
import { freePort, isListening } from '../../src/backend/launched/ports';
import { ProcessGroup } from '../../src/backend/launched/process-group';
import { stopServer } from '../../src/backend/launched/stopping';
import { Supervisor } from '../../src/backend/launched/supervisor';
import { Rcon } from '../../src/backend/rcon';
import { rconServer } from '../support/mocks/rcon-server';
import { cleanUp, onCleanUp, tempDir, Transcript } from '../support/processes.mjs';

afterEach(cleanUp);

test.each([
  ['  java -Xmx4G\t-jar server.jar ', ['java', '-Xmx4G', '-jar', 'server.jar']],
  [
    String.raw`"C:\Program Files\java.exe" -Da='b "c' ""`,
    [String.raw`C:\Program Files\java.exe`, '-Da=b "c', ''],
  ],
  ['sh -c "a; b $c"', ['sh', '-c', 'a; b $c']],
])('%s is split', (command, words) => expect(splitCommand(command)).toEqual(words));

test.each([
  ...['a; b', 'a > log', 'a $HOME', 'A=1 java', '~/run.sh'].map((command) => [command, 'without a shell']),
  ['java "a', 'not closed'],
  ['a\nb', 'one line'],
  [' ', 'is empty'],
])('%j is refused', (command, cause) => expect(() => splitCommand(command)).toThrow(cause));

/** Stops on `stop` unless it is deaf, and on SIGTERM unless it is stuck. */
const SERVER = `
const [port, manner] = process.argv.slice(2);
const end = (how) => (require('fs').appendFileSync('saved', how), process.exit(0));
process.on('SIGTERM', () => manner === 'stuck' || end('SIGTERM'));
process.stdin.on('data', (line) => /halt/.test(line) ? process.exit(1) : manner || end('stop'));
require('net').createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
setTimeout(() => process.exit(1), 60000);`;

async function place() {
  const [folder, rcon] = [tempDir(), await rconServer('right')];
  const address = { host: '127.0.0.1', port: await freePort([]) };
  const console = (password) => new Rcon({ host: '127.0.0.1', port: rcon.port }, password);
  return { folder, noteFile: join(folder, 'note'), address, rcon: console('wrong'), console, server: rcon };
}

async function supervised(script, stopPatienceMs?) {
  const launch = await place();
  writeFileSync(join(launch.folder, 'server.js'), SERVER);
  const server = `"${process.execPath}" server.js ${launch.address.port}`;
  const log = new Transcript();
  const isUp = () => isListening(launch.address);
  const command = Array.isArray(script) ? script : ['sh', '-c', script.replace('SERVER', server)];
  const supervisor = new Supervisor(
    { ...launch, command, javaFlags: [], stopPatienceMs },
    {
      log: (line) => log.add(line),
      isReady: isUp,
      beforeRestart: async () => undefined,
      stopped: () => undefined,
    },
  );
  onCleanUp(() => supervisor.stop());
  const saved = () =>
    existsSync(join(launch.folder, 'saved')) && readFileSync(join(launch.folder, 'saved'), 'utf8');
  return { supervisor, log, saved, isUp };
}

(process.platform === 'linux' ? describe : describe.skip)('a launched script', () => {
  test.each([
    ['waits for a key', 'SERVER; read key', undefined, 'stop'],
    ['starts it again in a loop', 'for n in 1 2 3; do SERVER; sleep 0.5; done', undefined, 'stopSIGTERM'],
    ['leaves a helper behind', 'sleep 50 & SERVER', undefined, 'stop'],
    ['has a server that does not hear', 'SERVER deaf; true', 1_000, 'SIGTERM'],
    ['has a server that is stuck', 'SERVER stuck; true', 200, false],
  ])('that %s is stopped', async (_, script, patience, how) => {
    const { supervisor, saved, isUp } = await supervised(script, patience);
    await supervisor.start();
    await supervisor.stop();
    expect([saved(), await isUp()]).toEqual([how, false]);
  });

  test('that keeps failing is tried less and less often, and can be stopped meanwhile', async () => {
    const { supervisor, log } = await supervised('test -e once && exit 7; touch once; SERVER');
    await supervisor.start();
    supervisor.type('halt');
    await log.next('crashed, with status 1. It is started again in 1 s');
    await log.next('ended with status 7 before the server was ready. It is started again in 2 s');
    await supervisor.stop();
  });

  test('that never comes up is not tried again, and its last words are shown', async () => {
    const { supervisor, log } = await supervised('echo No jar >&2; exit 1');
    await expect(supervisor.start()).rejects.toThrow('ended with status 1 before');
    expect(log.lines).toEqual(['No jar']);
    await expect((await supervised(['./none'])).supervisor.start()).rejects.toThrow('./none cannot be run');
  });

  test('is signalled after a kill only if it is the process that was noted', async () => {
    const where = await place();
    const child = spawn('sleep', ['50'], { detached: true, stdio: 'ignore' });
    const exited = once(child, 'exit');
    onCleanUp(() => child.kill());
    const group = new ProcessGroup(child.pid);
    await group.adoptMembers();
    const earlier = new ProcessGroup(child.pid, [group.members[0].replace(/ \d+ /, ' 1 ')]);
    await noteServer(where, earlier);
    expect(await findLeftover(where)).toBeUndefined();
    await earlier.signal('SIGKILL');

    await noteServer(where, group);
    await stopServer(await findLeftover(where), () => undefined);
    expect(await exited).toEqual([null, 'SIGTERM']);
  });
});

test("where processes cannot be told apart, a leftover is known by the folder's password", async () => {
  const where = await place();
  await noteServer(where, new ProcessGroup(2 ** 30));
  expect(await findLeftover(where)).toBeUndefined();
  const rcon = where.console('right');
  expect(await (await findLeftover({ ...where, rcon })).ask()).toBe(true);
  expect(where.server.commands).toEqual(['stop']);
});
