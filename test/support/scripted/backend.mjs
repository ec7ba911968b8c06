import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import protocol from 'minecraft-protocol';
import { Vec3 } from 'vec3';
import { onCleanUp } from '../processes.mjs';
import { runCommand } from './commands.mjs';
import { announceMove, hideEntity, showEntity, spawnKind } from './entities.mjs';
import { blastPower } from './entity-data.mjs';
import { GameData, OVERWORLD } from './game-data.mjs';
import { configure, greet } from './login.mjs';
import { expectConfirm } from './movement.mjs';
import { startRconServer } from './rcon-server.mjs';
import { World } from './world.mjs';

/**
 * A small server that is as strict as vanilla about the protocol, and records what it is sent.
 * Each list below has an event of the same name, and `record` is emitted for all of them.
 */
export class ScriptedBackend extends EventEmitter {
  /** `{ player, name, data }` for every packet of the play state. */
  received = [];
  /** `{ player, line }` for every command that a player sent. */
  commands = [];
  rconLines = [];
  /** `{ player, reason }`. */
  violations = [];
  /** The UUIDs of entities that were killed. */
  removed = [];

  players = new Map();
  entities = new Map();
  worlds = new Map();
  /** What players had when they left. */
  saved = new Map();
  nextEntityId = 1;
  time = 0;
  rconPassword = randomUUID();

  constructor(version, ops) {
    super();
    this.game = new GameData(version);
    this.opLevels = new Map(ops.map((name) => [name.toLowerCase(), 4]));
  }

  /** Listens on free loopback ports, until `stop` or the test's clean-up. */
  static async start({ version, ops = [], rcon = true }) {
    const backend = new ScriptedBackend(version, ops);
    onCleanUp(() => backend.stop());
    await backend.listen();
    if (!rcon) return backend;
    backend.rcon = await startRconServer({
      password: backend.rconPassword,
      refuse: (reason) => backend.record('violations', { player: 'Rcon', reason }),
      run(line) {
        backend.record('rconLines', line);
        return backend.run(line);
      },
    });
    return backend;
  }

  async listen() {
    this.server = new protocol.Server(this.game.version, undefined, true);
    this.server.on('connection', (client) => greet(this, client));
    this.server.listen(0, '127.0.0.1');
    await once(this.server, 'listening');
    this.port = this.server.socketServer.address().port;
  }

  async stop() {
    for (const client of Object.values(this.server.clients)) client.socket.destroy();
    await Promise.all([
      new Promise((resolve) => this.server.socketServer.close(resolve)),
      this.rcon?.close(),
    ]);
  }

  record(list, entry) {
    this[list].push(entry);
    this.emit(list, entry);
    this.emit('record');
  }

  /** Runs a console command, and returns its output. */
  run(line) {
    return runCommand(this, line);
  }

  player(name) {
    if (!this.players.has(name)) throw new Error(`${name} is not on the backend`);
    return this.players.get(name);
  }

  world(name = OVERWORLD) {
    if (!this.worlds.has(name)) this.worlds.set(name, new World(this.game, name));
    return this.worlds.get(name);
  }

  send(playerName, packetName, fields) {
    const player = this.player(playerName);
    if (packetName === 'position') expectConfirm(player, fields.teleportId);
    player.send(packetName, fields);
  }

  /** Returns the block state. */
  setBlock({ x, y, z }, name, properties, world = OVERWORLD) {
    const [location, type] = [{ x, y, z }, this.game.stateOf(name, properties)];
    this.world(world).set(location, type);
    for (const player of this.players.values()) {
      if (player.world === world && player.chunks.has(`${x >> 4},${z >> 4}`))
        player.send('block_change', { location, type });
    }
    return type;
  }

  /** Such as `lever[face=wall,facing=north,powered=true]`. */
  stateAt(at) {
    const { name, properties } = this.game.describe(this.world().get(at));
    const pairs = Object.entries(properties).map((pair) => pair.join('='));
    return pairs.length > 0 ? `${name}[${pairs.sort()}]` : name;
  }

  spawnEntity(type, { x, y, z }, world = OVERWORLD) {
    // Throws for an unknown type, even when no one is there to see it.
    spawnKind(this.game, type);
    const entity = { id: this.nextEntityId++, uuid: randomUUID(), type, position: new Vec3(x, y, z), world };
    this.entities.set(entity.uuid, entity);
    for (const player of this.players.values()) showEntity(player, entity);
    return { id: entity.id, uuid: entity.uuid };
  }

  moveEntity(uuid, { x, y, z }) {
    announceMove(Object.assign(this.entities.get(uuid), { position: new Vec3(x, y, z) }), this);
  }

  /** The power that an entity would blow up with now: 0 if it is gone. */
  powerOf(uuid) {
    return this.entities.has(uuid) ? blastPower(this.game, this.entities.get(uuid)) : 0;
  }

  removeEntity(entity) {
    this.entities.delete(entity.uuid);
    for (const player of this.players.values()) hideEntity(player, entity);
    this.record('removed', entity.uuid);
  }

  /** From 1.20.2: takes a player through the configuration state, and into the world again. */
  async reconfigure(playerName) {
    const player = this.player(playerName);
    const { client } = player;
    player.leave();
    client.write('start_configuration', {});
    await new Promise((resolve) =>
      client.once('configuration_acknowledged', () =>
        configure(this.game, client, () => resolve(player.join())),
      ),
    );
  }
}
