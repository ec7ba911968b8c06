import { ALL_WAYS, idOf, step } from './land.mjs';

const FLAMMABLE = new Set(['poppy', 'white_carpet', 'oak_fence', 'oak_planks']);

const hasFuel = (land, cell) => ALL_WAYS.some((way) => FLAMMABLE.has(land.at(step(cell, way))));

/** Ticks a fire until it dies, with good luck for the fire. Yields each cell that catches or burns away. */
export function* burn(land, start, random) {
  const isFed = (cell) => hasFuel(land, cell);
  const flames = new Map([[idOf(start), start]]);
  function* ignite(cell) {
    land.put(cell, 'fire');
    flames.set(idOf(cell), cell);
    yield cell;
  }
  yield* ignite(start);
  for (const [id, flame] of flames) {
    flames.delete(id);
    for (let leap = 0; leap < 3 * 3 * 6; leap++) {
      const cell = step(flame, [(leap % 3) - 1, Math.floor(leap / 9) - 1, (Math.floor(leap / 3) % 3) - 1]);
      if (land.at(cell) === 'air' && random() < 0.7 && isFed(cell)) yield* ignite(cell);
    }
    for (const cell of ALL_WAYS.map((way) => step(flame, way)))
      if (FLAMMABLE.has(land.at(cell)) && random() < 0.7) yield* ignite(cell);
    if (isFed(flame)) flames.set(id, flame);
    else land.put(flame, 'air');
  }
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
        if (hasFuel(land, spark)) yield* burn(land, spark, random);
      }
    }
  }
}
