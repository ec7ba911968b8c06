import { clearInterval, setInterval } from 'node:timers';
import { BLOCK_HANDLERS } from './blocks.mjs';
import { CHAT_HANDLERS, ChatState } from './chat.mjs';
import { commandTree, completions } from './command-tree.mjs';
import { hideEntity, listPlayer, showEntity, unlistPlayer } from './entities.mjs';
import { GAME_MODES, OVERWORLD } from './game-data.mjs';
import { Inventory, INVENTORY_HANDLERS } from './inventory.mjs';
import { MOVEMENT_HANDLERS, sendChunks, teleport } from './movement.mjs';
import { Violation } from './violation.mjs';
import { SPAWN } from './world.mjs';
import { loginPacket, respawnPacket } from './world-packets.mjs';

const KEEP_ALIVE_MS = 10_000;
const OP_LEVEL_0_STATUS = 24;
const FULL_HEALTH = 20;

const HANDLERS = {
  ...BLOCK_HANDLERS,
  ...CHAT_HANDLERS,
  ...INVENTORY_HANDLERS,
  ...MOVEMENT_HANDLERS,
  tab_complete: (player, request) => player.send('tab_complete', completions(player, request)),
  client_command(player, { actionId }) {
    if (actionId === 'request_stats') return player.send('statistics', { entries: [] });
    if (actionId !== 'perform_respawn' || player.health > 0) return;
    player.health = FULL_HEALTH;
    player.travel(OVERWORLD, SPAWN);
  },
};

/** One connection in the play state. */
export class Player {
  type = 'player';
  health = FULL_HEALTH;
  yaw = 0;
  pitch = 0;
  chunks = new Set();
  lastTeleportId = 0;
  unconfirmedTeleports = [];

  constructor(backend, client, { name, uuid, key }) {
    const { position = SPAWN, world = OVERWORLD, gameMode = 0, slots } = backend.saved.get(name) ?? {};
    Object.assign(this, { backend, client, name, uuid, key, position, world, gameMode });
    this.game = backend.game;
    this.id = backend.nextEntityId++;
    this.inventory = new Inventory(this, slots);
    client.on('packet', (data, { name, state }) => state === 'play' && this.handle(name, data));
    client.on('error', (error) => error.syscall || this.punish(`unreadable packet: ${error.message}`));
    const keepAlive = setInterval(() => this.send('keep_alive', { keepAliveId: 1n }), KEEP_ALIVE_MS).unref();
    client.once('end', () => {
      clearInterval(keepAlive);
      this.leave();
    });
  }

  get opLevel() {
    return this.backend.opLevels.get(this.name.toLowerCase()) ?? 0;
  }

  get others() {
    return [...this.backend.players.values()].filter((player) => player !== this);
  }

  get isPlaying() {
    return this.backend.players.get(this.name) === this;
  }

  send(name, fields) {
    if (this.isPlaying) this.client.write(name, fields);
  }

  tell(text) {
    const content = this.game.text(text);
    if (this.game.since('1.19')) this.send('system_chat', { content, type: 1, isActionBar: false });
    else this.send('chat', { message: content, position: 1, sender: '00000000-0000-0000-0000-000000000000' });
  }

  handle(name, data) {
    this.backend.record('received', { player: this.name, name, data });
    try {
      if (this.isPlaying) HANDLERS[name]?.(this, data);
    } catch (error) {
      this.punish(
        error instanceof Violation ? error.message : `${name} could not be handled: ${error.stack}`,
      );
    }
  }

  punish(reason) {
    this.backend.record('violations', { player: this.name, reason });
    this.kick(reason);
  }

  kick(reason) {
    this.leave();
    this.client.end(reason);
  }

  join() {
    const { backend } = this;
    backend.players.get(this.name)?.kick('You logged in from another location');
    backend.players.set(this.name, this);
    this.chat = new ChatState(this);
    this.send('login', loginPacket(this));
    this.send('held_item_slot', { slot: this.inventory.selected });
    for (const player of backend.players.values()) listPlayer(this, player);
    for (const other of this.others) listPlayer(other, this);
    this.arrive(this.position);
  }

  leave() {
    if (!this.isPlaying) return;
    const { backend, position, world, gameMode, inventory } = this;
    backend.players.delete(this.name);
    backend.saved.set(this.name, { position, world, gameMode, slots: inventory.slots });
    for (const other of this.others) {
      hideEntity(other, this);
      unlistPlayer(other, this);
    }
  }

  /** A respawn, or a change of dimension. */
  travel(world, position) {
    for (const other of this.others) hideEntity(other, this);
    this.world = world;
    this.send('respawn', respawnPacket(this));
    this.arrive(position);
  }

  arrive(position) {
    const location = SPAWN.floored();
    this.chunks.clear();
    this.viewCentre = undefined;
    this.sendRights();
    this.send('spawn_position', {
      ...{ location, angle: 0, yaw: 0, pitch: 0 },
      globalPos: { dimensionName: OVERWORLD, location },
    });
    teleport(this, position);
    if (this.game.since('1.20.3'))
      this.send('game_state_change', { reason: 'level_chunks_load_start', gameMode: 0 });
    sendChunks(this);
    for (const entity of [...this.backend.entities.values(), ...this.others]) showEntity(this, entity);
    for (const other of this.others) showEntity(other, this);
    this.inventory.sendAll();
    this.setHealth(this.health);
  }

  sendRights() {
    this.send('entity_status', { entityId: this.id, entityStatus: OP_LEVEL_0_STATUS + this.opLevel });
    if (this.game.since('1.13')) this.send('declare_commands', commandTree(this.opLevel));
  }

  setHealth(health) {
    this.health = Math.max(0, health);
    this.send('update_health', { health: this.health, food: 20, foodSaturation: 5 });
  }

  setGameMode(name) {
    this.gameMode = GAME_MODES.indexOf(name);
    this.send('game_state_change', { reason: 'change_game_mode', gameMode: this.gameMode });
  }
}
