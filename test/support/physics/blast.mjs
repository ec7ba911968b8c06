const RESISTANCE = {
  ...{ poppy: 0, white_carpet: 0.1, dirt: 0.5, farmland: 0.6, oak_sign: 1, oak_fence: 3, oak_planks: 3 },
  ...{ stone: 6, water: 100, obsidian: 1200 },
};
const NO_FLOOR = new Set(['air', 'water', 'poppy', 'oak_sign']);
const STRIDE = 0.3;

/** From the middle of a cube of 16 to each point of its surface. */
const RAYS = Array.from({ length: 16 ** 3 }, (_, index) => [index & 15, (index >> 4) & 15, index >> 8])
  .filter((point) => point.includes(0) || point.includes(15))
  .map((point) => point.map((part) => part - 7.5))
  .map((ray) => ray.map((part) => (part * STRIDE) / Math.hypot(...ray)));

/** Yields each cell that a blast at a point would clear, with every ray as strong as chance allows. */
export function* explode(land, centre, power) {
  for (const [dx, dy, dz] of RAYS) {
    let [x, y, z] = centre;
    for (let strength = power * 1.3; strength > 0; strength -= 0.225) {
      const cell = [Math.floor(x), Math.floor(y), Math.floor(z)];
      const name = land.at(cell);
      if (name !== 'air') strength -= (RESISTANCE[name] + 0.3) * STRIDE;
      if (strength > 0) yield cell;
      [x, y, z] = [x + dx, y + dy, z + dz];
    }
  }
}

/** Where TNT that is lit in a cell goes off: it hops aside, and falls until it lands. */
export function fuse(land, [x, y, z], random) {
  const angle = random() * 2 * Math.PI;
  let [height, rise, speed, strayed] = [y, 0.2, 0.02, 0];
  for (let tick = 0; tick < 80; tick++) {
    rise -= 0.04;
    let next = height + rise;
    for (let level = Math.ceil(height) - 1; level >= Math.floor(next); level--)
      if (level < y && !NO_FLOOR.has(land.at([x, level, z])))
        [next, rise, speed] = [level + 1, 0, speed * 0.7];
    [height, strayed, rise, speed] = [next, strayed + speed, rise * 0.98, speed * 0.98];
  }
  return [x + 0.5 + Math.sin(angle) * strayed, height + 0.06, z + 0.5 + Math.cos(angle) * strayed];
}
