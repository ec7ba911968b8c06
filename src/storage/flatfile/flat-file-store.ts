import { Draft } from '../../permissions/draft';
import type { Change } from '../../permissions/changes';
import type { Model } from '../../permissions/model';
import type { Registry } from '../../permissions/registry';
import type { Subject } from '../../permissions/subjects';
import type { Zone } from '../../permissions/zones';
import { encodeText } from '../formats/text';
import { acquireLock, LockHeldError } from '../lock';
import { causeOf, DataError, formatProblem, isError, type Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { type Saved, SaveError, type Store, type StoreListener } from '../store';
import { assemble, type Assembly } from './assemble';
import { FileSet } from './file-set';
import { type FileWrite, Journal, StaleFileError } from './journal';
import { Plan } from './plan';

const LOCK_PATIENCE_MS = 30_000;
const MAX_ATTEMPTS = 20;

/** The store in ForgeEssentials' flat-file layout. The files are the truth, and the model follows them. */
export class FlatFileStore implements Store {
  readonly files: FileSet;
  private readonly journal: Journal;
  private readonly listeners: StoreListener[] = [];
  private assembly: Assembly;
  /** Errors between files, which keep the whole model at its last good state. */
  private conflicts: readonly Problem[] = [];
  private revision = '';
  private queue: Promise<unknown> = Promise.resolve();

  /** Reads the store, and writes nothing. See `errors` for whether it can be used. */
  constructor(
    private readonly folder: ServerFolder,
    registry: Registry,
  ) {
    this.files = new FileSet(folder, registry);
    this.journal = new Journal(folder);
    this.readFiles();
    this.assembly = this.assemble();
    // Files in a zone whose .xml is broken only repeat that error.
    this.conflicts = this.files.broken.size > 0 ? [] : this.assembly.problems.filter(isError);
  }

  get model(): Model {
    return this.assembly.model;
  }

  errors(): Problem[] {
    return [...this.files.errors(), ...this.conflicts];
  }

  warnings(): Problem[] {
    const ofFiles = [...this.files.good.values()].flatMap(({ warnings }) => warnings);
    return [...ofFiles, ...this.assembly.problems.filter((problem) => !isError(problem))];
  }

  listen(listener: StoreListener): void {
    this.listeners.push(listener);
  }

  watch(): void {}

  sourceOf(zone: Zone, subject: Subject, key: string): string | undefined {
    for (const path of this.assembly.layout.filesOf(subject, zone.id).toReversed()) {
      const file = this.files.good.get(path);
      const rule = file?.record.kind === 'subject' ? file.record.rules.get(key) : undefined;
      if (rule) return file?.virtual ? undefined : `${this.files.nameOf(path)}:${rule.line}`;
    }
    return undefined;
  }

  reload(): Promise<readonly Problem[]> {
    return this.inTurn(() => {
      this.files.forgetStamps();
      this.refresh();
      return this.errors();
    });
  }

  transact<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    return this.inTurn(async () => {
      if (this.journal.revision() !== this.revision) this.refresh();
      const trial = Draft.rehearse(this.model, edit);
      return trial.changes.length === 0 ? { ...trial, notices: [] } : this.locked(() => this.save(edit));
    });
  }

  async close(): Promise<void> {
    await this.queue;
  }

  private async save<T>(edit: (draft: Draft) => T): Promise<Saved<T>> {
    for (let attempt = 1; ; attempt++) {
      if (attempt > 1 || this.journal.revision() !== this.revision) this.refresh();
      if (this.conflicts[0]) throw new SaveError(`Mend this first: ${formatProblem(this.conflicts[0])}`);
      const { result, changes } = Draft.rehearse(this.model, edit);
      try {
        await this.write(changes);
      } catch (error) {
        // Planning has moved the layout on, so it is built again from the files.
        this.assembly = this.assemble();
        if (!(error instanceof StaleFileError)) throw error;
        if (attempt < MAX_ATTEMPTS) continue;
        throw new SaveError(`${this.files.nameOf(error.message)} keeps changing while it is being saved.`);
      }
      for (const change of changes) this.model.apply(change);
      for (const listener of this.listeners) listener.changed?.();
      return { result, changes, notices: [] };
    }
  }

  private async write(changes: readonly Change[]): Promise<void> {
    const plan = new Plan(this.assembly.layout, this.files);
    let { maxZoneId } = this.model;
    for (const change of changes) {
      plan.add(change);
      if ('id' in change) maxZoneId = Math.max(maxZoneId, change.id);
    }
    const writes = [...plan.finish(maxZoneId)].map(([path, text]) => this.toWrite(path, text));
    this.revision = await this.journal.commit(writes);
    for (const write of writes) this.files.saved(write);
  }

  private toWrite(path: string, text: string | null): FileWrite {
    const [problem] = this.files.broken.get(path) ?? [];
    if (this.files.differsOnDisk(path)) throw new StaleFileError(path);
    if (problem) throw new SaveError(`Mend this first: ${formatProblem(problem)}`);
    const { charset = 'utf-8', bom = false } = this.files.good.get(path) ?? {};
    const after = text === null ? undefined : encodeText({ text, charset, bom });
    try {
      // What could not be read back would stop the next start.
      if (after) this.files.parse(path, after);
    } catch (error) {
      throw error instanceof DataError ? new SaveError(error.message) : error;
    }
    return { path, before: this.files.bytesOf(path), after };
  }

  /** Reads until no save by another process has overlapped the reading. */
  private readFiles(): boolean {
    let changed = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      this.revision = this.journal.revision();
      changed = this.files.readChanges(this.journal.pending()) || changed;
      changed = this.files.readChanges(this.journal.pending()) || changed;
      if (this.journal.revision() === this.revision) break;
    }
    return changed;
  }

  private refresh(): void {
    if (!this.readFiles()) return;
    const assembly = this.assemble();
    this.conflicts = assembly.problems.filter(isError);
    if (this.conflicts.length > 0) return;
    this.assembly = assembly;
    for (const listener of this.listeners) listener.changed?.();
  }

  private assemble(): Assembly {
    return assemble(this.files.records(), this.files.nameOf);
  }

  private async locked<T>(work: () => Promise<T>): Promise<T> {
    const release = await acquireLock(this.folder.locks, 'write', LOCK_PATIENCE_MS).catch(
      (error: unknown) => {
        if (error instanceof LockHeldError)
          throw new SaveError(`Process ${error.pid} is still saving to this folder.`);
        throw new SaveError(`${this.folder.nameOf(this.folder.state)} cannot be written: ${causeOf(error)}.`);
      },
    );
    try {
      await this.journal.recover();
      return await work();
    } finally {
      release();
    }
  }

  private inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const turn = this.queue.then(work);
    this.queue = turn.catch(() => undefined);
    return turn;
  }
}
