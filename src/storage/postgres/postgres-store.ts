import type { Draft, Rehearsal } from '../../permissions/draft';
import type { HistoryEntry } from '../../permissions/history';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/registry';
import type { Lookup } from '../../permissions/subject-directory';
import type { PlayerIdentity } from '../../permissions/subjects';
import { type Problem, Report } from '../problems';
import type { Archive, ArchiveKeeper } from '../registrar';
import { type Access, type OnDemand, type Saved, SaveError, type Store, type StoreListener } from '../store';
import type { DatabaseAddress } from './address';
import { BlockingReader } from './blocking-reader';
import { writeEdit, type Written } from './commit';
import { type Connection, OutageError, type Query } from './connection';
import { Link } from './link';
import { announce, type LogEvent, readState, type State, wasCommitted } from './log';
import { findsMoreThan, readPlayersWith } from './reading';
import { Replica } from './replica';
import { isNarrow, lookupsOf } from './roster';
import { prepareDatabase, requireTables } from './setup';
import { tryEdit } from './trial';
import { writeArchive, writeHistory } from './writing';

/** Finds a notification that was lost, and a connection that died without a word. */
const POLL_MS = 2_000;
/** More would stall the game for seconds. */
const MAX_PLAYERS_AT_ONCE = 100_000;

/** One server's view of a network's store. The database is the truth, and the model follows its log. */
export class PostgresStore implements Store, OnDemand, ArchiveKeeper {
  readonly onDemand: OnDemand = this;
  private readonly replica: Replica;
  private readonly link: Link;
  private readonly reader: BlockingReader;
  private readonly listeners: StoreListener[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private poll?: NodeJS.Timeout;
  private isLookDue = false;
  private lastComplaint = '';

  private constructor(
    private readonly address: DatabaseAddress,
    readonly server: string,
    private readonly registry: Registry,
  ) {
    this.replica = new Replica(server, () => this.listeners.forEach((listener) => listener.changed?.()));
    this.reader = new BlockingReader(address);
    this.link = new Link(address, {
      stirred: () => this.lookSoon(),
      down: ({ message }) =>
        this.tell(`${message} Until it is back, players keep their rules, and edits and joins are refused.`),
      up: () => this.tell(`The database ${address.label} is back.`),
    });
  }

  /** Reads every zone and group, and no player. */
  static async open(
    address: DatabaseAddress,
    server: string,
    registry: Registry,
    access: Access,
  ): Promise<PostgresStore> {
    const store = new PostgresStore(address, server, registry);
    try {
      const connection = await store.link.ready();
      await (access === 'write' ? prepareDatabase : requireTables)(connection, address.label, server);
      await store.sync([]);
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  get model(): Model {
    return this.replica.model;
  }

  get current(): Archive {
    return this.replica.archive;
  }

  history(): readonly HistoryEntry[] {
    return this.replica.history;
  }

  listen(listener: StoreListener): void {
    this.listeners.push(listener);
  }

  watch(): void {
    this.poll ??= setInterval(() => this.lookSoon(), POLL_MS);
    this.lookSoon();
  }

  sourceOf(): undefined {
    return undefined;
  }

  notices(): Problem[] {
    const report = new Report(this.address.label);
    if (!this.model.local)
      report.warn(1, `no server called ${this.server} has used it, so only network-wide rules apply`);
    return report.problems;
  }

  errors(): Problem[] {
    return [];
  }

  async flush(): Promise<string[]> {
    return [];
  }

  /** That is for the database's own tools. */
  async backUp(): Promise<void> {}

  reload(): Promise<readonly Problem[]> {
    return this.inTurn(async () => {
      this.replica.distrust();
      await this.sync([]);
      return [];
    });
  }

  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    return this.inTurn(async () => {
      // What only reads is answered from memory while the database is away.
      await this.sync([]).catch((error: unknown) => {
        if (!(error instanceof OutageError)) throw error;
      });
      const trial = await this.rehearse(edit, (missing) => this.sync(missing));
      const { result, changes } = trial.changes.length === 0 ? trial : await this.save(edit);
      return { result, changes, notices: [] };
    });
  }

  update(edit: (archive: Archive) => Archive): Promise<void> {
    return this.rewrite({ kind: 'archive' }, (query) => writeArchive(query, edit(this.current)));
  }

  replaceHistory(entries: readonly HistoryEntry[]): Promise<void> {
    return this.rewrite({ kind: 'reset' }, (query) => writeHistory(query, entries));
  }

  async hold(players: readonly PlayerIdentity[]): Promise<() => void> {
    const releases = players.map((player) => this.replica.roster.hold(player));
    const release = (): void => releases.forEach((one) => one());
    await this.inTurn(() => this.sync(this.unfollowed(players))).catch((error: unknown) => {
      release();
      throw error;
    });
    return release;
  }

  holdNow(player: PlayerIdentity): () => void {
    const missing = this.unfollowed([player]);
    if (missing.length > 0) {
      this.link.requireNoOutage();
      this.replica.takeEarly(missing, this.reader.read(missing));
      this.lookSoon();
    }
    return this.replica.roster.hold(player);
  }

  withEveryone<T>(look: () => T): Promise<T> {
    return this.inTurn(async () => {
      await this.sync([{ by: 'all', text: '' }]);
      return look();
    });
  }

  playersWith(key: string): Promise<{ name: string; value: string }[]> {
    return this.inTurn(() => this.connected(({ query }) => readPlayersWith(query, key)));
  }

  async close(): Promise<void> {
    clearInterval(this.poll);
    this.poll = undefined;
    await this.queue;
    await Promise.all([this.link.close(), this.reader.close()]);
  }

  private unfollowed(players: readonly PlayerIdentity[]): Lookup[] {
    return players.flatMap(lookupsOf).filter((lookup) => !this.replica.roster.keepsTrue(lookup));
  }

  /** Runs an edit again and again, until it asks for no one who is not loaded. */
  private async rehearse<T>(
    edit: (draft: Draft) => T,
    load: (missing: Lookup[]) => Promise<void>,
  ): Promise<Rehearsal<T>> {
    // On a busy network, each load could outdate the one before, so they are made together.
    for (const broad: Lookup[] = []; ;) {
      const trial = tryEdit(this.replica, edit);
      if (!trial.missing) return trial.rehearsal;
      const fresh = trial.missing.filter((lookup) => !isNarrow(lookup));
      if (
        fresh.length > 0 &&
        (await findsMoreThan((await this.link.ready()).query, fresh, MAX_PLAYERS_AT_ONCE))
      )
        throw new SaveError(
          `That would read more than ${MAX_PLAYERS_AT_ONCE} players at once, which would stall the game.`,
        );
      await load([...broad, ...trial.missing]);
      broad.push(...fresh);
    }
  }

  /** The edit runs again under the lock, so it builds on every edit before it, from whichever gateway. */
  private async save<T>(edit: (draft: Draft) => T): Promise<Rehearsal<T>> {
    const { replica, registry, server } = this;
    let rehearsal!: Rehearsal<T>;
    let written: Written | undefined;
    try {
      await this.locked(async (query, state) => {
        rehearsal = await this.rehearse(edit, (missing) => replica.advance(query, state, missing));
        if (rehearsal.changes.length > 0)
          written = await writeEdit(query, { replica, registry, server }, state, rehearsal);
      });
    } catch (error) {
      if (!written || !(error instanceof OutageError) || !(await this.didCommit(written))) throw error;
    }
    if (written) replica.committed(written.position, rehearsal.changes, written.entry);
    return rehearsal;
  }

  /** For a connection that was lost during COMMIT. Taking the lock waits for that transaction to end. */
  private async didCommit({ position }: Written): Promise<boolean> {
    try {
      const { query } = await this.link.ready();
      await readState(query, true);
      return await wasCommitted(query, position);
    } catch (error) {
      throw new SaveError(
        `${(error as Error).message} It went away while it was saving, so this change may or may not be kept. Look when it is back.`,
        true,
      );
    }
  }

  private rewrite(event: LogEvent, write: (query: Query) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      await this.locked(async (query, state) => {
        await write(query);
        await announce(query, { ...state, hasData: true }, event);
      });
      await this.sync([]);
    });
  }

