import { bukkitWorld } from '../../src/importing/importer';
import { worldKey, worldMeant } from '../../src/permissions/zones/worlds';

test.each([
  ['minecraft:nether', 'minecraft:nether'],
  ['minecraft:world_1', 'minecraft:world_1'],
  ['nether', 'minecraft:the_nether'],
  ['WORLD_1', 'minecraft:the_end'],
  ['world', 'minecraft:overworld'],
  ['world_nether', 'minecraft:the_nether'],
  ['world_the_end', 'minecraft:the_end'],
])('%s is %s', (name, world) => {
  expect(worldKey(name)).toBe(world);
});

test('a world that really has a nickname as its name comes first', () => {
  const exists = (world) => ['minecraft:nether', 'minecraft:world_1'].includes(world);
  expect(['nether', 'world_1', 'WORLD_1', 'end'].map((name) => worldMeant(name, exists))).toEqual([
    'minecraft:nether',
    'minecraft:world_1',
    'minecraft:the_end',
    'minecraft:the_end',
  ]);
});

test("an import does not take Bukkit's extra worlds for the nether and the end", () => {
  expect(['world_nether', 'nether', 'world_1', 'end'].map((name) => bukkitWorld(name, 'world'))).toEqual([
    'minecraft:the_nether',
    undefined,
    undefined,
    undefined,
  ]);
});
