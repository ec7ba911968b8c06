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
