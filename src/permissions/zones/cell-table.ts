/** The numbers in one entry. The last is its id. */
export const ENTRY_SIZE = 8;
export const ID = ENTRY_SIZE - 1;

/** A slot holds a cell's key, where its entries start and end, and where its room for more ends. */
const [KEY, START, END, LIMIT, SLOT_SIZE] = [0, 1, 2, 3, 4];
const FEWEST_SLOTS = 16;

/**
 * Lists of entries by a positive 31-bit key, in two flat arrays. With very many areas, a check's time goes in
 * fetching memory, and a Map of arrays takes three times as many fetches.
 */
export class CellTable {
  entries = new Int32Array(0);
  private slots = new Int32Array(FEWEST_SLOTS * SLOT_SIZE);
  private slotsUsed = 0;
  private top = 0;
  private count = 0;

  get isEmpty(): boolean {
    return this.count === 0;
  }

  /** A key's slot, or else an unused one, whose list is empty. Good until the next `add`. */
  find(key: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT_SIZE;
    const hash = Math.imul(key, 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot + KEY] !== key && slots[slot + KEY] !== 0) slot = (slot + SLOT_SIZE) & mask;
    return slot;
  }

  startOf(slot: number): number {
    return this.slots[slot + START] as number;
  }

  endOf(slot: number): number {
    return this.slots[slot + END] as number;
  }

  add(key: number, entry: readonly number[]): void {
    let slot = this.find(key);
    if (this.endOf(slot) === this.slots[slot + LIMIT]) {
      const room = 2 * (this.endOf(slot) - this.startOf(slot)) || ENTRY_SIZE;
      const isCrowded = this.slotsUsed * SLOT_SIZE * 2 >= this.slots.length;
      if (isCrowded || this.top + room > this.entries.length) this.repack(room);
      slot = this.find(key);
      slot = this.settle(key, this.entries.subarray(this.startOf(slot), this.endOf(slot)), room);
    }
    this.entries.set(entry, this.endOf(slot));
    this.slots[slot + END] = this.endOf(slot) + ENTRY_SIZE;
    this.count++;
  }

  remove(key: number, id: number): void {
    const slot = this.find(key);
    const last = this.endOf(slot) - ENTRY_SIZE;
    for (let at = this.startOf(slot); at <= last; at += ENTRY_SIZE) {
      if (this.entries[at + ID] !== id) continue;
      this.entries.copyWithin(at, last, last + ENTRY_SIZE);
      this.slots[slot + END] = last;
      this.count--;
      return;
    }
  }

  /** Puts a key's list at the top of the entries. Returns its slot. */
  private settle(key: number, list: Int32Array, room: number): number {
    const slot = this.find(key);
    if (this.slots[slot + KEY] === 0) this.slotsUsed++;
    this.entries.set(list, this.top);
    this.slots.set([key, this.top, this.top + list.length, this.top + room], slot);
    this.top += room;
    return slot;
  }

  /** Leaves out empty cells and abandoned room. It makes space for as much again, so it is seldom needed. */
  private repack(room: number): void {
    const { slots, entries } = this;
    const kept: number[] = [];
    for (let slot = 0; slot < slots.length; slot += SLOT_SIZE)
      if (this.endOf(slot) > this.startOf(slot)) kept.push(slot);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(kept.length * 3 + FEWEST_SLOTS)) * SLOT_SIZE);
    this.entries = new Int32Array(2 * (this.count * ENTRY_SIZE + room));
    this.slotsUsed = this.top = 0;
    for (const slot of kept) {
      const list = entries.subarray(slots[slot + START], slots[slot + END]);
      this.settle(slots[slot + KEY] as number, list, list.length);
    }
  }
}
