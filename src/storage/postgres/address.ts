const SCHEME = /^postgres(ql)?:\/\//i;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Where a database is. The password is in private fields, so that printing one of these cannot show it. */
export class DatabaseAddress {
  /** The host and the database, for messages. */
  readonly label: string;
  /** Tells one store from another: `options` can name a schema. */
  readonly identity: string;
  readonly #url: string;
  readonly #secrets: readonly string[];

  private constructor(url: URL) {
    this.label = `postgres://${url.host}${url.pathname}`;
    this.identity = [
      this.label,
      url.username,
      ...['host', 'port', 'options'].map((name) => url.searchParams.get(name)),
    ].join(' ');
    this.#url = url.href;
    const passwords = [
      url.password,
      ...['password', 'sslpassword'].map((name) => url.searchParams.get(name)),
    ];
    this.#secrets = passwords.flatMap((password) => (password ? [password, decoded(password)] : []));
  }

  static parse(text: string): DatabaseAddress | undefined {
    if (!SCHEME.test(text) || !URL.canParse(text)) return undefined;
    const url = new URL(text);
    // A password with a bare / ? or # would be read as part of the host and the path, and be shown.
    return (url.pathname + url.search).includes('@') || url.hash ? undefined : new DatabaseAddress(url);
  }

  connectionString(): string {
    return this.#url;
  }

  /** For text that came from the driver or the database. */
  withoutPassword(text: string): string {
    return this.#secrets.reduce((clean, secret) => clean.replaceAll(secret, '***'), text);
  }
}
