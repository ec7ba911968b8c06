import assert from 'node:assert/strict';
import { performance } from 'node:perf_hooks';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from '../support/processes.mjs';
import { median, quantile, randomSource, round, row } from './measure.mjs';
import { startProxy } from './proxies.mjs';
import { chunkSquare, framed, join, startBackend, toClient, toServer } from './wires.mjs';

const CLIENTS = 200;
const TICK_MS = 50;
/** In ticks: each client moves in every one, digs once a second, and speaks once a minute. */
const [DIG_EVERY, CHAT_EVERY] = [20, 1200];
const [WARM_UP_MS, WINDOW_MS, WINDOWS] = [5_000, 2_000, 5];
const KEEP_ALIVE_MS = 10_000;

const heldMemory = ({ heapUsed, external }) => (heapUsed + external) / 1e6;

/** Sends a square of real chunks to each player, answers digs, and repeats chat to everyone. */
function startWorld(radius, arrivals) {
  const chunks = Buffer.concat([...chunkSquare(radius), framed(toClient.encode('ping', { id: 0 }))]);
  const players = new Set();
  return startBackend((wire, name) => {
    players.add(wire);
    const keepAlive = setInterval(
      () => wire.send(toClient.encode('keep_alive', { keepAliveId: 0n })),
      KEEP_ALIVE_MS,
    );
    void wire.closed.then(() => [players.delete(wire), clearInterval(keepAlive)]);
    wire.socket.write(chunks);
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
async function play(kind) {
  const sentAt = new Map();
  let delays = [];
  const backendPort = await startWorld(10, (name) =>
    delays.push(performance.now() - sentAt.get(name).shift()),
  );
  const proxy = kind && (await startProxy(kind, backendPort));
  const before = await proxy?.ask('memory');
  const random = randomSource(5);
  const clients = [];
  for (let i = 0; i < CLIENTS; i++) {
    const name = `player${i}`;
    sentAt.set(name, []);
    clients.push({
      name,
      wire: await enter(proxy?.port ?? backendPort, name),
      x: random(100),
      z: random(100),
      tick: random(CHAT_EVERY),
    });
  }

  const act = (client) => {
    const send = (packet, fields) => {
      client.wire.send(toServer.encode(packet, fields));
      sentAt.get(client.name).push(performance.now());
    };
    client.x = (client.x + 0.2) % 150;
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
  let turns = 0;
  const timer = setInterval(() => {
    while (turns < ((performance.now() - start) / TICK_MS) * CLIENTS) act(clients[turns++ % CLIENTS]);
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
  const saving = kind === 'gateway' ? await measure(save) : undefined;
  clearInterval(timer);
  await sleep(500);
  const lost = [...sentAt.values()].flat().length;
  const dropped = clients.filter(({ wire }) => !wire.isOpen).length;
  const after = await proxy?.ask('memory');
  for (const { wire } of clients) wire.end();
  await cleanUp();
  return { calm, saving, lost, dropped, before, after };
}

export async function crowd() {
  const direct = await play();
  const pipe = await play('pipe');
  const { calm, saving, lost, dropped, before, after } = await play('gateway');
  const added = ({ p50, p99, percentOfCore }) =>
    `${round(p99 - direct.calm.p99)} ms added at the 99th percentile and ${round(p50 - direct.calm.p50)} ms at the median, with ${round(percentOfCore)}% of a core`;
  const each = (heldMemory(after) - heldMemory(before)) / CLIENTS;
  row(
    '200 clients that move, dig and chat',
    `${dropped} dropped and ${lost} packets lost; ${added(calm)}`,
    'none; under 2 ms',
    dropped + lost === 0 && calm.p99 - direct.calm.p99 < 2,
  );
  row('The same through a TCP pipe', added(pipe.calm), 'reported');
  row(
    'Their longest delay in 2 seconds with a saved edit',
    `${round(saving.longest)} ms, against ${round(calm.longest)} ms with none`,
    'under a tick, 50 ms',
    saving.longest < TICK_MS,
  );
  row(
    'Their memory, with 441 real chunks each',
    `${round(each)} MB each (${round((after.rss - before.rss) / 1e6 / CLIENTS)} MB resident)`,
    'under 5 MB',
    each < 5,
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
