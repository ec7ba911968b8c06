import { statSync } from 'node:fs';
import { runInSlices, type Steps } from '../../permissions/steps';
import type { FileSet } from './file-set';
import { FolderEvents } from './folder-events';
import { kindOf } from './names';

const POLL_INTERVAL_MS = 200;
const PATHS_PER_POLL = 400;
/** Where the system's events can be relied on, polling does this many times less. */
const SLOWDOWN = 4;
/** About a tenth of a millisecond of work. Packets are relayed between slices. */
const PATHS_PER_SLICE = 20;

/**
 * Names the paths that may have been edited. The system's events are prompt, but they miss links, network
 * drives and some container mounts, so the files are also polled, a slice at a time.
 */
export class Watcher {
  private readonly events: FolderEvents;
  private readonly timer: NodeJS.Timeout;
  private round: Iterator<string> = [].values();
  private nextSlice?: NodeJS.Immediate;

  constructor(
    private readonly files: FileSet,
    private readonly suspects: Set<string>,
    private readonly onTick: () => void,
  ) {
    this.events = new FolderEvents(files, (path) => this.suspect(path));
    this.timer = setInterval(
      () => this.nextSlice ?? this.poll(this.nextPaths(this.pathsPerPoll())),
      POLL_INTERVAL_MS,
    ).unref();
  }

  /** For a command, which should see an edit whose event has not come yet. */
  pollNow(): Promise<void> {
    return runInSlices(this.checking(this.nextPaths(PATHS_PER_POLL)));
  }

  /** With no list, every folder of the store. */
  async follow(folders?: Iterable<string>): Promise<void> {
    if (!folders) this.round = [].values();
    const added = await runInSlices(folders ? this.events.follow(folders) : this.events.followAll());
    // A file may have come before the watch did.
    await runInSlices(this.checking(added));
  }

  close(): void {
    clearInterval(this.timer);
    clearImmediate(this.nextSlice);
    this.events.close();
  }

  private pathsPerPoll(): number {
    const count = Math.min(PATHS_PER_POLL, this.files.stamps.size);
    return this.events.isReliable ? Math.ceil(count / SLOWDOWN) : PATHS_PER_POLL;
  }

  private nextPaths(count: number): string[] {
    const paths = new Set<string>();
    for (let restarts = 0; paths.size < count;) {
      const next = this.round.next();
      if (!next.done) paths.add(next.value);
      else if (restarts++ === 0) this.round = this.files.stamps.keys();
      else break;
    }
    return [...paths];
  }

  /** A save may be under way, so this only names suspects. */
  private check(paths: readonly string[]): void {
    for (const path of paths) if (!this.files.hasKnownStamp(path)) this.suspects.add(path);
  }

  private *checking(paths: readonly string[]): Steps<void> {
    for (const path of paths) {
      this.check([path]);
      yield;
    }
  }

  private poll(paths: string[]): void {
    this.check(paths.splice(-PATHS_PER_SLICE));
    this.nextSlice = paths.length > 0 ? setImmediate(() => this.poll(paths)) : undefined;
    if (!this.nextSlice) this.onTick();
  }

  private suspect(path: string): void {
    const isFolder = (): boolean => this.files.folders.has(path) || isDirectory(this.files.pathOf(path));
    if (!/(^|\/)\./.test(path) && (kindOf(path) || isFolder())) this.suspects.add(path);
  }
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
