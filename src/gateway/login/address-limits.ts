import { isLoopback, networkOf } from './addresses';
import type { Limits } from './limits';

/** Counts connections and logins by address. Loopback is exempt, since a local proxy speaks for many. */
export class AddressLimits {
  private readonly connections = new Map<string, number>();
  /** Oldest first. */
  private readonly logins = new Map<string, number>();

  constructor(
    private readonly limits: Pick<Limits, 'connectionsPerAddress' | 'loginIntervalMs'>,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** What to call when the connection closes, or undefined if the address has too many. */
  open(address: string): (() => void) | undefined {
    if (isLoopback(address)) return () => undefined;
    const key = networkOf(address);
    const count = this.connections.get(key) ?? 0;
    if (count >= this.limits.connectionsPerAddress) return undefined;
    this.connections.set(key, count + 1);
    return () => {
      const left = (this.connections.get(key) ?? 1) - 1;
      if (left > 0) this.connections.set(key, left);
      else this.connections.delete(key);
    };
  }

  /** A refused try does not prolong the wait. */
  tryLogin(address: string): boolean {
    if (isLoopback(address)) return true;
    const now = this.now();
    for (const [key, at] of this.logins) {
      if (now - at < this.limits.loginIntervalMs) break;
      this.logins.delete(key);
    }
    const key = networkOf(address);
    if (this.logins.has(key)) return false;
    this.logins.set(key, now);
    return true;
  }
}
