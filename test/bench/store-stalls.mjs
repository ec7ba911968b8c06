import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import workspaces from '../../dist/src/app/workspace.js';
import joins from '../../dist/src/permissions/subjects/join.js';
import { folderOn, POSTGRES_BIN, TestPostgres } from '../support/postgres.mjs';
import { CLI, onCleanUp } from '../support/processes.mjs';
import { fillDraft, largeServer, quickDir, uuidOf, writeStore } from './generate.mjs';
import { longestHold } from './holds.mjs';
import { round, row, time } from './measure.mjs';

const MAX_HOLD_MS = 25;
const MAX_WAIT_MS = 1500;
const PATIENCE_MS = 60_000;
/** Long enough for the store to have looked at the events that a job left behind. */
const AFTERMATH_MS = 450;
const IMPORTED = 2000;
const REGIONS = 200;

const range = (length) => Array.from({ length }, (_, index) => index);

function luckPermsExport() {
  const node = (key) => ({ type: 'permission', key, value: true });
  const user = (i) => [uuidOf(i), { username: `lp${i}`, nodes: [node('group.member'), node(`kit.k${i}`)] }];
  const groups = { default: { nodes: [] }, member: { nodes: range(500).map((i) => node(`lp.node${i}`)) } };
  return JSON.stringify({ groups, tracks: {}, users: Object.fromEntries(range(IMPORTED).map(user)) });
}

function worldGuardRegions() {
  const region = (i) => `  wg${i}:
    type: cuboid
    min: {x: ${-100 - i * 20}, y: 0, z: 0}
    max: {x: ${-90 - i * 20}, y: 255, z: 10}
    priority: 0
    flags: {pvp: deny}
    owners: {unique-ids: [${uuidOf(i)}]}
    members: {}\n`;
  return `regions:\n${range(REGIONS).map(region).join('')}`;
}

/** A store that is followed as a gateway follows it, and ways to measure jobs on it. */
async function openBench(dir, label = '') {
  const { store, folder } = await workspaces.openWorkspace(dir);
  onCleanUp(() => store.close());
  store.watch();
  const until = async (isDone) => {
    for (const end = Date.now() + PATIENCE_MS; !isDone(); await sleep(5))
      assert.ok(Date.now() < end, `never came true: ${isDone}`);
  };
  const idle = () => store.transact(() => undefined);
  const holdOf = (work) =>
    longestHold(async () => {
      await work();
      await sleep(AFTERMATH_MS);
      await idle();
      // As `/p log` and `/p undo` would.
      store.history();
    });
  const job = async (name, work) => {
    const hold = await holdOf(work);
    row(
      name + label,
      `holds the thread ${round(hold)} ms`,
      `under ${MAX_HOLD_MS} ms of CPU`,
      hold < MAX_HOLD_MS,
    );
  };
  const handEdit = async (name, edit, isDone) => {
    assert.ok(!isDone());
    const logged = store.history().length;
    let wait;
    edit();
    const hold = await holdOf(async () => (wait = await time(() => until(isDone))));
    assert.equal(store.history().length, logged + 1);
    row(
      `A hand edit: ${name}`,
      `holds the thread ${round(hold)} ms, and counts after ${round(wait)} ms`,
      `under ${MAX_HOLD_MS} ms of CPU, within 1.5 s`,
      hold < MAX_HOLD_MS && wait < MAX_WAIT_MS,
    );
  };
  const beside = (name, [command, ...args], isDone) => {
    assert.ok(!isDone());
    // Starting a process holds this one, which is no work of the store's.
    const running = promisify(execFile)(process.execPath, [CLI, command, '--dir', dir, ...args], {
      timeout: PATIENCE_MS,
    });
    return job(name, () => running.then(() => until(isDone)));
  };
  return { dir, store, folder, idle, job, handEdit, beside };
}

const valueOf = ({ model }, group, key) => model.value(model.subjects.group(group), key);

