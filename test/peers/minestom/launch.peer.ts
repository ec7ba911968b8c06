import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Vec3 } from 'vec3';
import { freePort } from '../../../src/backend/launched/ports';
import { ServerFolder } from '../../../src/storage/server-folder';
import { connectClient } from '../../support/mocks/peers';
import { ACCOUNTS, sessionServer, SKIN } from '../../support/mocks/session-server';
import { cleanUp, onCleanUp, runGateway, tempDir, Transcript, zonewarden } from '../../support/processes.mjs';
import { writeFiles } from '../../support/workbench';
import { javaCommand } from '../java.mjs';
import { PeerPlayer } from './peer.mjs';

afterEach(cleanUp);

const VERSION = '1.21.11';
const SPAWNED = `Spawned Alex ${ACCOUNTS.Alex} ${SKIN[0].value} ${SKIN[0].signature}`;

test('a launched Minestom in online mode sees real accounts, only through the gateway, until it is detached', async () => {
  const command = await javaCommand(VERSION, 'test/peers/minestom/server', 'FolderServer');
  const [accounts, port] = [await sessionServer(), await freePort([])];
  const original = `# Ours\r\nserver-port=${port}\r\nserver-ip=127.0.0.1\r\nonline-mode=true\r\nenable-rcon=false\r\nmotd=A: b\r\n`;
  const dir = writeFiles(tempDir(), {
    'server.properties': original,
    'zonewarden.yaml': `session-server: ${accounts.url}\naccount-services: ${accounts.url}\n`,
  });
  // As the server ran before: it asks the account service itself.
  const ownFlag = `-Dminestom.auth.url=${accounts.url}/session/minecraft/hasJoined`;
  const env = { ...process.env, JAVA_TOOL_OPTIONS: `${ownFlag} -Dminestom.chunk-view-distance=2` };
  const arrive = () => new PeerPlayer('Alex', port, VERSION, accounts.account('Alex')).arrive();

  const launch = command.map((word) => `"${word}"`).join(' ');
  const gateway = await runGateway(['--dir', dir, '--launch', launch, '--yes'], { env }).ready();
  expect(gateway.port).toBe(port);
  const alex = await arrive();
  expect(await gateway.log.next('Spawned ')).toBe(SPAWNED);

  await gateway.type('p global deny fe.protection.break.*', 'Denied');
  await alex.dig(new Vec3(8, 63, 9));
  await alex.chat.next(/break/);
  await gateway.type('peer block 8 63 9', 'grass_block');

  // Steve's account is good, and the account service would vouch for him.
  const hidden = Number(new ServerFolder(dir).properties.get('server-port'));
  const direct = connectClient(hidden, VERSION, 'Steve', accounts.account('Steve'));
  await direct.ended;
  const heard = direct.packets.map(({ name }) => name);
  expect(heard).toContain('encryption_begin');
  expect(heard).not.toContain('success');

  expect(await zonewarden(['doctor', '--dir', dir])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/gateway answers[^]*Minecraft 1.21.11[^]*RCON takes[^]*No problems/),
  });
  gateway.type('stop');
  expect(await gateway.exited).toBe(0);
  expect(gateway.log.lines).toContain('Stopping the server');

  expect(await zonewarden(['detach', '--dir', dir])).toMatchObject({ status: 0 });
  expect(readFileSync(join(dir, 'server.properties'), 'utf8')).toBe(original);
  const alone = spawn(command[0], command.slice(1), { cwd: dir, env, stdio: ['pipe', 'pipe', 'ignore'] });
  const exited = once(alone, 'close');
  onCleanUp(() => (alone.stdin.end(), exited));
  const log = new Transcript();
  createInterface({ input: alone.stdout }).on('line', (line) => log.add(line));
  await log.next('Done');
  await arrive();
  expect(await log.next('Spawned ')).toBe(SPAWNED);
});
