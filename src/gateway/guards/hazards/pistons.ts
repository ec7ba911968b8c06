import type { Vec3 } from 'vec3';
import { PUSH_LIMIT } from '../../../permissions/zones/hazard-table';
import { facingOf, hasTrait } from '../../../protocol/versions/block-materials';
import type { Block } from '../../../protocol/versions/catalog';
import { FACES } from '../placement';
import { keyOf, type Terrain } from './terrain';

const isFixed = (block: Block | undefined): boolean => block !== undefined && hasTrait(block, 'immovable');
const isEmpty = (block: Block | undefined): boolean =>
  block !== undefined && hasTrait(block, 'air', 'water', 'lava');
const mayStick = (block: Block | undefined): boolean => !block || hasTrait(block, 'sticky');

/**
 * Every cell that a piston can change. Its own line counts through air, since blocks can be put there later.
 * Slime and honey are followed as they stand.
 */
export function* stroke(terrain: Terrain, piston: Vec3, ahead: Vec3, pulls: boolean): Iterable<Vec3> {
  const ways = pulls ? [ahead, ahead.scaled(-1)] : [ahead];
  /** Blocks that move, each with how many have to move for it to. */
  const queue: [cell: Vec3, load: number][] = [];
  const loads = new Map([[keyOf(piston), 0]]);
  const move = (cell: Vec3, load: number): void => {
    const block = terrain.at(cell);
    if (load >= (loads.get(keyOf(cell)) ?? PUSH_LIMIT + 1) || isEmpty(block) || isFixed(block)) return;
    loads.set(keyOf(cell), load);
    queue.push([cell, load]);
  };

  yield piston;
  for (let step = 1; step <= PUSH_LIMIT + 1; step++) {
    const cell = piston.plus(ahead.scaled(step));
    if (isFixed(terrain.at(cell))) break;
    yield cell;
    // A sticky piston pulls the second block by itself.
    move(cell, Math.max(1, pulls ? step - 1 : step));
  }
  for (const [cell, load] of queue) {
    yield cell;
    for (const next of ways.map((way) => cell.plus(way))) {
      if (!isFixed(terrain.at(next))) yield next;
      move(next, load + 1);
    }
    if (!mayStick(terrain.at(cell))) continue;
    // On the way back, it takes what it touches where it was pushed to.
    for (const at of pulls ? [cell, cell.plus(ahead)] : [cell])
      for (const face of FACES) move(at.plus(face), load + 1);
  }
}

/** The pistons that point at a cell, or at the slime and honey that it touches. */
export function pistonsBehind(terrain: Terrain, cell: Vec3): { at: Vec3; block: Block }[] {
  const body = new Map([[keyOf(cell), cell]]);
  const found = new Map<number, { at: Vec3; block: Block }>();
  for (const part of body.values()) {
    for (const face of FACES) {
      const beside = part.plus(face);
      if (body.size < PUSH_LIMIT && mayStick(terrain.at(beside))) body.set(keyOf(beside), beside);
      for (let step = 1; step <= PUSH_LIMIT + 1; step++) {
        const at = part.plus(face.scaled(step));
        const block = terrain.at(at);
        if (block && hasTrait(block, 'pistons') && facingOf(block).dot(face) < 0)
          found.set(keyOf(at), { at, block });
      }
    }
  }
  return [...found.values()];
}
