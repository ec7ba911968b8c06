import { createHash } from 'node:crypto';
import { Player } from './player.mjs';

const COMPRESSION_THRESHOLD = 256;

function offlineUuid(name) {
  const hash = createHash('md5').update(`OfflinePlayer:${name}`).digest();
  hash[6] = (hash[6] & 0x0f) | 0x30;
  hash[8] = (hash[8] & 0x3f) | 0x80;
  return hash.toString('hex').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** Runs the configuration state, and calls back in the play state. */
export function configure(game, client, done) {
  client.state = 'configuration';
  for (const registry of game.since('1.20.5') ? Object.values(game.codec) : [{ codec: game.codec }])
    client.write('registry_data', registry);
  client.write('finish_configuration', {});
  client.once('finish_configuration', () => {
    client.state = 'play';
    done();
  });
}

function answerStatus({ game, players }, client) {
  const status = {
    version: { name: game.version, protocol: game.data.version.version },
    players: { max: 20, online: players.size },
    description: { text: 'A scripted server' },
  };
  client.state = 'status';
  client.once('ping_start', () => client.write('server_info', { response: JSON.stringify(status) }));
  client.once('ping', (packet) => client.write('ping', packet));
}

/** Takes a connection as far as the play state, in offline mode. */
export function greet(backend, client) {
  const { game } = backend;
  // A connection that breaks ends by itself.
  client.on('error', () => undefined);
  client.socket.setNoDelay(true);
  client.once('set_protocol', ({ nextState, protocolVersion }) => {
    if (nextState === 1) return answerStatus(backend, client);
    client.state = 'login';
    if (protocolVersion !== game.data.version.version) client.end(`Please use ${game.version}`);
  });
  client.once('login_start', ({ username, signature }) => {
    const uuid = offlineUuid(username);
    client.write('compress', { threshold: COMPRESSION_THRESHOLD });
    client.compressionThreshold = COMPRESSION_THRESHOLD;
    client.write('success', { uuid, username, properties: [] });
    const play = () => new Player(backend, client, { name: username, uuid, key: signature }).join();
    if (game.since('1.20.2')) return client.once('login_acknowledged', () => configure(game, client, play));
    client.state = 'play';
    play();
  });
}
