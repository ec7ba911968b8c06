const MS_A_SECOND = 20;
const BURST_MS = 250;

/** Unlike the wall's clock, this one does not run while other programs have the machine. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Keeps one player's share of the processor small. A count of lines cannot: one may take a thousand times as long to
 * check as another of the same length. So work is charged when it is done, and a debt has to be waited off.
 */
export class WorkLimit {
  private credit = BURST_MS;
  private refilledAt: number;

  constructor(
    private readonly now: () => number = () => performance.now(),
    private readonly cpu: () => number = cpuMs,
  ) {
    this.refilledAt = now();
  }

  /** Undefined, with nothing done, if the limit is reached. */
  run<T>(work: () => T): T | undefined {
    const start = this.now();
    this.credit = Math.min(BURST_MS, this.credit + ((start - this.refilledAt) / 1000) * MS_A_SECOND);
    this.refilledAt = start;
    if (this.credit <= 0) return undefined;
    const before = this.cpu();
    try {
      return work();
    } finally {
      // The process's clock counts its other threads too.
      this.credit -= Math.min(this.cpu() - before, this.now() - start);
    }
  }
}
