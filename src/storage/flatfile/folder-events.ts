import { type FSWatcher, readFileSync, statfsSync, watch } from 'node:fs';
import { sep } from 'node:path';
import { forEach, type Steps } from '../../permissions/steps';
import type { FileSet } from './file-set';
import { joinPath } from './names';
import { inodeOf } from './scan';

/** Linux counts watches by the user, so half are left to other programs. */
function maxWatches(): number {
  try {
    return Number(readFileSync('/proc/sys/fs/inotify/max_user_watches', 'utf8')) / 2;
  } catch {
    return 4000;
  }
}

/** As statfs(2) numbers them: ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs. */
const LOCAL_FILE_SYSTEMS: ReadonlySet<number> = new Set([
  0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630,
]);

function isOnLocalDisk(path: string): boolean {
  try {
    return process.platform === 'linux' && LOCAL_FILE_SYSTEMS.has(statfsSync(path).type);
  } catch {
    return false;
  }
}

/**
 * The system's word of changes in the store. Windows and macOS watch a whole tree at once, and on Windows a watch
 * on each folder would stop people renaming those around it. Linux has only a watch for each, which hinders no one.
 */
export class FolderEvents {
  private readonly isRecursive = process.platform === 'win32' || process.platform === 'darwin';
  private readonly watches = new Map<string, { inode: string | undefined; watcher: FSWatcher }>();
  private readonly limit = maxWatches();
  private isClosed = false;
  private isLocal = false;

  /** `onEvent` gets the path that changed, or '' if the system does not know. */
  constructor(
    private readonly files: FileSet,
    private readonly onEvent: (path: string) => void,
  ) {}

  /** Whether an edit is sure to raise an event, unless it is made to the target of a linked file. */
  get isReliable(): boolean {
    return this.isLocal && this.watches.size >= this.files.folders.size;
  }

  /** Watches these folders, if they exist, and again if they have been replaced. Returns those that are new. */
  *follow(folders: Iterable<string>): Steps<string[]> {
    const added: string[] = [];
    for (const folder of this.isRecursive ? [''] : folders) {
      yield;
      const inode = this.files.folders.has(folder) ? inodeOf(this.files.stamps.get(folder)) : undefined;
      if (this.watches.get(folder)?.inode === inode) continue;
      this.drop(folder);
      if (inode && !this.isClosed && this.watches.size < this.limit && this.add(folder, inode))
        added.push(folder);
    }
    return added;
  }

  /** The outer folders go first, so that it is areas that are left to polling if the watches run out. */
  *followAll(): Steps<string[]> {
    const { folders } = this.files;
    yield* forEach(this.watches.keys(), (folder) => folders.has(folder) || this.drop(folder));
    const outer: string[] = [];
    yield* forEach(folders, (folder) => folder.includes('/') || outer.push(folder));
    return [...(yield* this.follow(outer)), ...(yield* this.follow(folders))];
  }

  close(): void {
    this.isClosed = true;
    for (const folder of [...this.watches.keys()]) this.drop(folder);
  }

  private add(folder: string, inode: string): boolean {
    try {
      const options = { persistent: false, recursive: this.isRecursive };
      const watcher = watch(this.files.pathOf(folder), options, (_, name) =>
        this.onEvent(name ? joinPath(folder, name.replaceAll(sep, '/')) : ''),
      );
      this.watches.set(folder, { inode, watcher: watcher.on('error', () => this.drop(folder)) });
      if (folder === '') this.isLocal = isOnLocalDisk(this.files.pathOf(folder));
      return true;
    } catch {
      // Polling covers it.
      return false;
    }
  }

  private drop(folder: string): void {
    this.watches.get(folder)?.watcher.close();
    this.watches.delete(folder);
  }
}
