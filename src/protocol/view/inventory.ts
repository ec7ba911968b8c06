import type { Thing } from '../versions/catalog';
import type { Fields, GameVersion } from '../versions/game-version';
import { EMPTY, readLastStack, readWindowStacks, type Stack } from '../packets/item-stack';
import { Cursor, encodeVarInt } from '../wire/varint';

export type Hand = 'main' | 'off';

const SLOT_COUNT = 46;
const FIRST_STORAGE_SLOT = 9;
const FIRST_HOTBAR_SLOT = 36;
const OFF_HAND_SLOT = 45;
const STORAGE_SLOTS = 36;
const THROW = 4;

/** The player's inventory, as the server has told it. Slots are numbered as in the inventory window. */
export class Inventory {
  selected = 0;
  /** The id of the open window. */
  window = 0;
  /** What the open window shows, the player's own slots included. */
  shown: (Stack | undefined)[] = [];
  /** Counts the player's actions that may have moved items. */
  clicks = 0;
  /** What was in the hand at the last click on a block. */
  lastUsed?: Thing;
  /** Told of each item that the server puts in a slot. */
  onItem?: (item: Thing, slot: number) => void;
  private slots: (Stack | undefined)[] = Array<Stack>(SLOT_COUNT).fill(EMPTY);
  private stateId = 0;
  private confirmedClicks = 0;

  constructor(private readonly version: GameVersion) {}

  /** The server confirms no click that went as the client said, so after one the slots cannot be trusted. */
  get isStale(): boolean {
    return this.clicks !== this.confirmedClicks;
  }

  /** As the open window numbers it. */
  get lastHotbarSlot(): number {
    return this.window === 0 ? OFF_HAND_SLOT - 1 : this.shown.length - 1;
  }

  slotOf(hand: Hand): number {
    return hand === 'off' ? OFF_HAND_SLOT : FIRST_HOTBAR_SLOT + this.selected;
  }

  /** Null for an empty hand; undefined if there is no telling. */
  held(hand: Hand): Thing | null | undefined {
    return this.isStale ? undefined : this.slots[this.slotOf(hand)]?.item;
  }

  /** Every item, by slot, as last seen. */
  items(): [slot: number, item: Thing][] {
    return this.slots.flatMap((stack, slot) => (stack?.item ? [[slot, stack.item] as [number, Thing]] : []));
  }

  select(index: number): void {
    if (index >= 0 && index < 9) this.selected = index;
  }

  put(slot: number, stack: Stack | undefined): void {
    if (slot < 0 || slot >= SLOT_COUNT) return;
    this.slots[slot] = stack;
    if (stack?.item) this.onItem?.(stack.item, slot);
  }

  swapHands(): void {
    const [main, off] = [this.slotOf('main'), this.slotOf('off')];
    [this.slots[main], this.slots[off]] = [this.slots[off], this.slots[main]];
  }

  /** The server does not confirm a drop either, but it can only empty the slot. */
  dropHeld(wholeStack: boolean): void {
    const stack = this.slots[this.slotOf('main')];
    if (!stack?.item) return;
    // Calling a full hand empty would be unsafe, so the server is asked again when it matters.
    if (wholeStack || stack.count <= 1) this.clicks++;
    this.slots[this.slotOf('main')] = { item: stack.item, count: stack.count - 1 };
  }

  /** Follows set_slot. */
  readSlot(body: Buffer): void {
    const { cursor, window } = this.readHeader(body);
    const index = cursor.short();
    const stack = readLastStack(this.version, cursor);
    if (window === this.window && index >= 0) this.shown[index] = stack;
    if (window === -2) this.putByIndex(index, stack);
    else if (window === 0) this.put(index, stack);
    else if (window === this.window) this.putFromWindow(index, stack);
  }

