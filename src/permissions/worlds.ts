export const OVERWORLD = 'minecraft:overworld';

export const VANILLA_WORLDS: ReadonlyMap<string, string> = new Map([
  ['0', OVERWORLD],
  ['-1', 'minecraft:the_nether'],
  ['1', 'minecraft:the_end'],
]);

const SHORT_NAMES: ReadonlyMap<string, string> = new Map([
  ['minecraft:nether', 'minecraft:the_nether'],
  ['minecraft:end', 'minecraft:the_end'],
]);

/** One name for each world: `0`, `WORLD_0` and `overworld` are all `minecraft:overworld`. */
export function worldKey(name: string): string {
  const lower = name.trim().toLowerCase();
  const dimension = /^(?:world_)?(-?\d+)$/.exec(lower)?.[1];
  if (dimension) return VANILLA_WORLDS.get(dimension) ?? dimension;
  const full = lower.includes(':') ? lower : `minecraft:${lower}`;
  return SHORT_NAMES.get(full) ?? full;
}

/** The dimension number of a world that has one. */
export function dimensionNumber(world: string): string | undefined {
  if (/^-?\d+$/.test(world)) return world;
  return [...VANILLA_WORLDS].find(([, name]) => name === world)?.[0];
}