  private async locked(work: (query: Query, state: State) => Promise<void>): Promise<void> {
    const connection = await this.link.ready();
    const { query } = connection;
    await connection.transaction('write', async () => {
      const state = await readState(query, true);
      await this.replica.advance(query, state);
      await work(query, state);
    });
  }

  private sync(wanted: readonly Lookup[]): Promise<void> {
    return this.connected(async (connection) => {
      const { query } = connection;
      if (wanted.length === 0 && this.replica.isAt(await readState(query))) return;
      await connection.transaction('snapshot', async () =>
        this.replica.advance(query, await readState(query), wanted),
      );
    });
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

  private lookSoon(): void {
    if (this.isLookDue || !this.poll) return;
    this.isLookDue = true;
    this.inTurn(async () => {
      this.isLookDue = false;
      await this.sync([]);
      this.lastComplaint = '';
    }).catch((error: Error) => {
      if (error instanceof OutageError || error.message === this.lastComplaint) return;
      this.lastComplaint = error.message;
      this.tell(`The rules could not be brought up to date. ${error.message}`);
    });
  }

  private tell(text: string): void {
    for (const listener of this.listeners) listener.notice?.(text);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(work);
    const tidy = (): void => this.replica.roster.trim(this.model);
    this.queue = turn.then(tidy, tidy);
    return turn;
  }
}
