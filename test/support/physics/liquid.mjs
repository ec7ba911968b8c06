import { ABOVE, ALL_WAYS, BELOW, idOf, SIDEWAYS, step } from './land.mjs';

const KINDS = {
  water: { name: 'water', loss: 1, search: 4, breeds: true },
  lava: { name: 'lava', loss: 2, search: 2 },
  netherLava: { name: 'lava', loss: 1, search: 4 },
};
const WASHED_AWAY = new Set(['air', 'poppy', 'white_carpet', 'running_lava']);
const SOURCE = { amount: 8, isSource: true };
const NO_DROP = 1000;

/** Empties a bucket, and ticks the liquid until it is at rest. Yields each cell as it changes. */
export function* pour(land, start, kind) {
  const { name, loss, search, breeds } = KINDS[kind];
  const wet = new Map([[idOf(start), SOURCE]]);
  const liquidAt = (cell) => wet.get(idOf(cell)) ?? (land.at(cell) === name ? SOURCE : undefined);
  const hasRoom = (cell) =>
    wet.has(idOf(cell)) || WASHED_AWAY.has(land.at(cell)) || land.at(cell) === 'water';
  const canEnter = (cell) => hasRoom(cell) && !liquidAt(cell)?.isSource;
  const isOverDrop = (cell) => hasRoom(step(cell, BELOW));
  const sourcesBeside = (cell) => SIDEWAYS.filter((way) => liquidAt(step(cell, way))?.isSource).length;

  function dueAt(cell) {
    const under = step(cell, BELOW);
    if (breeds && sourcesBeside(cell) >= 2 && (!hasRoom(under) || liquidAt(under)?.isSource)) return SOURCE;
    if (liquidAt(step(cell, ABOVE))) return { amount: 8, isFalling: true };
    const amount = Math.max(...SIDEWAYS.map((way) => liquidAt(step(cell, way))?.amount ?? 0)) - loss;
    return amount > 0 ? { amount } : undefined;
  }

  /** Steps to the nearest drop, never straight back. */
  function wayToDrop(cell, came, depth) {
    if (isOverDrop(cell)) return depth;
    if (depth === search) return NO_DROP;
    let least = NO_DROP;
    for (const way of SIDEWAYS) {
      const isBack = way[0] === -came[0] && way[2] === -came[2];
      if (!isBack && canEnter(step(cell, way)))
        least = Math.min(least, wayToDrop(step(cell, way), way, depth + 1));
    }
    return least;
  }

  function sidesFrom(cell, { amount, isFalling }) {
    if (!isFalling && amount <= loss) return [];
    const ways = SIDEWAYS.filter((way) => canEnter(step(cell, way)));
    if (ways.every((way) => liquidAt(step(cell, way)))) return [];
    const costs = ways.map((way) => wayToDrop(step(cell, way), way, 0));
    return ways.filter((_, index) => costs[index] === Math.min(...costs)).map((way) => step(cell, way));
  }

  const pending = new Map();
  const wake = (cell) => {
    for (const each of [cell, ...ALL_WAYS.map((way) => step(cell, way))])
      if (wet.has(idOf(each))) pending.set(idOf(each), each);
  };
  yield start;
  wake(start);
  for (const [id, cell] of pending) {
    pending.delete(id);
    const before = wet.get(id);
    if (!before) continue;
    const now = before.isSource ? before : dueAt(cell);
    if (now) wet.set(id, now);
    else wet.delete(id);
    if (now?.amount !== before.amount || now.isSource !== before.isSource) wake(cell);
    if (!now) continue;

    const under = step(cell, BELOW);
    const falls = hasRoom(under) && !liquidAt(under);
    const spreads = falls ? sourcesBeside(cell) >= 3 : now.isSource || !isOverDrop(cell);
    for (const next of [...(falls ? [under] : []), ...(spreads ? sidesFrom(cell, now) : [])]) {
      const due = !liquidAt(next) && dueAt(next);
      // Lava does not replace water from the side. From above, it makes stone.
      if (!due || (land.at(next) === 'water' && next !== under)) continue;
      yield next;
      if (land.at(next) === 'water') land.put(next, 'stone');
      else wet.set(idOf(next), due);
      wake(next);
    }
  }
}
