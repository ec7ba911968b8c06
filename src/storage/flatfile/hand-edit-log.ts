import { changesBetween } from '../../permissions/changes/difference';
import type { Model } from '../../permissions/model';
import type { ServerFolder } from '../server-folder';
import { runInSlices } from '../../permissions/steps';
import type { HistoryFile } from './history-file';
import type { Journal } from './journal';
import { LastSeen } from './last-seen';
import type { Mirror } from './mirror';
import type { Patch } from './patch';

/** Puts hand edits in the history. The revision moves on with each save, so a change under the same one is by hand. */
export class HandEditLog {
  /** Set once this process follows the store or has written to it. One that only reads leaves nothing behind. */
  isKeeper = false;
  private readonly lastSeen: LastSeen;
  /** The rules that the history accounts for. Undefined until this process takes part in keeping it. */
  private accounted?: { model: Model; revision: string };

  constructor(
    folder: ServerFolder,
    private readonly mirror: Mirror,
    private readonly journal: Journal,
    private readonly history: HistoryFile,
  ) {
    this.lastSeen = new LastSeen(folder);
  }

  /** `patched` is what has just been changed in place. Returns what operators should hear. */
  async update(patched?: Patch): Promise<string[]> {
    const { mirror, journal } = this;
    if (mirror.isLost || mirror.isUnsettled) return [];
    const { revision, assembly } = mirror;
    const { model } = assembly;
    const before = this.accounted ?? { model: this.lastSeen.read(revision) ?? model, revision };
    this.accounted = { model, revision };
    if (before.revision !== revision) return [];
    const edit = before.model === model ? patched : await runInSlices(changesBetween(before.model, model));
    if (!edit?.changes.length) return [];
    const log = async (): Promise<string[]> => {
      // Another process has seen the same edit first.
      if (journal.revision() !== revision) return [];
      mirror.revision = await journal.commit([]);
      this.noteOwnSave();
      return this.history.add({ by: 'hand edit', command: '', ...edit });
    };
    return journal
      .exclusively(log)
      .catch((error: Error) => [`A hand edit is in force, but not in the history. ${error.message}`]);
  }

  noteOwnSave(): void {
    this.accounted = { model: this.mirror.assembly.model, revision: this.mirror.revision };
    this.isKeeper = true;
  }

  /** Without the copy, all that is lost is the history's line for an edit made before the next start. */
  async close(): Promise<void> {
    const { accounted, isKeeper, mirror } = this;
    this.isKeeper = false;
    try {
      if (!isKeeper || mirror.guard.seesPartMissing() || accounted?.revision !== this.journal.revision())
        return;
      await this.lastSeen.write(accounted.revision, accounted.model);
    } catch {
      return;
    }
  }
}
