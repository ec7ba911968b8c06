// How long the plots' commands hold the gateway's thread, with 10,000 plots of 10,000 players.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openFiles } from '../../dist/src/app/workspace.js';
import { Commands } from '../../dist/src/commands/commands.js';
import { plainText } from '../../dist/src/commands/reply.js';
import { onCleanUp } from '../support/processes.mjs';
import { quickDir, uuidOf, WORLD, writeStore } from './generate.mjs';
import { longestHold } from './holds.mjs';
import { round, row } from './measure.mjs';

const MAX_HOLD_MS = 25;
const [PLOTS, ACROSS, SPACING] = [10_000, 100, 64];
const CLAIMS = 20;

const cornerOf = (index) => [(index % ACROSS) * SPACING + 100, Math.floor(index / ACROSS) * SPACING + 100];

function settledServer() {
  const [players, areas] = [{}, []];
  for (let index = 0; index < PLOTS; index++) {
    const [name, uuid, [x, z]] = [`player${index}`, uuidOf(index), cornerOf(index)];
    const identity = { 'fe.internal.player.uuid': uuid };
    players[name] = { ...identity, 'fe.internal.player.seen': '2020-01-01' };
    areas.push({
      ...{ low: [x, -64, z], high: [x + 16, 319, z + 16], shape: 'BOX' },
      groups: {
        _ALL_: { 'fe.internal.plot.owner': uuid, 'fe.internal.plot.ownername': name },
        _AREA_VISITORS_: { 'fe.internal.zone.protected': 'true', 'fe.internal.zone.claimed': 'true' },
      },
      players: { [name]: { ...identity, 'fe.internal.zone.owner': 'true' } },
    });
  }
  return { groups: {}, players, worlds: { [WORLD]: { groups: {}, players: {}, areas } } };
}

/** In the gap between four plots. */
function settler(index, opLevel = 0) {
  const [name, [x, z]] = [`player${index}`, cornerOf(index)];
  const pose = { world: WORLD, x: x + 40, y: 64, z: z + 40, yaw: 0, pitch: 0 };
  const body = { pose, worldSpawn: { ...pose, x: 0, z: 0 }, heights: [-64, 319] };
  return { tell() {}, player: { name, actor: { name, uuid: uuidOf(index), opLevel }, ...body } };
}

export async function plots() {
  const dir = writeStore(quickDir(), settledServer());
  writeFileSync(join(dir, 'zonewarden.yaml'), 'modules: [plots]\n');
  const { services, store } = openFiles(dir);
  onCleanUp(() => store.close());
  const commands = new Commands(services);
  const settlers = Array.from({ length: CLAIMS }, (_, index) => settler(index * 401));
  services.game = { players: () => settlers.map(({ player }) => player), worlds: () => [WORLD] };
  const measure = async (work, senders, lines) => {
    const holds = [];
    for (const sender of senders)
      for (const line of lines) {
        const ms = await longestHold(async () => {
          const answer = await commands.run(sender, line);
          assert(answer.ok, `/${line}: ${plainText(answer.lines[0])}`);
        });
        holds.push({ line, ms });
      }
    holds.sort((a, b) => a.ms - b.ms);
    const [median, worst] = [holds[holds.length >> 1], holds.at(-1)];
    const result = `${round(worst.ms)} ms (/${worst.line}; the median of ${holds.length} is ${round(median.ms)})`;
    row(`Longest hold: ${work}`, result, `under ${MAX_HOLD_MS} ms of CPU`, worst.ms < MAX_HOLD_MS);
  };
  // As in the other benchmarks of stalls, the store has saved before.
  assert((await commands.run({ tell() {} }, 'p group member create')).ok);
  globalThis.gc?.();
  await measure('a claim among 10,000 plots', settlers, ['plot claim']);
  const owners = [
    'expand 2',
    'trust player1',
    'flag entry deny',
    'info',
    'list',
    'limits',
    'rename farm',
    'delete',
  ];
  await measure(
    "an owner's other commands",
    settlers.slice(0, 5),
    owners.map((verb) => `plot ${verb}`),
  );
  await measure(
    "an operator's, on all plots",
    [settler(2, 4)],
    ['plot list all', 'plot away 90d', 'plot away 90d delete'],
  );
}
