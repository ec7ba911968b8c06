import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Problem } from '../problems';
import type { ServerFolder } from '../server-folder';
import { forEach, type Steps } from '../../permissions/steps';
import { ACCEPT_LOSS, type StoreMarker } from '../store-marker';
import { Backups } from './backups';
import { Census, censusMarker, type Counts, FEW, findLoss, isCloseTo } from './census';
import type { FileSet, Survey } from './file-set';
import type { FileWrite } from './journal';
import { stampOf } from './scan';

/** Tells a store that has vanished, or is half there, from one that was edited. */
export class LossGuard {
  private readonly marker: StoreMarker;

  constructor(
    private readonly folder: ServerFolder,
    private readonly files: FileSet,
  ) {
    this.marker = censusMarker(folder);
  }

  /** Goes by what the last process to keep the store wrote down. */
  *againstRecord(found: Survey): Steps<Problem | undefined> {
    const recorded = this.marker.read();
    if (recorded) return yield* this.against(recorded, found);
    const isLost = found.paths.length === 0 && found.broken.size === 0 && new Backups(this.folder).newest();
    return isLost ? this.problem('', 'has lost its files') : undefined;
  }

  /** Changes whenever the record is written, as it is by a restore and by accepting a loss. */
  recordStamp(): string {
    return stampOf(this.marker.path);
  }

  againstMemory(found: Survey): Steps<Problem | undefined> {
    return this.against(this.files.census.counts(), found);
  }

  /** A store that is being copied back passes through many states, so only the whole of it ends a loss. */
  *untilWhole({ paths }: Survey): Steps<Problem | undefined> {
    const present = new Set<string>();
    yield* forEach(paths, (path) => present.add(this.files.nameOf(path)));
    for (const [path, { origin }] of this.files.good) {
      yield;
      const { file } = this.files.locate(path);
      if (origin !== 'starter' && !present.has(file)) return this.problem(path, 'is missing', file);
    }
    return undefined;
  }

  /** A quick look, for just before a save, which would otherwise begin a new store in the place of the old. */
  seesPartMissing(): boolean {
    const { files } = this;
    return Object.keys(files.census.counts()).some(
      (part) => !existsSync(files.pathOf(files.spellingOf(part) ?? part)),
    );
  }

  /** Comes before a save that removes many files, so that no other process takes that for a loss. */
  async recordAhead(writes: readonly FileWrite[]): Promise<void> {
    const removed = writes.filter(({ after }) => !after);
    if (removed.length > FEW / 2) await this.record(removed);
  }

  /** Writes down what the store holds. If that fails, only later starts go without the check. */
  async record(removed: readonly FileWrite[] = []): Promise<void> {
    const census = new Census();
    for (const [part, count] of Object.entries(this.files.census.counts())) census.add(part, count);
    for (const { path } of removed) census.add(path, -1);
    const [recorded, counts] = [this.marker.read(), census.counts()];
    if (!isCloseTo(recorded ?? {}, counts)) await this.marker.write(counts).catch(() => undefined);
  }

  private *against(expected: Counts, { paths, folders, broken }: Survey): Steps<Problem | undefined> {
    // A folder that cannot be read has an error of its own, and its rules are kept.
    if ([...broken.keys()].some((path) => folders.has(path))) return undefined;
    const loss = yield* findLoss(expected, paths, folders);
    return loss && this.problem(loss.part, loss.cause);
  }

  /** Names the outermost folder that has gone. */
  private problem(
    path: string,
    cause: string,
    name = this.files.nameOf(this.files.spellingOf(path) ?? path),
  ): Problem {
    const { folder } = this;
    const outer = [dirname(folder.permissions), ...(this.files.readsJson ? [] : [folder.permissions])];
    const gone = outer.find((each) => !existsSync(each));
    const restore = new Backups(folder).newest() ? ', or run "zonewarden restore latest"' : '';
    return {
      ...{ file: gone ? folder.nameOf(gone) : name.replace(/\/$/, ''), line: 1, severity: 'error' },
      message: `${gone ? 'is missing' : cause}. Put it back${restore}. ${ACCEPT_LOSS}`,
    };
  }
}
