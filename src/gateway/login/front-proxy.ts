import { BlockList, isIP, type Socket } from 'node:net';
import { Refusal } from '../../protocol/login/authentication';
import { askVelocity, type ForwardedIdentity, readBungeeCord } from '../../protocol/login/forwarded-identity';
import { checkName, type Handshake } from '../../protocol/login/login';
import { readProxyHeader } from '../../protocol/login/proxy-header';
import type { GameVersion } from '../../protocol/versions/game-version';
import type { Wire } from '../../protocol/wire/wire';
import { plainAddress } from './addresses';

export type ProxyKind =
  | { readonly mode: 'proxy-protocol' }
  | { readonly mode: 'velocity'; readonly secret: string }
  | { readonly mode: 'bungeecord'; readonly secret: string | undefined };

const MAX_MENTIONS = 20;

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

/** The proxy that players come through. Nothing that connects from another address gets in. */
export class FrontProxy {
  private readonly trusted = new BlockList();
  private readonly mentioned = new Set<string>();

  /** Each of `ranges` is an address, or a range such as 10.0.0.0/24. */
  constructor(
    private readonly kind: ProxyKind,
    ranges: readonly string[],
    private readonly log: (text: string) => void,
  ) {
    for (const [address = '', bits] of ranges.map((range) => range.split('/'))) {
      if (bits) this.trusted.addSubnet(address, Number(bits), familyOf(address));
      else this.trusted.addAddress(address, familyOf(address));
    }
  }

  /** It has checked the player's account, and limits logins itself. */
  get namesPlayers(): boolean {
    return this.kind.mode !== 'proxy-protocol';
  }

  trusts(peer: string): boolean {
    if (this.trusted.check(peer, familyOf(peer))) return true;
    this.mention(`${peer} is not in proxy-addresses, so its connections are closed.`);
    return false;
  }

  /** The address that a trusted peer's connection comes from. Undefined if it is to be closed. */
  async addressOf(socket: Socket, peer: string, patienceMs: number): Promise<string | undefined> {
    if (this.namesPlayers) return peer;
    const deadline = setTimeout(() => socket.destroy(), patienceMs);
    try {
      const header = await readProxyHeader(socket);
      return header && plainAddress(header.address ?? peer);
    } catch (error) {
      this.mention(`A connection from the proxy at ${peer} was closed: ${(error as Error).message}.`);
      return undefined;
    } finally {
      clearTimeout(deadline);
    }
  }

  async identify(
    proxy: Wire,
    version: GameVersion,
    handshake: Handshake,
    name: string,
  ): Promise<ForwardedIdentity | undefined> {
    const { kind } = this;
    if (kind.mode === 'proxy-protocol') return undefined;
    const identity =
      kind.mode === 'velocity'
        ? await askVelocity(proxy, version, kind.secret)
        : readBungeeCord(handshake.afterHost ?? [], name, kind.secret);
    checkName(identity.profile.name, true);
    if (/^[0-]+$/.test(identity.profile.uuid)) throw new Refusal('The proxy gave you no UUID.');
    return { ...identity, address: plainAddress(identity.address) };
  }

  /** Each once, since a stranger can connect without end. */
  private mention(text: string): void {
    if (this.mentioned.has(text) || this.mentioned.size >= MAX_MENTIONS) return;
    this.mentioned.add(text);
    this.log(text);
  }
}
