import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startGame } from '../support/players.mjs';
import { cleanUp, CLI, onCleanUp, until } from '../support/processes.mjs';
import { startRconServer } from '../support/scripted/rcon-server.mjs';
import { generate, quickDir, WORLD, writeStore } from './generate.mjs';
import { median, randomSource, round, row } from './measure.mjs';
import { launch } from './proxies.mjs';
import { framed, join, startBackend, toClient, toServer, version } from './wires.mjs';

const [ENTITIES, AREAS, MOVES] = [2_000, 10_000, 100];
/** Two processes with the same work can differ by a sixth, so one pair of them says little. */
const PAIRS = 5;
/** A night's mobs. A fifth of them are followed as hazards. */
const TYPES = ['creeper', 'zombie', 'skeleton', 'spider', 'cow', 'creeper', 'sheep', 'zombie', 'pig', 'bat'];
/** A walk of 2 blocks a second, which a server shows every third tick, in 4096ths of a block. */
const STEP = 0.3 * 4096;
const STILL = { yaw: 0, pitch: 0, headPitch: 0, objectData: 0, velocity: { x: 0, y: 0, z: 0 } };

/** Spawns in a square of 320 blocks, and a walk out and back, with a turn of the head for each step as in captures. */
function walkers(middle) {
  const random = randomSource(11);
  const mobs = Array.from({ length: ENTITIES }, (_, index) => {
    const [angle, type] = [random(628) / 100, version.data.entitiesByName[TYPES[index % TYPES.length]].id];
    const [x, z] = [middle + random(320) - 160, middle + random(320) - 160];
    const [dX, dZ] = [Math.cos(angle), Math.sin(angle)].map((part) => Math.round(part * STEP));
    return { ...STILL, entityId: 1000 + index, objectUUID: randomUUID(), type, x, y: 64, z, dX, dZ };
  });
  const stride = (sign) =>
    Buffer.concat(
      mobs
        .flatMap(({ entityId, dX, dZ }) => [
          toClient.encode('rel_entity_move', {
            entityId,
            dX: dX * sign,
            dY: 0,
            dZ: dZ * sign,
            onGround: true,
          }),
          toClient.encode('entity_head_rotation', { entityId, headYaw: 0 }),
        ])
        .map(framed),
    );
  const end = framed(toClient.encode('ping', { id: 1 }));
  return [
    Buffer.concat([...mobs.map((mob) => framed(toClient.encode('spawn_entity', mob))), end]),
    Buffer.concat([...[1, -1].flatMap((sign) => Array(MOVES / 2).fill(stride(sign))), end]),
  ];
}

/** Gives a way to replay the walk, which answers with the gateway's CPU time for each packet, orders included. */
async function walkThrough(dir, streams, hasConsole) {
  const port = await startBackend((wire) =>
    wire.receive((frame) => {
      if (toServer.names[frame.id] === 'pong') wire.socket.write(streams[toServer.decode(frame.body()).id]);
    }),
  );
  const orders = [];
  const run = (line) => (orders.push(line), 'Modified entity data of Creeper');
  const rcon = await startRconServer({ password: 'bench', run, refuse: assert.fail });
  onCleanUp(() => rcon.close());
  writeFileSync(joinPath(dir, 'zonewarden.yaml'), 'online-mode: false\n');
  writeFileSync(
    joinPath(dir, 'server.properties'),
    `rcon.port=${rcon.port}\nrcon.password=bench\nenable-rcon=${hasConsole}\n`,
  );
  const backend = ['--mc-version', version.name, '--backend', `127.0.0.1:${port}`];
  const gateway = await launch(CLI, ['start', '--dir', dir, '--port', '0', ...backend]);
  const client = await join(gateway.port, 'Bench');
  const replay = async (id = 1) => {
    const before = await gateway.ask('cpu');
    const arrived = new Promise((resolve) =>
      client.receive((frame) => toClient.names[frame.id] === 'ping' && resolve()),
    );
    client.send(toServer.encode('pong', { id }));
    await arrived;
    return ((await gateway.ask('cpu')).cpuMicros - before.cpuMicros) / (ENTITIES * MOVES * 2);
  };
  await replay(0);
  return { replay, orders };
}

