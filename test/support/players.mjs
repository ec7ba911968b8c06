import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import minecraftData from 'minecraft-data';
import mineflayer from 'mineflayer';
import { Vec3 } from 'vec3';
import { onCleanUp, startGateway, tempDir, Transcript, until } from './processes.mjs';
import { ScriptedBackend } from './scripted/backend.mjs';
import { watchStrictly } from './strict-reader/watch.mjs';

export const UP = new Vec3(0, 1, 0);

/**
 * A mineflayer client, with the waiting that tests need. A packet that a real client would refuse fails the test,
 * unless its name is in the option `excused`, or the option `strict` is false. Other options are mineflayer's.
 */
export class TestPlayer {
  chat = new Transcript();
  /** Each message as a component, for its colours and clicks. */
  messages = [];
  packets = [];

  constructor(name, port, version, { strict = true, excused, ...options } = {}) {
    this.name = name;
    const bot = mineflayer.createBot({
      host: '127.0.0.1',
      port,
      version,
      username: name,
      auth: 'offline',
      hideErrors: true,
      logErrors: false,
      viewDistance: 2,
      ...options,
    });
    this.bot = bot;
    if (strict) watchStrictly(bot._client, { player: name, version, excused });
    bot.on('message', (message) => {
      this.messages.push(message);
      this.chat.add(message.toString());
    });
    bot._client.on(
      'packet',
      (data, { name: packet }) => packet !== 'map_chunk' && this.packets.push({ name: packet, data }),
    );
    bot.on('error', (error) => this.chat.add(`error: ${error.message}`));
    this.kicked = new Promise((resolve) => bot.once('kicked', (reason) => resolve(JSON.stringify(reason))));
    void this.kicked.then((reason) => this.chat.add(`kicked: ${reason}`));
    this.ended = new Promise((resolve) => bot.once('end', resolve));
    onCleanUp(() => this.quit());
    // Mineflayer starts to listen on a timer, and misses an answer that comes sooner, such as a refused login.
    bot.emit('inject_allowed');
  }

  async arrive() {
    const failure = this.ended.then(() =>
      Promise.reject(new Error(`${this.name} could not join: ${this.chat.lines}`)),
    );
    await Promise.race([once(this.bot, 'spawn'), failure]);
    await this.seesGround();
    return this;
  }

  seesGround() {
    const { bot } = this;
    const around = [-7, 7].flatMap((dx) => [-7, 7].map((dz) => [dx, dz]));
    return until(bot, 'chunkColumnLoad', () =>
      around.every(([dx, dz]) => bot.blockAt(bot.entity.position.offset(dx, 0, dz))),
    );
  }

  /** Types a line, and waits for an answer that matches. */
  type(line, answer) {
    this.chat.skip();
    this.bot.chat(line);
    return answer && this.chat.next(answer);
  }

  async complete(text) {
    const answer = once(this.bot._client, 'tab_complete');
    this.bot._client.write('tab_complete', { transactionId: 1, text, assumeCommand: false });
    return (await answer)[0].matches.map((match) => (typeof match === 'string' ? match : match.match));
  }

  /** A round trip to the backend: when it returns, all that was sent before has been dealt with. */
  async settle() {
    await this.complete('nobody');
  }

  received(name) {
    return this.packets.filter((packet) => packet.name === name).map(({ data }) => data);
  }

  /** The names at the root of the command tree that the client has now. */
  offeredCommands() {
    const { nodes, rootIndex } = this.received('declare_commands').at(-1);
    return nodes[rootIndex].children.map((index) => nodes[index].extraNodeData.name);
  }

  sees(at, name) {
    return until(
      this.bot._client,
      'packet',
      () => this.bot.blockAt(at)?.name === name,
      () => `${name} at ${at}`,
    );
  }

  holds(name) {
    return until(
      this.bot._client,
      'packet',
      () => this.bot.heldItem?.name === name,
      () => `${name} in the hand`,
    );
  }

  isAt(at) {
    const { bot } = this;
    return until(
      bot,
      'move',
      () => bot.entity.position.distanceTo(at) < 0.8,
      () => `${at}; at ${bot.entity.position}`,
    );
  }

  async dig(at) {
    this.chat.skip();
    // A refusal can abort the dig.
    await this.bot.dig(this.bot.blockAt(at), true).catch(() => undefined);
    await this.settle();
  }

