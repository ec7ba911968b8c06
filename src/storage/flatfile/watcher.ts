import { type FSWatcher, statSync, watch } from 'node:fs';
import type { FileSet } from './file-set';
import { joinPath, kindOf } from './names';

const POLL_INTERVAL_MS = 200;
const PATHS_PER_POLL = 400;
/** About a tenth of a millisecond of work. Packets are relayed between slices. */
const PATHS_PER_SLICE = 20;
/** Watches are a limited resource of the system. The folders past this number are only polled. */
const MAX_WATCHED_FOLDERS = 4000;

/**
 * Notices that the store may have been edited. The system's events are prompt, but they miss links, network
 * drives and some container mounts, so the files are also polled, a slice at a time.
 */
export class Watcher {
  private readonly watchers = new Map<string, { inode: string; watcher: FSWatcher }>();
  private readonly suspects = new Set<string>();
  private readonly timer: NodeJS.Timeout;
  private round: Iterator<string> = [].values();
  private nextSlice?: NodeJS.Immediate;
  /** A poll has just ended, so the look that it asks for need not poll again. */
  private hasPolled = false;

  constructor(
    private readonly files: FileSet,
    private readonly onTick: () => void,
  ) {
    this.timer = setInterval(() => this.nextSlice ?? this.poll(this.nextPaths()), POLL_INTERVAL_MS).unref();
    this.follow(files.folders);
  }

  /** Call only between saves, when the file set matches what we wrote. */
  seesChange(): boolean {
    const paths = [...this.suspects, ...(this.hasPolled ? [] : this.nextPaths())];
    this.suspects.clear();
    this.hasPolled = false;
    return paths.some((path) => this.files.differsOnDisk(path));
  }

  /** Watches these folders, if they exist, and again if they have been replaced. */
  follow(folders: Iterable<string>): void {
    for (const folder of folders) {
      const inode = this.files.stamps.get(folder)?.split(':')[0] ?? '';
      if (this.watchers.get(folder)?.inode === inode) continue;
      this.drop(folder);
      if (!this.files.folders.has(folder) || this.watchers.size >= MAX_WATCHED_FOLDERS) continue;
      try {
        const watcher = watch(this.files.pathOf(folder), { persistent: false }, (_, name) =>
          this.suspect(folder, name),
        );
        this.watchers.set(folder, { inode, watcher: watcher.on('error', () => this.drop(folder)) });
      } catch {
        // Polling covers it.
      }
    }
  }

  followAll(): void {
    this.round = [].values();
    this.follow([...this.watchers.keys(), ...this.files.folders]);
  }

  close(): void {
    clearInterval(this.timer);
    clearImmediate(this.nextSlice);
    for (const folder of [...this.watchers.keys()]) this.drop(folder);
  }

  private nextPaths(): string[] {
    const paths = new Set<string>();
    for (let restarts = 0; paths.size < PATHS_PER_POLL;) {
      const next = this.round.next();
      if (!next.done) paths.add(next.value);
      else if (restarts++ === 0) this.round = this.files.stamps.keys();
      else break;
    }
    return [...paths];
  }

  /** A save may be under way, so this only names suspects. */
  private poll(paths: string[]): void {
    for (const path of paths.splice(-PATHS_PER_SLICE))
      if (!this.files.hasKnownStamp(path)) this.suspects.add(path);
    this.nextSlice = paths.length > 0 ? setImmediate(() => this.poll(paths)) : undefined;
    if (this.nextSlice) return;
    this.hasPolled = true;
    this.onTick();
  }

  private suspect(folder: string, name: string | null): void {
    const path = name ? joinPath(folder, name) : folder;
    const isFolder = (): boolean => this.files.folders.has(path) || isDirectory(this.files.pathOf(path));
    if (kindOf(path) || (!name?.startsWith('.') && isFolder())) this.suspects.add(path);
  }

  private drop(folder: string): void {
    this.watchers.get(folder)?.watcher.close();
    this.watchers.delete(folder);
  }
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
