import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import flyingSquid = require('flying-squid');
import minecraftData from 'minecraft-data';
import { banning } from './mend-bans';
import { blocks } from './mend-blocks';
import { chunks } from './mend-chunks';
import { commands } from './mend-commands';
import { effects } from './mend-effects';
import { entities } from './mend-entities';
import { inventory } from './mend-inventory';
import { applyOpLevel, operators, opLevels } from './mend-operators';
import { packets } from './mend-packets';
import { refusals } from './mend-refusals';
import { registries } from './mend-registries';
import { saveAll, saving } from './mend-saving';
import { travel } from './mend-travel';
import type { ToWorld, WorldOptions } from './messages';
import { perform } from './orders';
import { type Loose, type Mend, type Player, type Server, tellGateway } from './squid';

const MENDS: readonly Mend[] = [
  ...[registries, packets, chunks, travel, blocks, inventory, entities, effects],
  ...[banning, operators, commands, refusals, saving],
];
const SAVE_PATIENCE_MS = 20_000;

const privateFolder = mkdtempSync(join(tmpdir(), 'zonewarden-'));
const socketPath =
  process.platform === 'win32' ? `\\\\.\\pipe\\zonewarden-${randomUUID()}` : join(privateFolder, 'world');
let running: Server | undefined;
let isStopping = false;

function report(error: unknown): void {
  tellGateway({
    type: 'log',
    text: `The embedded world met an error: ${(error as Error).stack ?? String(error)}`,
  });
}

/** The gateway passes the real address, the UUID and the skin in the handshake, as BungeeCord does. */
function takeForwardedUuid(client: Loose): void {
  const [, address, hex, properties] = (client.serverHost as string).split('\0');
  client.forwardedAddress = address;
  if (properties) client.profile = { properties: JSON.parse(properties) };
  if (hex) client.uuid = hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

async function start({
  version,
  packets: definition,
  folder,
  serverFolder,
  terrain,
  gameMode,
  viewDistance,
  motd,
}: WorldOptions): Promise<void> {
  Object.assign(minecraftData(version).protocol, definition);
  const settings = {
    ...{ version, motd, gameMode, difficulty: 1, worldFolder: folder, 'view-distance': viewDistance },
    ...{ socketType: 'ipc', host: socketPath, 'online-mode': false, beforeLogin: takeForwardedUuid },
    ...{ 'max-players': 100_000, 'max-entities': 10_000, 'everybody-op': false, kickTimeout: 60_000 },
    ...{ plugins: {}, logging: false, noConsoleOutput: true, hideErrors: true },
    // Checking the library's own channel types holds the world up at each login.
    validateChannelProtocol: false,
    'player-list-text': { header: { text: '' }, footer: { text: '' } },
    generation: {
      name: terrain === 'flat' ? join(__dirname, 'flat-terrain.js') : 'diamond_square',
      options: { worldHeight: 80 },
    },
    // With a debug function set, flying-squid leaves uncaught errors to us, and does not exit on them.
    debug: () => undefined,
  };
  const server: Server = flyingSquid.createMCServer(settings);
  server.settings = settings;
  server.serverFolder = serverFolder;
  await server.waitForReady(60_000);
  for (const mend of MENDS) mend.server?.(server);
  server.on('newPlayer', (player: Player) => MENDS.forEach((mend) => mend.player?.(player, server)));
  running = server;
  tellGateway({ type: 'ready', socketPath });
}

async function stop(): Promise<void> {
  if (isStopping) return;
  isStopping = true;
  setTimeout(() => process.exit(1), SAVE_PATIENCE_MS);
  try {
    if (running) await saveAll(running);
  } finally {
    process.exit(0);
  }
}

process.on('message', (message: ToWorld) => {
  if (message.type === 'start') {
    start(message.options).catch((error: unknown) => {
      console.error(error);
      process.exit(1);
    });
  } else if (message.type === 'op-level') {
    opLevels.set(message.player, message.level);
    const player = running?.getPlayer(message.player);
    if (running && player) applyOpLevel(player, running);
  } else if (running) {
    perform(running, message.order).then(
      (text) => tellGateway({ type: 'answer', id: message.id, text }),
      (error: Error) => tellGateway({ type: 'answer', id: message.id, text: error.message, failed: true }),
    );
  }
});
process.on('exit', () => rmSync(privateFolder, { recursive: true, force: true }));
process.on('disconnect', () => void stop());
process.on('uncaughtException', report);
process.on('unhandledRejection', report);
// A signal to the whole process group reaches the gateway too, and it stops us in turn. flying-squid's own
// handlers, which it adds late, would exit without saving.
const ignore = (): void => undefined;
process.on('newListener', (event: string, listener: () => void) => {
  if (event.startsWith('SIG') && listener !== ignore)
    queueMicrotask(() => process.removeAllListeners(event).on(event, ignore));
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, ignore);
if (!process.connected) void stop();
