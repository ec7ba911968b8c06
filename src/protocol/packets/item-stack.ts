import { Catalog, type Thing } from '../versions/catalog';
import type { GameVersion } from '../versions/game-version';
import { Cursor, ProtocolError } from '../wire/varint';

export interface Stack {
  /** Null for an empty slot; undefined for an item that the game does not have, or that cannot be read. */
  readonly item: Thing | null | undefined;
  readonly count: number;
  /** As the server sent it, so that it can be sent again exactly. */
  readonly bytes?: Buffer;
}

export const EMPTY: Stack = { item: null, count: 0 };
const UNKNOWN: Stack = { item: undefined, count: 1 };
const MAX_WINDOW_SLOTS = 1024;

/** Reads which item and how many, and stops before its NBT or its components. */
function readHead(version: GameVersion, cursor: Cursor): Stack {
  let id: number, count: number, metadata: number | undefined;
  if (version.since('1.20.5')) {
    count = cursor.varInt();
    id = count > 0 ? cursor.varInt() : 0;
  } else {
    id = !version.since('1.13.2') ? cursor.short() : cursor.byte() ? cursor.varInt() : -1;
    count = id >= 0 ? (cursor.byte() << 24) >> 24 : 0;
    if (id >= 0 && !version.since('1.13')) metadata = cursor.short();
  }
  return count <= 0 || id === 0 ? EMPTY : { item: Catalog.of(version).item(id, metadata), count };
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ProtocolError) return undefined;
    throw error;
  }
}

/** What a client puts in a slot. */
export function readConjuredStack(version: GameVersion, bytes: Buffer): Stack {
  return unlessUnreadable(() => readHead(version, new Cursor(bytes))) ?? UNKNOWN;
}

/** A stack that ends its packet, so that there is no need to find where it ends. */
export function readLastStack(version: GameVersion, { bytes, offset }: Cursor): Stack {
  const rest = Buffer.from(bytes.subarray(offset));
  return { ...readConjuredStack(version, rest), bytes: rest };
}

/**
 * The slots of window_items. Components have no length before them, so after one that is misread, every later slot
 * is too. Unless the packet is read to its very end, only the slots up to the first item with components count.
 */
export function readWindowStacks(version: GameVersion, cursor: Cursor): Stack[] {
  const { bytes } = cursor;
  const hasCarriedItem = version.since('1.17.1');
  const length = Math.min(hasCarriedItem ? cursor.varInt() : cursor.short(), MAX_WINDOW_SLOTS);
  const [codec, type] = [version.codec('play', 'toClient'), version.since('1.20.5') ? 'Slot' : 'slot'];
  const stacks: Stack[] = [];
  let certain: Stack[] | undefined;
  const isWhole = unlessUnreadable(() => {
    while (stacks.length < length + Number(hasCarriedItem)) {
      const start = cursor.offset;
      const head = readHead(version, cursor);
      // The first byte after the head is a count of components, or the type of an NBT tag.
      if (head !== EMPTY && bytes[cursor.offset] !== 0) certain ??= [...stacks, head];
      cursor.offset = start;
      cursor.take(codec.read(bytes, start, type).size);
      stacks.push({ ...head, bytes: Buffer.from(bytes.subarray(start, cursor.offset)) });
    }
    return cursor.offset === bytes.length;
  });
  const trusted = isWhole ? stacks : (certain ?? stacks);
  return Array.from({ length }, (_, slot) => trusted[slot] ?? UNKNOWN);
}
