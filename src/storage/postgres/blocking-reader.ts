import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Lookup } from '../../permissions/subject-directory';
import type { DatabaseAddress } from './address';
import { OutageError, PATIENCE_MS } from './connection';
import type { SubjectRow } from './reading';

export interface ReaderSetup {
  readonly url: string;
  readonly port: MessagePort;
  /** Set to 1 when an answer is on the port. */
  readonly signal: Int32Array;
}

export type ReaderAnswer = { rows: SubjectRow[] } | { failure: string };

/** Reads players for a caller that cannot await. A second thread asks, while this one sleeps. */
export class BlockingReader {
  private running?: Omit<ReaderSetup, 'url'> & { worker: Worker };

  constructor(private readonly address: DatabaseAddress) {}

  read(lookups: readonly Lookup[]): SubjectRow[] {
    const { port, signal } = (this.running ??= this.start());
    Atomics.store(signal, 0, 0);
    port.postMessage(lookups);
    Atomics.wait(signal, 0, 0, PATIENCE_MS);
    const answer = receiveMessageOnPort(port)?.message as ReaderAnswer | undefined;
    if (answer && 'rows' in answer) return answer.rows;
    // Its late answer would be taken for the next one's.
    if (!answer) void this.close();
    throw new OutageError(answer?.failure ?? `The database ${this.address.label} did not answer in time.`);
  }

  async close(): Promise<void> {
    const { running } = this;
    this.running = undefined;
    await running?.worker.terminate();
  }

  private start(): NonNullable<BlockingReader['running']> {
    const { port1, port2 } = new MessageChannel();
    const signal = new Int32Array(new SharedArrayBuffer(4));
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
