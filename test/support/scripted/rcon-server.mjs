import { once } from 'node:events';
import { createServer } from 'node:net';

const [ANSWER, COMMAND, LOGIN] = [0, 2, 3];
const LOGIN_ANSWER = 2;
const MAX_REQUEST_BYTES = 1460;
const FRAGMENT_LENGTH = 4096;

function frame(id, type, text) {
  const packet = Buffer.alloc(Buffer.byteLength(text) + 14);
  packet.writeInt32LE(packet.length - 4, 0);
  packet.writeInt32LE(id, 4);
  packet.writeInt32LE(type, 8);
  packet.write(text, 12);
  return packet;
}

function serve(socket, { password, run, refuse }, handle) {
  let isLoggedIn = false;
  const answer = (id, text) => {
    for (let start = 0; start === 0 || start < text.length; start += FRAGMENT_LENGTH)
      socket.write(frame(id, ANSWER, text.slice(start, start + FRAGMENT_LENGTH)));
  };
  socket.on('data', async (bytes) => {
    // Vanilla reads once for each request, and hangs up unless it got exactly one.
    if (bytes.length < 14 || bytes.length > MAX_REQUEST_BYTES || bytes.readInt32LE(0) !== bytes.length - 4) {
      refuse('an RCON read was not one whole request');
      return socket.destroy();
    }
    const [id, type] = [bytes.readInt32LE(4), bytes.readInt32LE(8)];
    const text = bytes.toString('utf8', 12, bytes.indexOf(0, 12));
    if (type === COMMAND && handle.beforeCommand) await handle.beforeCommand();
    if (type === LOGIN) isLoggedIn = text === password;
    if (type !== LOGIN && type !== COMMAND) answer(id, `Unknown request ${type.toString(16)}`);
    else if (type === COMMAND && isLoggedIn) answer(id, run(text));
    else socket.write(frame(isLoggedIn ? id : -1, LOGIN_ANSWER, ''));
  });
}

/** A remote console with vanilla's habits, on a loopback port. Set `beforeCommand` on it to make it slow. */
export async function startRconServer(options) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    serve(socket, options, handle);
  });
  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  const handle = {
    port: server.address().port,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
  return handle;
}
