import { itemToWire, type Loose, type Mend, type Player, type Server, takeOver } from './squid';

function sendInventory(player: Player, server: Server): void {
  const items = Array.from(player.inventory.slots as Loose[], (item) => itemToWire(server, item));
  player._client.write('window_items', {
    windowId: 0,
    stateId: 0,
    items,
    carriedItem: itemToWire(server, null),
  });
}

const THROW = 4;

/** flying-squid throws the held item, whichever slot was clicked. */
function throwStack(player: Player, server: Server, slot: number): void {
  const item = player.inventory.slots[slot];
  if (!item) return;
  player.inventory.updateSlot(slot, null);
  const stack = {
    itemId: item.type,
    itemDamage: item.metadata,
    itemCount: item.count,
    pickupTime: 2_000,
    deathTime: 300_000,
  };
  server.spawnObject(server.registry.entitiesByName.item.id, player.world, player.position.clone(), stack);
}

/** Keeps the client's inventory, and so the gateway's, in step with the world's. */
export const inventory: Mend = {
  player(player, server) {
    for (const event of ['spawned', 'respawned']) player.on(event, () => sendInventory(player, server));
    takeOver(player, 'window_click', async (packet, original) => {
      // A click on no slot is how the gateway asks what the player holds.
      if (packet.slot === -1) return sendInventory(player, server);
      if (packet.mode === THROW) return throwStack(player, server, packet.slot);
      await original();
      if (packet.action !== undefined) player._client.write('transaction', { ...packet, accepted: true });
    });
    // flying-squid lets anyone conjure items, in any game mode.
    takeOver(player, 'set_creative_slot', (_, original) => player.gameMode === 1 && original());
    takeOver(player, 'held_item_slot', ({ slotId }, original) => slotId >= 0 && slotId < 9 && original());
  },
};
