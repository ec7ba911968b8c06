import type { Lookup } from '../../permissions/subject-directory';
import type { Notifier } from '../notifier';
import type { DatabaseAddress } from './address';
import { type Connection, OutageError, type Query } from './connection';
import { Link } from './link';
import { readState, type State } from './log';
import type { Replica } from './replica';
import { type LastSighting, LostStoreError } from './soundness';

/** Moves a replica along the database's log, and holds it where it is while the database is away or not whole. */
export class Follower {
  readonly link: Link;
  loss?: LostStoreError;

  constructor(
    private readonly address: DatabaseAddress,
    readonly replica: Replica,
    readonly sighting: LastSighting,
    private readonly notifier: Notifier,
    stirred: () => void,
  ) {
    this.link = new Link(address, {
      stirred,
      down: (outage) => this.announce(outage),
      up: () => notifier.tell(`The database ${address.label} is back.`),
    });
  }

  async sync(wanted: readonly Lookup[] = []): Promise<void> {
    const { replica } = this;
    if (wanted.length === 0 && replica.isAt(await this.connected(({ query }) => this.stateOf(query)))) return;
    await this.snapshot((query, state) => replica.advance(query, state, wanted));
  }

  snapshot<T>(read: (query: Query, state: State) => Promise<T>): Promise<T> {
    return this.connected((connection) =>
      connection.transaction('snapshot', async () =>
        read(connection.query, await this.stateOf(connection.query)),
      ),
    );
  }

  /** Runs `work` in a transaction that has the write lock, with the replica up to date. */
  async locked(work: (query: Query, state: State) => Promise<void>): Promise<void> {
    const connection = await this.link.ready();
    const { query } = connection;
    await connection.transaction('write', async () => {
      const state = await this.stateOf(query, true);
      await this.replica.advance(query, state);
      await work(query, state);
    });
  }

  private async stateOf(query: Query, lock: boolean = false): Promise<State> {
    try {
      const state = await readState(query, lock);
      this.sighting.check(state);
      if (this.loss) this.notifier.tell(`The database ${this.address.label} is whole again.`);
      this.loss = undefined;
      return state;
    } catch (error) {
      if (!(error instanceof LostStoreError)) throw error;
      if (!this.loss) this.announce(error);
      this.loss = error;
      this.replica.distrust();
      throw error;
    }
  }

  private announce({ message }: Error): void {
    this.notifier.tell(
      `${message} Until it is back, players keep their rules, and edits and joins are refused.`,
    );
  }

  /** For reads, which can be made again if the connection turns out to have died. */
  private async connected<T>(read: (connection: Connection) => Promise<T>): Promise<T> {
    try {
      return await read(await this.link.ready());
    } catch (error) {
      if (!(error instanceof OutageError)) throw error;
      return read(await this.link.ready());
    }
  }
}

/** Whether operators have been told of it, and it may pass by itself. */
export function isUnavailable(error: unknown): boolean {
  return error instanceof OutageError || error instanceof LostStoreError;
}
