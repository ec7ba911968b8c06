import { setTimeout as sleep } from 'node:timers/promises';
import { changesBetween } from '../../permissions/difference';
import { Draft, type Rehearsal } from '../../permissions/draft';
import type { HistoryEntry } from '../../permissions/history';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/registry';
import type { Subject } from '../../permissions/subjects';
import type { Zone } from '../../permissions/zones';
import { causeOf, formatProblem, isError, type Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { type Saved, SaveError, type Store, type StoreListener } from '../store';
import { Backups } from './backups';
import { HistoryFile } from './history-file';
import { Journal, StaleFileError } from './journal';
import { LastSeen } from './last-seen';
import { Mirror } from './mirror';
import { parentOf } from './names';
import { bytesOnDisk } from './stored-file';
import { Watcher } from './watcher';
import { planWrites } from './writes';

const MAX_ATTEMPTS = 20;
const SETTLE_POLL_MS = 50;
const BACKUP_INTERVAL_MS = 60 * 60 * 1000;

/** The store in ForgeEssentials' flat-file layout. The files are the truth, and the model follows them. */
export class FlatFileStore implements Store {
  private readonly journal: Journal;
  private readonly mirror: Mirror;
  private readonly backups: Backups;
  private readonly log: HistoryFile;
  private readonly listeners: StoreListener[] = [];
  private watcher?: Watcher;
  private queue: Promise<unknown> = Promise.resolve();
  private isLookDue = false;
  private backedUpAt?: number;
  private readonly lastSeen: LastSeen;
  /** The rules that the history accounts for. Undefined until this process takes part in keeping it. */
  private accounted?: { model: Model; revision: string };
  private isKeeper = false;

  /** Reads the store, and writes nothing. `errors` says whether it can be used. */
  constructor(folder: ServerFolder, registry: Registry) {
    this.journal = new Journal(folder);
    this.backups = new Backups(folder);
    this.log = new HistoryFile(folder);
    this.lastSeen = new LastSeen(folder);
    this.mirror = new Mirror(folder, registry, this.journal);
  }

  get model(): Model {
    return this.mirror.assembly.model;
  }

  errors(): Problem[] {
    return this.mirror.errors();
  }

  /** What was made of the files as a whole, such as a zone that was renumbered. */
  notices(): Problem[] {
    return this.mirror.assembly.problems.filter((problem) => !isError(problem));
  }

  warnings(): Problem[] {
    return [...[...this.mirror.files.good.values()].flatMap(({ warnings }) => warnings), ...this.notices()];
  }

  history(): readonly HistoryEntry[] {
    return this.log.entries();
  }

  replaceHistory(entries: readonly HistoryEntry[]): Promise<void> {
    return this.inTurn(() => this.journal.exclusively(() => this.log.replace(entries)));
  }

  listen(listener: StoreListener): void {
    this.listeners.push(listener);
  }

  watch(): void {
    this.watcher ??= new Watcher(this.mirror.files, () => this.lookSoon());
    this.isKeeper = true;
    void this.inTurn(() => this.logHandEdits());
  }

  sourceOf(zone: Zone, subject: Subject, key: string): { file: string; line: number } | undefined {
    const { files, assembly } = this.mirror;
    for (const path of assembly.layout.filesOf(subject, zone.id).toReversed()) {
      const file = files.good.get(path);
      const rule = file?.record.kind === 'subject' ? file.record.rules.get(key) : undefined;
      if (rule) return file?.origin === 'starter' ? undefined : files.locate(path, rule.line);
    }
    return undefined;
  }

  reload(): Promise<readonly Problem[]> {
    return this.inTurn(async () => {
      this.mirror.files.stamps.clear();
      this.refresh(false);
      await this.logHandEdits();
      return this.errors();
    });
  }

  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    return this.inTurn(async () => {
      const seen = this.model;
      if (this.isBehind()) await this.settle();
      await this.logHandEdits();
      const trial = Draft.rehearse(this.model, edit);
      if (trial.changes.length === 0) return { ...trial, notices: [] };
      const [tried, triedAt] = [this.model, this.model.revision];
      // An edit can take long, so it runs again only if anything has changed since its trial.
      const rehearse = (): Rehearsal<T> =>
        tried === this.model && tried.revision === triedAt ? trial : Draft.rehearse(this.model, edit);
      return this.journal.exclusively(() => this.save(rehearse, seen));
    });
  }

  flush(): Promise<readonly string[]> {
    return this.inTurn(() => this.writeUnsaved());
  }

  /** Keeps a copy of the store, unless it is broken, empty or the same as the last copy. */
  backUp(): Promise<void> {
    return this.inTurn(() => this.writeBackup());
  }

  async close(): Promise<void> {
    this.watcher?.close();
    await this.queue;
    const { accounted, isKeeper } = this;
    this.isKeeper = false;
    if (!isKeeper || accounted?.revision !== this.journal.revision()) return;
    // Without the copy, all that is lost is the history's line for an edit made before the next start.
    await this.lastSeen.write(accounted.revision, accounted.model).catch(() => undefined);
  }

  /** The revision moves on with each save, so a model that changed under the same one was edited by hand. */
  private async logHandEdits(): Promise<void> {
    const { model, mirror, journal } = this;
    const { revision } = mirror;
    const before = this.accounted ?? { model: this.lastSeen.read(revision) ?? model, revision };
    this.accounted = { model, revision };
    if (before.model === model || before.revision !== revision) return;
    const edit = changesBetween(before.model, model);
    if (edit.changes.length === 0) return;
    const log = async (): Promise<void> => {
      // Another process has seen the same edit first.
      if (journal.revision() !== revision) return;
      mirror.revision = await journal.commit([]);
      this.noteOwnSave();
      for (const notice of await this.log.add({ by: 'hand edit', command: '', ...edit })) this.tell(notice);
    };
    await journal
      .exclusively(log)
      .catch((error: Error) =>
        this.tell(`A hand edit is in force, but not in the history. ${error.message}`),
      );
  }

  private noteOwnSave(): void {
    this.accounted = { model: this.model, revision: this.mirror.revision };
    this.isKeeper = true;
  }

  private isBehind(): boolean {
    const { mirror } = this;
    return (
      mirror.isUnsettled ||
      this.journal.revision() !== mirror.revision ||
      (this.watcher?.seesChange() ?? false)
    );
  }

  private lookSoon(): void {
    if (this.isLookDue) return;
    this.isLookDue = true;
    this.inTurn(async () => {
      this.isLookDue = false;
      if (!this.isBehind()) return;
      this.refresh(true);
      await this.logHandEdits();
      if (this.mirror.files.merged.size > 0) await this.writeUnsaved();
    }).catch((error: Error) =>
      this.tell(`The permission files could not be brought up to date: ${error.message}`),
    );
  }

  private refresh(patiently: boolean): void {
    const before = this.model;
    for (const notice of this.mirror.refresh(patiently)) this.tell(notice);
    this.watcher?.followAll();
    if (this.model !== before) for (const listener of this.listeners) listener.changed?.();
  }

  private async settle(): Promise<void> {
    for (this.refresh(true); this.mirror.isUnsettled; this.refresh(true)) await sleep(SETTLE_POLL_MS);
  }

  private async writeUnsaved(): Promise<readonly string[]> {
    if (this.mirror.files.unsaved().length === 0) return [];
    const nothing = (): Rehearsal<void> => Draft.rehearse(this.model, () => undefined);
    return (await this.journal.exclusively(() => this.save(nothing, this.model))).notices;
  }

  /** Needs the write lock. */
  private async save<T>(rehearse: () => Rehearsal<T>, seen: Model): Promise<Saved<T>> {
    const { mirror } = this;
    for (let attempt = 1; ; attempt++) {
      if (attempt > 1 || this.journal.revision() !== mirror.revision) await this.settle();
      if (mirror.conflicts[0])
        throw new SaveError(`Mend this first: ${formatProblem(this.errors()[0] as Problem)}`);
      this.backedUpAt ??= this.backups.newest()?.madeAt.getTime() ?? 0;
      if (Date.now() - this.backedUpAt > BACKUP_INTERVAL_MS) await this.writeBackup();
      const { result, changes, inverses, origin } = rehearse();
      try {
        const { writes, notices } = planWrites(mirror.files, mirror.assembly, changes, seen);
        mirror.revision = await this.journal.commit(writes);
        for (const write of writes) mirror.files.saved(write);
        for (const change of changes) this.model.apply(change);
        this.noteOwnSave();
        this.watcher?.follow(writes.flatMap(({ path }) => [parentOf(path), parentOf(parentOf(path))]));
        for (const listener of this.listeners) listener.changed?.();
        const unlogged =
          origin && changes.length > 0 ? await this.log.add({ ...origin, changes, inverses }) : [];
        return { result, changes, notices: [...notices, ...unlogged] };
      } catch (error) {
        mirror.rebuildLayout();
        if (!(error instanceof StaleFileError)) throw error;
        if (attempt === MAX_ATTEMPTS)
          throw new SaveError(`${mirror.files.nameOf(error.message)} keeps changing.`);
      }
    }
  }

  private async writeBackup(): Promise<void> {
    const { good } = this.mirror.files;
    if (this.errors().length > 0) return;
    function* files(): Iterable<[string, Buffer]> {
      for (const path of [...good.keys()].sort()) {
        const bytes = bytesOnDisk(good.get(path));
        if (bytes) yield [path, bytes];
      }
    }
    this.backedUpAt = Date.now();
    await this.backups
      .add(files())
      .catch((error: unknown) => this.tell(`No backup could be made: ${causeOf(error)}.`));
  }

  private tell(text: string): void {
    for (const listener of this.listeners) listener.notice?.(text);
  }

  private inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => undefined);
    return turn;
  }
}
