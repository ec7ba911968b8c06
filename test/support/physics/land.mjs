// The files in this folder state vanilla's rules plainly, and share nothing with src. A cell is [x, y, z].

export const SIDEWAYS = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 0, 1],
  [0, 0, -1],
];
export const [ABOVE, BELOW] = [
  [0, 1, 0],
  [0, -1, 0],
];
export const ALL_WAYS = [...SIDEWAYS, ABOVE, BELOW];

export const step = ([x, y, z], [dx, dy, dz], times = 1) => [x + dx * times, y + dy * times, z + dz * times];
export const idOf = ([x, y, z]) => ((y + 64) * 1024 + z + 512) * 1024 + x + 512;

/** Numbers from 0 up to 1. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

const CLUTTER = ['poppy', 'white_carpet', 'oak_fence', 'oak_sign', 'stone', 'oak_planks', 'obsidian'];

/** Endless ground, level or rolling, with ponds, pits, and things standing about. Blocks are names. */
export class Land {
  changes = new Map();
  columns = new Map();

  constructor(seed) {
    const random = seeded(seed);
    this.seed = seed;
    this.relief = [0, 0, 1.5, 4][seed % 4];
    this.clutter = random() * 0.25;
    this.phases = [random() * 6, random() * 6];
    this.waterLine = random() < 0.4 ? 63 : 0;
  }

  column(x, z) {
    const id = idOf([x, 0, z]);
    if (!this.columns.has(id)) {
      const random = seeded(id + this.seed * 7919);
      const wave = Math.sin(x / 5 + this.phases[0]) + Math.sin(z / 7 + this.phases[1]);
      const top = 64 + Math.round((this.relief * wave) / 2) - (random() < 0.015 ? 2 : 0);
      const cover = random() < this.clutter ? CLUTTER[Math.floor(random() * CLUTTER.length)] : 'air';
      this.columns.set(id, { top, cover, soil: random() < 0.1 ? 'farmland' : 'dirt' });
    }
    return this.columns.get(id);
  }

  at(cell) {
    const changed = this.changes.get(idOf(cell));
    if (changed) return changed;
    const [x, y, z] = cell;
    const { top, cover, soil } = this.column(x, z);
    if (y <= top) return y === top ? soil : 'dirt';
    if (y <= this.waterLine) return 'water';
    return y === top + 1 ? cover : 'air';
  }

  put(cell, name) {
    this.changes.set(idOf(cell), name);
  }

  /** The lowest cell of a column that is over its ground and its water. */
  surface(x, z) {
    return [x, Math.max(this.column(x, z).top, this.waterLine) + 1, z];
  }
}
