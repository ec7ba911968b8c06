// The other side of BlockingReader.
import { workerData } from 'node:worker_threads';
import type { Lookup } from '../../permissions/subject-directory';
import { DatabaseAddress } from './address';
import type { ReaderAnswer, ReaderSetup } from './blocking-reader';
import { Connection } from './connection';
import { readState } from './log';
import { readPlayers } from './reading';

const { url, port, signal } = workerData as ReaderSetup;
let connection: Connection | undefined;

async function answer(lookups: readonly Lookup[]): Promise<ReaderAnswer> {
  const wasOpen = connection !== undefined;
  try {
    connection ??= await Connection.open(DatabaseAddress.parse(url) as DatabaseAddress);
    connection.onLoss = () => (connection = undefined);
    const { query } = connection;
    // In a database that is half restored, a player would seem to have no rules.
    return await connection.transaction('snapshot', async () => ({
      state: await readState(query),
      rows: await readPlayers(query, lookups),
    }));
  } catch (error) {
    // A connection can die unnoticed while it is idle.
    return wasOpen && !connection ? answer(lookups) : { failure: (error as Error).message };
  }
}

port.on('message', (lookups: Lookup[]) => {
  void answer(lookups).then((message) => {
    port.postMessage(message);
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
});
