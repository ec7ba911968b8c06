// The proxies that the gateway is compared with.
import { connect, createServer } from 'node:net';
import protocol from 'minecraft-protocol';

const [kind, backendPort] = process.argv.slice(2);
const backend = { host: '127.0.0.1', port: Number(backendPort) };
const announce = (server) => console.log(`Listening on 127.0.0.1:${server.address().port}`);

if (kind === 'pipe') {
  const server = createServer((client) => {
    const upstream = connect(backend);
    for (const socket of [client, upstream])
      socket.setNoDelay(true).on('error', () => [client, upstream].forEach((each) => each.destroy()));
    client.pipe(upstream).pipe(client);
  }).listen(0, '127.0.0.1', () => announce(server));
} else {
  // As minecraft-protocol's own example does it: parse each packet, and write it again.
  const options = { version: '1.20.1', keepAlive: false, hideErrors: true };
  const server = protocol.createServer({ ...options, host: '127.0.0.1', port: '0', 'online-mode': false });
  server.on('listening', () => announce(server.socketServer));
  server.on('login', (client) => {
    const upstream = protocol.createClient({
      ...options,
      ...backend,
      username: client.username,
      auth: 'offline',
    });
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on(
        'packet',
        (data, { name, state }) => state === 'play' && to.state === 'play' && to.write(name, data),
      );
      from.on('error', () => undefined);
    }
  });
}
