// Writes data/tags.json: `node src/backend/embedded/make-tags.mjs`, then `npm run format`. It needs Maven.
//
// Up to 1.20.1 the tags are a vanilla server's own packets, as the npm package minecraft-packets (MIT) captured
// them. After that they are from net.minestom:data (Apache-2.0) on Maven Central, which is generated from the game.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import minecraftData from 'minecraft-data';
import captures from 'minecraft-packets';

const FLUIDS = ['empty', 'flowing_water', 'water', 'flowing_lava', 'lava'].map((name) => ({ name }));
const MINESTOM_FILES = {
  ...{ block: 'block', item: 'item', fluid: 'fluid', entity_type: 'entity_type', 'worldgen/biome': 'biome' },
  ...{ banner_pattern: 'banner_pattern', damage_type: 'damage_type', enchantment: 'enchantment' },
  ...{ instrument: 'instrument', painting_variant: 'painting_variant' },
};

const bare = (name) => name.replace(/^#?minecraft:/, '');
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [bare(key), change(value, bare(key))]));

function captured(version) {
  const { blocks, items, entities } = minecraftData(version);
  const packet = captures.pc[version]['from-server'].tags[0].json;
  const sent = packet.tags
    ? Object.fromEntries(packet.tags.map(({ tagType, tags }) => [bare(tagType), tags]))
    : {
        block: packet.blockTags,
        item: packet.itemTags,
        fluid: packet.fluidTags,
        entity_type: packet.entityTags,
      };
  // A client insists on the game events' tags, and never looks into them.
  const byId = { block: blocks, item: items, fluid: FLUIDS, entity_type: entities, game_event: undefined };
  const tagsOf = (entries, registry) =>
    (sent[registry] ?? []).map((tag) => [
      bare(tag.tagName),
      entries ? tag.entries.map((id) => entries[id].name) : [],
    ]);
  return {
    source: `minecraft-packets ${version}`,
    tags: mapValues(byId, (...args) => Object.fromEntries(tagsOf(...args))),
  };
}

function generated(release) {
  const source = `net.minestom:data:${release}`;
  const folder = mkdtempSync(join(tmpdir(), 'tags-'));
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy';
  execFileSync('mvn', ['-B', '-q', goal, `-Dartifact=${source}`, `-DoutputDirectory=${folder}`], {
    cwd: folder,
  });
  execFileSync('jar', ['xf', `data-${release}.jar`, 'tags'], { cwd: folder });
  const tags = mapValues(MINESTOM_FILES, (file) => {
    const path = [`${file}.json`, `${file}_tags.json`]
      .map((name) => join(folder, 'tags', name))
      .find(existsSync);
    const all = path ? JSON.parse(readFileSync(path, 'utf8')) : {};
    const members = ({ values }) =>
      values.flatMap((value) => (value.startsWith('#') ? members(all[value.slice(1)]) : bare(value)));
    return mapValues(all, (tag) => [...new Set(members(tag))]);
  });
  rmSync(folder, { recursive: true });
  return { source, tags };
}

/** By the first release that each is used for. */
const LINES = {
  1.13: captured('1.13.2'),
  1.14: captured('1.14.4'),
  1.15: captured('1.15.2'),
  1.16: captured('1.16.5'),
  1.17: captured('1.17.1'),
  1.18: captured('1.18.2'),
  1.19: captured('1.19.2'),
  '1.19.3': captured('1.19.3'),
  '1.19.4': captured('1.19.4'),
  '1.20': captured('1.20.1'),
  '1.20.3': generated('1.20.4-rv4'),
  '1.20.5': generated('1.21-rv3'),
  '1.21.2': generated('1.21.4-rv2'),
};
// 1.16 and 1.16.1 insist on a tag that 1.16.2 renamed.
LINES['1.16'].tags.item.furnace_materials = LINES['1.16'].tags.item.stone_crafting_materials;

const earlier = new Map();
const table = Object.entries(LINES).map(([since, { source, tags }]) => {
  const changed = Object.entries(tags).flatMap(([registry, byName]) =>
    Object.entries(byName).map(([name, members]) => [`${registry} ${name}`, members.join(' ')]),
  );
  const sorted = (members) => members.split(' ').sort().join(' ');
  const news = changed.filter(([key, members]) => earlier.get(key) !== sorted(members));
  for (const [key, members] of news) earlier.set(key, sorted(members));
  return { since, source, tags: Object.fromEntries(news.sort(([a], [b]) => (a < b ? -1 : 1))) };
});
writeFileSync('data/tags.json', `${JSON.stringify(table, null, 2)}\n`);
