import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { openPermissions } from 'zonewarden';
import commandsModule from '../../dist/src/commands/commands.js';
import workspaces from '../../dist/src/app/workspace.js';
import { CLI, onCleanUp, tempDir } from '../support/processes.mjs';
import { prepare } from './checks.mjs';
import { generate, quickDir, writeStore } from './generate.mjs';
import { cpuMedians, median, medians, round, row } from './measure.mjs';

/** Extra certificates add a fixed cost to every start of Node, which would flatter a ratio. */
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
const node = (...args) => execFileSync(process.execPath, args, { env, encoding: 'utf8' });

async function onDisk(server) {
  const permissions = await openPermissions(writeStore(tempDir(), server));
  onCleanUp(() => permissions.close());
  return permissions;
}

/** How long the event loop waits for its turn during some saves, in milliseconds. */
async function holdUps(count, save) {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  for (let i = 0; i < count; i++) assert.ok((await save(i)).ok);
  delay.disable();
  return { p99: delay.percentile(99) / 1e6, longest: delay.max / 1e6 };
}

export async function edits() {
  const sizes = [
    { players: 10_000, areas: 1_000 },
    { players: 100_000, areas: 10_000 },
  ];
  const [small, large] = [await prepare(sizes[0], 1000, onDisk), await prepare(sizes[1], 1000, onDisk)];
  // Loads the commands, which a gateway has done before anyone joins.
  await small.permissions.exec('p global deny bench.first');
  globalThis.gc();
  const first = await holdUps(1, () => large.permissions.exec('p global deny bench.first'));
  let edit = 0;
  const editAndCheck =
    ({ permissions, checkAll }) =>
    async () => {
      assert.ok((await permissions.exec(`p group group${edit % 50} deny bench.edit${edit++}`)).ok);
      checkAll();
    };
  const [few, many] = await medians(15, editAndCheck(small), editAndCheck(large));
  row(
    'An edit, saved, and 1,000 checks, with 100,000 players and 10,000 areas',
    `${round(many)} ms, ${round(many / few)} times the cost with a tenth of each`,
    'at most 3',
    many / few <= 3,
  );

  const later = await holdUps(200, (i) => large.permissions.exec(`p user player${i} deny bench.saved`));
  row(
    "The event loop during 200 saves of a player's rule to that store",
    `held up ${round(later.p99)} ms at the 99th percentile and ${round(later.longest)} ms at most`,
    'under a tick, 50 ms',
    later.longest < 50,
  );
  const wide = await holdUps(10, (i) => large.permissions.exec(`p group group${i} deny bench.saved`));
  row(
    "The same during 10 edits of a group's rules",
    `${round(wide.longest)} ms at most`,
    'under a tick, 50 ms',
    wide.longest < 50,
  );
  row(
    'The same during the save that also backs it up',
    `${round(first.longest)} ms at most`,
    'under a tick, 50 ms',
    first.longest < 50,
  );
}

export function opening() {
  const script = `gc(); const [before, start] = [process.memoryUsage().heapUsed, process.cpuUsage()];
    require('zonewarden').openPermissions(process.argv[1]).then((permissions) => {
      const { user, system } = process.cpuUsage(start);
      gc();
      console.log((user + system) / 1000, (process.memoryUsage().heapUsed - before) / 1e6);
      return permissions.close();
    });`;
  const [few, many] = [10_000, 100_000].map((players) => {
    const dir = writeStore(quickDir(), generate({ players, areas: 100 }).server);
    const runs = [1, 2, 3].map(() => node('--expose-gc', '-e', script, dir).split(' ').map(Number));
    return [0, 1].map((column) => median(runs.map((run) => run[column])));
  });
  const [time, memory] = [many[0] / few[0], many[1] / few[1]];
  const result = `${round(many[0] / 1000)} s of CPU and ${round(many[1])} MB: ${round(time)} and ${round(memory)} times as much as with 10,000`;
  row('Opening a store of 100,000 players', result, 'at most 10', time <= 10 && memory <= 10);
}

export async function startUp() {
  const dir = writeStore(tempDir(), generate({ players: 20, areas: 5 }).server);
  copyFileSync('data/zonewarden.yaml', join(dir, 'zonewarden.yaml'));
  const [ours, bare] = await medians(
    15,
    () => node(CLI, 'check', '--dir', dir, 'player1', 'fe.perm.test'),
    () => node('-e', '0'),
  );
  row(
    '`zonewarden check` on a small store',
    `${round(ours)} ms, ${round(ours / bare)} times \`node -e 0\``,
    'at most 5',
    ours / bare <= 5,
  );
}

export async function completion() {
  const completer = (count) => {
    const { services, resolver } = workspaces.openFiles(writeStore(tempDir(), generate({ areas: 5 }).server));
    for (let i = 0; i < count; i++)
      resolver.registry.register({
        id: `mod${i % 25}.part${Math.floor(i / 25) % 20}.kind${Math.floor(i / 500) % 10}.thing${i}`,
      });
    const commands = new commandsModule.Commands(services);
    return () => {
      for (let i = 0; i < 100; i++) {
        for (const typed of ['mo', `mod${i % 25}.`, `mod3.part${i % 20}.k`, 'mod3.part0.kind0.th']) {
          assert.ok(commands.complete({}, `p global allow ${typed}`).suggestions.length > 0);
        }
      }
    };
  };
  const [few, many] = await cpuMedians(7, completer(5_000), completer(50_000));
  row(
    'Completing a node among 50,000',
    `${round((many * 1000) / 400)} µs, ${round(many / few)} times the cost among 5,000`,
    'at most 3',
    many / few <= 3,
  );
}
