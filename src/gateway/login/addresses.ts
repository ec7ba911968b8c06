import { createHash } from 'node:crypto';
import { BlockList, isIP } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** Without the IPv6 dress that a dual-stack socket puts on an IPv4 address, and without a zone. */
export function plainAddress(address: string): string {
  return address.replace(/^::ffff:(?=\d+\.)/i, '').replace(/%.*/, '');
}

/** By its spelling alone. No name is looked up. */
export function isLoopback(host: string): boolean {
  const address = plainAddress(host);
  const family = isIP(address);
  return family ? LOOPBACK.check(address, family === 4 ? 'ipv4' : 'ipv6') : /^localhost$/i.test(host);
}

/** What counts as one address. An IPv6 subscriber has a whole /64 to pick from. */
export function networkOf(address: string): string {
  const plain = plainAddress(address);
  if (isIP(plain) !== 6) return plain;
  const [head = [], tail = []] = plain.split('::').map((half) => (half ? half.split(':') : []));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}

/**
 * The loopback address to reach the backend from, for a player whose own it is not told. It then tells addresses
 * apart, so that its ban on one player's address is not a ban on everyone's.
 */
export function standInFor(address: string): string | undefined {
  if (isLoopback(address)) return undefined;
  const digest = createHash('sha256').update(networkOf(address)).digest();
  return [127, ...digest.subarray(0, 3).map((byte) => 1 + (byte % 254))].join('.');
}
