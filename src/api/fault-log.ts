import { inspect } from 'node:util';

const MAX_FAULTS = 10;
const PERIOD_MS = 60_000;

/** Anything can be thrown, even a value that cannot be turned into text. */
export function describeFault(error: unknown): string {
  try {
    return String(
      (error as Error | undefined)?.stack ?? (typeof error === 'string' ? error : inspect(error)),
    );
  } catch {
    return 'an error that cannot be shown';
  }
}

/** Reports the failures of other people's code, which can fail at every check or step, without flooding the log. */
export class FaultLog {
  private readonly told = new Set<string>();
  private since = 0;

  constructor(private readonly log: (text: string) => void) {}

  report(what: string, error: unknown): void {
    if (Date.now() - this.since > PERIOD_MS) {
      this.since = Date.now();
      this.told.clear();
    }
    const fault = describeFault(error);
    const key = fault.split('\n', 1)[0] as string;
    if (this.told.has(key) || this.told.size === MAX_FAULTS) return;
    this.told.add(key);
    this.log(`${what}: ${fault}`);
    if (this.told.size === MAX_FAULTS) this.log('Further failures are not shown for up to a minute.');
  }

  /** Runs code whose errors and rejections must not become ours. */
  guard(what: string, work: () => unknown): void {
    new Promise((resolve) => resolve(work())).catch((error: unknown) => this.report(`${what} failed`, error));
  }

  /** For an answer that is needed at once. A promise is none, and nothing else would handle its rejection. */
  ignore(answer: unknown): void {
    Promise.resolve(answer).catch(() => undefined);
  }
}
