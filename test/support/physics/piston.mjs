import { ALL_WAYS, idOf, step } from './land.mjs';

const LIMIT = 12;
const GLUES = ['slime_block', 'honey_block'];
const CRUSHED = new Set(['poppy', 'water']);
/** A sign has a block entity. */
const FIXED = new Set(['obsidian', 'oak_sign', 'piston']);

const sticksTo = (glue, other) => GLUES.includes(glue) && (glue === other || !GLUES.includes(other));

/** The blocks that move with the first, or undefined if the piston jams. */
function loadOf(land, first, way) {
  const load = new Map([[idOf(first), first]]);
  const isMovable = (name) => name !== 'air' && !CRUSHED.has(name) && !FIXED.has(name);
  if (!isMovable(land.at(first))) return FIXED.has(land.at(first)) ? undefined : [];
  for (const cell of load.values()) {
    if (load.size > LIMIT || FIXED.has(land.at(step(cell, way)))) return undefined;
    const dragged = ALL_WAYS.map((side) => step(cell, side)).filter((other) =>
      sticksTo(land.at(cell), land.at(other)),
    );
    for (const other of [step(cell, way), ...dragged])
      if (isMovable(land.at(other))) load.set(idOf(other), other);
  }
  return [...load.values()];
}

function* shift(land, load, way) {
  const names = load.map((cell) => land.at(cell));
  for (const cell of load) land.put(cell, 'air');
  load.forEach((cell, index) => land.put(step(cell, way), names[index]));
  for (const cell of load) yield* [cell, step(cell, way)];
}

/** Powers a piston once, and lets it go. Yields each cell that changes. */
export function* pulse(land, piston, way, isSticky) {
  land.put(piston, 'piston');
  yield piston;
  const pushed = loadOf(land, step(piston, way), way);
  if (!pushed) return;
  yield* shift(land, pushed, way);
  land.put(step(piston, way), 'air');
  yield step(piston, way);
  const back = way.map((part) => -part);
  if (isSticky) yield* shift(land, loadOf(land, step(piston, way, 2), back) ?? [], back);
}
