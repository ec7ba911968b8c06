import type { Draft } from '../../permissions/draft';
import type { HistoryEntry } from '../../permissions/history';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/registry';
import { Notifier } from '../notifier';
import { DataError, type Problem, Report } from '../problems';
import type { Archive, ArchiveKeeper } from '../registrar';
import type { ServerFolder } from '../server-folder';
import type { Access, Saved, Store, StoreListener } from '../store';
import { TaskQueue } from '../task-queue';
import type { DatabaseAddress } from './address';
import { BlockingReader } from './blocking-reader';
import type { Query } from './connection';
import { runEdit } from './editing';
import { Follower, isUnavailable } from './follower';
import { announce, type LogEvent } from './log';
import { PlayerLoader } from './player-loader';
import { Replica } from './replica';
import { schemaVersion } from './schema';
import { prepareDatabase, requireTables } from './setup';
import { LastSighting, LostStoreError } from './soundness';
import { writeArchive, writeHistory } from './writing';

/** Finds a notification that was lost, and a connection that died without a word. */
const POLL_MS = 2_000;

/** One server's view of a network's store. The database is the truth, and the model follows its log. */
export class PostgresStore implements Store, ArchiveKeeper {
  readonly onDemand: PlayerLoader;
  private readonly queue = new TaskQueue(() => this.replica.roster.trim(this.model));
  private readonly notifier = new Notifier();
  private readonly replica: Replica;
  private readonly follower: Follower;
  private readonly reader: BlockingReader;
  private poll?: NodeJS.Timeout;

  private constructor(
    folder: ServerFolder,
    private readonly address: DatabaseAddress,
    readonly server: string,
    private readonly registry: Registry,
  ) {
    this.replica = new Replica(server, this.notifier.changed);
    this.reader = new BlockingReader(address);
    this.follower = new Follower(
      address,
      this.replica,
      new LastSighting(folder, address),
      this.notifier,
      this.lookSoon,
    );
    this.onDemand = new PlayerLoader(this.follower, this.queue, this.reader, this.lookSoon);
  }

  /** Reads every zone and group, and no player. */
  static async open(
    folder: ServerFolder,
    address: DatabaseAddress,
    server: string,
    registry: Registry,
    access: Access,
  ): Promise<PostgresStore> {
    const store = new PostgresStore(folder, address, server, registry);
    const { link, sighting } = store.follower;
    try {
      const connection = await link.ready();
      if (sighting.isRecorded && (await schemaVersion(connection.query, address.label)) === 0)
        throw LostStoreError.emptied("it has none of Zonewarden's tables");
      await (access === 'write' ? prepareDatabase : requireTables)(connection, address.label, server);
      await store.follower.sync();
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
    this.notifier.add(listener);
  }

  watch(): void {
    this.poll ??= setInterval(this.lookSoon, POLL_MS);
    const { sighting } = this.follower;
    // A folder that cannot be written only goes without the check at its next start.
    if (!sighting.isRecorded) this.queue.run(() => sighting.record()).catch(() => undefined);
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

  errors(): readonly Problem[] {
    const { loss } = this.follower;
    return loss ? DataError.at(this.address.label, 1, loss.message).problems : [];
  }

  async flush(): Promise<string[]> {
    return [];
  }

  /** That is for the database's own tools. */
  async backUp(): Promise<void> {}

  reload(): Promise<readonly Problem[]> {
    return this.queue.run(async () => {
      this.replica.distrust();
      await this.follower.sync();
      return [];
    });
  }

  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    return this.queue.run(async () => {
      const { result, changes } = await runEdit(this.follower, this.registry, this.server, edit);
      return { result, changes, notices: [] };
    });
  }

  update(edit: (archive: Archive) => Archive): Promise<void> {
    return this.rewrite({ kind: 'archive' }, (query) => writeArchive(query, edit(this.current)));
  }

  replaceHistory(entries: readonly HistoryEntry[]): Promise<void> {
    return this.rewrite({ kind: 'reset' }, (query) => writeHistory(query, entries));
  }

  async close(): Promise<void> {
    clearInterval(this.poll);
    this.poll = undefined;
    await this.queue.idle();
    await Promise.all([this.follower.link.close(), this.reader.close()]);
  }

  private rewrite(event: LogEvent, write: (query: Query) => Promise<void>): Promise<void> {
    return this.queue.run(async () => {
      await this.follower.locked(async (query, state) => {
        await write(query);
        await announce(query, { ...state, hasData: true }, event);
      });
      await this.follower.sync();
    });
  }

  private readonly catchUp = async (): Promise<void> => {
    if (await this.onDemand.syncOverdue()) this.notifier.changed();
    this.notifier.recovered();
  };

  private readonly lookSoon = (): void => {
    if (!this.poll) return;
    this.queue.runSoon(this.catchUp, (error) => {
      if (!isUnavailable(error))
        this.notifier.complain(`The rules could not be brought up to date. ${error.message}`);
    });
  };
}
