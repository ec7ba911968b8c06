import assert from 'node:assert/strict';
import ports from '../../dist/src/backend/launched/ports.js';
import { cleanUp } from '../support/processes.mjs';
import { median, randomSource, round, row } from './measure.mjs';
import { GATE, startProxy } from './proxies.mjs';
import { captured, chunkSquare, framed, join, startBackend, toClient, toServer } from './wires.mjs';

/** The captures hold a few samples of each packet, not a stream. This is the share of each, in 1,000. */
const MIX = {
  ...{
    rel_entity_move: 280,
    entity_move_look: 170,
    entity_head_rotation: 170,
    entity_velocity: 150,
    entity_look: 40,
  },
  ...{
    entity_metadata: 50,
    entity_teleport: 25,
    bundle_delimiter: 20,
    block_change: 20,
    entity_update_attributes: 10,
  },
  ...{
    spawn_entity: 10,
    entity_destroy: 8,
    entity_status: 7,
    update_time: 6,
    entity_equipment: 5,
    sound_effect: 5,
  },
  ...{
    multi_block_change: 4,
    set_slot: 3,
    update_light: 3,
    world_event: 2,
    player_info: 1,
    system_chat: 1,
    map_chunk: 10,
  },
};
const PACKETS = 50_000;

/**
 * Two of the five captured entity statuses are from the join and from /op: they set the player's operator level.
 * Replayed as they are, they keep changing it, each time with a new command tree to send, as no server does.
 */
function statuses(changesLevel) {
  const { entityId: self } = toClient.decode(captured('login')[0]);
  return captured('entity_status').filter((body) => changesLevel || toClient.decode(body).entityId !== self);
}

function traffic({ changesLevel = false } = {}) {
  const random = randomSource(3);
  const samples = Object.fromEntries(
    Object.keys(MIX).map((name) => [
      name,
      name === 'map_chunk' ? chunkSquare(5) : captured(name).map(framed),
    ]),
  );
  samples.entity_status = statuses(changesLevel).map(framed);
  // A bundle's two ends come together, or the stock proxy would hold back all that follows the first.
  samples.bundle_delimiter = [Buffer.concat([samples.bundle_delimiter[0], samples.bundle_delimiter[0]])];
  const deck = Object.entries(MIX).flatMap(([name, share]) =>
    Array(name === 'bundle_delimiter' ? share / 2 : share).fill(name),
  );
  // The entities that the samples move have to exist, so that following them is real work.
  const moved = ['rel_entity_move', 'entity_move_look']
    .flatMap(captured)
    .map((body) => toClient.decode(body).entityId);
  const spawn = toClient.read(captured('spawn_entity')[0], 0, 'packet').value.params;
  const frames = moved.map((entityId) => framed(toClient.encode('spawn_entity', { ...spawn, entityId })));
  while (frames.length < PACKETS) {
    const choices = samples[deck[random(deck.length)]];
    frames.push(choices[random(choices.length)]);
  }
  return Buffer.concat([...frames, framed(toClient.encode('ping', { id: 1 }))]);
}

async function replayer(kind, stream, sessionPort) {
  const port = await startBackend(
    (wire) => wire.receive(() => wire.socket.write(wire.cipher?.update(stream) ?? stream)),
    sessionPort,
  );
  const proxy = await startProxy(kind, port, sessionPort);
  const client = await join(proxy.port, 'Bench');
  return async () => {
    const before = await proxy.ask('cpu');
    let count = 0;
    const arrived = new Promise((resolve) =>
      client.receive(({ id }) => (toClient.names[id] === 'ping' ? resolve() : count++)),
    );
    client.send(toServer.encode('pong', { id: 0 }));
    await arrived;
    assert.ok(count >= PACKETS, `${kind} passed only ${count} packets`);
    return ((await proxy.ask('cpu')).cpuMicros - before.cpuMicros) / count;
  };
}

/** Microseconds of the proxy's CPU time for each packet. */
async function cost(kind, stream, sessionPort) {
  const replay = await replayer(kind, stream, sessionPort);
  const rounds = [];
  for (let i = 0; i < (kind === 'stock' || kind === 'gate' ? 5 : 17); i++) rounds.push(await replay());
  // A proxy that idles still polls its files.
  await cleanUp();
  return median(rounds.slice(2));
}

export async function relay() {
  const stream = traffic();
  const costs = [];
  for (const kind of ['stock', 'gateway', 'encrypted', 'pipe']) costs.push(await cost(kind, stream));
  const [stock, plain, encrypted, pipe] = costs;
  const gate = GATE && (await cost('gate', stream));
  row(
    "The relay's CPU a packet, encrypted",
    `${round(encrypted)} µs${gate ? `, ${round(gate / encrypted)} times less than Gate's (${round(gate)} µs)` : ''}`,
    gate ? 'at least 7 times less' : 'reported',
    gate ? gate / encrypted >= 7 : undefined,
  );
  const twice = await cost('encrypted', stream, await ports.freePort([]));
  row('The same with both links encrypted, as for a launched server', `${round(twice)} µs`, 'reported');
  row(
    'The same without encryption',
    `${round(plain)} µs, ${round(stock / plain)} times less than a stock minecraft-protocol proxy (${round(stock)} µs); a TCP pipe takes ${round(pipe)} µs`,
    'at least 25 times less',
    stock / plain >= 25,
  );
  const restless = await cost('gateway', traffic({ changesLevel: true }));
  row(
    "The same, with the player's operator level set 3 times in 1,000 packets",
    `${round(restless)} µs`,
    'reported',
  );
}
