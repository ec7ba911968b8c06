import type { Payload } from '../wire/frames';

export interface PooledChunk extends Payload {
  readonly position: number;
  holders: number;
}

/** By position. Several worlds can have a chunk there, and players who came at different times have different ones. */
const pool = new Map<number, PooledChunk[]>();

/** Keeps a chunk's packet until `releaseChunk`. Players who were sent the very same bytes share one copy. */
export function holdChunk(position: number, { bytes, inflatedSize }: Payload): PooledChunk {
  const known = pool.get(position) ?? [];
  let chunk = known.find((each) => each.inflatedSize === inflatedSize && each.bytes.equals(bytes));
  if (!chunk) {
    // Not from Buffer's shared slabs, one of which a small chunk would keep alive.
    const copy = Buffer.allocUnsafeSlow(bytes.length);
    bytes.copy(copy);
    chunk = { bytes: copy, inflatedSize, position, holders: 0 };
    pool.set(position, [...known, chunk]);
  }
  chunk.holders++;
  return chunk;
}

export function releaseChunk(chunk: PooledChunk): void {
  if (--chunk.holders > 0) return;
  const others = pool.get(chunk.position)?.filter((each) => each !== chunk) ?? [];
  if (others.length > 0) pool.set(chunk.position, others);
  else pool.delete(chunk.position);
}
