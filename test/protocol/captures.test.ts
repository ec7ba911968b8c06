import captures from 'minecraft-packets';
import { createDeserializer } from 'minecraft-protocol';
import loadChat from 'prismarine-chat';
import loadChunkColumn from 'prismarine-chunk';
import loadRegistry from 'prismarine-registry';
import { Vec3 } from 'vec3';
import { mergeCommands } from '../../src/protocol/packets/command-tree';
import { encodeFrame, FrameReader, MAX_FRAME_BYTES } from '../../src/protocol/wire/frames';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { Relay } from '../../src/protocol/relay/relay';
import { plainTextOf } from '../../src/protocol/packets/text';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

const THRESHOLD = 256;
const CAPTURED_VERSIONS = Object.keys(captures.pc).filter((name) => GameVersion.named(name));

afterAll(cleanUp);

/** A relay whose backend is played by the test. `toClient` gathers the packets that come out. */
function replay(version, overrides = {}) {
  const toClient = [];
  let deliver;
  const wire = (methods) => ({ closed: new Promise(() => undefined), receive() {}, send() {}, ...methods });
  const client = wire({
    send: (body) => toClient.push(body),
    forward: (frame) => toClient.push(frame.body()),
  });
  const relay = new Relay(version, client, wire({ receive: (receiver) => (deliver = receiver) }));
  const listener = {
    failed(error) {
      throw error;
    },
    ...overrides,
  };
  void relay.run(new Proxy(listener, { get: (known, event) => known[event] ?? (() => undefined) }), 1000);
  const reader = new FrameReader({ maxFrameBytes: MAX_FRAME_BYTES, maxInflatedBytes: 8 * 2 ** 20 });
  reader.threshold = THRESHOLD;
  const feed = (body) => {
    reader.push(encodeFrame(body, THRESHOLD));
    deliver(reader.next());
  };
  feed(captures.pc[version.name]['from-server'].login[0].raw);
  toClient.length = 0;
  return { view: relay.view, output: relay.output, toClient, feed };
}

test('there are captures from 1.12.2 to 1.20.1', () => {
  expect(CAPTURED_VERSIONS).toEqual(expect.arrayContaining(['1.12.2', '1.16.5', '1.19', '1.20.1']));
});

