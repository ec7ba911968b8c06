import minecraftData from 'minecraft-data';
import captures from 'minecraft-packets';
import loginTags from 'flying-squid/src/lib/plugins/loginTags.json';
import { tagsPacket } from '../../src/backend/embedded/tags';

const OLD_FIELDS = { blockTags: 'block', itemTags: 'item', fluidTags: 'fluid', entityTags: 'entity_type' };

/** Sorted ids, by "registry tag". */
function flatten({ tags, ...older }) {
  const registries =
    tags ??
    Object.entries(OLD_FIELDS).map(([field, name]) => ({
      tagType: `minecraft:${name}`,
      tags: older[field] ?? [],
    }));
  return Object.fromEntries(
    registries.flatMap(({ tagType, tags }) =>
      tags.map(({ tagName, entries }) => [`${tagType} ${tagName}`, entries.toSorted()]),
    ),
  );
}

const ours = (version) => flatten(tagsPacket({ registry: minecraftData(version) }));
const only = (registries, tags) =>
  Object.fromEntries(Object.entries(tags).filter(([key]) => registries.test(key.split(' ')[0])));

test.each(['1.13.2', '1.14.4', '1.15.2', '1.16.5', '1.17.1', '1.18.2', '1.19', '1.19.3', '1.19.4', '1.20.1'])(
  "the embedded world's tags on %s have vanilla's ids",
  (version) => {
    const vanilla = flatten(captures.pc[version]['from-server'].tags[0].json);
    expect(ours(version)).toMatchObject(only(/:(block|item|fluid|entity_type)$/, vanilla));
    expect(Object.keys(ours(version))).toEqual(
      expect.arrayContaining(Object.keys(only(/game_event/, vanilla))),
    );
  },
);

test('those on 1.21.1 agree with a capture that the table was not made from', () => {
  const wanted = only(
    /:(block|item|fluid|entity_type|enchantment|damage_type|worldgen\/biome)$/,
    flatten(loginTags),
  );
  expect(Object.keys(wanted).length).toBeGreaterThan(450);
  expect(ours('1.21.1')).toMatchObject(wanted);
});
