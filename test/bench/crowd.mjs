import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from '../support/processes.mjs';
import { median, quantile, randomSource, round, row } from './measure.mjs';
import { GATE, startProxy } from './proxies.mjs';
import { chunkSquare, framed, join, startBackend, toClient, toServer } from './wires.mjs';

/** So many players are sent the same chunks. All have the same coordinates, so that all cross areas' borders. */
const PLAYERS_PER_PLACE = 4;
const TICK_MS = 50;
/** In ticks: each client moves in every one, digs once a second, and speaks once a minute. */
const [DIG_EVERY, CHAT_EVERY] = [20, 1200];
const [WARM_UP_MS, WINDOW_MS, WINDOWS] = [5_000, 2_000, 5];
const MAX_TICKS_BEHIND = 4;
const KEEP_ALIVE_MS = 10_000;

const heldMemory = ({ heapUsed, external }) => (heapUsed + external) / 1e6;

const placeOf = (name) => Math.floor(Number(name.replace('player', '')) / PLAYERS_PER_PLACE);
const squares = new Map();

function chunksAround(place, radius) {
  const key = `${place} ${radius}`;
  if (!squares.has(key))
    squares.set(
      key,
      Buffer.concat([...chunkSquare(radius, place), framed(toClient.encode('ping', { id: 0 }))]),
    );
  return squares.get(key);
}

/** Sends a square of real chunks to each player, answers digs, and repeats chat to everyone. */
function startWorld(radius, arrivals) {
  const players = new Set();
  return startBackend((wire, name) => {
    players.add(wire);
    const keepAlive = setInterval(
      () => wire.send(toClient.encode('keep_alive', { keepAliveId: 0n })),
      KEEP_ALIVE_MS,
    );
    void wire.closed.then(() => [players.delete(wire), clearInterval(keepAlive)]);
    wire.socket.write(chunksAround(placeOf(name), radius));
    wire.receive((frame) => {
      const packet = toServer.names[frame.id];
      if (packet !== 'keep_alive') arrivals(name);
      if (packet === 'block_dig') wire.send(toClient.encode('acknowledge_player_digging', { sequenceId: 0 }));
      if (packet !== 'chat_message') return;
      const line = toClient.encode('system_chat', {
        content: JSON.stringify({ text: `<${name}> hello ${performance.now()}` }),
        isActionBar: false,
      });
      for (const player of players) player.send(line);
    });
  });
}

async function enter(port, name) {
  const wire = await join(port, name);
  await new Promise((resolve) =>
    wire.receive(({ id }) => {
      if (toClient.names[id] === 'ping') resolve();
      if (toClient.names[id] === 'keep_alive') wire.send(toServer.encode('keep_alive', { keepAliveId: 0n }));
    }),
  );
  return wire;
}

/** Plays, and measures the time from a client's sending to the backend's reading. */
export async function play(kind, { count = 200, radius = 10 } = {}) {
  const sentAt = new Map();
  let delays = [];
  const backendPort = await startWorld(radius, (name) =>
    delays.push(performance.now() - sentAt.get(name).shift()),
  );
  const proxy = kind && (await startProxy(kind, backendPort));
  const before = await proxy?.ask('memory');
  const random = randomSource(5);
  const clients = [];
  const reach = radius * 15;
  for (let i = 0; i < count; i++) {
    const name = `player${i}`;
    sentAt.set(name, []);
    clients.push({
      name,
      wire: await enter(proxy?.port ?? backendPort, name),
      x: random(reach / 1.5),
      z: random(reach / 1.5),
      tick: random(CHAT_EVERY),
    });
  }

  const act = (client) => {
    const send = (packet, fields) => {
      client.wire.send(toServer.encode(packet, fields));
      sentAt.get(client.name).push(performance.now());
    };
    client.x = (client.x + 0.2) % reach;
    send('position', { x: client.x, y: 64, z: client.z, onGround: true });
    if (++client.tick % DIG_EVERY === 0)
      send('block_dig', {
        status: 0,
        location: { x: Math.floor(client.x), y: -20, z: client.z },
        face: 1,
        sequence: 0,
      });
    const unsigned = { timestamp: 0n, salt: 0n, offset: 0, acknowledged: Buffer.alloc(3) };
    if (client.tick % CHAT_EVERY === 0) send('chat_message', { message: 'hello', ...unsigned });
  };
  // Real clients do not tick in step, so the turns are spread over the tick.
  const start = performance.now();
  let [turns, skipped] = [0, 0];
  const timer = setInterval(() => {
    const due = Math.ceil(((performance.now() - start) / TICK_MS) * count);
    // This process has to read as well. What it cannot send in time is left out, and reported.
    const late = Math.max(0, Math.floor((due - turns) / count) - MAX_TICKS_BEHIND) * count;
    [turns, skipped] = [turns + late, skipped + late];
    while (turns < due) act(clients[turns++ % count]);
  }, 1);
  await sleep(WARM_UP_MS);
  const measure = async (atStart) => {
    const windows = [];
    const [cpuBefore, startedAt] = [await proxy?.ask('cpu'), performance.now()];
    for (let i = 0; i < WINDOWS; i++) {
      delays = [];
      await Promise.all([sleep(WINDOW_MS), atStart?.(i)]);
      windows.push([0.5, 0.99, 1].map((share) => quantile(delays, share)));
    }
    const [p50, p99, longest] = [0, 1, 2].map((column) => median(windows.map((each) => each[column])));
    const cpuMicros = (await proxy?.ask('cpu'))?.cpuMicros - cpuBefore?.cpuMicros;
    return { p50, p99, longest, percentOfCore: cpuMicros / 10 / (performance.now() - startedAt) };
  };
  const save = (i) => {
    proxy.type(`p group group${i} deny bench.saved${i}`);
    return proxy.log.next(`bench.saved${i}`);
  };
  const calm = await measure();
  const saving = kind === 'encrypted' && count === 200 ? await measure(save) : undefined;
  clearInterval(timer);
  await sleep(500);
  const lost = [...sentAt.values()].flat().length;
  const dropped = clients.filter(({ wire }) => !wire.isOpen).length;
  // Before any collection is forced, since Gate gets none.
  const { rss } = (await proxy?.ask('cpu')) ?? {};
  const after = await proxy?.ask('memory');
  for (const { wire } of clients) wire.end();
  await cleanUp();
  return { calm, saving, unsent: skipped / turns, lost, dropped, rss, before, after };
}

