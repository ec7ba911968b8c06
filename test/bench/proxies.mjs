import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI, onCleanUp, tempDir, Transcript } from '../support/processes.mjs';
import { generate, writeStore } from './generate.mjs';
import { startSessionServer } from './wires.mjs';

async function launch(script, args) {
  const execArgv = [
    '--expose-gc',
    '--require',
    resolve('test/bench/probe.cjs'),
    ...process.execArgv.filter((flag) => flag.includes('prof')),
  ];
  const child = fork(script, args, { execArgv, stdio: ['pipe', 'pipe', 'ignore', 'ipc'] });
  const exited = once(child, 'exit');
  onCleanUp(() => (child.disconnect(), exited));
  const log = new Transcript();
  createInterface({ input: child.stdout }).on('line', (line) => log.add(line));
  const port = Number((await log.next('Listening on')).split(':').at(-1));
  const ask = async (question) => (child.send(question), (await once(child, 'message'))[0]);
  return { port, log, ask, type: (line) => child.stdin.write(`${line}\n`) };
}

/** `kind` is pipe, stock, gateway or encrypted. The gateway is the real command line, with 100 areas of rules. */
export async function startProxy(kind, backendPort) {
  if (kind === 'pipe' || kind === 'stock') return launch('test/bench/other-proxy.mjs', [kind, backendPort]);
  const { server } = generate({ areas: 100 });
  Object.assign(server.groups._ALL_, {
    'fe.protection.break.minecraft.beacon': 'false',
    'fe.protection.mobspawn.wither': 'false',
  });
  const dir = writeStore(tempDir(), server);
  const mode = kind === 'encrypted' ? `session-server: ${await startSessionServer()}` : 'online-mode: false';
  writeFileSync(join(dir, 'zonewarden.yaml'), `max-players: 1000\n${mode}\n`);
  return launch(CLI, [
    'start',
    '--dir',
    dir,
    '--port',
    '0',
    '--mc-version',
    '1.20.1',
    '--backend',
    `127.0.0.1:${backendPort}`,
  ]);
}
