import { createRequire } from 'node:module';
import { Vec3 } from 'vec3';
import {
  HOTBAR,
  itemToWire,
  type Loose,
  type Mend,
  type Player,
  type Server,
  since,
  takeOver,
  UserError,
} from './squid';

const THROW = 4;
const [DROP_STACK, DROP_ONE] = [3, 4];
const HAND_HEIGHT = 1.3;
/** In blocks a second. */
const THROW_SPEED = 6;
/** The hotbar, and then the rest of the pack. */
const PICKUP_ORDER = Array.from({ length: 36 }, (_, index) => 9 + ((index + 27) % 36));

function sendInventory(player: Player, server: Server): void {
  const items = Array.from(player.inventory.slots as Loose[], (item) => itemToWire(server, item));
  player._client.write('window_items', {
    windowId: 0,
    stateId: 0,
    items,
    carriedItem: itemToWire(server, null),
  });
}

/** flying-squid throws the held item, whichever slot was clicked, and drops it where it is picked up at once. */
function throwItems(player: Player, server: Server, slot: number, isAll: boolean): void {
  const item = player.inventory.slots[slot];
  if (!item) return;
  const count = isAll ? Number(item.count) : 1;
  item.count -= count;
  player.inventory.updateSlot(slot, item.count > 0 ? item : null);
  const heading = (player.yaw / 128) * Math.PI;
  const from = player.position.offset(0, HAND_HEIGHT, 0);
  const entity = server.spawnObject(server.registry.entitiesByName.item.id, player.world, from, {
    ...{
      itemId: item.type,
      itemDamage: item.metadata,
      itemCount: count,
      pickupTime: 2_000,
      deathTime: 300_000,
    },
    velocity: new Vec3(-Math.sin(heading), 0, Math.cos(heading)).scaled(THROW_SPEED),
  });
  if (entity) entity.itemNbt = item.nbt;
}

/** Puts items in stacks of their kind and then in empty slots, and gives how many fitted. */
function stow({ inventory }: Player, stack: Loose): number {
  const isAlike = (item: Loose | null): boolean =>
    item?.type === stack.type &&
    item?.metadata === stack.metadata &&
    JSON.stringify(item?.nbt) === JSON.stringify(stack.nbt);
  const slots = [isAlike, (item: Loose | null) => !item].flatMap((fits) =>
    PICKUP_ORDER.filter((slot) => fits(inventory.slots[slot])),
  );
  let left = stack.count;
  for (const slot of slots) {
    const had = Number(inventory.slots[slot]?.count ?? 0);
    const added = Math.min(left, stack.stackSize - had);
    if (added <= 0) continue;
    left -= added;
    inventory.updateSlot(
      slot,
      Object.assign(Object.create(Object.getPrototypeOf(stack)), stack, { count: had + added }),
    );
  }
  return stack.count - left;
}

/** flying-squid gives one item, however many lay there. */
function pickUp(player: Player, server: Server, entity: Loose): void {
  if (player.health <= 0 || player.gameMode === 3 || !player.hasSpawned) return;
  const metadata = since(server, '1.13') ? 0 : entity.itemDamage;
  const count = stow(player, new server.Item(entity.itemId, entity.itemCount, metadata, entity.itemNbt));
  if (count === 0) return;
  entity.itemCount -= count;
  player.playSoundAtSelf('random.pop');
  if (entity.itemCount > 0) return;
  entity._writeOthersNearby('collect', {
    collectedEntityId: entity.id,
    collectorEntityId: player.id,
    pickupItemCount: count,
  });
  entity.destroy();
}

/** flying-squid makes one stack of any count, which a client refuses. */
function giveInStacks(server: Server): void {
  server.commands.hash.give.params.action = ({ players, item, count }: Loose) => {
    const type = server.registry.itemsByName[item] ?? server.registry.items[Number(item)];
    if (!type?.id) throw new UserError(`Unknown item '${item}'`);
    if (!/^[1-9]\d{0,3}$/.test(count)) throw new UserError('The count must be from 1 to 9999');
    const given = players.map((player: Player) => stow(player, new server.Item(type.id, Number(count))));
    if (!given.some(Boolean)) throw new UserError('There is no room for it');
  };
}

/** Keeps the client's inventory, and so the gateway's, in step with the world's. */
export const inventory: Mend = {
  server(server) {
    server.Item = createRequire(require.resolve('flying-squid'))('prismarine-item')(server.registry);
    giveInStacks(server);
  },

  player(player, server) {
    for (const event of ['spawned', 'respawned', 'change_world'])
      player.on(event, () => sendInventory(player, server));
    player.collect = (entity: Loose) => pickUp(player, server, entity);
    takeOver(player, 'block_dig', ({ status }, original) =>
      status === DROP_STACK || status === DROP_ONE
        ? throwItems(player, server, HOTBAR + player.heldItemSlot, status === DROP_STACK)
        : original(),
    );
    takeOver(player, 'window_click', async (packet, original) => {
      // A click on no slot is how the gateway asks what the player holds.
      if (packet.slot === -1) return sendInventory(player, server);
      if (packet.mode === THROW) return throwItems(player, server, packet.slot, packet.mouseButton === 1);
      await original();
      if (packet.action !== undefined) player._client.write('transaction', { ...packet, accepted: true });
    });
    // flying-squid lets anyone conjure items, in any game mode.
    takeOver(player, 'set_creative_slot', (_, original) => player.gameMode === 1 && original());
    takeOver(player, 'held_item_slot', ({ slotId }, original) => slotId >= 0 && slotId < 9 && original());
  },
};