  async rightClick(at, face = UP, hand = 0) {
    const direction = ['0,-1,0', '0,1,0', '0,0,-1', '0,0,1', '-1,0,0', '1,0,0'].indexOf(
      face.toArray().join(),
    );
    const cursor = { cursorX: 0.5, cursorY: 0.5, cursorZ: 0.5 };
    this.chat.skip();
    this.bot._client.write('block_place', {
      location: at,
      direction,
      hand,
      ...cursor,
      sequence: this.nextSequence(),
    });
    await this.settle();
  }

  nextSequence() {
    return (this.sequence = (this.sequence ?? 0) + 1);
  }

  /** Steps there at once, as far as the server can tell. */
  async stepTo(at) {
    this.chat.skip();
    this.bot.entity.position = at.clone();
    this.bot._client.write('position', {
      x: at.x,
      y: at.y,
      z: at.z,
      onGround: true,
      flags: { onGround: true },
    });
    await this.settle();
  }

  async quit() {
    this.bot._client.socket?.destroy();
    await this.ended;
  }
}

const NEWEST_EMBEDDED = '1.21.4';

/** By folder, since an outside server outlives a restart of its gateway. */
const scriptedBackends = new Map();

async function startEmbedded({ version, dir, ops, args }) {
  const operators = ops.flatMap((name) => ['--op', name]);
  const gateway = await startGateway(dir, ['--offline', '--mc-version', version, ...operators, ...args]);
  const stateAt = async ({ x, y, z }) =>
    (await gateway.type(`getblock ${x} ${y} ${z}`, `The block at ${x} ${y} ${z}`)).split(' is ')[1];
  return {
    ...gateway,
    stateAt,
    async setBlock(at, name) {
      gateway.type(`setblock ${at.x} ${at.y} ${at.z} ${name}`);
      await stateAt(at);
    },
  };
}

async function startScripted({ version, dir, ops, args, rcon }, players) {
  const backend = scriptedBackends.get(dir) ?? (await ScriptedBackend.start({ version, ops, rcon }));
  scriptedBackends.set(dir, backend);
  onCleanUp(() => scriptedBackends.delete(dir));
  const properties = backend.rcon
    ? ['enable-rcon=true', `rcon.port=${backend.rcon.port}`, `rcon.password=${backend.rconPassword}`]
    : ['enable-rcon=false'];
  writeFileSync(
    join(dir, 'server.properties'),
    ['online-mode=false', 'server-ip=127.0.0.1', ...properties, ''].join('\n'),
  );
  const gateway = await startGateway(dir, ['--offline', '--backend', `127.0.0.1:${backend.port}`, ...args]);
  return {
    ...gateway,
    backend,
    stateAt: async (at) => backend.stateAt(at),
    /** Resolves when the players have seen it, and so the gateway has too. */
    async setBlock(at, name, properties) {
      const state = backend.setBlock(at, name, properties);
      for (const { bot, ended } of players) {
        const isSeen = () => bot._client.ended || (bot.blockAt(at)?.stateId ?? state) === state;
        await Promise.race([until(bot._client, 'packet', isSeen, () => `${name} at ${at}`), ended]);
      }
    },
  };
}

/**
 * A gateway with a world behind it: the embedded one, or the scripted backend as `backend` if that is asked for
 * or the version is too new. `stateAt` gives the backend's own answer, such as `lever[powered=true]`.
 */
export async function startGame({
  version = '1.20.4',
  dir = tempDir(),
  ops = ['Admin'],
  args = [],
  scripted = process.env.ZONEWARDEN_TEST_BACKEND === 'scripted',
  rcon = true,
} = {}) {
  const players = [];
  const start =
    scripted || minecraftData(version).version['>'](NEWEST_EMBEDDED) ? startScripted : startEmbedded;
  const game = await start({ version, dir, ops, args, rcon }, players);
  return {
    ...game,
    version,
    blockAt: async (at) => (await game.stateAt(at)).split('[')[0],
    async join(name, options) {
      const player = await new TestPlayer(name, game.port, version, options).arrive();
      players.push(player);
      return player;
    },
    /** Puts an item in a player's hand. */
    async give(player, item) {
      const { bot } = player;
      const line = `give ${player.name} ${item} 16`;
      // Directly, so that it needs no RCON and leaves no line in the record.
      if (game.backend) game.backend.run(line);
      else game.type(line);
      const { slot } = await until(bot._client, 'packet', () =>
        bot.inventory.items().find(({ name }) => name === item),
      );
      bot.setQuickBarSlot(slot - 36);
      await player.settle();
    },
  };
}
