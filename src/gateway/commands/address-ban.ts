import { isIP } from 'node:net';
import { isLoopback } from '../login/addresses';
import type { GatewayContext } from '../player';

/** Vanilla's command, and the names that EssentialsX and its like give theirs. */
const ADDRESS_BAN = /^(\s*(?:\S*execute\s.*?\s)?(?:\w+:)?e?(?:temp)?(?:ban-?ip|ipban)\s+)(\S+)(.*)$/is;

export interface AddressBan {
  readonly problem: string;
  /** What does as was meant. */
  readonly line?: string;
}

/** Undefined unless the line could have the backend ban the gateway's own address, and so everyone. */
export function judgeAddressBan(
  line: string,
  context: Pick<GatewayContext, 'forwardsAddresses' | 'players'>,
): AddressBan | undefined {
  const [, start, target, rest] = ADDRESS_BAN.exec(line) ?? [];
  if (!target || context.forwardsAddresses) return undefined;
  const named = context.players().find(({ name }) => name.toLowerCase() === target.toLowerCase());
  const address = named?.address ?? target;
  if (isLoopback(address))
    return { problem: "That is the gateway's own address, so the ban would keep everyone out. Use /ban." };
  if (!isIP(address)) return { problem: 'Name a player who is in the game, or give an IP address.' };
  return named && { problem: "The server does not know players' addresses.", line: start + address + rest };
}
