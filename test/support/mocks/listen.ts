import { once } from 'node:events';
import type { Socket } from 'node:net';
import { onCleanUp } from '../processes.mjs';

/** Puts a server on loopback until the test ends. */
export async function listen(server, port = 0) {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  };
  onCleanUp(stop);
  return { port: server.address().port, sockets, stop };
}
