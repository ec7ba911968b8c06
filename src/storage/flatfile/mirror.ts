import type { Registry } from '../../permissions/nodes/registry';
import { formatProblem, isError, type Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { forEach, runAtOnce, runInSlices, type Steps } from '../../permissions/steps';
import { assemble, type Assembly } from './assemble';
import { FileSet, type Survey } from './file-set';
import type { Journal } from './journal';
import { LossGuard } from './loss-guard';
import { type Patch, patch } from './patch';
import type { FileRecord } from './records';
import { MISSING } from './scan';
import { possiblyHalfSaved, survey } from './survey';

const MAX_READS = 20;
/** How long a file that has lost rules must stay as it is, before the loss is believed. */
const SETTLE_MS = 600;
const MAX_SETTLE_MS = 5_000;
/** Each look at a lost store reads all that is there, so it is followed by a rest this many times as long. */
const REST_FACTOR = 4;

/**
 * But for `at once`, a refresh waits out a save in two steps, and looks only at the suspects if there are any.
 * Only `in place` may change the model that there is; the others leave it for comparing with the new one.
 */
export type Manner = 'at once' | 'patiently' | 'in place';

export interface Refreshed {
  /** What operators should hear. */
  readonly notices: readonly string[];
  /** What was changed in place. */
  readonly patched?: Patch;
}

/** Keeps a model in step with the files, and at its last good state while they are broken. */
export class Mirror {
  readonly files: FileSet;
  readonly guard: LossGuard;
  /** Paths that may have changed since they were read. */
  readonly suspects = new Set<string>();
  assembly: Assembly;
  /** The journal's revision when the files were last read. */
  revision = '';
  /** Set while the store has vanished, or is half there. `revision` is the last one from before that. */
  private loss?: { problem: Problem; revision: string; recordStamp: string; restUntil: number };
  /** Errors between files. */
  private conflicts: readonly Problem[] = [];
  private damage: readonly Problem[];
  private unsettled?: { signature: string; since: number; firstSeen: number };

  constructor(
    private readonly folder: ServerFolder,
    private readonly registry: Registry,
    private readonly journal: Journal,
  ) {
    this.files = new FileSet(folder, registry);
    this.guard = new LossGuard(folder, this.files);
    const { problem, revision } = runAtOnce(this.firstLook());
    this.loss = problem && { problem, revision, recordStamp: this.guard.recordStamp(), restUntil: 0 };
    this.damage = runAtOnce(journal.damage());
    this.assembly = runAtOnce(this.assemble());
  }

  get isUnsettled(): boolean {
    return this.unsettled !== undefined;
  }

  get isLost(): boolean {
    return this.loss !== undefined;
  }

  /** What holds the whole model back, and every save with it. */
  get obstacle(): Problem | undefined {
    return this.loss || this.conflicts.length > 0 ? this.errors()[0] : undefined;
  }

  errors(): Problem[] {
    if (this.loss) return [this.loss.problem];
    const ofFiles = [...this.files.broken.values()].flat();
    // Files in a zone whose .xml is broken would only repeat that error.
    return ofFiles.length > 0 ? ofFiles : [...this.conflicts];
  }

  /** What was made of the files as a whole, such as a zone that was renumbered. */
  notices(): Problem[] {
    return [...this.damage, ...this.assembly.problems.filter((problem) => !isError(problem))];
  }

  /** Call only between saves, when the file set matches what we wrote. */
  isBehind(): Promise<boolean> {
    return runInSlices(this.checkSuspects());
  }

  private *checkSuspects(): Steps<boolean> {
    if (this.journal.revision() !== this.revision) return true;
    if (this.loss) return Date.now() >= this.loss.restUntil;
    if (this.guard.seesPartMissing()) this.suspects.add('');
    for (const path of this.suspects) {
      if (path === '' || this.files.differsOnDisk(path)) return true;
      this.suspects.delete(path);
      yield;
    }
    return this.isUnsettled;
  }

  /** Reads what has changed. */
  async refresh(manner: Manner): Promise<Refreshed> {
    const patiently = manner !== 'at once';
    const { revision: known, files, suspects } = this;
    const [startedAt, taken, recordStamp] = [Date.now(), new Set(suspects), this.guard.recordStamp()];
    suspects.clear();
    const hasUnreadFolder = [...files.broken.keys()].some((path) => files.folders.has(path));
    const isNarrow = patiently && taken.size > 0 && !taken.has('') && !this.loss && !hasUnreadFolder;
    const { found, revision } = await runInSlices(this.look(isNarrow ? taken : undefined));
    const isOurKind = revision !== known && revision !== '';
    const isRestore = revision !== (this.loss?.revision ?? known) && this.journal.wasRestore(revision);
    const problem =
      isRestore && !this.loss ? undefined : await runInSlices(this.findLoss(found, isOurKind, recordStamp));
    if (patiently && !isOurKind && !(problem && this.loss) && this.isSettling(found)) {
      // What has gone may have moved anywhere, or be the first sign of a loss.
      for (const path of isNarrow && found.gone.length === 0 ? taken : ['']) suspects.add(path);
      return { notices: [] };
    }
    this.unsettled = undefined;

    // While a store comes back, the first file that is missing keeps changing.
    const before = new Set([...this.errors(), ...(problem && this.loss ? [problem] : [])].map(formatProblem));
    const restUntil = Date.now() + (Date.now() - startedAt) * REST_FACTOR;
    this.loss = problem && { problem, revision: this.loss?.revision ?? known, recordStamp, restUntil };
    const taking: Refreshed = problem ? { notices: [] } : await this.take(found, isRestore, manner);
    return {
      ...taking,
      notices: [...(await this.newDamage()), ...taking.notices, ...this.errorsSince(before)],
    };
  }

  /** What to tell of a damaged journal, once. */
  async newDamage(): Promise<string[]> {
    const isKnown = this.damage.length > 0;
    this.damage = await runInSlices(this.journal.damage());
    return isKnown ? [] : this.damage.map(formatProblem);
  }

  /** Planning a save moves the layout on, so after a failed one it is built again from the files. */
  async rebuildLayout(): Promise<void> {
    this.assembly = { ...(await runInSlices(this.assemble())), model: this.assembly.model };
  }

  private errorsSince(before: ReadonlySet<string>): string[] {
    const errors = this.errors().map(formatProblem);
    const fresh = errors.filter((error) => !before.has(error));
    if (fresh.length > 0)
      return [...fresh.slice(0, 10), 'The last good rules stay in force until that is mended.'];
    return before.size > 0 && errors.length === 0 ? ['The permission files are in order again.'] : [];
  }

  /** Another process that saves keeps the record, so what it has removed is no loss. */
  private *findLoss(found: Survey, isOurKind: boolean, recordStamp: string): Steps<Problem | undefined> {
    const { guard, loss } = this;
    if (!loss && found.gone.length + found.broken.size === 0) return undefined;
    const problem = yield* loss ? guard.untilWhole(found) : guard.againstMemory(found);
    const trustsRecord = recordStamp !== MISSING && (loss ? recordStamp !== loss.recordStamp : isOurKind);
    return problem && trustsRecord ? yield* guard.againstRecord(found) : problem;
  }

  private async take(found: Survey, isRestore: boolean, manner: Manner): Promise<Refreshed> {
    const { good } = this.files;
    const before = new Map<string, FileRecord | undefined>();
    for (const paths of [found.changed.keys(), found.gone])
      await runInSlices(forEach(paths, (path) => before.set(path, good.get(path)?.record)));
    // A restore puts back older files on purpose.
    const notices = await runInSlices(this.files.accept(found, !isRestore));
    if (before.size === 0) return { notices };
    const mayPatch = manner === 'in place' && this.conflicts.length === 0;
    const patched = mayPatch ? await patch(this.assembly, before, good) : undefined;
    if (patched) return { notices, patched };
    const assembly = await runInSlices(this.assemble());
    if (this.conflicts.length === 0) this.assembly = assembly;
    return { notices };
  }

  private *assemble(): Steps<Assembly> {
    const assembly = yield* assemble(this.files.good, this.files.locate);
    this.conflicts = assembly.problems.filter(isError);
    return assembly;
  }

  /** Reads again if another process saved meanwhile, so that no save is seen half done. */
  private *firstLook(): Steps<{ problem: Problem | undefined; revision: string }> {
    for (let attempt = 1; ; attempt++) {
      const { found, revision } = yield* this.look();
      yield* this.files.accept(found, false);
      const problem = yield* this.guard.againstRecord(found);
      // The record may be of a save that another process has made since we looked.
      if (!problem || this.journal.revision() === revision || attempt === MAX_READS)
        return { problem, revision };
    }
  }

  private *look(suspects?: ReadonlySet<string>): Steps<{ found: Survey; revision: string }> {
    for (let attempt = 1; ; attempt++) {
      const revision = this.journal.revision();
      const wasOpen = this.journal.isOpen();
      // Another process's save can be anywhere.
      const only = revision === this.revision && !wasOpen ? suspects : undefined;
      const pending = yield* this.journal.pending();
      const found = yield* survey(this.files, this.folder, this.registry, pending, only);
      const isSteady = this.journal.isOpen() === wasOpen && this.journal.revision() === revision;
      if (!isSteady && attempt < MAX_READS) continue;
      // After so many tries, the next look has to happen whatever the revision says.
      this.revision = isSteady ? revision : 'unsteady';
      return { found, revision };
    }
  }

  private isSettling(found: Survey): boolean {
    const signature = possiblyHalfSaved(found, this.files);
    if (signature === '') return false;
    const now = Date.now();
    if (signature !== this.unsettled?.signature)
      this.unsettled = { signature, since: now, firstSeen: this.unsettled?.firstSeen ?? now };
    return now - this.unsettled.since < SETTLE_MS && now - this.unsettled.firstSeen < MAX_SETTLE_MS;
  }
}
