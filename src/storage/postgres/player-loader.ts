import type { Lookup } from '../../permissions/subject-directory';
import type { PlayerIdentity } from '../../permissions/types';
import { type HeldPlayer, type OnDemand, SaveError } from '../store';
import type { TaskQueue } from '../task-queue';
import type { BlockingReader } from './blocking-reader';
import { PATIENCE_MS } from './connection';
import type { Follower } from './follower';
import { readPlayersWith } from './reading';
import { idOf, lookupsOf } from './roster';

/** Brings players into the replica as they are needed. */
export class PlayerLoader implements OnDemand {
  /** Asked for by callers who could not wait any longer. */
  private readonly overdue = new Map<string, Lookup>();
  private maxBlockingMs?: number;

  constructor(
    private readonly follower: Follower,
    private readonly queue: TaskQueue,
    private readonly reader: BlockingReader,
    private readonly lookSoon: () => void,
  ) {}

  async hold(players: readonly PlayerIdentity[]): Promise<() => void> {
    const releases = players.map((player) => this.follower.replica.roster.hold(player));
    const release = (): void => releases.forEach((one) => one());
    await this.queue
      .run(() => this.follower.sync(this.unfollowed(players)))
      .catch((error: unknown) => {
        release();
        throw error;
      });
    return release;
  }

  holdNow(player: PlayerIdentity): HeldPlayer {
    const missing = this.unfollowed([player]);
    if (missing.length > 0) {
      try {
        this.readNow(missing);
      } catch (error) {
        if (this.maxBlockingMs === undefined || !(error instanceof SaveError)) throw error;
        for (const lookup of missing) this.overdue.set(idOf(lookup), lookup);
      }
      this.lookSoon();
    }
    return {
      release: this.follower.replica.roster.hold(player),
      isLoaded: () => this.unfollowed([player]).length === 0,
    };
  }

  limitBlocking(ms: number): void {
    this.reader.warmUp();
    this.maxBlockingMs = ms;
  }

  /** Call in the queue's turn. Returns whether anyone was overdue. */
  async syncOverdue(): Promise<boolean> {
    const lookups = [...this.overdue.values()];
    await this.follower.sync(lookups);
    for (const lookup of lookups) this.overdue.delete(idOf(lookup));
    return lookups.length > 0;
  }

  withEveryone<T>(look: () => T): Promise<T> {
    return this.queue.run(async () => {
      await this.follower.sync([{ by: 'all', text: '' }]);
      return look();
    });
  }

  playersWith(key: string): Promise<{ name: string; value: string }[]> {
    return this.queue.run(() => this.follower.snapshot((query) => readPlayersWith(query, key)));
  }

  private readNow(missing: readonly Lookup[]): void {
    const { link, loss, replica, sighting } = this.follower;
    link.requireNoOutage();
    if (loss) throw loss;
    const { state, rows } = this.reader.read(missing, this.maxBlockingMs ?? PATIENCE_MS);
    sighting.check(state);
    replica.takeEarly(missing, rows);
  }

  private unfollowed(players: readonly PlayerIdentity[]): Lookup[] {
    return players.flatMap(lookupsOf).filter((lookup) => !this.follower.replica.roster.keepsTrue(lookup));
  }
}
