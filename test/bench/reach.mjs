import assert from 'node:assert/strict';
import { Vec3 } from 'vec3';
import workspaces from '../../dist/src/app/workspace.js';
import commandSets from '../../dist/src/commands/commands.js';
import debugFeeds from '../../dist/src/gateway/debug-feed.js';
import guards from '../../dist/src/gateway/guards/index.js';
import gatewayPlayers from '../../dist/src/gateway/player.js';
import catalogs from '../../dist/src/protocol/versions/catalog.js';
import versions from '../../dist/src/protocol/versions/game-version.js';
import views from '../../dist/src/protocol/view/client-view.js';
import frames from '../../dist/src/protocol/wire/frames.js';
import { tempDir } from '../support/processes.mjs';
import { GameData, OVERWORLD } from '../support/scripted/game-data.mjs';
import { World } from '../support/scripted/world.mjs';
import { threadCpuMs } from './holds.mjs';
import { median, randomSource, round, row } from './measure.mjs';

const [RELEASE, CHUNKS, THRESHOLD, ROUNDS, TARGET_MS] = ['1.20.4', 4, 256, 21, 25];
const ROCKS = ['stone', 'deepslate', 'andesite', 'coal_ore', 'tuff', 'diorite'];
const UP = new Vec3(0, 1, 0);
const TOP = new Vec3(8, 100, 8);
const CLICK = { kind: 'click-block', at: TOP, face: UP, height: 1, hand: 'main', sequence: 1 };
const USE = { kind: 'use-item', hand: 'main', sequence: 1 };

/** A mountain with its peak under the player, over rock that compresses badly. */
function mountain(cover) {
  const [game, random] = [new GameData(RELEASE), randomSource(1)];
  const world = new World(game, OVERWORLD);
  const [rocks, top] = [ROCKS.map((name) => game.stateOf(name)), game.stateOf(cover)];
  const codec = versions.GameVersion.named(RELEASE).codec('play', 'toClient');
  const reader = new frames.FrameReader({ maxFrameBytes: 2 ** 21, maxInflatedBytes: 2 ** 23 });
  reader.threshold = THRESHOLD;
  const chunks = [];
  for (let chunkX = -CHUNKS; chunkX <= CHUNKS; chunkX++) {
    for (let chunkZ = -CHUNKS; chunkZ <= CHUNKS; chunkZ++) {
      const column = world.generate();
      for (let cell = 0; cell < 256; cell++) {
        const [x, z] = [cell & 15, cell >> 4];
        const height = TOP.y - (Math.hypot(chunkX * 16 + x - TOP.x, chunkZ * 16 + z - TOP.z) >> 1);
        for (let y = -64; y <= height; y++)
          column.setBlockStateId(new Vec3(x, y, z), y > height - 3 ? top : rocks[random(rocks.length)]);
      }
      world.changed.set(`${chunkX},${chunkZ}`, column);
      reader.push(
        frames.encodeFrame(codec.encode('map_chunk', world.chunkPacket(chunkX, chunkZ)), THRESHOLD),
      );
      chunks.push(reader.next());
    }
  }
  return chunks;
}

/** A player who owns 100 plots and a round area, with a protected town at the edge of what is followed. */
async function playerNearTown() {
  const { services } = workspaces.openFiles(tempDir());
  const commands = new commandSets.Commands(services);
  const run = async (line) => assert((await commands.run({ tell() {} }, line)).ok, line);
  const plots = Array.from({ length: 100 }, (_, index) => {
    const [x, z] = [(index % 10) * 8 - 40, Math.floor(index / 10) * 8 - 32];
    return [`plot${index}`, `${x} ${index - 64} ${z} ${x + 6} ${200 + index} ${z + 6}`];
  });
  for (const [name, shape] of [...plots, ['dome', 'ellipsoid -40 0 -40 50 200 50']])
    for (const line of [`define ${name} ${shape}`, `protect ${name}`, `trust ${name} Sam`])
      await run(`area ${line}`);
  for (const line of ['define town 55 -64 -100 200 319 100', 'protect town']) await run(`area ${line}`);
  await run('p global deny fe.protection.explode.minecraft.chest');

  const view = new views.ClientView(versions.GameVersion.named(RELEASE));
  view.blocks.shape = { minY: -64, height: 384, hasSkyLight: true };
  const output = { message() {}, undo() {} };
  const relay = { view, output, restoreHand() {}, sendToBackend() {} };
  const context = { commands, debug: new debugFeeds.DebugFeed(() => []) };
  return () => new gatewayPlayers.Player({ name: 'Sam' }, '', relay, context);
}

export async function reach() {
  const newPlayer = await playerNearTown();
  const { view } = newPlayer();
  const [bare, wooded, gooey] = ['stone', 'oak_leaves', 'slime_block'].map(mountain);
  const cow = view.version.data.entitiesByName.cow.id;
  for (let id = 0; id < 2000; id++)
    view.entities.spawn('spawn_entity', {
      entityId: id,
      type: cow,
      x: 56 + (id % 50),
      y: 150,
      z: 8 + (id % 3),
    });

  /** Each round starts with every chunk still compressed. */
  function cost(chunks, item, actions, { at = TOP, yaw = -90, pitch = 90 } = {}) {
    const times = Array.from({ length: ROUNDS }, () => {
      for (const chunk of chunks) view.blocks.load(chunk);
      Object.assign(view, { position: at.offset(0.5, 1, 0.5), yaw, pitch });
      view.inventory.put(36, { item: catalogs.thing(item), count: 1 });
      // One who has not used up their share of the processor.
      const player = newPlayer();
      const start = threadCpuMs();
      for (const action of actions) guards.guard({ player }, action, false);
      return threadCpuMs() - start;
    });
    return median(times);
  }

  const costs = Object.entries({
    water: cost(bare, 'water_bucket', [USE]),
    lava: cost(wooded, 'lava_bucket', [USE]),
    fire: cost(wooded, 'flint_and_steel', [CLICK]),
    'a TNT minecart': cost(bare, 'tnt_minecart', [CLICK]),
    'falling TNT': cost(bare, 'tnt', [{ ...CLICK, at: TOP.offset(0, 70, 0) }]),
    'a piston in slime': cost(gooey, 'sticky_piston', [{ ...CLICK, at: TOP.offset(33, -17, 0) }], {
      yaw: 90,
      pitch: 0,
    }),
    'a bow at 2,000 cows': cost(bare, 'bow', [USE, { kind: 'release' }], { pitch: -10 }),
  }).sort(([, a], [, b]) => b - a);
  const [worst] = costs;
  row(
    "CPU to judge one action's reach, on a mountain among 102 areas",
    costs.map(([name, ms]) => `${name} ${round(ms)} ms`).join(', '),
    `under ${TARGET_MS} ms`,
    worst[1] < TARGET_MS,
  );
  view.blocks.clear();
}
