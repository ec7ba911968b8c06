import { createHash, randomBytes } from 'node:crypto';

/** Secrets that each stand for a value until they expire. Only their hashes are kept, so a look-up's time tells nothing. */
export class Passes<T> {
  private readonly held = new Map<string, { readonly value: T; ends: number }>();

  constructor(
    private readonly lifetimeMs: number,
    private readonly now: () => number,
  ) {}

  get size(): number {
    this.revoke(() => false);
    return this.held.size;
  }

  issue(value: T): string {
    const secret = randomBytes(24).toString('base64url');
    this.held.set(hashOf(secret), { value, ends: this.now() + this.lifetimeMs });
    return secret;
  }

  /** Gives the value, and starts the secret's lifetime again. */
  renew(secret: string): T | undefined {
    const pass = this.held.get(hashOf(secret));
    if (!pass || pass.ends <= this.now()) return undefined;
    pass.ends = this.now() + this.lifetimeMs;
    return pass.value;
  }

  /** Gives the value for the last time. */
  spend(secret: string): T | undefined {
    const value = this.renew(secret);
    this.held.delete(hashOf(secret));
    return value;
  }

  /** Drops those that have expired too. */
  revoke(test: (value: T) => boolean): void {
    for (const [hash, { value, ends }] of this.held)
      if (ends <= this.now() || test(value)) this.held.delete(hash);
  }
}

function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
