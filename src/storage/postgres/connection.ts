import type { Duplex } from 'node:stream';
import { Client, DatabaseError, type QueryResultRow } from 'pg';
import { SaveError } from '../store';
import type { DatabaseAddress } from './address';
import { LostStoreError } from './soundness';
import { type Attempt, attemptsFor } from './tls';

const CONNECT_TIMEOUT_MS = 5_000;
export const PATIENCE_MS = 10_000;
/** As much as one record of TLS holds. */
const LARGE_READ_BYTES = 16 * 1024;
const UNDEFINED_TABLE = '42P01';
const NO_TLS = /does not support SSL/;

/** The database did not answer. Unlike a refusal, that may pass by itself. */
export class OutageError extends SaveError {}

export type Query = <Row extends QueryResultRow>(text: string, values?: unknown[]) => Promise<Row[]>;

/** Classes 08 and 57P are a lost connection and a shutdown; 25P03 ends an idle transaction's session. */
function isRefusal(error: unknown): boolean {
  return error instanceof DatabaseError && !/^(08|57P|25P03)/.test(error.code ?? '');
}

/** No one answered, so trying with or without TLS would only double the wait. */
function isSilence({ message, syscall }: NodeJS.ErrnoException): boolean {
  return syscall === 'connect' || syscall === 'getaddrinfo' || /timeout/.test(message);
}

/** The driver parses rows as they arrive, and thousands could arrive in one turn of the event loop. */
function readInTurns(stream: Duplex): void {
  stream.on('data', ({ length }: Buffer) => {
    if (length < LARGE_READ_BYTES) return;
    stream.pause();
    setImmediate(() => stream.resume());
  });
}

/** One session. All its failures are SaveErrors that hold no password, and it is of no use after an outage. */
export class Connection {
  onLoss?: (outage: OutageError) => void;
  onNotification?: () => void;
  private loss?: OutageError;

  private constructor(
    private readonly client: Client,
    private readonly address: DatabaseAddress,
  ) {
    client.on('error', (error) => this.lose(error));
    client.on('notification', () => this.onNotification?.());
  }

  static async open(address: DatabaseAddress, patienceMs: number = PATIENCE_MS): Promise<Connection> {
    const failures: Error[] = [];
    try {
      for (const attempt of attemptsFor(address.connectionString())) {
        const outcome = await Connection.attempt(address, attempt, patienceMs);
        if (outcome instanceof Connection) return outcome;
        failures.push(outcome);
        if (isSilence(outcome)) break;
      }
    } catch (error) {
      failures.push(error as Error);
    }
    throw outageOf(address, failures.find(({ message }) => !NO_TLS.test(message)) ?? failures[0]);
  }

  private static async attempt(
    address: DatabaseAddress,
    attempt: Attempt,
    patienceMs: number,
  ): Promise<Connection | Error> {
    const client = new Client({
      ...attempt,
      application_name: 'zonewarden',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: patienceMs,
      keepAlive: true,
    });
    const connection = new Connection(client, address);
    try {
      await client.connect();
      readInTurns(client.connection.stream);
      // A gateway that freezes must not keep the write lock, and a commit must mean that it is on disk.
      await client.query(
        `SELECT set_config('lock_timeout', $1, false), set_config('idle_in_transaction_session_timeout', $2, false),
           set_config('jit', 'off', false), set_config('default_transaction_isolation', 'read committed', false),
           CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', false) END`,
        [String(patienceMs * 0.8), String(patienceMs * 3)],
      );
      return connection;
    } catch (error) {
      connection.lose(error);
      return error as Error;
    }
  }

  readonly query: Query = async <Row extends QueryResultRow>(text: string, values?: unknown[]) => {
    if (this.loss) throw this.loss;
    try {
      return (await this.client.query<Row>(text, values)).rows;
    } catch (error) {
      if (!isRefusal(error)) throw this.lose(error);
      if ((error as DatabaseError).code === UNDEFINED_TABLE)
        throw LostStoreError.incomplete(reasonOf(this.address, error));
      throw new SaveError(`The database ${this.address.label} refused: ${reasonOf(this.address, error)}.`);
    }
  };

  /** With `snapshot`, every query of `work` sees the same moment, and none can write. */
  async transaction<T>(kind: 'snapshot' | 'write', work: () => Promise<T>): Promise<T> {
    await this.query(kind === 'snapshot' ? 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY' : 'BEGIN');
    try {
      const result = await work();
      await this.query('COMMIT');
      return result;
    } catch (error) {
      await this.query('ROLLBACK').catch(() => undefined);
      throw error;
    }
  }

  async close(): Promise<void> {
    if (this.loss) return;
    this.loss = outageOf(this.address, new Error('the store is closed'));
    // A database that hangs never answers the goodbye.
    const timer = setTimeout(() => this.client.connection.stream.destroy(), CONNECT_TIMEOUT_MS);
    await this.client.end();
    clearTimeout(timer);
  }

  private lose(error: unknown): OutageError {
    if (this.loss) return this.loss;
    this.loss = outageOf(this.address, error);
    this.client.connection.stream.destroy();
    this.onLoss?.(this.loss);
    return this.loss;
  }
}

function reasonOf(address: DatabaseAddress, error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return address.withoutPassword(message || code || 'no reason was given');
}

function outageOf(address: DatabaseAddress, error: unknown): OutageError {
  return new OutageError(`The database ${address.label} cannot be reached: ${reasonOf(address, error)}.`);
}
