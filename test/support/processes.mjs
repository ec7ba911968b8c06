import { EventEmitter, once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { clearTimeout, setTimeout } from 'node:timers';
import { spawnCli } from './cli/spawn-cli.mjs';

export { CLI } from './cli/spawn-cli.mjs';

const PATIENCE_MS = Number(process.env.ZONEWARDEN_TEST_PATIENCE_MS ?? 45_000);

const cleanUps = [];

export function onCleanUp(step) {
  cleanUps.push(step);
}

export async function cleanUp() {
  for (const step of cleanUps.splice(0).reverse()) await step();
}

/** Syncing and deleting thousands of small files is slow on many disks, so memory is used where there is room. */
export function scratchFolder() {
  if (process.env.TMPDIR || !existsSync('/dev/shm')) return tmpdir();
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize > 4 * 2 ** 30 ? '/dev/shm' : tmpdir();
}

export function tempDir() {
  const dir = mkdtempSync(join(scratchFolder(), 'zw-test-'));
  onCleanUp(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return dir;
}

/** Resolves with the first truthy result of `test`, tried now and at each event. */
export function until(emitter, event, test, describe = () => String(test)) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`Gave up waiting for ${describe()}`)),
      PATIENCE_MS,
    ).unref();
    const attempt = () => {
      const result = test();
      if (!result) return;
      clearTimeout(timer);
      emitter.off(event, soon);
      resolve(result);
    };
    // Other listeners have to see the event first.
    const soon = () => void Promise.resolve().then(attempt);
    emitter.on(event, soon);
    attempt();
  });
}

/** Lines of output, with a reading position. */
export class Transcript extends EventEmitter {
  lines = [];
  position = 0;

  add(line) {
    this.lines.push(line);
    this.emit('line', line);
  }

  skip() {
    this.position = this.lines.length;
  }

  /** Waits for an unread line that matches, and reads up to it. */
  async next(pattern) {
    const matches = (line) => (typeof pattern === 'string' ? line.includes(pattern) : pattern.test(line));
    const from = this.position;
    const end = await until(
      this,
      'line',
      () => this.lines.findIndex((line, index) => index >= from && matches(line)) + 1,
      () => `${pattern} in:\n${this.lines.slice(Math.max(0, from - 5)).join('\n')}`,
    );
    this.position = Math.max(this.position, end);
    return this.lines[end - 1];
  }
}

/** Runs the command line to its end. */
export async function zonewarden(args, { input = '', ...options } = {}) {
  const child = spawnCli(args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(input);
  const [status] = await once(child, 'close');
  return { status, ...output };
}

/** Runs `zonewarden start`. `ready` waits until it listens, and adds its `port`. */
export function runGateway(args, options = {}) {
  const child = spawnCli(['start', ...args], options);
  const log = new Transcript();
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) => log.add(line));
  child.stdin.on('error', () => undefined);
  const exited = once(child, 'close').then(([status]) => status);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  onCleanUp(stop);
  const gateway = {
    ...{ child, log, exited, stop },
    async ready() {
      const listening = await Promise.race([log.next('Listening on '), exited.then(() => undefined)]);
      if (!listening) throw new Error(`The gateway did not start:\n${log.lines.join('\n')}`);
      return { ...gateway, port: Number(listening.split(':').at(-1)) };
    },
    /** Types a line at the console, and waits for an answer that matches. */
    type(line, answer) {
      log.skip();
      child.stdin.write(`${line}\n`);
      return answer && log.next(answer);
    },
  };
  return gateway;
}

/** Starts a gateway on a free loopback port. */
export async function startGateway(dir, args = [], options = {}) {
  return { ...(await runGateway(['--dir', dir, '--port', '0', ...args], options).ready()), dir };
}
