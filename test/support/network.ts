import { EventEmitter, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { openWorkspace } from '../../src/app/workspace';
import { Commands } from '../../src/commands/commands';
import { plainText } from '../../src/commands/reply';
import { recordJoin } from '../../src/permissions/subjects/join';
import { identityOf, subjectKey } from '../../src/permissions/subjects/subjects';
import { zoneName } from '../../src/permissions/zones/zones';
import { onCleanUp, Transcript, until } from './processes.mjs';

export const uuidOf = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

/** Every rule set and zone of a model, in a form that can be compared. */
export function contentsOf(model) {
  const sets = [...model.subjects.groups(), ...model.subjects.players()].flatMap((subject) =>
    [...subject.rules].map(([zone, rules]) => [
      `${subjectKey(subject)} ${subject.name} #${zone.id} ${zoneName(zone)}`,
      Object.fromEntries([...rules.values()].map(({ node, value }) => [node, value])),
    ]),
  );
  const zones = [...model.worlds(), ...model.areas()].map((zone) => [zone.id, zone.area ?? zone.dimId]);
  return { sets: Object.fromEntries(sets), zones: Object.fromEntries(zones), maxZoneId: model.maxZoneId };
}

/** A folder opened in this process, on whichever store its settings name. */
export async function openNode(dir, { watch = true } = {}) {
  const workspace = await openWorkspace(dir);
  const { store, resolver } = workspace;
  onCleanUp(() => store.close());
  const [notices, events] = [new Transcript(), new EventEmitter()];
  store.listen({ notice: (text) => notices.add(text), changed: () => events.emit('change') });
  await workspace.takeOver();
  if (watch) store.watch();
  const commands = new Commands(workspace.services);
  const attempt = async (line, player) => {
    const { ok, lines } = await commands.run({ tell() {}, player }, line);
    return { ok, text: lines.map(plainText).join('\n') };
  };
  /** From memory, as a guard would ask. */
  const has = (player, node, [x, y, z] = []) =>
    resolver.at(identityOf(player), x === undefined ? undefined : { world: 'overworld', x, y, z }).has(node);
  return {
    ...{ dir, workspace, store, commands, notices, attempt, has },
    async run(...lines) {
      const texts = [];
      for (const line of lines) {
        const { ok, text } = await attempt(line);
        expect({ line, ok, text }).toMatchObject({ ok: true });
        texts.push(text);
      }
      return texts.at(-1);
    },
    hold: (...players) => store.onDemand?.hold(players.map(identityOf)),
    join: (n, name) => store.transact((draft) => recordJoin(draft, uuidOf(n), name)),
    loaded: () => [...store.model.subjects.loadedPlayers()].map(({ name }) => name),
    contents: async () => (await store.transact(({ model }) => contentsOf(model))).result,
    /** Waits until a change that arrives by itself makes `test` true. */
    sees: (test) => until(events, 'change', test),
  };
}

/** A loopback relay in front of a database, which can drop what passes. */
export async function startRelay(port) {
  const sockets = new Set();
  const relay = {
    isOpen: true,
    /** Return false to drop a chunk. */
    toDatabase: () => true,
    toGateway: () => true,
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const server = createServer((gateway) => {
    if (!relay.isOpen) return gateway.destroy();
    const database = connect(port, '127.0.0.1');
    for (const [from, to, filter] of [
      [gateway, database, 'toDatabase'],
      [database, gateway, 'toGateway'],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('data', (chunk) => relay[filter](chunk) && to.write(chunk));
      from.on('error', () => undefined).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onCleanUp(() => {
    relay.cut();
    server.close();
  });
  return Object.assign(relay, { in: (url) => url.replace(`:${port}/`, `:${server.address().port}/`) });
}
