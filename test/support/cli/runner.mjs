// A process that runs one command line after another, so that the product is loaded and optimised once.
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';

const { run } = createRequire(import.meta.url)('../../../dist/src/cli/program.js');
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
let stdin;

Object.defineProperty(process, 'stdin', { get: () => stdin });
for (const stream of ['stdout', 'stderr'])
  process[stream].write = (text, done) => process.send({ stream, text: String(text) }, done);

const resources = () => process.getActiveResourcesInfo().filter((kind) => kind !== 'PipeWrap');

/** Whether nothing of the last run is left that only the end of a process would clear away. */
async function isClean() {
  // A handle that has been closed is listed until the end of the next turn.
  await setImmediate();
  await setImmediate();
  return resources().length === 0 && process.listenerCount('uncaughtException') === 0;
}

async function runOne({ args, env }) {
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
  stdin = new PassThrough();
  const status = await run(args);
  stdin = undefined;
  for (const signal of SIGNALS) process.removeAllListeners(signal);
  if (await isClean()) process.send({ status });
  else process.send({}, () => process.exit(status));
}

function raise(signal) {
  if (!process.emit(signal, signal)) process.kill(process.pid, signal);
}

process.on('message', (message) => {
  if (message.args) void runOne(message);
  else if (!stdin) return;
  else if (message.signal) raise(message.signal);
  else if (message.input) stdin.write(message.input);
  else stdin.end();
});
process.on('disconnect', () => process.exit());
