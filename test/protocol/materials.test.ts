import minecraftData from 'minecraft-data';
import tagsByRelease from '../../data/tags.json';
import { hasTrait } from '../../src/protocol/versions/block-materials';
import { Catalog, thing } from '../../src/protocol/versions/catalog';
import { GameVersion, NEWEST_VERSION } from '../../src/protocol/versions/game-version';
import { readIdTable } from '../../src/protocol/versions/id-table';
import { materialOf } from '../../src/protocol/versions/item-materials';
import { materials } from '../../src/protocol/versions/materials';
import { entityTypes } from '../../src/protocol/view/entities';
import { builtInRegistry, materialClasses } from '../../src/storage/shipped-data';

const { flags } = builtInRegistry();
const versions = [...minecraftData.supportedVersions.pc, NEWEST_VERSION].flatMap(
  (name) => GameVersion.named(name) ?? [],
);
const namesOf = (list) => new Set(versions.flatMap((version) => [...list(version)].map(({ name }) => name)));
const names = {
  // This is 1.12.2's own name for what minecraft-data calls light gray.
  blocks: namesOf((version) => version.data.blocksArray).add('silver_shulker_box'),
  items: namesOf((version) => version.data.itemsArray),
  entities: namesOf((version) => entityTypes(version).values()),
};
const classesOf = (section, name) =>
  Object.keys(materials()[section]).filter((group) => materials()[section][group].has(name));
/** Mojang's, of every release that has the tag. */
function tagged(tag) {
  const members = tagsByRelease.flatMap(({ tags }) => tags[tag]?.split(' ') ?? []).filter(Boolean);
  expect(members.length).toBeGreaterThan(0);
  return [...new Set(members)];
}

test('the versions run from the oldest to the newest', () => {
  expect([versions[0].name, versions.at(-1).name]).toEqual(['1.12.2', NEWEST_VERSION]);
  expect(versions.length).toBeGreaterThan(40);
});

test.each(['blocks', 'entities'])('each of the %s of every version is in one class', (section) => {
  expect([...names[section]].filter((name) => classesOf(section, name).length !== 1)).toEqual([]);
});

test('each item of every version is in one class, or places a block of that version', () => {
  const unknown = versions.flatMap((version) =>
    version.data.itemsArray
      .filter(
        ({ name }) => !materialOf(Catalog.of(version), thing(name)) || classesOf('items', name).length > 1,
      )
      .map(({ name }) => `${name} on ${version.name}`),
  );
  expect(unknown).toEqual([]);
});

test('a name that no version has is in no class, and none is listed', () => {
  expect(materialOf(Catalog.of(versions.at(-1)), thing('ruby_axe'))).toBeUndefined();
  const { blocks, entities, items, traits, reactions, consumes, projectiles } = materials();
  const { hazards } = materialClasses();
  const pairings = [...reactions, ...consumes];
  const strays = (lists, known) => lists.flatMap((list) => [...list].filter((name) => !known.has(name)));
  expect([
    ...strays([blocks, traits].flatMap(Object.values), names.blocks),
    ...strays(Object.values(items), names.items),
    ...strays(Object.values(entities), names.entities),
    ...strays(Object.values(hazards), new Set(Object.values(names).flatMap((set) => [...set]))),
    ...strays([Object.keys(projectiles)], names.items),
    ...pairings.flatMap((each) => [
      ...strays([each.blocks], names.blocks),
      ...strays([each.items], names.items),
    ]),
  ]).toEqual([]);
});

test('the resolver reads the same classes as the gateway', () => {
  const wrong = [...names.blocks].filter((name) => {
    const expected = classesOf('blocks', name).filter((group) => group !== 'open' && group !== 'inert');
    return String(flags.flagsOf(`fe.protection.interact.minecraft.${name}`)) !== String(expected);
  });
  const unlisted = flags.flagsOf('fe.protection.interact.entity.nothing');
  const missing = [...names.entities].filter(
    (name) => String(flags.flagsOf(`fe.protection.interact.entity.${name}`)) === String(unlisted),
  );
  expect([wrong, missing]).toEqual([[], []]);
});

describe("Mojang's tags agree", () => {
  test.each([
    ['blocks', 'doors', 'doors trapdoors'],
    ['blocks', 'switches', 'buttons fence_gates'],
    ['blocks', 'containers', 'shulker_boxes anvil campfires'],
    ['blocks', 'build', 'beds flower_pots candles candle_cakes cauldrons beehives cave_vines'],
    ['blocks', 'open', 'all_signs signs redstone_ores'],
    ['blocks', 'inert', 'logs leaves planks slabs stairs walls fences wool rails crops saplings banners'],
    ['items', 'axes', 'axes'],
    ['items', 'hoes', 'hoes'],
    ['items', 'shovels', 'shovels'],
    ['items', 'swords', 'swords'],
    ['items', 'boats', 'boats chest_boats'],
    ['items', 'books', 'lectern_books'],
    ['items', 'discs', 'music_discs'],
    ['items', 'lighters', 'creeper_igniters'],
    ['entities', 'monsters', 'raiders illager'],
  ])('that %s in %s include %s', (section, group, tags) => {
    const kind = { blocks: 'block', items: 'item', entities: 'entity_type' }[section];
    const members = tags.split(' ').flatMap((tag) => tagged(`${kind} ${tag}`));
    expect(members.filter((name) => classesOf(section, name)[0] !== group)).toEqual([]);
  });

  test.each([
    ['replaceable', 'replaceable'],
    ['beds', 'beds'],
    ['burns', 'logs_that_burn leaves wool wool_carpets'],
    ['dams', 'doors fence_gates'],
    ['witherBodies', 'wither_summon_base_blocks'],
    ['signs', 'all_signs'],
    ['air', 'air'],
    ['tall', 'doors'],
    ['piling', 'candles'],
    ['takesClick', 'mob_interactable_doors buttons fence_gates shulker_boxes beds'],
  ])('that the trait %s covers %s', (trait, tags) => {
    const members = tags.split(' ').flatMap((tag) => tagged(`block ${tag}`));
    // In 1.12.2, grass is the ground. The later plant has no collision box, and gives way for that reason.
    const excepted = trait === 'replaceable' ? ['grass'] : [];
    expect(members.filter((name) => !hasTrait(thing(name), trait))).toEqual(excepted);
  });
});

test("minecraft-data's and Minestom's kinds of entity agree", () => {
  const { entitiesArray } = minecraftData('26.1');
  const outside = (type, groups) =>
    entitiesArray
      .filter(
        (entity) => type.includes(entity.type) && !groups.includes(classesOf('entities', entity.name)[0]),
      )
      .map(({ name }) => name);
  expect(outside(['hostile'], ['monsters'])).toEqual([]);
  // A hoglin breeds like an animal, and attacks on sight.
  expect(
    outside(['animal', 'passive', 'ambient', 'water_creature'], ['animals', 'packAnimals', 'traders']),
  ).toEqual(['hoglin']);
  const ours = [...entityTypes(versions.at(-1)).values()].map(({ name, isMob }) => [name, isMob]);
  expect(ours).toEqual(readIdTable(NEWEST_VERSION).entities);
});
