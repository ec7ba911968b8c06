/** Runs a store's work one task at a time. */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Set<() => Promise<void>>();

  constructor(private readonly afterEach: () => void = () => undefined) {}

  run<T>(task: () => T | Promise<T>): Promise<T> {
    const done = this.last.then(task);
    this.last = done.then(this.afterEach, this.afterEach);
    return done;
  }

  /** Does nothing if this task is already waiting its turn. */
  runSoon(task: () => Promise<void>, onError: (error: Error) => void): void {
    if (this.waiting.has(task)) return;
    this.waiting.add(task);
    this.run(() => {
      this.waiting.delete(task);
      return task();
    }).catch(onError);
  }

  async idle(): Promise<void> {
    await this.last;
  }
}
