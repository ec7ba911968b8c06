import { EventEmitter } from 'node:events';
import { connect, createServer } from 'node:net';
import minecraftData from 'minecraft-data';
import { Client, createClient } from 'minecraft-protocol';
import { offlineUuid } from '../../../src/storage/operators';
import { onCleanUp, until } from '../processes.mjs';
import { listen } from './listen';

/** One end of a connection. It is minecraft-protocol's, so that it shares no code with the gateway. */
export class Peer {
  packets = [];
  private unread = [];

  constructor(readonly link) {
    link.on('error', () => undefined);
    link.on('packet', (data, { name, state }, _, raw) => {
      this.packets.push({ name, state, data, raw });
      this.unread.push({ name, data });
    });
    this.ended = new Promise((resolve) => link.once('end', resolve));
  }

  /** The first unread packet with one of these names. */
  async next(...names) {
    const packet = await until(
      this.link,
      'packet',
      () => this.unread.find(({ name }) => names.includes(name)),
      () =>
        `${names} after ${JSON.stringify(this.packets.slice(-4).map(({ name, data }) => data.reason ?? name))}`,
    );
    this.unread.splice(this.unread.indexOf(packet), 1);
    return packet.data;
  }

  async reason() {
    return JSON.stringify((await this.next('disconnect', 'kick_disconnect')).reason);
  }

  write(name, fields = {}) {
    this.link.write(name, fields);
  }

  received(name) {
    return this.packets.filter((packet) => packet.name === name).map(({ data }) => data);
  }
}

/** With no credentials in `options`, the client asks no session server. */
export function connectClient(port, version, username, options = {}) {
  const link = createClient({
    ...{ host: '127.0.0.1', port, version, username, auth: 'offline', hideErrors: true, keepAlive: false },
    validateChannelProtocol: false,
    ...options,
  });
  onCleanUp(() => link.socket?.destroy());
  return new Peer(link);
}

/** A client's options to arrive as BungeeCord's players do. */
export function bungeeHost(address, uuid, properties = []) {
  return {
    fakeHost: ['localhost', address, uuid.replaceAll('-', ''), JSON.stringify(properties)].join('\0'),
  };
}

/** A client's options to arrive as through a PROXY-protocol service. The address is only claimed. */
export function withProxyHeader(port, address) {
  return {
    connect(client) {
      const socket = connect(port, '127.0.0.1');
      socket.write(`PROXY TCP4 ${address} 127.0.0.1 40000 ${port}\r\n`);
      client.setSocket(socket);
    },
  };
}

/** A server in offline mode that says nothing of its own accord. `login` can take over after login_start. */
export async function bareBackend(
  version,
  { port = 0, threshold = 256, login = (peer) => peer.admit() } = {},
) {
  const data = minecraftData(version);
  const events = new EventEmitter();
  const logins = [];
  const serve = async (peer) => {
    const { link } = peer;
    link.once('set_protocol', ({ nextState }) => (link.state = nextState === 1 ? 'status' : 'login'));
    link.once('ping_start', () => {
      const status = {
        version: { name: `Mock ${version}`, protocol: data.version.version },
        ...{ description: { text: 'A mock' }, players: { online: 0, max: 20 }, enforcesSecureChat: true },
      };
      peer.write('server_info', { response: JSON.stringify(status) });
    });
    link.once('login_start', ({ username }) => {
      const play = () => {
        link.state = 'play';
        const old = { gameMode: 0, dimension: 0, difficulty: 0, maxPlayers: 20, levelType: 'flat' };
        peer.write('login', { ...(data.loginPacket ?? old), entityId: 7 });
      };
      peer.admit = (uuid = offlineUuid(username)) => {
        if (threshold >= 0) {
          peer.write('compress', { threshold });
          link.compressionThreshold = threshold;
        }
        peer.write('success', { uuid, username, properties: [] });
        if (data.version['<']('1.20.2')) return play();
        link.once('login_acknowledged', () => {
          link.state = 'configuration';
          peer.write('finish_configuration');
        });
        link.once('finish_configuration', play);
      };
      logins.push(peer);
      events.emit('login');
      login(peer);
    });
  };
  const server = createServer((socket) => {
    const link = new Client(true, version, undefined, true);
    link.setSocket(socket);
    serve(new Peer(link));
  });
  const nextLogin = () => until(events, 'login', () => logins.shift());
  return { ...(await listen(server, port)), logins, nextLogin };
}