/** Without a console no hazard is followed, so that is the cost to compare with. */
async function comparePair(server, streams, expectsOrders) {
  const sides = [];
  for (const hasConsole of [false, true])
    sides.push(await walkThrough(writeStore(quickDir(), server), streams, hasConsole));
  const rounds = [];
  for (let i = 0; i < 41; i++) rounds.push([await sides[0].replay(), await sides[1].replay()]);
  const [plain, watched] = [0, 1].map((side) => median(rounds.slice(10).map((costs) => costs[side])));
  const { length: orders } = sides[1].orders;
  assert.equal(orders > 0, expectsOrders, `${orders} orders were given`);
  await cleanUp();
  return { plain, watched };
}

export async function movingHazards() {
  const { server } = generate({ areas: AREAS });
  // All but the three that each cover a quarter of the world.
  for (const area of server.worlds[WORLD].areas.slice(3))
    area.groups._AREA_VISITORS_ = { 'fe.internal.zone.protected': 'true' };
  for (const [where, middle] of [
    ['among them', 4_000],
    ['far from them', -4_000],
  ]) {
    const streams = walkers(middle);
    const pairs = [];
    for (let i = 0; i < PAIRS; i++) pairs.push(await comparePair(server, streams, middle > 0));
    const growths = pairs.map(({ plain, watched }) => Math.round((watched / plain - 1) * 100));
    row(
      `The relay's CPU a packet, with 10,000 protected areas and 2,000 mobs that walk ${where}`,
      `${round(median(pairs.map(({ watched }) => watched)))} µs, ${median(growths)}% more than with no hazard followed (from ${Math.min(...growths)}% to ${Math.max(...growths)}%)`,
      'at most 20% more',
      median(growths) <= 20,
    );
  }
}

const [TICK_MS, FUSE_TICKS, LIT] = [50, 80, 500];

export async function massIgnition() {
  const game = await startGame({ version: '1.20.4', scripted: true });
  const { backend } = game;
  const guest = await game.join('Guest', { physicsEnabled: false, strict: false });
  for (const line of ['area define town 10 0 10 210 100 210', 'area protect town'])
    await game.type(line, /town/);
  await guest.settle();
  backend.rcon.beforeCommand = () => delay(TICK_MS);
  const random = randomSource(13);
  const around = (i) => {
    const [side, along] = [i % 2 ? 5 : 215, 10 + random(200)];
    return i % 4 < 2 ? [side, along] : [along, side];
  };
  for (const [how, place, own] of [
    ['in one heap', () => [3 + random(5), 50 + random(10)], 0],
    ['all round an area of 200 by 200', around, 0],
    ["the same, with 100 of the area's own inside", around, 100],
  ]) {
    const light = ([x, z]) => backend.spawnEntity('tnt', { x, y: 64, z }).uuid;
    const inside = Array.from({ length: own }, () => light([20 + random(180), 20 + random(180)]));
    const [start, before] = [Date.now(), backend.rconLines.length];
    const lit = Array.from({ length: LIT }, (_, i) => light(place(i)));
    await until(backend, 'record', () => lit.every((uuid) => backend.powerOf(uuid) === 0));
    const ticks = Math.ceil((Date.now() - start) / TICK_MS);
    const commands = backend.rconLines.slice(before).filter((line) => line.includes('kill')).length;
    const spared = own
      ? `; ${inside.filter((uuid) => backend.powerOf(uuid) > 0).length} of its own spared`
      : '';
    row(
      `500 TNT lit at once, ${how}`,
      `${ticks} ticks, ${commands} commands${spared}`,
      `under ${FUSE_TICKS} ticks`,
      ticks < FUSE_TICKS,
    );
  }
}
