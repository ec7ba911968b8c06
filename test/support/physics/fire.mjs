import { ALL_WAYS, step } from './land.mjs';

const MAX_FLAMES = 5_000;
const FLAMMABLE = new Set(['poppy', 'white_carpet', 'oak_fence', 'oak_planks']);

const hasFuel = (land, cell) => ALL_WAYS.some((way) => FLAMMABLE.has(land.at(step(cell, way))));

/** Ticks a fire until it dies, with the best of luck: it leaps wherever it can before its fuel burns away. */
export function* burn(land, start) {
  const flames = [];
  const ignite = (cell) => {
    land.put(cell, 'fire');
    flames.push(cell);
    return cell;
  };
  yield ignite(start);
  for (let [leapt, fed] = [0, 0]; fed < flames.length;) {
    if (leapt < flames.length) {
      const flame = flames[leapt++];
      for (let leap = 0; leap < 3 * 3 * 6; leap++) {
        const cell = step(flame, [(leap % 3) - 1, Math.floor(leap / 9) - 1, (Math.floor(leap / 3) % 3) - 1]);
        if (land.at(cell) === 'air' && hasFuel(land, cell)) yield ignite(cell);
      }
    } else {
      const flame = flames[fed++];
      for (const cell of ALL_WAYS.map((way) => step(flame, way)))
        if (FLAMMABLE.has(land.at(cell))) yield ignite(cell);
    }
    // Behind the start, the land has no end.
    if (flames.length > MAX_FLAMES) return;
  }
  for (const flame of flames) land.put(flame, 'air');
}

/** Passes on the cells of a lava flow, each followed by those of the fires that its sparks start. */
export function* withSparks(land, flow, random) {
  const stray = () => Math.floor(random() * 3) - 1;
  for (const cell of flow) {
    yield cell;
    if (land.at(cell) !== 'water') land.put(cell, 'running_lava');
    for (let tick = 0; tick < 20; tick++) {
      let spark = cell;
      for (let rise = 0; rise < 2; rise++) {
        spark = step(spark, [stray(), 1, stray()]);
        if (land.at(spark) !== 'air') break;
        if (hasFuel(land, spark)) yield* burn(land, spark);
      }
    }
  }
}
