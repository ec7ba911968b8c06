import assert from 'node:assert/strict';
import { Vec3 } from 'vec3';
import libraries from '../../dist/src/api/library.js';
import workspaces from '../../dist/src/app/workspace.js';
import debugFeeds from '../../dist/src/gateway/debug-feed.js';
import gatewayPlayers from '../../dist/src/gateway/player.js';
import drafts from '../../dist/src/permissions/changes/draft.js';
import { tempDir } from '../support/processes.mjs';
import { referenceValue } from '../support/reference-resolver.mjs';
import { ACTIVE_PLAYERS, fillDraft, generate, NODES } from './generate.mjs';
import { cpuMedians, round, row } from './measure.mjs';

const CHECKS = 300_000;

/** The public API over rules that are only in memory. As files, 100,000 areas take minutes to write. */
function inMemory(server) {
  const workspace = workspaces.openFiles(tempDir());
  fillDraft(new drafts.Draft(workspace.store.model), server);
  return { ...new libraries.Library(workspace, console.error).facade(), workspace };
}

/** Opens a generated server, and holds the library's answers to the reference resolver's. */
export async function prepare(size, checks = CHECKS, open = inMemory) {
  const { server, question } = generate(size);
  const permissions = await open(server);
  const players = new Map(
    Array.from({ length: ACTIVE_PLAYERS }, (_, i) => [`player${i}`, permissions.player(`player${i}`)]),
  );
  const questions = Array.from({ length: checks }, question);
  const asked = questions.map(({ player, node, world, at: [x, y, z] }) => ({
    player: players.get(player),
    node,
    place: { world, x, y, z },
  }));
  const sample = questions.slice(0, Math.min(2000, 1_000_000 / size.areas));
  const expected = () => sample.map((each) => referenceValue(server, each) !== 'false');
  assert.deepEqual(
    asked.slice(0, sample.length).map(({ player, node, place }) => player.has(node, place)),
    expected(),
  );
  const checkAll = () => {
    let allowed = 0;
    for (const { player, node, place } of asked) if (player.has(node, place)) allowed++;
    assert.ok(allowed > 0 && allowed < asked.length);
  };
  return { permissions, questions, asked, checkAll, reference: expected, sampleSize: sample.length };
}

/** The same questions, put to the gateway's own players as a guard puts them. */
function guardChecks({ permissions: { workspace }, questions, asked }) {
  const context = { commands: { services: workspace.services }, debug: new debugFeeds.DebugFeed(() => []) };
  const players = new Map();
  const prepared = questions.map(({ player: name, node, world, at }) => {
    const { uuid } = workspace.resolver.model.subjects.player({ name });
    const view = { world, position: new Vec3(...at), opLevel: 0, gameMode: 'survival' };
    if (!players.has(name))
      players.set(name, new gatewayPlayers.Player({ uuid, name }, uuid, { view }, context));
    // As a step does.
    players.get(name).at();
    return { player: players.get(name), node, at: new Vec3(...at) };
  });
  const expected = asked.filter(({ player, node, place }) => player.has(node, place)).length;
  return () => {
    let allowed = 0;
    for (const { player, node, at } of prepared) if (player.may(node, at)) allowed++;
    assert.equal(allowed, expected);
  };
}

async function repeatedChecks({ asked }) {
  const { player, place } = asked[0];
  const nodes = NODES.filter((_, index) => index % 125 < 2);
  const map = new Map(nodes.map((node) => [node, player.has(node, place)]));
  const calls = 5_000_000;
  const counts = new Set();
  const [ours, plain] = await cpuMedians(
    9,
    () => {
      let allowed = 0;
      for (let i = 0; i < calls; i++) if (player.has(nodes[i & 15], place)) allowed++;
      counts.add(allowed);
    },
    () => {
      let allowed = 0;
      for (let i = 0; i < calls; i++) if (map.get(nodes[i & 15])) allowed++;
      counts.add(allowed);
    },
  );
  assert.equal(counts.size, 1);
  row(
    'The same player checks again in the same place',
    `${round((ours * 1e6) / calls)} ns, ${round(ours / plain)} times one Map.get`,
    'at most 5',
    ours / plain <= 5,
  );
}

export async function checks() {
  const small = await prepare({ areas: 100 });
  await repeatedChecks(small);
  for (const [areas, target] of [
    [100, 20],
    [10_000, 500],
  ]) {
    const prepared = areas === 100 ? small : await prepare({ areas });
    const { checkAll, reference, sampleSize } = prepared;
    const [all, guarded] = await cpuMedians(7, checkAll, guardChecks(prepared));
    const [sample] = await cpuMedians(3, reference);
    row(
      `A guard's check at a random place, ${round(areas)} areas`,
      `${round((guarded * 1e6) / CHECKS)} ns, ${round(guarded / all)} times the library's`,
      'at most 1.5',
      guarded / all <= 1.5,
    );
    const [ours, theirs] = [(all * 1e6) / CHECKS, (sample * 1e6) / sampleSize];
    const result = `${round(ours)} ns, ${round(theirs / ours)} times as fast as the reference (${round(theirs / 1000)} µs)`;
    row("The library's, for the same questions", result, `${target} times`, theirs / ours >= target);
  }
  const [few, many] = await cpuMedians(5, small.checkAll, (await prepare({ areas: 100_000 })).checkAll);
  row(
    'From 100 to 100,000 areas, at equal density',
    `${round((many * 1e6) / CHECKS)} ns, ${round(many / few)} times the cost`,
    'at most 3',
    many / few <= 3,
  );
}
