import { startGame } from '../support/players.mjs';
import { cleanUp } from '../support/processes.mjs';

afterAll(cleanUp);

test('on 1.21.1, a creative player takes a potion as a real client writes it, and holds it', async () => {
  const game = await startGame({ version: '1.21.1', scripted: false });
  // minecraft-data, and so the strict reader, expects a name that potions have only from 1.21.2.
  const admin = await game.join('Admin', { excused: ['set_slot', 'entity_equipment'] });
  await admin.type('/gamemode creative');
  await admin.type('/p user Admin deny fe.protection.use.minecraft.potion', 'Denied');
  const { _client: client, registry } = admin.bot;
  const item = { itemCount: 1, itemId: registry.itemsByName.potion.id, removeComponents: [] };
  const components = [{ type: 'potion_contents', data: { potionId: 5, customEffects: [] } }];
  const params = {
    slot: 36,
    item: { ...item, components, addedComponentCount: 1, removedComponentCount: 0 },
  };
  client.writeRaw(
    client.serializer.createPacketBuffer({ name: 'set_creative_slot', params }).subarray(0, -1),
  );
  await admin.settle();

  // After a click, the gateway has only the world's word for what the hand holds.
  const click = { windowId: 0, stateId: 0, slot: -1, mouseButton: 0, mode: 0, changedSlots: [] };
  client.write('window_click', { ...click, cursorItem: { itemCount: 0 } });
  client.write('use_item', { hand: 0, sequence: 1, rotation: { x: 0, y: 0 } });
  expect(await admin.chat.next('You may not')).toBe('You may not use potion here.');
});
