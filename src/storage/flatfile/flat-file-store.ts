import { charsetWarnings } from '../formats/text';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Draft, type Rehearsal } from '../../permissions/changes/draft';
import type { HistoryEntry } from '../../permissions/changes/history';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/nodes/registry';
import type { Subject, Zone } from '../../permissions/types';
import { Notifier } from '../notifier';
import { DataError, formatProblem, type Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { runInSlices } from '../../permissions/steps';
import { type Saved, SaveError, type Store, type StoreListener } from '../store';
import { TaskQueue } from '../task-queue';
import { BackupSchedule } from './backup-schedule';
import { HandEditLog } from './hand-edit-log';
import { HistoryFile } from './history-file';
import { Journal, StaleFileError } from './journal';
import { type Manner, Mirror } from './mirror';
import { parentOf } from './names';
import type { Patch } from './patch';
import { Watcher } from './watcher';
import { planWrites } from './writes';

const MAX_ATTEMPTS = 20;
const SETTLE_POLL_MS = 50;

/** The store in ForgeEssentials' flat-file layout. The files are the truth, and the model follows them. */
export class FlatFileStore implements Store {
  private readonly queue = new TaskQueue();
  private readonly notifier = new Notifier();
  private readonly journal: Journal;
  private readonly mirror: Mirror;
  private readonly backups: BackupSchedule;
  private readonly log: HistoryFile;
  private readonly handEdits: HandEditLog;
  private watcher?: Watcher;

  /** Reads the store, and writes nothing. `errors` says whether it can be used. */
  constructor(folder: ServerFolder, registry: Registry) {
    this.journal = new Journal(folder);
    this.log = new HistoryFile(folder);
    this.mirror = new Mirror(folder, registry, this.journal);
    this.backups = new BackupSchedule(folder, this.mirror);
    this.handEdits = new HandEditLog(folder, this.mirror, this.journal, this.log);
  }

  get model(): Model {
    return this.mirror.assembly.model;
  }

  errors(): Problem[] {
    return this.mirror.errors();
  }

  notices(): Problem[] {
    const { files } = this.mirror;
    const guessed = [...files.good].filter(([, { charset }]) => charset === 'windows-1252');
    return [
      ...this.mirror.notices(),
      ...guessed.flatMap(([path, file]) => charsetWarnings(file, files.nameOf(path))),
    ];
  }

  warnings(): Problem[] {
    const ofFiles = [...this.mirror.files.good.values()].flatMap(({ warnings }) => warnings);
    return [...ofFiles, ...this.log.warnings(), ...this.notices()];
  }

  history(): readonly HistoryEntry[] {
    return this.log.entries();
  }

  replaceHistory(entries: readonly HistoryEntry[]): Promise<void> {
    return this.queue.run(() => this.journal.exclusively(() => this.log.replace(entries)));
  }

  listen(listener: StoreListener): void {
    this.notifier.add(listener);
  }

  watch(): void {
    const { files, suspects } = this.mirror;
    this.watcher ??= new Watcher(files, suspects, () => this.queue.runSoon(this.catchUp, this.complain));
    this.handEdits.isKeeper = true;
    this.queue.runSoon(async () => {
      await this.watcher?.follow();
      await this.account();
    }, this.complain);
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
    return this.queue.run(async () => {
      this.mirror.files.stamps.clear();
      await this.refresh('at once');
      await this.account();
      return this.errors();
    });
  }

  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    const saving = this.queue.run(async () => {
      const seen = this.model;
      await this.watcher?.pollNow();
      if (await this.mirror.isBehind()) await this.settle();
      await this.account();
      const trial = Draft.rehearse(this.model, edit);
      if (trial.changes.length === 0) return { ...trial, notices: [] };
      const [tried, triedAt] = [this.model, this.model.revision];
      // An edit can take long, so it runs again only if anything has changed since its trial.
      const isCurrent = (): boolean => tried === this.model && tried.revision === triedAt;
      return this.save(() => (isCurrent() ? trial : Draft.rehearse(this.model, edit)), seen);
    });
    return saving.catch((error: unknown) => {
      throw error instanceof DataError ? new SaveError(`Mend this first: ${error.message}`) : error;
    });
  }

  flush(): Promise<readonly string[]> {
    return this.queue.run(() => this.writeUnsaved());
  }

  backUp(): Promise<void> {
    return this.queue.run(async () => this.notifier.tell(...(await this.backups.backUp())));
  }

  async close(): Promise<void> {
    this.watcher?.close();
    await this.queue.idle();
    await this.handEdits.close();
  }

  private readonly catchUp = async (): Promise<void> => {
    if (await this.mirror.isBehind()) {
      await this.account(await this.refresh('in place'));
      if (this.mirror.files.merged.size > 0 && !this.mirror.isLost) await this.writeUnsaved();
    }
    await this.log.catchUp();
    this.notifier.recovered();
  };

  private readonly complain = ({ message }: Error): void =>
    this.notifier.complain(`The permission files could not be brought up to date: ${message}`);

  /** Notes in the history and the census what has been read. */
  private async account(patched?: Patch): Promise<void> {
    await this.log.catchUp();
    this.notifier.tell(...(await this.handEdits.update(patched)));
    if (this.handEdits.isKeeper && !this.mirror.isLost) await this.mirror.guard.record();
  }

  private async refresh(manner: Manner): Promise<Patch | undefined> {
    const before = this.model;
    const { notices, patched } = await this.mirror.refresh(manner);
    if (patched || this.model !== before) this.notifier.changed();
    this.notifier.tell(...notices);
    if (!this.mirror.isLost && !this.mirror.isUnsettled) await this.watcher?.follow();
    return patched;
  }

  private async settle(): Promise<void> {
    for (await this.refresh('patiently'); this.mirror.isUnsettled; await this.refresh('patiently'))
      await sleep(SETTLE_POLL_MS);
  }

  private async writeUnsaved(): Promise<readonly string[]> {
    if (this.mirror.files.unsaved().length === 0) return [];
    return (await this.save(() => Draft.rehearse(this.model, () => undefined), this.model)).notices;
  }

  private requireSound(): void {
    const { obstacle } = this.mirror;
    if (obstacle) throw new SaveError(`Mend this first: ${formatProblem(obstacle)}`);
  }

  private async save<T>(rehearse: () => Rehearsal<T>, seen: Model): Promise<Saved<T>> {
    const { mirror, journal } = this;
    // Even the lock would make folders in the place of a store that has gone.
    if (mirror.isLost) this.requireSound();
    this.notifier.tell(...(await mirror.newDamage()));
    return journal.exclusively(async () => {
      for (let attempt = 1; ; attempt++) {
        if (attempt > 1 || journal.revision() !== mirror.revision) await this.settle();
        this.requireSound();
        this.notifier.tell(...(await this.backups.backUpIfDue()));
        const rehearsal = rehearse();
        try {
          return await this.commit(rehearsal, seen);
        } catch (error) {
          await mirror.rebuildLayout();
          if (error instanceof SaveError && error.isInDoubt) await this.refresh('at once');
          if (!(error instanceof StaleFileError)) throw error;
          if (attempt === MAX_ATTEMPTS)
            throw new SaveError(`${mirror.files.nameOf(error.message)} keeps changing.`);
          mirror.suspects.add('');
        }
      }
    });
  }

  /** Needs the write lock. */
  private async commit<T>(
    { result, changes, inverses, origin }: Rehearsal<T>,
    seen: Model,
  ): Promise<Saved<T>> {
    const { mirror } = this;
    // The trial has had this turn.
    await nextTurn();
    const { writes, notices } = await runInSlices(planWrites(mirror.files, mirror.assembly, changes, seen));
    await mirror.guard.recordAhead(writes);
    mirror.revision = await this.journal.commit(writes);
    await runInSlices(mirror.files.saved(writes));
    this.model.applyAll(changes);
    this.handEdits.noteOwnSave();
    this.notifier.changed(changes);
    const unlogged = origin && changes.length > 0 ? await this.log.add({ ...origin, changes, inverses }) : [];
    await mirror.guard.record();
    await this.watcher?.follow(writes.flatMap(({ path }) => [parentOf(path), parentOf(parentOf(path))]));
    return { result, changes, notices: [...notices, ...unlogged] };
  }
}
