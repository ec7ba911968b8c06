import { batches, type Steps } from '../../permissions/steps';

const ITEMS_PER_PIECE = 200;

/** What stands between the brackets of a long JSON list. One string of it all would take long to turn into bytes. */
export function* listPieces<T>(
  items: readonly T[],
  toJson: (item: T) => unknown = (item) => item,
): Steps<Buffer[]> {
  const pieces: Buffer[] = [];
  for (const some of batches(items, ITEMS_PER_PIECE)) {
    const text = JSON.stringify(some.map(toJson)).slice(1, -1);
    pieces.push(Buffer.from(pieces.length === 0 ? text : `,${text}`));
    yield;
  }
  return pieces;
}
