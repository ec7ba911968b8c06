const SLOT_COUNT = 46;
const [FIRST_STORAGE, FIRST_HOTBAR, OFF_HAND] = [9, 36, 45];
const [PICK_UP, SWAP, THROW] = [0, 2, 4];
const OFF_HAND_BUTTON = 40;
const CREATIVE = 1;

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const FILLING_ORDER = [...range(FIRST_HOTBAR, OFF_HAND), ...range(FIRST_STORAGE, FIRST_HOTBAR)];

/** A player's own window. Stacks are `{ name, count, metadata }`. */
export class Inventory {
  selected = 0;
  stateId = 0;

  constructor(player, slots = Array(SLOT_COUNT).fill(undefined)) {
    this.player = player;
    this.slots = slots;
  }

  slotOf(hand) {
    return hand === 1 || hand === 'off_hand' ? OFF_HAND : FIRST_HOTBAR + this.selected;
  }

  set(slot, stack) {
    this.slots[slot] = stack?.count > 0 ? stack : undefined;
    const item = this.player.game.slot(this.slots[slot]);
    this.player.send('set_slot', { windowId: 0, stateId: ++this.stateId, slot, item });
  }

  take(slot, count) {
    const stack = this.slots[slot];
    if (stack) this.set(slot, { ...stack, count: stack.count - count });
  }

  add(stack) {
    const { stackSize } = this.player.game.data.itemsByName[stack.name];
    const hasRoom = (held) =>
      held?.name === stack.name && held.metadata === stack.metadata && held.count < stackSize;
    for (let left = stack.count; left > 0;) {
      const slot =
        FILLING_ORDER.find((index) => hasRoom(this.slots[index])) ??
        FILLING_ORDER.find((index) => !this.slots[index]);
      if (slot === undefined) return;
      const held = this.slots[slot]?.count ?? 0;
      const count = Math.min(stackSize, held + left);
      left -= count - held;
      this.set(slot, { ...stack, count });
    }
  }

  /** Returns how many items went. */
  clear(matches) {
    let removed = 0;
    this.slots.forEach((stack, slot) => {
      if (!stack || !matches(stack)) return;
      removed += stack.count;
      this.set(slot, undefined);
    });
    return removed;
  }

  swapHands() {
    const [main, off] = [this.slots[this.slotOf(0)], this.slots[OFF_HAND]];
    this.set(this.slotOf(0), off);
    this.set(OFF_HAND, main);
  }

  sendAll() {
    const { game } = this.player;
    const items = this.slots.map((stack) => game.slot(stack));
    const carriedItem = game.slot(this.carried);
    this.player.send('window_items', { windowId: 0, stateId: ++this.stateId, items, carriedItem });
  }

  /** Whole stacks only. Like vanilla, it tells the client nothing: the client has done the same. */
  click({ slot, mode, mouseButton }) {
    const { slots } = this;
    if (slot < 0 || slot >= SLOT_COUNT) return;
    const other = mouseButton === OFF_HAND_BUTTON ? OFF_HAND : FIRST_HOTBAR + mouseButton;
    if (mode === PICK_UP) [slots[slot], this.carried] = [this.carried, slots[slot]];
    if (mode === SWAP) [slots[slot], slots[other]] = [slots[other], slots[slot]];
    if (mode === THROW && slots[slot]) {
      const count = mouseButton === 1 ? 0 : slots[slot].count - 1;
      this.set(slot, { ...slots[slot], count });
    }
  }
}

/** Before 1.17, a click names the item that it expects. After a wrong one, clicks wait for an apology. */
function clickWithTransaction(player, click) {
  const { inventory, game } = player;
  if (inventory.refusedAction !== undefined) return;
  const found = click.mode === PICK_UP ? inventory.slots[click.slot] : undefined;
  const accepted = found?.name === game.stack(click.item)?.name;
  inventory.click(click);
  player.send('transaction', { windowId: 0, action: click.action, accepted });
  if (accepted) return;
  inventory.refusedAction = click.action;
  inventory.sendAll();
}

export const INVENTORY_HANDLERS = {
  held_item_slot({ inventory }, { slotId }) {
    if (slotId >= 0 && slotId < 9) inventory.selected = slotId;
  },
  window_click(player, click) {
    const { inventory, game } = player;
    if (click.windowId !== 0) return;
    if (!game.since('1.17')) return clickWithTransaction(player, click);
    const isBehind = game.since('1.17.1') && click.stateId !== inventory.stateId;
    inventory.click(click);
    if (isBehind) inventory.sendAll();
  },
  transaction({ inventory }, { action }) {
    if (action === inventory.refusedAction) inventory.refusedAction = undefined;
  },
  set_creative_slot({ inventory, game, gameMode }, { slot, item }) {
    if (gameMode === CREATIVE && slot > 0 && slot < SLOT_COUNT) inventory.slots[slot] = game.stack(item);
  },
};
