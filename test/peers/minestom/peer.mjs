// A Minestom server behind the real gateway, and clients that can join it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { TestPlayer } from '../../support/players.mjs';
import { onCleanUp, startGateway, tempDir, Transcript, until } from '../../support/processes.mjs';
import { onPacketBytes } from '../../support/strict-reader/watch.mjs';
import { javaCommand } from '../java.mjs';

const ECHO_CHANNEL = 'peer:echo';
const SECRET = 'only-for-this-test';
const SETTINGS = ['tps=100', 'chunk-view-distance=2', 'packet-per-tick=1000'];

/** Those that run as a server. `ZONEWARDEN_TEST_VERSIONS` picks some. */
export const PEER_VERSIONS = process.env.ZONEWARDEN_TEST_VERSIONS?.split(',') ?? [
  ...['1.21.1', '1.21.4', '1.21.5', '1.21.8', '1.21.11', '26.1.2', '26.2'],
];

export async function startMinestom(version, forwarding = 'none') {
  const [java, ...args] = await javaCommand(version, 'test/peers/minestom/server', 'PeerServer');
  const settings = SETTINGS.map((setting) => `-Dminestom.${setting}`);
  const child = spawn(java, ['-Xmx1g', ...settings, ...args, forwarding, SECRET]);
  const [answers, log] = [new Transcript(), new Transcript()];
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (line) =>
      line.startsWith('> ') ? answers.add(line.slice(2)) : log.add(line),
    );
  const exited = once(child, 'close');
  onCleanUp(() => (child.stdin.end(), exited));
  const next = async () => {
    const answer = await Promise.race([answers.next(''), exited]);
    if (typeof answer === 'string' && !answer.startsWith('An unexpected error')) return answer;
    throw new Error(`Minestom failed:\n${log.lines.join('\n')}`);
  };
  const [port, rconPort] = (await next()).split(' ').map(Number);
  const run = (line) => (child.stdin.write(`${line}\n`), next());
  return { port, rconPort, log, run, ask: async (question) => JSON.parse(await run(`peer ${question}`)) };
}

/** mineflayer has no data for these. It plays with that of 26.1, and gives this protocol number. */
const BORROWED = { '26.1.2': ['26.1', 775], 26.2: ['26.1', 776] };
/** minecraft-data misreads some of what these carry, so the client keeps them as bytes. */
const KEPT_RAW = [
  'window_items',
  'set_slot',
  'set_player_inventory',
  'set_cursor_item',
  'entity_equipment',
].concat(['entity_metadata', 'teams', 'world_particles', 'declare_recipes', 'recipe_book_add']);

/** Minestom leaves out tags that its registries name, and sends chunks early and beyond the distance that it gives. */
const MINESTOMS_OWN = ['tags', 'map_chunk'];

export class PeerPlayer extends TestPlayer {
  raw = [];
  /** Every packet, as it came. */
  heard = [];

  constructor(name, port, version, options) {
    const [known = version, protocol] = BORROWED[version] ?? [];
    // The strict reader has no ids for 26.2.
    super(name, port, known, {
      strict: protocol !== 776,
      excused: MINESTOMS_OWN,
      viewDistance: 'tiny',
      ...options,
    });
    const client = this.bot._client;
    const write = client.write.bind(client);
    client.write = (packet, fields) =>
      write(
        packet,
        packet === 'set_protocol' && protocol ? { ...fields, protocolVersion: protocol } : fields,
      );
    client.on('custom_payload', ({ channel }) => channel === ECHO_CHANNEL && client.emit(ECHO_CHANNEL));
    client.on('state', (state) => state === 'play' && this.keepRaw(client.deserializer));
    onPacketBytes(client, (state, bytes) => this.heard.push({ state, bytes: Buffer.from(bytes) }));
  }

  keepRaw(deserializer) {
    const { mappings } = this.bot.registry.protocol.play.toClient.types.packet[1][0].type[1];
    const parse = deserializer.parsePacketBuffer.bind(deserializer);
    deserializer.parsePacketBuffer = (buffer) => {
      const name = mappings[`0x${buffer.toString('hex', 0, 1)}`];
      if (!KEPT_RAW.includes(name)) return parse(buffer);
      this.raw.push({ name, body: buffer });
      return { data: { name: 'kept_raw', params: {} }, metadata: { size: buffer.length }, buffer };
    };
  }

  /** Minestom answers a completion only where it has something to suggest, so the test server echoes this. */
  async settle() {
    const client = this.bot._client;
    const gone = this.ended.then(() =>
      Promise.reject(new Error(`${this.name} is gone: ${this.chat.lines.at(-1)}`)),
    );
    const echo = once(client, ECHO_CHANNEL);
    client.write('custom_payload', { channel: ECHO_CHANNEL, data: Buffer.alloc(0) });
    await Promise.race([echo, gone]);
  }

  /** By packets alone, as a borrowed table of blocks does not say how long a dig takes. */
  async dig(location) {
    this.chat.skip();
    for (const status of [0, 2])
      this.bot._client.write('block_dig', { status, location, face: 1, sequence: this.nextSequence() });
    await this.settle();
  }

  select(slotId) {
    this.bot._client.write('held_item_slot', { slotId });
  }
}

/** `settings` are lines for zonewarden.yaml. With them, accounts are checked. */
export async function startGuardedMinestom(
  version,
  { forwarding = 'none', settings = [], modules = [] } = {},
) {
  const [minestom, dir] = [await startMinestom(version, forwarding), tempDir()];
  const write = (file, lines) => writeFileSync(join(dir, file), `${lines.join('\n')}\n`);
  write('server.properties', [
    ...['online-mode=false', 'server-ip=127.0.0.1', 'enable-rcon=true'],
    ...[`rcon.port=${minestom.rconPort}`, `rcon.password=${SECRET}`],
  ]);
  write('forwarding.secret', [SECRET]);
  write('zonewarden.yaml', [`forwarding: ${forwarding}`, `modules: [${modules}]`, ...settings]);
  const offline = settings.length > 0 ? [] : ['--offline'];
  const gateway = await startGateway(dir, ['--backend', `127.0.0.1:${minestom.port}`, ...offline]);
  const block = ({ x, y, z }) => minestom.ask(`block ${x} ${y} ${z}`);
  return {
    ...{ ...gateway, minestom, block },
    blockAt: async (at) => (await block(at)).name,
    /** Resolves when that player has been told, and so the gateway has too. */
    async setBlock({ x, y, z }, name, { bot, packets }) {
      packets.length = 0;
      await minestom.run(`setblock ${x} ${y} ${z} ${name}`);
      const isIt = ({ name: packet, data }) => packet === 'block_change' && data.location.x === x;
      await until(bot._client, 'packet', () => packets.some(isIt));
    },
    join: (name, options) => new PeerPlayer(name, gateway.port, version, options).arrive(),
    async give(player, item) {
      await minestom.run(`give ${player.name} ${item} 16`);
      await player.settle();
    },
  };
}
