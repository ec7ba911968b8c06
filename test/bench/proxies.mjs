import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI, onCleanUp, tempDir, Transcript } from '../support/processes.mjs';
import { generate, writeStore } from './generate.mjs';
import { startSessionServer } from './wires.mjs';

export async function launch(script, args) {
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

/** Gate's binary, if there is one to compare with. */
export const GATE = process.env.ZONEWARDEN_GATE;
const MICROS_PER_CLOCK_TICK = 10_000;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** In online mode, on loopback, with no quotas and no outside service. It is measured through /proc. */
async function startGate(backendPort) {
  const [dir, port] = [tempDir(), await freePort()];
  const config = {
    ...{
      bind: `127.0.0.1:${port}`,
      onlineMode: true,
      forceKeyAuthentication: false,
      forwarding: { mode: 'none' },
    },
    ...{ servers: { backend: `127.0.0.1:${backendPort}` }, try: ['backend'] },
    quota: { connections: { enabled: false }, logins: { enabled: false } },
    auth: { sessionServerUrl: `${await startSessionServer()}/session/minecraft/hasJoined` },
  };
  writeFileSync(
    join(dir, 'config.json'),
    JSON.stringify({ config, connect: { enabled: false }, api: { enabled: false } }),
  );
  const child = spawn(GATE, ['--config', 'config.json', '--no-auto-reload'], { cwd: dir, env: {} });
  const exited = once(child, 'exit');
  onCleanUp(() => (child.kill('SIGKILL'), exited));
  const log = new Transcript();
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) => log.add(line));
  await log.next('listening for connections');
  const read = (name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
  const ask = async () => {
    const [user, system] = read('stat').split(') ')[1].split(' ').slice(11).map(Number);
    return {
      cpuMicros: (user + system) * MICROS_PER_CLOCK_TICK,
      rss: /VmRSS:\s*(\d+)/.exec(read('status'))[1] * 1024,
    };
  };
  return { port, log, ask };
}

/** `kind` is pipe, stock, gate, gateway or encrypted. The gateway is the real command line, with 100 areas of rules. */
export async function startProxy(kind, backendPort, sessionPort) {
  if (kind === 'gate') return startGate(backendPort);
  if (kind === 'pipe' || kind === 'stock') return launch('test/bench/other-proxy.mjs', [kind, backendPort]);
  const { server } = generate({ areas: 100 });
  Object.assign(server.groups._ALL_, {
    'fe.protection.break.minecraft.beacon': 'false',
    'fe.protection.mobspawn.wither': 'false',
  });
  const dir = writeStore(tempDir(), server);
  const mode = kind === 'encrypted' ? `session-server: ${await startSessionServer()}` : 'online-mode: false';
  // With that, the link to the backend is encrypted too.
  const link = sessionPort ? `forwarding: session\nsession-port: ${sessionPort}\n` : '';
  writeFileSync(join(dir, 'zonewarden.yaml'), `max-players: 2000\n${mode}\n${link}`);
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
