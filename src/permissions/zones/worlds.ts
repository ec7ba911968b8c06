export const OVERWORLD = 'minecraft:overworld';

export const VANILLA_WORLDS: ReadonlyMap<string, string> = new Map([
  ['0', OVERWORLD],
  ['-1', 'minecraft:the_nether'],
  ['1', 'minecraft:the_end'],
]);

/** What people call them, Bukkit's admins included. */
const NICKNAMES: ReadonlyMap<string, string> = new Map([
  ['world', OVERWORLD],
  ['nether', 'minecraft:the_nether'],
  ['world_nether', 'minecraft:the_nether'],
  ['end', 'minecraft:the_end'],
  ['world_the_end', 'minecraft:the_end'],
]);

/**
 * One name for each world: `0`, `WORLD_0` and `overworld` are all `minecraft:overworld`. A full name means only
 * itself, since a Bukkit server can have an ordinary world called `minecraft:nether`.
 */
export function worldKey(name: string): string {
  const lower = name.trim().toLowerCase();
  const dimension = /^(?:world_)?(-?\d+)$/.exec(lower)?.[1];
  if (dimension) return VANILLA_WORLDS.get(dimension) ?? dimension;
  return lower.includes(':') ? lower : (NICKNAMES.get(lower) ?? `minecraft:${lower}`);
}

/** For a name that someone has typed: a world that is really called `nether` or `world_1` comes first. */
export function worldMeant(name: string, exists: (world: string) => boolean): string {
  const literal = `minecraft:${name.trim()}`;
  return !/^-?\d+$/.test(name) && exists(literal) ? literal : worldKey(name);
}

/** The dimension number of a world that has one. */
export function dimensionNumber(world: string): string | undefined {
  if (/^-?\d+$/.test(world)) return world;
  return [...VANILLA_WORLDS].find(([, name]) => name === world)?.[0];
}
