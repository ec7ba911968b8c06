import nbt from 'prismarine-nbt';
import { insist } from './fault.mjs';
import { bare, checkIdentifier } from './game-ids.mjs';

/** Tags whose members can be told by name, which shows ids that were taken from another version. */
const TELLTALE_TAGS = {
  planks: /_planks$/,
  wool: /_wool$/,
  water: /water$/,
  skeletons: /skeleton|stray|bogged|parched/,
};

/** The registries that a server has declared, and its tags. Names are without `minecraft:`. */
export class Registries {
  /** Lists of `{ name, value }`, by id. */
  declared = new Map();

  constructor(ids) {
    this.ids = ids;
  }

  /** Before 1.20.5, they all come in one tag. */
  readCodec(codec) {
    for (const [registry, content] of Object.entries(nbt.simplify(codec))) {
      const entries = [];
      for (const { id = entries.length, name, element, ...rest } of content.value ?? content)
        entries[id] = { name: bare(name), value: element ?? rest };
      this.declared.set(registry === 'dimension' ? 'dimension_type' : bare(registry), entries);
    }
  }

  read({ codec, id, entries }) {
    if (codec) return this.readCodec(codec);
    const list = entries.map(({ key, value }) => ({ name: bare(key), value: value && nbt.simplify(value) }));
    this.declared.set(bare(id), list);
    if (bare(id) !== 'worldgen/biome' || !this.ids.since('1.21.4')) return;
    for (const { name, value } of list)
      insist(Array.isArray(value?.effects?.music ?? []), `the music of ${name} is not a weighted list`);
  }

  /** The entry with an id or a name, which must exist. */
  entry(registry, key) {
    const entries = this.declared.get(registry) ?? [];
    const entry = typeof key === 'number' ? entries[key] : entries.find((one) => one?.name === bare(key));
    insist(entry, `the server has not declared ${registry} ${key}`);
    return entry;
  }

  /** What a client looks up as soon as it makes a world. */
  checkComplete() {
    const { ids } = this;
    if (ids.since('1.16.2')) this.entry('worldgen/biome', 'plains');
    if (ids.since('1.19.4')) this.entry('damage_type', 'in_fire');
    if (ids.since('1.20.5')) this.entry('wolf_variant', 0);
    if (ids.since('1.21')) this.entry('painting_variant', 0);
  }

  checkTags(packet) {
    const { blockTags: block, itemTags: item, fluidTags: fluid, entityTags: entity_type = [] } = packet;
    const registries =
      packet.tags?.map(({ tagType, tags }) => [bare(tagType), tags]) ??
      Object.entries({ block, item, fluid, entity_type });
    insist(this.declared.size > 0 || !this.ids.since('1.20.2'), 'tags come before the registries');
    for (const [registry, tags] of registries) {
      const source = this.ids.builtIn[registry] ? this.ids : this.declared.has(registry) && this;
      for (const { tagName, entries } of tags) {
        checkIdentifier(tagName);
        for (const { name } of source ? entries.map((id) => source.entry(registry, id)) : [])
          insist(
            TELLTALE_TAGS[bare(tagName)]?.test(name) ?? true,
            `the ${registry} tag ${tagName} holds ${name}`,
          );
      }
    }
    const sent = new Set(registries.flatMap(([, tags]) => tags.map(({ tagName }) => `#${tagName}`)));
    for (const [registry, entries] of this.ids.since('1.20.5') ? this.declared : []) {
      for (const tag of JSON.stringify(entries).match(/#minecraft:[\w/]+/g) ?? [])
        insist(sent.has(tag), `the ${registry} registry needs the tag ${tag}`);
    }
  }
}
