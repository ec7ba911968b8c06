const MAX_ENTRIES = 20_000;

/** A map that forgets what was set longest ago, so that it can outlast logouts. */
export class Recent<T> extends Map<string, T> {
  override set(key: string, value: T): this {
    this.delete(key);
    if (this.size >= MAX_ENTRIES) this.delete(this.keys().next().value as string);
    return super.set(key, value);
  }
}