  /** Follows set_player_inventory. */
  readPlayerSlot(body: Buffer): void {
    const cursor = new Cursor(body);
    cursor.varInt();
    this.putByIndex(cursor.varInt(), readLastStack(this.version, cursor));
  }

  /** Follows window_items. */
  readWindow(body: Buffer): void {
    const { cursor, window } = this.readHeader(body);
    const stacks = readWindowStacks(this.version, cursor);
    if (window === this.window) this.shown = stacks;
    if (window === 0) stacks.forEach((stack, index) => this.put(index, stack));
    else if (window === this.window) stacks.forEach((stack, index) => this.putFromWindow(index, stack));
  }

  /** The open window has been sent again, as it was after that many clicks. */
  confirm(clicks: number): void {
    // Another window leaves out the off hand, which a click in it can still change.
    if (this.window === 0) this.confirmedClicks = clicks;
  }

  /** The packet that shows the client a slot again, if its content is known exactly. */
  resend(slot: number): Buffer | undefined {
    const bytes = this.isStale ? undefined : this.slots[slot]?.bytes;
    if (!bytes) return undefined;
    const id = encodeVarInt(this.version.codec('play', 'toClient').names.indexOf('set_slot'));
    const stateId = this.version.since('1.17.1') ? [encodeVarInt(this.stateId)] : [];
    return Buffer.concat([id, Buffer.from([0]), ...stateId, Buffer.from([0, slot]), bytes]);
  }

  forgetCraftingResult(): void {
    if (this.shown.length > 0) this.shown[0] = undefined;
  }

  /** The click that throws a slot's whole stack away, if the open window shows that slot. */
  dropRequest(slot: number): Fields | undefined {
    if (this.window === 0) return this.click(slot, THROW, 1);
    const index = slot - FIRST_STORAGE_SLOT;
    const first = this.shown.length - STORAGE_SLOTS;
    return first > 0 && index >= 0 && index < STORAGE_SLOTS ? this.click(first + index, THROW, 1) : undefined;
  }

  /** The inventory and the crafting table both have 46 slots, and the result comes first. */
  isCraftingResult(slot: number): boolean {
    return slot === 0 && (this.window === 0 || this.shown.length === SLOT_COUNT || this.shown.length === 0);
  }

  /** The fields of a click in the open window that claims the wrong outcome. */
  click(slot: number, mode: number, mouseButton: number): Fields {
    const nothing = { blockId: -1, present: false, itemCount: 0 };
    return {
      ...{ windowId: this.window, slot, mouseButton, mode, changedSlots: [], action: REFRESH_ACTION },
      item: { blockId: 1, present: true, itemId: 1, itemCount: 1, itemDamage: 0 },
      ...{ stateId: -1, cursorItem: this.version.since('1.21.5') ? undefined : nothing },
    };
  }

  private putByIndex(index: number, stack: Stack | undefined): void {
    if (index < 9) this.put(FIRST_HOTBAR_SLOT + index, stack);
    else if (index < 36) this.put(index, stack);
    else if (index <= 40) this.put(index === 40 ? OFF_HAND_SLOT : 44 - index, stack);
  }

  /** Nearly every window ends with the player's own 36 slots. */
  private putFromWindow(index: number, stack: Stack | undefined): void {
    const first = this.shown.length - STORAGE_SLOTS;
    if (first > 0 && index >= first) this.put(FIRST_STORAGE_SLOT + index - first, stack);
  }

  private readHeader(body: Buffer): { cursor: Cursor; window: number } {
    const cursor = new Cursor(body);
    cursor.varInt();
    const window = this.version.since('1.21.2') ? cursor.varInt() : (cursor.byte() << 24) >> 24;
    const stateId = this.version.since('1.17.1') ? cursor.varInt() : 0;
    if (window === 0) this.stateId = stateId;
    return { cursor, window };
  }
}

/** Before 1.17 each click has a number. Clients count up from 1, so this one is ours. */
export const REFRESH_ACTION = -32_000;
