/** What one connection may cost. docs/limits.md states these. */
export interface Limits {
  readonly loginTimeoutMs: number;
  readonly idleTimeoutMs: number;
  readonly packetsPerSecond: number;
  /** Connections that are not yet players. */
  readonly maxPendingConnections: number;
  readonly connectionsPerAddress: number;
  readonly loginIntervalMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  loginTimeoutMs: 30_000,
  idleTimeoutMs: 30_000,
  packetsPerSecond: 500,
  maxPendingConnections: 512,
  connectionsPerAddress: 32,
  loginIntervalMs: 3_000,
};