async function saves({ store, folder, job }) {
  const deny = (name, nodes) =>
    store.transact((draft) => {
      draft.origin = { by: 'console', command: 'bench' };
      for (const node of nodes) draft.setRule(draft.model.server, { kind: 'group', name }, node, 'false');
    });
  await job('A save with the hourly backup', () => deny('group1', ['bench.first']));
  assert.equal(readdirSync(join(folder.state, 'backups')).length, 1);
  await job('A save to a group of 10,000 rules', () => deny('group0', ['bench.saved']));
  assert.equal(valueOf(store, 'group0', 'bench.saved'), 'false');
  const nodes = range(5000).map((index) => `bench.many.node${index}`);
  await job('A save of 5,000 changes', () => deny('_ALL_', nodes));
  assert.equal(store.history().at(-1).changes.length, nodes.length);
  const uuid = uuidOf(IMPORTED);
  await job("A player's first join", () =>
    store.transact((draft) => joins.recordJoin(draft, uuid, 'Newcomer')),
  );
  assert.match(readFileSync(join(folder.permissions, 'players/Newcomer.txt'), 'utf8'), new RegExp(uuid));
}

async function handEdits({ store, folder, handEdit }) {
  const path = (name) => join(folder.permissions, name);
  const replace = (name, old, fresh) =>
    writeFileSync(path(name), readFileSync(path(name), 'utf8').replace(old, fresh));
  const player = (name) => store.model.subjects.player({ name });
  await handEdit(
    'a rule in a small file',
    () => appendFileSync(path('players/player7.txt'), 'bench.hand=false\n'),
    () => store.model.value(player('player7'), 'bench.hand') === 'false',
  );
  await handEdit(
    'a rule among 10,000',
    () => replace('groups/group0.txt', 'bench.saved=false', 'bench.saved=true'),
    () => valueOf(store, 'group0', 'bench.saved') === 'true',
  );
  await handEdit(
    'a new file',
    () => writeFileSync(path('groups/byHand.txt'), 'bench.hand=false\n'),
    () => valueOf(store, 'byHand', 'bench.hand') === 'false',
  );
  await handEdit(
    'a removed file',
    () => rmSync(path('players/player8.txt')),
    () => !player('player8')?.rules.has(store.model.server),
  );
  await handEdit(
    "an area's corner",
    () => replace('WORLD_0/area4999/area.xml', '"y2">255', '"y2">300'),
    () => store.model.areasNamed('area4999')[0].area.high.y === 300,
  );
  await handEdit(
    'a removed area',
    () => rmSync(path('WORLD_0/area4998'), { recursive: true }),
    () => store.model.areasNamed('area4998').length === 0,
  );
}

async function otherProcesses({ dir, store, beside }) {
  const source = (name, text) => {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
    return join(dir, name);
  };
  await beside(
    'An `exec` beside it',
    ['exec', 'p group group2 deny bench.exec'],
    () => valueOf(store, 'group2', 'bench.exec') === 'false',
  );
  await beside(
    'An import of 2,000 LuckPerms users beside it',
    ['import', source('luckperms.json', luckPermsExport())],
    () => valueOf(store, 'member', 'lp.node499') === 'true',
  );
  await beside(
    'An import of 200 WorldGuard regions beside it',
    ['import', source('worlds/world/regions.yml', worldGuardRegions())],
    () => store.model.areasNamed(`wg${REGIONS - 1}`).length > 0,
  );
  assert.match(store.history().at(-1).command, /import regions/);
}

/** With 10,000 players, 5,000 areas and 20,000 group rules. */
export async function storeStalls() {
  const bench = await openBench(writeStore(quickDir(), largeServer()));
  const { store, folder, idle, job } = bench;
  await idle();
  globalThis.gc();
  await saves(bench);
  await handEdits(bench);
  await job('`/p reload`, after an edit', async () => {
    appendFileSync(join(folder.permissions, 'groups/group3.txt'), 'bench.reload=false\n');
    assert.deepEqual(await store.reload(), []);
    assert.equal(valueOf(store, 'group3', 'bench.reload'), 'false');
  });
  await otherProcesses(bench);
}

/** The same rules in PostgreSQL, and a gateway that follows what other processes do to them. */
export async function databaseStalls() {
  if (!POSTGRES_BIN) return row('Following a database', 'skipped: PostgreSQL is not installed', 'none');
  const dir = folderOn(await (await TestPostgres.start()).newStore(), 'lobby');
  const { store: writer } = await workspaces.openWorkspace(dir);
  const server = largeServer();
  await writer.transact((draft) => fillDraft(draft, server)).finally(() => writer.close());
  const bench = await openBench(dir, ', in PostgreSQL');
  globalThis.gc();
  await otherProcesses(bench);
  await bench.job('`/p reload`', async () => assert.deepEqual(await bench.store.reload(), []));
}
