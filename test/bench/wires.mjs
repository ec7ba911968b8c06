// A bare 1.20.1 server and client. They decode nothing, so that the proxy between them is what is measured.
import { constants, publicEncrypt, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { URL } from 'node:url';
import captures from 'minecraft-packets';
import frames from '../../dist/src/protocol/wire/frames.js';
import versions from '../../dist/src/protocol/versions/game-version.js';
import authentication from '../../dist/src/protocol/login/authentication.js';
import login from '../../dist/src/protocol/login/login.js';
import wires from '../../dist/src/protocol/wire/wire.js';
import operators from '../../dist/src/storage/operators.js';
import { onCleanUp } from '../support/processes.mjs';

const THRESHOLD = 256;
export const version = versions.GameVersion.named('1.20.1');
export const [toClient, toServer] = ['toClient', 'toServer'].map((direction) =>
  version.codec('play', direction),
);
export const captured = (name) => captures.pc['1.20.1']['from-server'][name].map(({ raw }) => raw);
export const framed = (body) => frames.encodeFrame(body, THRESHOLD);

/** A real chunk with a position and a heightmap of its own, so that no two have the same bytes. */
function chunkAt(x, z, place) {
  const samples = captured('map_chunk');
  const body = Buffer.from(samples[Math.abs(x * 31 + z) % samples.length]);
  body.writeInt32BE(x, 1);
  body.writeInt32BE(z, 5);
  const heights = body.indexOf('MOTION_BLOCKING') + 32;
  body.copy(body, heights, 1, 9);
  body.writeInt32BE(place, heights + 8);
  return framed(body);
}

/** A square of chunks. Each `place` has other contents. */
export function chunkSquare(radius, place = 0) {
  const side = radius * 2 + 1;
  return Array.from({ length: side * side }, (_, index) =>
    chunkAt((index % side) - radius, Math.floor(index / side) - radius, place),
  );
}

async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onCleanUp(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
  return server.address().port;
}

/** Logs each player in and places them, then hands their wire over. Gives its port. */
export function startBackend(onPlayer, sessionPort) {
  // In online mode, it asks the gateway about each player.
  const accounts = sessionPort && new authentication.Authenticator(`http://127.0.0.1:${sessionPort}`);
  const greet = async (wire) => {
    if ((await login.readHandshake(wire, version)).wantsStatus) return wire.end();
    const username = await login.readName(wire, version);
    const uuid = accounts
      ? (await login.authenticate(wire, version, username, accounts)).uuid
      : operators.offlineUuid(username);
    const codec = version.codec('login', 'toClient');
    wire.send(codec.encode('compress', { threshold: THRESHOLD }));
    wire.threshold = THRESHOLD;
    wire.send(codec.encode('success', { uuid, username, properties: [] }));
    wire.send(captured('login')[0]);
    wire.send(
      toClient.encode('position', { x: 0.5, y: 64, z: 0.5, yaw: 0, pitch: 0, flags: 0, teleportId: 1 }),
    );
    await wire.next();
    onPlayer(wire, username);
  };
  return listen(
    createServer((socket) => greet(new wires.Wire(socket, login.GAME_LIMITS)).catch(() => socket.destroy())),
  );
}

/** Vouches for everyone. Gives its URL. */
export async function startSessionServer() {
  const port = await listen(
    createHttpServer((request, response) => {
      const name = new URL(request.url, 'http://127.0.0.1').searchParams.get('username');
      response.end(JSON.stringify({ id: randomBytes(16).toString('hex'), name, properties: [] }));
    }),
  );
  return `http://127.0.0.1:${port}`;
}

/** Joins, and gives the wire once the player has been placed. */
export async function join(port, username) {
  const wire = new wires.Wire(connect(port, '127.0.0.1'), login.GAME_LIMITS);
  onCleanUp(() => wire.socket.destroy());
  await once(wire.socket, 'connect');
  const [out, incoming] = ['toServer', 'toClient'].map((direction) => version.codec('login', direction));
  wire.send(
    login.handshakePacket(version, {
      protocol: version.protocol,
      host: '127.0.0.1',
      port,
      wantsStatus: false,
    }),
  );
  wire.send(out.encode('login_start', { username }));
  for (let name; name !== 'success';) {
    const frame = await wire.next();
    const packet = incoming.decode(frame.body());
    name = incoming.names[frame.id];
    if (name === 'disconnect') throw new Error(packet.reason);
    if (name === 'compress') wire.threshold = packet.threshold;
    if (name !== 'encryption_begin') continue;
    const secret = randomBytes(16);
    const seal = (bytes) =>
      publicEncrypt(
        { key: packet.publicKey, format: 'der', type: 'spki', padding: constants.RSA_PKCS1_PADDING },
        bytes,
      );
    wire.send(
      out.encode('encryption_begin', { sharedSecret: seal(secret), verifyToken: seal(packet.verifyToken) }),
    );
    wire.encrypt(secret);
  }
  while (toClient.names[(await wire.next()).id] !== 'position');
  wire.send(toServer.encode('teleport_confirm', { teleportId: 1 }));
  return wire;
}
