// How long commands, completions and the editor's requests hold the gateway's thread on a large server.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Vec3 } from 'vec3';
import { parseCommand } from '../../dist/grammar/parser.js';
import { registryFor } from '../../dist/src/app/game-registry.js';
import { openFiles } from '../../dist/src/app/workspace.js';
import { attachEditor } from '../../dist/src/cli/editor.js';
import { Commands } from '../../dist/src/commands/commands.js';
import { HANDLERS } from '../../dist/src/commands/handlers/index.js';
import { RefusalLog } from '../../dist/src/commands/refusals.js';
import { plainText } from '../../dist/src/commands/reply.js';
import { CommandLine } from '../../dist/src/gateway/commands/command-line.js';
import { Player } from '../../dist/src/gateway/player.js';
import { KEYS, splitList } from '../../dist/src/permissions/nodes/nodes.js';
import { GameVersion } from '../../dist/src/protocol/versions/game-version.js';
import { ROLES_FILE } from '../../dist/src/storage/roles-file.js';
import { EditorClient, linkIn } from '../support/editor-client.mjs';
import { onCleanUp, tempDir } from '../support/processes.mjs';
import * as cases from './command-cases.mjs';
import { largeServer, quickDir, uuidOf, WORLD, writeStore } from './generate.mjs';
import { longestHold, threadCpuMs } from './holds.mjs';
import { round, row } from './measure.mjs';

const MAX_HOLD_MS = 25;
const MAX_GUEST_PERCENT = 5;
const GUEST_SECONDS = 4;
const nothing = () => undefined;

function report(work, holds) {
  const { name, ms } = holds.reduce((worst, held) => (held.ms > worst.ms ? held : worst));
  const over = holds.filter((held) => held.ms >= MAX_HOLD_MS).length;
  const result = `${round(ms)} ms (${name}; ${over} of ${holds.length} over)`;
  row(`Longest hold: ${work}`, result, `under ${MAX_HOLD_MS} ms of CPU`, over === 0);
}

function open(dir) {
  const workspace = openFiles(dir, registryFor(GameVersion.named('1.20.4')));
  const { registry } = workspace.resolver;
  const own = new Map([['warp.to.item1', { node: 'warp.to.item1', value: 'true' }]]);
  registry.setPreset({ kind: 'preset', name: 'bench', own, withheld: [] });
  mkdirSync(dirname(workspace.folder.path(ROLES_FILE)), { recursive: true });
  writeFileSync(workspace.folder.path(ROLES_FILE), '{"helper":{"level":1},"moderator":{"level":2}}');
  assert(workspace.services.reloadRoles().ok);
  const commands = new Commands(workspace.services);
  workspace.services.game = { players: () => [], worlds: () => [WORLD], broadcast: nothing };
  workspace.services.refusals = new RefusalLog();
  const editor = attachEditor(workspace, commands, nothing, 0);
  onCleanUp(() => Promise.all([editor.close(), workspace.store.close()]));
  return commands;
}

async function until(isDone) {
  for (const end = performance.now() + 20_000; !isDone(); await sleep(1))
    assert(performance.now() < end, `No answer came: ${isDone}`);
}

function senderNamed(name, opLevel) {
  const pose = { world: WORLD, x: 2000, y: 64, z: 2000, yaw: 0, pitch: 0 };
  const body = { pose, worldSpawn: pose, heights: [-64, 319], heldItem: 'stick', teleport: async () => {} };
  return { tell: nothing, player: { name, actor: { name, opLevel }, ...body } };
}

/** The gateway's own handling of a guest's packets, short of reading and writing their bytes. */
function guestOf(commands) {
  const answers = { messages: 0, completions: 0 };
  const output = { message: () => answers.messages++, completions: () => answers.completions++ };
  const view = { world: WORLD, position: new Vec3(2000, 64, 2000), opLevel: 0, inventory: {} };
  const context = {
    ...{ commands, players: () => [], console: { tell: nothing }, backend: { syntax: 'brigadier' } },
    debug: { report: nothing, update: nothing },
    log: (text) => assert.doesNotMatch(text, /failed: /),
  };
  const player = new Player({ name: 'Guest' }, '', { view, output, isInPlay: true }, context);
  const line = new CommandLine(player);
  return {
    answers,
    complete: (text) => line.guardCompletion({ id: 1, text: `/${text}` }),
    send: (text) => line.guardCommand({ line: text }, false),
  };
}

/** Sends all that the limits let through: 30 completions and 10 of our commands a second, and 500 packets in all. */
async function flood(guest, seconds) {
  const streams = [
    { perSecond: 30, send: guest.complete, lines: cases.GUEST_COMPLETIONS, sent: 0 },
    { perSecond: 10, send: guest.send, lines: cases.GUEST_COMMANDS, sent: 0 },
    // Each full 8 KiB counts as one more packet, which makes these three on average.
    { perSecond: 150, send: guest.send, lines: cases.BACKEND_COMMANDS, sent: 0 },
  ];
  const [start, cpu] = [performance.now(), threadCpuMs()];
  const elapsed = () => (performance.now() - start) / 1000;
  for (; elapsed() < seconds; await sleep(50)) {
    const now = elapsed();
    for (const stream of streams)
      while (stream.sent < now * stream.perSecond && elapsed() < seconds)
        stream.send(stream.lines[stream.sent++ % stream.lines.length]);
    await nextTurn();
  }
  return (threadCpuMs() - cpu) / elapsed() / 10;
}

