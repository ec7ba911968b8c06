import { causeOf } from '../problems';
import type { ServerFolder } from '../server-folder';
import { runInSlices, sorted } from '../../permissions/steps';
import { Backups } from './backups';
import type { Mirror } from './mirror';
import { bytesOnDisk } from './stored-file';

const BACKUP_INTERVAL_MS = 60 * 60 * 1000;

/** Backs up what a mirror holds. Its methods return what operators should hear. */
export class BackupSchedule {
  private readonly backups: Backups;
  private backedUpAt?: number;

  constructor(
    folder: ServerFolder,
    private readonly mirror: Mirror,
  ) {
    this.backups = new Backups(folder);
  }

  async backUpIfDue(): Promise<string[]> {
    this.backedUpAt ??= this.backups.newest()?.madeAt.getTime() ?? 0;
    return Date.now() - this.backedUpAt > BACKUP_INTERVAL_MS ? this.backUp() : [];
  }

  /** Keeps a copy of the store, unless it is broken, empty or the same as the last copy. */
  async backUp(): Promise<string[]> {
    const { good } = this.mirror.files;
    if (this.mirror.errors().length > 0) return [];
    const paths = await runInSlices(sorted([...good.keys()]));
    function* files(): Iterable<[string, Buffer]> {
      for (const path of paths) {
        const bytes = bytesOnDisk(good.get(path));
        if (bytes) yield [path, bytes];
      }
    }
    this.backedUpAt = Date.now();
    return this.backups.add(files()).then(
      () => [],
      (error: unknown) => [`No backup could be made: ${causeOf(error)}.`],
    );
  }
}
