import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { javaCommand } from '../java.mjs';

/** By game version, the folder of the code that fits that release of Minestom. */
export const READERS = { '1.20.4': 'by-constructor', '1.21.1': 'by-constructor', '1.21.4': 'by-parser' };

/** Starts PacketReader.java. `read` resolves with the fault that Minestom finds in a packet, if any. */
export async function startMinestomReader(version) {
  const folders = ['common', READERS[version] ?? 'by-parser'].map((folder) => `test/peers/reader/${folder}`);
  const [program, ...args] = await javaCommand(version, folders, 'PacketReader');
  const child = spawn(program, args);
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  child.stdin.on('error', () => undefined);
  const closed = once(child, 'close');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async read(state, bytes) {
      child.stdin.write(`${state} ${bytes.toString('hex')}\n`);
      const { value } = await answers.next();
      if (value === undefined)
        throw new Error(`Minestom's reader has stopped:\n${await closed.then(() => log)}`);
      return value.startsWith('ok ') ? undefined : value.replace(/^fault /, '');
    },
    async stop() {
      child.stdin.end();
      await closed;
    },
  };
}