describe.each(CAPTURED_VERSIONS)('packets of a real %s server', (name) => {
  const version = GameVersion.named(name);
  const captured = (packet) => (captures.pc[name]['from-server'][packet] ?? []).map(({ raw }) => raw);
  const parser = createDeserializer({ state: 'play', isServer: false, version: name, customPackets: {} });
  const parse = (body) => {
    const { data, metadata } = parser.parsePacketBuffer(body);
    expect(metadata.size).toBe(body.length);
    return data.params;
  };

  /** A captured chunk, put where a captured change happened. */
  function chunkAt(chunkX, chunkZ) {
    const body = Buffer.from(captured('map_chunk')[0]);
    body.writeInt32BE(chunkX, 1);
    body.writeInt32BE(chunkZ, 5);
    return body;
  }

  if (version.since('1.13')) {
    test("our commands join each tree, and the server's own stay as they were", () => {
      const { commands, console } = workbench();
      const own = commands.treeFor(console).children;
      const rootsOf = ({ nodes, rootIndex }) =>
        nodes[rootIndex].children.map((index) => nodes[index].extraNodeData.name);
      const shapeOf = (node) => [node.name, node.canEnd, node.children.map(shapeOf)];
      expect.hasAssertions();
      for (const body of captured('declare_commands')) {
        const { output, toClient, feed } = replay(version, {
          commandsDeclared: (tree) => output.commands(mergeCommands(tree, own, ([root]) => root !== 'me')),
        });
        feed(body);
        const [before, after] = [parse(body), parse(toClient[0])];
        // Nodes are renumbered, so each is compared with all that it leads to.
        const unfold = ({ nodes }, index) => {
          const { children, redirectNode, ...node } = nodes[index];
          const redirect = nodes[redirectNode]?.extraNodeData?.name;
          return { ...node, redirect, children: children.map((child) => unfold({ nodes }, child)) };
        };
        const kept = unfold(before, before.rootIndex).children.filter(
          (node) => node.extraNodeData.name !== 'me',
        );
        expect(JSON.stringify(unfold(after, after.rootIndex).children.slice(0, -own.length))).toBe(
          JSON.stringify(kept),
        );
        expect(rootsOf(before)).toContain('me');
        expect(rootsOf(after)).toEqual([
          ...rootsOf(before).filter((root) => root !== 'me'),
          ...own.map((node) => node.name),
        ]);

        const declaredShapeOf = (index) => {
          const { extraNodeData, flags, children } = after.nodes[index];
          return [extraNodeData.name, flags.has_command === 1, children.map(declaredShapeOf)];
        };
        const declared = after.nodes[after.rootIndex].children.slice(-own.length).map(declaredShapeOf);
        expect(JSON.stringify(declared)).toBe(JSON.stringify(own.map(shapeOf)));
      }
    });
  }

  test('chunks hold the blocks that prismarine-chunk finds, with bedrock at the bottom', () => {
    const { view, toClient, feed } = replay(version);
    const [minY, worldHeight] = version.since('1.18') ? [-64, 384] : [0, 256];
    const Column = loadChunkColumn(name);
    const bodies = captured('map_chunk');
    bodies.forEach(feed);
    expect(Buffer.concat(toClient).equals(Buffer.concat(bodies))).toBe(true);
    for (const { x, z, chunkData, bitMap } of bodies.map(parse)) {
      const column = new Column({ minY, worldHeight });
      column.load(chunkData, bitMap, true, true);
      const wrong = [];
      // A stride that shares no factor with 16 visits every row, column and layer.
      for (let cell = 0; cell < worldHeight * 256; cell += 23) {
        const inside = new Vec3(cell & 15, minY + (cell >> 8), (cell >> 4) & 15);
        const found = view.blocks.at(inside.offset(x * 16, 0, z * 16));
        if (found?.state !== column.getBlockStateId(inside)) wrong.push(inside);
      }
      expect(wrong.slice(0, 5)).toEqual([]);
      expect(view.blocks.at(new Vec3(x * 16, minY, z * 16)).name).toBe('bedrock');
      expect(view.blocks.at(new Vec3(x * 16, minY + worldHeight - 1, z * 16)).name).toBe('air');
    }
  });

  test('a block change lands in its cell', () => {
    const { view, feed } = replay(version);
    expect.hasAssertions();
    for (const body of captured('block_change')) {
      const { location, type } = parse(body);
      feed(chunkAt(location.x >> 4, location.z >> 4));
      feed(body);
      expect(view.blocks.at(new Vec3(location.x, location.y, location.z)).state).toBe(type);
    }
  });

  test('each of several block changes lands in its cell', () => {
    const { view, feed } = replay(version);
    expect.hasAssertions();
    for (const body of captured('multi_block_change')) {
      const { chunkCoordinates: section, chunkX = section.x, chunkZ = section.z, records } = parse(body);
      const changes = records.map((record) => {
        if (!section) return [record.horizontalPos >> 4, record.y, record.horizontalPos & 15, record.blockId];
        const [x, z, y] = [8n, 4n, 0n].map((shift) => Number((BigInt(record) >> shift) & 15n));
        return [x, section.y * 16 + y, z, Number(BigInt(record) >> 12n)];
      });
      feed(chunkAt(chunkX, chunkZ));
      feed(body);
      const found = changes.map(
        ([x, y, z]) => view.blocks.at(new Vec3(chunkX * 16 + x, y, chunkZ * 16 + z)).state,
      );
      expect(found).toEqual(changes.map(([, , , state]) => state));
    }
  });

  if (version.since('1.19')) {
    test('player chat is heard with its speaker, and shown as a system message', () => {
      const heard = [];
      const { toClient, feed } = replay(version, { heard: (chatMessage) => void heard.push(chatMessage) });
      const [body] = captured('player_chat');
      feed(body);
      expect(
        heard.map(({ uuid, displayName, message }) => [uuid, plainTextOf(displayName), plainTextOf(message)]),
      ).toEqual([[parse(body).senderUuid, 'nmptestbot', 'hi']]);
      const ChatMessage = loadChat(loadRegistry(name));
      expect(toClient.map((shown) => String(ChatMessage.fromNotch(parse(shown).content)))).toEqual([
        '<nmptestbot> hi',
      ]);
    });
  }

  test("the server's own messages and its player lists pass byte for byte", () => {
    const { toClient, feed } = replay(version, { heard: () => 'taken for chat' });
    const isSpeech = (body) => body.includes('"chat.type.text"');
    const bodies = ['chat', 'system_chat', 'player_info', 'player_remove']
      .flatMap(captured)
      .filter((body) => !isSpeech(body));
    bodies.forEach(feed);
    expect(bodies.length).toBeGreaterThan(5);
    expect(toClient.map((body) => body.toString('hex'))).toEqual(bodies.map((body) => body.toString('hex')));
  });

  test('the inventory follows windows and slots, and can show a slot again exactly', () => {
    const { view, feed } = replay(version);
    const { inventory } = view;
    const nameOf = (slot) =>
      slot.itemCount ? version.data.items[slot.itemId ?? slot.blockId].name : undefined;
    const held = () => new Map(inventory.items().map(([slot, item]) => [slot, item.name]));
    const seen = [];
    for (const body of captured('window_items')) {
      feed(body);
      const items = parse(body).items.map(nameOf);
      expect(items.map((_, slot) => held().get(slot))).toEqual(items);
      seen.push(...items);
    }
    for (const body of captured('set_slot').filter((slot) => parse(slot).windowId === 0)) {
      feed(body);
      const { slot, item } = parse(body);
      expect(held().get(slot)).toBe(nameOf(item));
      expect(inventory.resend(slot).toString('hex')).toBe(body.toString('hex'));
      seen.push(nameOf(item));
    }
    expect(seen).toContain('ender_pearl');
  });
});
