import { hasTrait } from '../../../src/protocol/versions/block-materials';
import { Catalog, thing } from '../../../src/protocol/versions/catalog';
import { GameVersion, NEWEST_VERSION } from '../../../src/protocol/versions/game-version';
import { materialOf } from '../../../src/protocol/versions/item-materials';
import { isListed } from '../../../src/protocol/versions/materials';
import { registryOf } from './id-table.mjs';

/** The block entities that hold nothing for a click to take or change. */
const IDLE = `banner brushable_block conduit creaking_heart end_gateway end_portal mob_spawner potent_sulfur
  calibrated_sculk_sensor sculk_catalyst sculk_sensor sculk_shrieker skull trial_spawner`.split(/\s+/);
const bare = (name) => name?.replace('minecraft:', '');

test('no block with a block entity is inert, but for the idle kinds', async () => {
  const inert = (await registryOf(NEWEST_VERSION, 'block')).filter(
    ({ name, blockEntity }) => blockEntity && isListed('blocks', name, 'inert'),
  );
  expect(new Set(inert.map(({ blockEntity }) => bare(blockEntity.namespace)))).toEqual(new Set(IDLE));
});

test('every block that gives way to another is known to', async () => {
  const replaceable = (await registryOf(NEWEST_VERSION, 'block')).filter((block) => block.replaceable);
  expect(replaceable.length).toBeGreaterThan(20);
  expect(replaceable.map(({ name }) => name).filter((name) => !hasTrait(thing(name), 'replaceable'))).toEqual(
    [],
  );
});

test('each item places the block that Minestom says, and is edible if it says so', async () => {
  const catalog = Catalog.of(GameVersion.named(NEWEST_VERSION));
  const items = (await registryOf(NEWEST_VERSION, 'item')).filter((item) => item.correspondingBlock);
  expect(items.length).toBeGreaterThan(1000);
  const wrong = items.filter(({ name, correspondingBlock, components }) => {
    const placed = materialOf(catalog, thing(name))?.places;
    return (
      placed?.name !== bare(correspondingBlock) ||
      hasTrait(placed, 'edible') !== 'minecraft:food' in components
    );
  });
  expect(wrong.map(({ name }) => name)).toEqual([]);
});
