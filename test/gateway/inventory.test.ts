import minecraftData from 'minecraft-data';
import { encodeString } from '../../src/protocol/wire/varint';
import { rig } from '../support/mocks/rig';
import { cleanUp } from '../support/processes.mjs';

afterEach(cleanUp);

const version = '1.21.1';
const { itemsByName } = minecraftData(version);
const NOTHING = { itemCount: 0 };
const stack = (name) => ({
  ...{ itemCount: 1, itemId: itemsByName[name].id, addedComponentCount: 0, removedComponentCount: 0 },
  ...{ components: [], removeComponents: [] },
});

/** A player who may not use a lava bucket, and has just clicked in their inventory. */
async function afterAClick() {
  const { join, gateway } = await rig({ version });
  const { commands, console } = gateway.context;
  await commands.run(console, 'p global deny fe.protection.use.minecraft.lava_bucket');
  const { client, server } = await join('Alex');
  const click = {
    windowId: 0,
    stateId: 0,
    slot: 9,
    mouseButton: 0,
    mode: 2,
    changedSlots: [],
    cursorItem: NOTHING,
  };
  client.write('window_click', click);
  await server.next('window_click');
  let sequence = 0;
  return {
    server,
    client,
    use: () => client.write('use_item', { hand: 0, sequence: ++sequence, rotation: { x: 0, y: 0 } }),
    showHand(name) {
      const items = Array(46).fill(NOTHING).with(36, stack(name));
      server.write('window_items', { windowId: 0, stateId: 1, items, carriedItem: NOTHING });
    },
    async answerStatistics() {
      await server.next('client_command');
      server.write('statistics', { entries: [] });
    },
    /** The uses that have reached the server. */
    async uses() {
      client.write('keep_alive', { keepAliveId: 1n });
      await server.next('keep_alive');
      return server.received('use_item').map((packet) => packet.sequence);
    },
  };
}

test('a window that was on its way before the click does not pass for the answer', async () => {
  const { server, client, use, showHand, uses } = await afterAClick();
  use();
  await server.next('client_command');
  showHand('bread');
  await client.next('window_items');
  showHand('lava_bucket');
  server.write('statistics', { entries: [] });
  expect(await uses()).toEqual([]);
});

test('a server that ignores a click on no slot is asked with an unknown button, which Cuberite answers', async () => {
  const { server, use, showHand, answerStatistics, uses } = await afterAClick();
  use();
  await answerStatistics();
  await server.next('client_command');
  expect(server.received('window_click')).toContainEqual(
    expect.objectContaining({ slot: 44, mode: 0, mouseButton: 2 }),
  );
  showHand('bread');
  server.write('statistics', { entries: [] });
  expect(await uses()).toEqual([1]);
});

test('a server that sends no window leaves the hand unknown, and the player connected', async () => {
  const { client, use, answerStatistics, uses } = await afterAClick();
  use();
  await answerStatistics();
  await answerStatistics();
  expect(await uses()).toEqual([]);
  expect(JSON.stringify(await client.next('system_chat'))).toContain('You may not');
});

test('moving an item that cannot be read kicks no one', async () => {
  const { client, server } = await afterAClick();
  const potion = Buffer.from('01 e607 01 00 1f 01 05 00 00'.replaceAll(' ', ''), 'hex');
  const empty = client.link.serializer.createPacketBuffer({
    name: 'set_creative_slot',
    params: { slot: 9, item: NOTHING },
  });
  const body = Buffer.concat([empty.subarray(0, -1), potion]);
  // The mock reads with minecraft-data, and would stumble itself.
  const arrived = new Promise((resolve) => server.link.decompressor.once('data', resolve));
  server.link.decompressor.unpipe();
  server.link.decompressor.resume();
  client.link.writeRaw(body);
  expect(await Promise.race([arrived, client.ended])).toEqual(body);
});

test.each([
  ['Cuberite', []],
  [undefined, []],
  ['vanilla', [{ hand: 1 }]],
])(
  "with the brand %s, an empty off hand's uses that get past a ban on the main hand's item are %j",
  async (brand, uses) => {
    const { join, gateway } = await rig({ version: '1.12.2' });
    const { commands, console } = gateway.context;
    await commands.run(console, 'p global deny fe.protection.use.minecraft.lava_bucket');
    const { client, server } = await join('Alex');
    if (brand) server.write('custom_payload', { channel: 'MC|Brand', data: encodeString(brand) });
    server.write('set_slot', { windowId: 0, slot: 36, item: { blockId: 327, itemCount: 1, itemDamage: 0 } });
    await client.next('set_slot');
    client.write('use_item', { hand: 1 });
    client.write('keep_alive', { keepAliveId: 1n });
    await server.next('keep_alive');
    expect(server.received('use_item')).toEqual(uses);
  },
);
