export interface Address {
  readonly host: string;
  readonly port: number;
  /** What browsers reach it by, if that is something else. Empty if not. */
  readonly url: string;
}

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '::1'];

export function addressProblem({ host, url }: Address): string | undefined {
  if (!url) {
    return ['0.0.0.0', '::'].includes(host)
      ? `With editor-host ${host}, set editor-url to the address that browsers will use.`
      : undefined;
  }
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return parsed && /^https?:$/.test(parsed.protocol) && parsed.href === `${parsed.origin}/`
    ? undefined
    : `editor-url must be like https://perms.example.org, with no path, not "${url}".`;
}

/** The origins that the page may be opened at. Links get the first. */
export function originsOf({ host, port, url }: Address): URL[] {
  const names = LOOPBACK_NAMES.includes(host) ? [host, ...LOOPBACK_NAMES] : [host];
  const direct = names.map((name) => `http://${name.includes(':') ? `[${name}]` : name}:${port}`);
  return [...(url ? [url] : []), ...direct].map((origin) => new URL(origin));
}
