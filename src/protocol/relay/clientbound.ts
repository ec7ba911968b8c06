import { OP_LEVEL_0_STATUS } from './client-output';
import { BORDER_HANDLERS } from './clientbound-border';
import { CHAT_HANDLERS } from './clientbound-chat';
import { ENTITY_HANDLERS } from './clientbound-entities';
import type { DeclaredCommands } from '../packets/command-tree';
import type { Fields } from '../versions/game-version';
import { allFields, type Handler, type HandlerContext, read, watch } from './handlers';
import { REFRESH_ACTION } from '../view/inventory';
import { decodeText } from '../packets/text';
import { toVec3 } from '../packets/vectors';

function enterWorld({ view, listener }: HandlerContext, packet: Fields): void {
  const cause = 'entityId' in packet ? 'join' : view.isDead ? 'respawn' : 'travel';
  listener.leavingWorld();
  view.isDead = false;
  view.enterWorld(packet);
  listener.enteredWorld(cause);
}

const join: Handler = (relay, frame) => {
  const packet = relay.decode(frame);
  // From 26.2 a client shows faces in the tab list only if it is told that accounts are checked.
  if (packet.onlineMode === false && relay.client.isEncrypted) {
    const body = Buffer.from(frame.body());
    body[body.length - 2] = 1;
    relay.client.send(body);
    frame.wasForwarded = true;
  } else {
    relay.client.forward(frame);
  }
  relay.refresh.rejoined();
  enterWorld(relay, packet);
};

const setBlocks = read(({ view: { blocks } }, { chunkX, chunkZ, chunkCoordinates: section, records }) => {
  for (const record of records) {
    if (section) {
      const [state, cell] = [Math.floor(Number(record) / 4096), Number(record) % 4096];
      blocks.set(
        section.x * 16 + (cell >> 8),
        section.y * 16 + (cell & 15),
        section.z * 16 + ((cell >> 4) & 15),
        state,
      );
    } else {
      const { horizontalPos, y, blockId } = record;
      blocks.set(chunkX * 16 + (horizontalPos >> 4), y, chunkZ * 16 + (horizontalPos & 15), blockId);
    }
  }
});

const openWindow = watch(({ view }, frame) => view.openWindow(frame.fields().byte()));

const farewell = watch((relay) => void (relay.backendGaveReason = true));

export const CONFIGURATION_HANDLERS: Readonly<Record<string, Handler>> = {
  disconnect: farewell,
  registry_data: read(({ view }, packet) => view.registries.read(packet)),
  finish_configuration: watch((relay) => relay.setClientboundState('play')),
};

export const PLAY_HANDLERS: Readonly<Record<string, Handler>> = {
  kick_disconnect: farewell,
  start_configuration: watch((relay) => relay.setClientboundState('configuration')),
  ...ENTITY_HANDLERS,
  ...BORDER_HANDLERS,
  login: join,
  respawn: read(enterWorld),
  position: read(({ view, listener }, packet) => {
    view.teleport(packet);
    listener.teleported();
  }),
  spawn_position: read(({ view }, { location, globalPos }) => {
    const world = globalPos?.dimensionName ?? view.worldSpawn?.world ?? 'minecraft:overworld';
    view.worldSpawn = { world, position: toVec3(globalPos?.location ?? location) };
  }),
  custom_payload: watch(({ version, view }, frame) => {
    if (view.serverBrand !== undefined || version.since('1.15')) return;
    const fields = allFields(frame);
    if (/^(MC\||minecraft:)?brand$/i.test(fields.string())) view.serverBrand = fields.string();
  }),
  update_health: read(({ view, listener }, { health }) => {
    const isHurt = view.health > 0 && health < view.health;
    view.health = Math.max(0, health);
    view.isDead = health <= 0;
    if (isHurt) listener.hurt();
  }),
  game_state_change: read(({ view, listener }, { reason, gameMode }) => {
    if (reason !== 'change_game_mode' && reason !== 3) return;
    view.setGameMode(gameMode);
    listener.standingChanged();
  }),
  entity_status: watch(({ view, listener }, frame) => {
    const fields = frame.fields();
    const [entityId, level] = [fields.int(), fields.byte() - OP_LEVEL_0_STATUS];
    if (entityId !== view.entityId || level < 0 || level > 4) return;
    view.opLevel = view.shownOpLevel = level;
    listener.standingChanged();
  }),

  map_chunk: watch(({ view, listener }, frame) => {
    view.blocks.load(frame);
    listener.chunkLoaded();
  }),
  unload_chunk: read(({ view }, { chunkX, chunkZ }) => view.blocks.unload(chunkX, chunkZ)),
  block_change: read(({ view }, { location: { x, y, z }, type }) => view.blocks.set(x, y, z, type)),
  multi_block_change: setBlocks,
  // An editor that never opens leaves no text on the client that would have to be taken back.
  open_sign_entity: (relay, frame) => {
    if (relay.listener.mayEditSign(toVec3(relay.decode(frame).location))) relay.client.forward(frame);
  },

  held_item_slot: watch(({ view }, frame) => view.inventory.select(frame.fields().byte())),
  set_slot: watch(({ view }, frame) => view.inventory.readSlot(frame.body())),
  set_player_inventory: watch(({ view }, frame) => view.inventory.readPlayerSlot(frame.body())),
  window_items: watch(({ view, refresh }, frame) => {
    view.inventory.readWindow(frame.body());
    refresh.windowArrived();
  }),
  statistics: watch(({ refresh }) => refresh.statisticsArrived()),
  open_window: openWindow,
  open_horse_window: openWindow,
  close_window: watch(({ view }) => (view.inventory.window = 0)),
  transaction: (relay, frame) => {
    const packet = relay.decode(frame);
    // The server takes no more clicks until its refusal of ours is acknowledged.
    if (packet.action === REFRESH_ACTION) relay.sendToBackend('transaction', { ...packet, accepted: true });
    else relay.client.forward(frame);
  },

  player_info: read(({ view, listener }, packet) => listener.namesListed(view.playerList.read(packet))),
  player_remove: read(({ view }, { players }) => view.playerList.remove(players)),
  teams: read(({ view, listener }, packet) => {
    view.playerList.readTeam(packet);
    listener.teamsChanged();
  }),

  ...CHAT_HANDLERS,
  declare_commands: (relay, frame) =>
    relay.listener.commandsDeclared(relay.decode(frame) as DeclaredCommands),
  tab_complete: (relay, frame) => {
    const { transactionId = 0, start = 0, length = 0, matches } = relay.decode(frame);
    const found = matches.map((entry: Fields | string) =>
      typeof entry === 'string'
        ? { text: entry }
        : { text: entry.match, tooltip: entry.tooltip && decodeText(entry.tooltip) },
    );
    const edited = relay.listener.completed({ id: transactionId, start, length, matches: found });
    if (edited) relay.output.completions(edited);
    else relay.client.forward(frame);
  },
};
