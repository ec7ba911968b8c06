import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Fields } from '../versions/game-version';
import type { Profile } from './authentication';

const HAS_JOINED = '/session/minecraft/hasJoined';
const DISCOVERY = '/minecraft/client';
/** All else that a server asks its session server. Anything more would make this an open proxy. */
const LOOK_UP = /^\/(blockedservers|session\/minecraft\/profile\/[\da-f-]{32,36})$/i;
const LOOK_UP_TIMEOUT_MS = 10_000;

const MOJANG = {
  auth: 'https://authserver.mojang.com',
  account: 'https://api.mojang.com',
  profiles: 'https://api.mojang.com',
  services: 'https://api.minecraftservices.com',
};
const MOJANG_DISCOVERY = 'https://discovery.minecraftservices.com';

/** The real services, as URLs. `accounts` stands for all but the session server, and is empty for Mojang's. */
export interface AccountServices {
  readonly session: string;
  readonly accounts: string;
}

/** The gateway's word for one login of its own. */
export interface Voucher {
  readonly wasUsed: boolean;
  withdraw(): void;
}

interface Answer {
  readonly status: number;
  readonly body?: string;
}

function trimmed(url: string): string {
  return url.replace(/\/+$/, '');
}

async function lookUp(url: string): Promise<Required<Answer>> {
  const response = await fetch(url, { signal: AbortSignal.timeout(LOOK_UP_TIMEOUT_MS) });
  return { status: response.status, body: await response.text() };
}

/** What a backend in online mode asks about its players. It knows only the logins that the gateway is making. */
export class SessionServer {
  private readonly vouchers = new Map<string, { readonly profile: Profile; wasUsed: boolean }>();
  private readonly server = createServer((request, response) => {
    void this.answer(request)
      .catch((): Answer => ({ status: 502 }))
      .then(({ status, body }) =>
        response.writeHead(status, body ? { 'content-type': 'application/json' } : {}).end(body),
      );
  });

  constructor(
    private readonly real: AccountServices,
    private port: number,
  ) {}

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** Each version reads some of these, and ignores them all unless it finds each one that it reads. */
  get javaFlags(): string[] {
    const others = Object.entries(MOJANG).map(([name, url]) => [name, trimmed(this.real.accounts) || url]);
    const hosts = [['session', this.url], ['discovery', this.url + DISCOVERY], ...others];
    return [
      '-Dminecraft.api.env=custom',
      ...hosts.map(([name, url]) => `-Dminecraft.api.${name}.host=${url}`),
      `-Dminestom.auth.url=${this.url}${HAS_JOINED}`,
    ];
  }

  async listen(): Promise<void> {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
    // A connection that cannot be accepted fails that one login.
    this.server.on('error', () => undefined);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  /** `hash` comes from the link's secret, which only the gateway and the backend know. */
  vouch(profile: Profile, hash: string): Voucher {
    const voucher = { profile, wasUsed: false, withdraw: () => void this.vouchers.delete(hash) };
    this.vouchers.set(hash, voucher);
    return voucher;
  }

  private async answer({ method, url = '' }: IncomingMessage): Promise<Answer> {
    const { pathname, search, searchParams } = new URL(url, this.url);
    if (method !== 'GET') return { status: 405 };
    if (pathname === HAS_JOINED) return this.hasJoined(searchParams);
    if (pathname === DISCOVERY) return this.discovery();
    return LOOK_UP.test(pathname) ? lookUp(trimmed(this.real.session) + pathname + search) : { status: 404 };
  }

  private hasJoined(query: URLSearchParams): Answer {
    const voucher = this.vouchers.get(query.get('serverId') ?? '');
    if (!voucher || voucher.wasUsed || voucher.profile.name !== query.get('username')) return { status: 204 };
    voucher.wasUsed = true;
    const { uuid, name, properties } = voucher.profile;
    return { status: 200, body: JSON.stringify({ id: uuid.replaceAll('-', ''), name, properties }) };
  }

  /** The newest servers take every address from this document. One of another shape is not handed on. */
  private async discovery(): Promise<Answer> {
    const { body } = await lookUp((trimmed(this.real.accounts) || MOJANG_DISCOVERY) + DISCOVERY);
    const document = JSON.parse(body) as Fields;
    document.discovery.session.endpoints.verify.uri = this.url + HAS_JOINED;
    return { status: 200, body: JSON.stringify(document) };
  }
}
