import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Lookup } from '../../permissions/subject-directory';
import type { DatabaseAddress } from './address';
import { OutageError, PATIENCE_MS } from './connection';
import type { State } from './log';
import type { SubjectRow } from './reading';

export interface ReaderSetup {
  readonly url: string;
  readonly port: MessagePort;
  /** 0 from a question until its answer is on the port, and 1 otherwise. */
  readonly signal: Int32Array;
}

interface Found {
  readonly state: State;
  readonly rows: SubjectRow[];
}

export type ReaderAnswer = Found | { failure: string };

/** Reads players for a caller that cannot await. A second thread asks, while this one sleeps. */
export class BlockingReader {
  private running?: Omit<ReaderSetup, 'url'> & { worker: Worker };

  constructor(private readonly address: DatabaseAddress) {}

  /** While an earlier question is still open, it fails at once: a database that hangs is waited for only once. */
  read(lookups: readonly Lookup[], patienceMs: number): Found {
    const { port, signal } = (this.running ??= this.start());
    let answer: ReaderAnswer | undefined;
    if (Atomics.exchange(signal, 0, 0) === 1) {
      // An answer that came too late.
      receiveMessageOnPort(port);
      port.postMessage(lookups);
      if (Atomics.wait(signal, 0, 0, patienceMs) !== 'timed-out')
        answer = receiveMessageOnPort(port)?.message as ReaderAnswer;
    }
    if (answer && 'rows' in answer) return answer;
    throw new OutageError(answer?.failure ?? `The database ${this.address.label} did not answer in time.`);
  }

  /** Starting the thread and connecting take far longer than a read. */
  warmUp(): void {
    try {
      this.read([{ by: 'name', text: '' }], PATIENCE_MS);
    } catch {
      // The next read tries again.
    }
  }

  async close(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.worker.terminate();
  }

  private start(): NonNullable<BlockingReader['running']> {
    const { port1, port2 } = new MessageChannel();
    const signal = new Int32Array(new SharedArrayBuffer(4)).fill(1);
    const workerData: ReaderSetup = { url: this.address.connectionString(), port: port2, signal };
    // The program's own flags, such as --input-type, may not suit a worker.
    const worker = new Worker(join(__dirname, 'reader-thread.js'), {
      workerData,
      transferList: [port2],
      execArgv: [],
    });
    worker.on('error', () => void (this.running?.worker === worker && this.close())).unref();
    return { worker, port: port1, signal };
  }
}