const megabytes = (bytes) => `${round(bytes / 1e6)} MB`;

export async function crowd() {
  const direct = await play();
  const [rival, name] = GATE ? [await play('gate'), "Gate's"] : [await play('pipe'), "a TCP pipe's"];
  const { calm, saving, unsent, lost, dropped, rss, before, after } = await play('encrypted');
  const added = (run, share) => `${round(run[share] - direct.calm[share])} ms`;
  row(
    '200 clients, encrypted: delay added at the 99th percentile',
    `${added(calm, 'p99')}, against ${name} ${added(rival.calm, 'p99')}; at the median, ${added(calm, 'p50')} against ${added(rival.calm, 'p50')}; ${dropped} dropped and ${lost} packets lost${unsent > 0 ? `; ${round(unsent * 100)}% of the moves not sent` : ''}`,
    `no more than ${name}`,
    dropped + lost === 0 && calm.p99 <= rival.calm.p99,
  );
  row(
    'The same: CPU',
    `${round(calm.percentOfCore)}% of a core, against ${name} ${round(rival.calm.percentOfCore)}%`,
    GATE ? "no more than Gate's" : 'reported',
    GATE ? calm.percentOfCore <= rival.calm.percentOfCore : undefined,
  );
  row(
    'The same: resident memory, with 441 chunks each',
    `${megabytes(rss)}, against ${name} ${megabytes(rival.rss)}; each player adds ${round((heldMemory(after) - heldMemory(before)) / 200)} MB that is held`,
    GATE ? "at most 1.5 times Gate's" : 'reported',
    GATE ? rss <= 1.5 * rival.rss : undefined,
  );
  row(
    'Their longest delay in 2 seconds with a saved edit',
    `${round(saving.longest)} ms, against ${round(calm.longest)} ms with none`,
    'under a tick, 50 ms',
    saving.longest < TICK_MS,
  );
}

export async function largeCrowd() {
  const { calm, unsent, lost, dropped, rss } = await play('encrypted', { count: 1000, radius: 4 });
  row(
    '1,000 clients, encrypted, with 81 chunks each',
    `${dropped} dropped, and ${lost} packets not there half a second after the end; a delay of ${round(calm.p50)} ms at the median and ${round(calm.p99)} ms at the 99th percentile; ${round(calm.percentOfCore)}% of a core; ${megabytes(rss)}; the clients fell behind by ${round(unsent * 100)}% of their moves`,
    'none dropped',
    dropped === 0,
  );
}

export async function comingAndGoing() {
  const proxy = await startProxy('gateway', await startWorld(3, () => undefined));
  const visit = async (count) => {
    for (let i = 0; i < count; i++) {
      (await enter(proxy.port, `player${i % 50}`)).end();
      await proxy.log.next(`player${i % 50} left`);
    }
    await sleep(2500);
    return heldMemory(await proxy.ask('memory'));
  };
  const [before, after] = [await visit(100), await visit(1000)];
  assert.ok(before > 0);
  row(
    'Memory after 1,000 joins and leaves, with 49 chunks each',
    `${round(after)} MB, from ${round(before)} MB`,
    'back to its level',
    after < before * 1.05,
  );
}
