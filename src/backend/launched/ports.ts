import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { type Address, openSocket } from '../connect';
import { LaunchError } from './command';

export const LOOPBACK = '127.0.0.1';
/** Above the ports that people give their servers, and below those that the system hands out. */
const [FIRST_PORT, LAST_PORT] = [26_000, 32_000];
const ATTEMPTS = 100;

/** Found out by listening, so that whoever has the port is not contacted. */
export async function isTaken({ host, port }: Address): Promise<boolean> {
  const server = createServer((socket) => socket.destroy());
  try {
    await once(server.listen(port, host), 'listening');
    await once(server.close(), 'close');
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
  }
}

/** A loopback port that is not one of `others`: `preferred`, if that is to be had. */
export async function freePort(others: readonly number[], preferred?: number): Promise<number> {
  const drawn = Array.from({ length: ATTEMPTS }, () => randomInt(FIRST_PORT, LAST_PORT));
  for (const port of preferred ? [preferred, ...drawn] : drawn)
    if (!others.includes(port) && !(await isTaken({ host: LOOPBACK, port }))) return port;
  throw new LaunchError(`No port from ${FIRST_PORT} to ${LAST_PORT} is free for the server.`);
}

export function isListening(address: Address): Promise<boolean> {
  return openSocket(address).then(
    (socket) => Boolean(socket.destroy()),
    () => false,
  );
}
