import type { DatabaseAddress } from './address';
import { Connection, OutageError } from './connection';
import { CHANNEL } from './schema';

const RETRY_MS = 500;

export interface LinkListener {
  /** There may be something new to read. */
  stirred(): void;
  down(outage: OutageError): void;
  up(): void;
}

/** Keeps one listening connection open, and opens another whenever it is lost. */
export class Link {
  private connection?: Connection;
  private attempt?: Promise<void>;
  /** Set once a new connection has failed too. */
  private outage?: OutageError;
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly address: DatabaseAddress,
    private readonly listener: LinkListener,
  ) {}

  /** During an outage it fails at once, so that nothing queues up behind a timeout. */
  async ready(): Promise<Connection> {
    if (!this.connection && !this.outage && !this.isClosed) await this.connect();
    if (this.connection) return this.connection;
    throw this.outage ?? new OutageError(`The connection to ${this.address.label} is closed.`);
  }

  requireNoOutage(): void {
    if (this.outage) throw this.outage;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.attempt;
    await this.connection?.close();
    this.connection = undefined;
  }

  private connect(): Promise<void> {
    return (this.attempt ??= this.open()
      .catch((error: Error) => this.fail(error))
      .finally(() => (this.attempt = undefined)));
  }

  private async open(): Promise<void> {
    const connection = await Connection.open(this.address);
    await connection.query(`LISTEN ${CHANNEL}`).catch(async (error: unknown) => {
      await connection.close();
      throw error;
    });
    connection.onNotification = () => this.listener.stirred();
    connection.onLoss = () => {
      this.connection = undefined;
      this.retryIn(0);
    };
    this.connection = connection;
    if (this.outage) this.listener.up();
    this.outage = undefined;
    // Whatever was announced in between has been missed.
    this.listener.stirred();
  }

  private fail({ message }: Error): void {
    const isNews = !this.outage;
    this.outage = new OutageError(message);
    if (isNews) this.listener.down(this.outage);
    this.retryIn(RETRY_MS);
  }

  private retryIn(ms: number): void {
    clearTimeout(this.timer);
    if (!this.isClosed) this.timer = setTimeout(() => void (this.connection ?? this.connect()), ms);
  }
}
