import { stampOf } from './flatfile/scan';
import { DataError } from './problems';

const POLL_INTERVAL_MS = 250;

/** Calls `onChange` once a file has changed and then stayed the same for a moment. Returns a way to stop. */
export function followFile(path: string, onChange: () => void): () => void {
  let seen = stampOf(path);
  let reported = seen;
  const timer = setInterval(() => {
    const previous = seen;
    seen = stampOf(path);
    if (seen !== previous || seen === reported) return;
    reported = seen;
    onChange();
  }, POLL_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}

/** What a file holds, read again only once it has changed. A file that breaks later keeps its last good value. */
export class LatestOf<T> {
  private stamp: string;
  private value: T;

  constructor(
    private readonly path: string,
    private readonly read: () => T,
    private readonly onProblem: (error: DataError) => void,
  ) {
    this.stamp = stampOf(path);
    this.value = read();
  }

  get(): T {
    const stamp = stampOf(this.path);
    if (stamp === this.stamp) return this.value;
    this.stamp = stamp;
    try {
      this.value = this.read();
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      this.onProblem(error);
    }
    return this.value;
  }
}
