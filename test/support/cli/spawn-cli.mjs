import { fork, spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { resolve } from 'node:path';
import { PassThrough, Writable } from 'node:stream';

export const CLI = resolve('dist/src/cli/main.js');
const RUNNER = resolve('test/support/cli/runner.mjs');

function newRunner(idle) {
  const runner = fork(RUNNER, {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
  });
  runner.once('exit', () => idle.delete(runner));
  return runner;
}

/** A command line in a runner, with what tests use of a child process. */
class Run extends EventEmitter {
  stdout = new PassThrough();
  stderr = new PassThrough();
  stdin = new Writable({
    write: (input, _, done) => this.#send({ input }, done),
    final: (done) => this.#send({}, done),
  });
  #runner;
  #idle;

  constructor(idle, args, env) {
    super();
    const [runner = newRunner(idle)] = idle;
    idle.delete(runner);
    [this.#runner, this.#idle, this.pid] = [runner, idle, runner.pid];
    for (const handle of [runner, runner.channel, runner.stderr]) handle.ref();
    runner.on('message', this.#receive).on('close', this.#close).stderr.on('data', this.#complain);
    this.#send({ args, env: { ...env } });
  }

  kill(signal = 'SIGTERM') {
    if (signal === 'SIGKILL') this.#runner?.kill(signal);
    else this.#send({ signal });
  }

  #send(message, done) {
    // A runner that has died is reported by "close".
    if (this.#runner?.connected) this.#runner.send(message, () => undefined);
    done?.();
  }

  #complain = (bytes) => this.stderr.write(bytes);

  #receive = ({ stream, text, status }) => {
    const runner = this.#runner;
    if (stream) this[stream].write(text);
    if (status === undefined || runner.killed) return;
    for (const handle of [runner, runner.channel, runner.stderr]) handle?.unref();
    this.#close(status);
    this.#idle.add(runner);
  };

  #close = (status) => {
    this.#runner.off('message', this.#receive).off('close', this.#close).stderr.off('data', this.#complain);
    this.#runner = undefined;
    const ends = [this.stdout, this.stderr].map(
      (stream) => new Promise((resolve) => stream.end().once('end', resolve).resume()),
    );
    void Promise.all(ends).then(() => this.emit('close', status));
  };
}

/**
 * Starts the command line. Under Jest it runs in a process that may have run others, unless the test is about the
 * process itself and asks for a `fresh` one, or gives options of `spawn` that a running process cannot take.
 */
export function spawnCli(args, { fresh = false, env = process.env, ...options } = {}) {
  const { runners } = globalThis;
  // Node reads these only as it starts.
  const isNodeOption = (name) => name.startsWith('NODE_') && env[name] !== runners.env[name];
  return fresh || !runners || Object.keys(options).length > 0 || Object.keys(env).some(isNodeOption)
    ? spawn(process.execPath, [CLI, ...args], { env, ...options })
    : new Run(runners.idle, args, env);
}