/** `each` hears of every single measurement. */
export async function commandStalls(each = nothing) {
  const commands = open(writeStore(tempDir(), largeServer()));
  const [operator, delegate] = [senderNamed('Admin', 4), senderNamed('Mod', 0)];
  const untried = new Set(Object.keys(HANDLERS));
  const hold = async (name, work) => {
    const held = { name: name.slice(0, 50), ms: await longestHold(work) };
    each(held);
    return held;
  };
  const run = (sender, line, refusal) =>
    hold(`/${line}${sender === delegate ? ' by a delegate' : ''}`, async () => {
      const { ok, lines } = await commands.run(sender, line);
      const said = `/${line} by ${sender.player.name}: ${plainText(lines[0] ?? [])}`;
      assert(refusal ? !ok && refusal.test(said) : ok, said);
      untried.delete(parseCommand(line).command.kind);
    });
  const inTurn = async (items, measure) => {
    const holds = [];
    for (const item of items) holds.push(await measure(item));
    return holds;
  };
  const runAll = (sender, lines) => inTurn(lines, (line) => run(sender, line));

  globalThis.gc?.();
  const firsts = await runAll(operator, cases.SET_UP);
  const undos = [];
  for (const [job, lines] of Object.entries(cases.NAMED_JOBS)) {
    const holds = await runAll(operator, lines);
    const isUndo = ({ name }) => name === '/p undo';
    undos.push(...holds.filter(isUndo));
    report(
      job,
      holds.filter((held) => !isUndo(held)),
    );
  }
  report('an undo of those', undos);

  const twenty = (line) => {
    const guest = guestOf(commands);
    return hold(`"/${line}"`, async () => {
      for (let count = 0; count < 20; count++) guest.complete(line);
      if (line.startsWith('p ')) await until(() => guest.answers.completions === 20);
    });
  };
  report('twenty completions by a guest', await inTurn(cases.GUEST_COMPLETIONS, twenty));
  const guestLines = [...cases.GUEST_COMMANDS, ...cases.BACKEND_COMMANDS];
  const once = (line) =>
    hold(`/${line}`, async () => {
      const guest = guestOf(commands);
      if (guest.send(line) === 'drop') await until(() => guest.answers.messages > 0);
    });
  report("a guest's command", await inTurn(guestLines, once));
  const guest = guestOf(commands);
  // The limits allow a burst at first.
  await flood(guest, 2);
  const percent = await flood(guest, GUEST_SECONDS);
  const target = `under ${MAX_GUEST_PERCENT}% of a core`;
  row('A guest at the rate limit', `${round(percent)}% of a core`, target, percent < MAX_GUEST_PERCENT);

  const others = [
    ...firsts,
    ...(await runAll(operator, [...cases.READS, ...cases.EDITS])),
    ...(await runAll(operator, ['area unprotect area79'])),
    ...(await runAll(delegate, cases.EDITS)),
    ...(await inTurn(cases.LARGEST_EDITS, (line) => run(delegate, line, /too many answers/))),
    ...(await runAll(
      operator,
      cases.LARGEST_EDITS.flatMap((line) => [line, 'p undo']),
    )),
    ...(await inTurn(cases.COMPLETIONS, (line) =>
      hold(`completing "/${line}"`, () =>
        assert(commands.complete(operator, line).suggestions.length > 0, line),
      ),
    )),
  ];
  assert.deepEqual([...untried], [], 'Some commands of the grammar have no case.');
  report('any other command', others);

  const { lines } = await commands.run({ tell: nothing }, 'p editor');
  const client = await new EditorClient(linkIn(plainText(lines[0]))).open();
  const ask = ([route, fields]) => hold(route, () => client.ask(route, fields));
  const requests = await inTurn(cases.REQUESTS, ask);
  requests.push(await ask(['undo', { id: commands.services.history().at(-1).id }]));
  report("a request of the editor's", requests);
}

/** The same server, with everyone in one more group. To rename or delete that rewrites every player's file. */
export async function largeGroup() {
  const serverWithMembers = () => {
    const server = largeServer();
    server.groups.members = { 'chat.*': 'true' };
    for (const [index, rules] of Object.values(server.players).entries()) {
      rules[KEYS.playerUuid] = uuidOf(index);
      rules[KEYS.playerGroups] = [...splitList(rules[KEYS.playerGroups]), 'members'].join();
    }
    return server;
  };
  const commands = open(writeStore(quickDir(), serverWithMembers()));
  globalThis.gc?.();
  const holds = [];
  for (const line of cases.LARGE_GROUP) {
    const ms = await longestHold(async () => assert((await commands.run({ tell: nothing }, line)).ok, line));
    holds.push({ name: `/${line}`, ms });
  }
  report('a command on a group of 10,000 members', holds);
}
