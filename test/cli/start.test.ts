import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Vec3 } from 'vec3';
import { startGame, TestPlayer } from '../support/players.mjs';
import { cleanUp, startGateway, tempDir, zonewarden } from '../support/processes.mjs';
import { readFiles, writeFiles } from '../support/workbench';

afterEach(cleanUp);

test('the first start explains itself, outlives its stdin, and exits 0 on a signal', async () => {
  const gateway = await startGateway(tempDir(), [], { fresh: true });
  await gateway.log.next(`enter 127.0.0.1:${gateway.port}`);
  await gateway.log.next('To become an operator');
  expect(readFileSync(join(gateway.dir, 'zonewarden.yaml'), 'utf8')).toMatch(
    /^# Check each player.*\nonline-mode: true$/m,
  );

  gateway.child.stdin.end('p group late create\n');
  await gateway.log.next('Created group late');
  const stranger = new TestPlayer('Old', gateway.port, '1.16.5');
  expect(await stranger.kicked).toContain('This server runs Minecraft 1.20.4');
  expect(await gateway.stop('SIGINT')).toBe(0);
});

(process.platform === 'linux' ? test : test.skip)(
  'the world opens no port, and saves and dies with its parent',
  async () => {
    const temp = tempDir();
    const gateway = await startGateway(tempDir(), ['--offline'], {
      fresh: true,
      env: { ...process.env, TMPDIR: temp },
    });
    const [pid] = readFileSync(`/proc/${gateway.child.pid}/task/${gateway.child.pid}/children`, 'utf8')
      .trim()
      .split(' ');
    const inodes = readdirSync(`/proc/${pid}/fd`).flatMap(
      (fd) => /socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [],
    );
    const tcp = ['tcp', 'tcp6']
      .filter((table) => existsSync(`/proc/net/${table}`))
      .map((table) => readFileSync(`/proc/net/${table}`, 'utf8'))
      .join();
    expect(inodes.filter((inode) => tcp.includes(` ${inode} `))).toEqual([]);
    const folder = join(temp, readdirSync(temp)[0]);
    expect(statSync(folder).mode & 0o777).toBe(0o700);

    const link = connect(join(folder, 'world')).resume();
    await once(link, 'connect');
    gateway.type('setblock 1 70 1 stone');
    await gateway.type('getblock 1 70 1', 'stone');
    await Promise.all([once(link, 'close'), gateway.stop('SIGKILL')]);
    expect(readdirSync(temp)).toEqual([]);
    expect(await (await startGame({ dir: gateway.dir })).blockAt(new Vec3(1, 70, 1))).toBe('stone');
  },
);

test.each([
  [{ 'world/level.dat': 'a real world' }, [], /was made by another server/],
  [
    { 'world/embedded-world.json': '{"version":"1.16.5"}' },
    ['--mc-version', '1.20.4'],
    /was made with Minecraft 1.16.5/,
  ],
  [{}, ['--mc-version', '1.8.8'], /runs Minecraft 1.12.2 to 1.21.4, not 1.8.8/],
  [{}, ['--op', '../x'], /--op takes a player's name/],
  [
    { 'zonewarden.yaml': '# mine\nonline-mod: false\n' },
    [],
    /^zonewarden.yaml:2: .* Did you mean online-mode\?/,
  ],
])('with %j and %j, the start is refused and writes nothing', async (files, args, message) => {
  const dir = writeFiles(tempDir(), files);
  expect(await zonewarden(['start', '--dir', dir, '--port', '0', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readFiles(dir)).toEqual(files);
});
