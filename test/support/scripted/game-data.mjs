import minecraftData from 'minecraft-data';
import nbt from 'prismarine-nbt';

export const OVERWORLD = 'minecraft:overworld';
export const GAME_MODES = ['survival', 'creative', 'adventure', 'spectator'];

export const bare = (name) => name.replace(/^minecraft:/, '');

function toNbt(value) {
  if (typeof value === 'string') return nbt.string(value);
  if (Array.isArray(value)) return nbt.list(nbt.comp(value.map((item) => toNbt(item).value)));
  return nbt.comp(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toNbt(item)])));
}

/** minecraft-data gives biomes' music in a form that a client refuses from 1.21.4. */
function withoutMusic(codec) {
  return JSON.parse(JSON.stringify(codec, (key, value) => (key === 'music' ? undefined : value)));
}

/** What the backend knows of a version. None of it comes from the product, so the two can disagree. */
export class GameData {
  constructor(version) {
    this.version = version;
    this.data = minecraftData(version);
    this.codec = this.data.loginPacket?.dimensionCodec;
    if (this.since('1.21.4')) this.codec = withoutMusic(this.codec);
  }

  since(release) {
    return this.data.version.version >= minecraftData.versionsByMinecraftVersion.pc[release].version;
  }

  /** A component for a packet. Its lists must hold only objects. */
  text(component) {
    const object = typeof component === 'string' ? { text: component } : component;
    return this.since('1.20.3') ? toNbt(object) : JSON.stringify(object);
  }

  /** An entry of a registry that the backend declares: its index, and before 1.20.5 its tag. */
  registered(registry, name) {
    if (this.since('1.20.5'))
      return { id: this.codec[registry].entries.findIndex(({ key }) => key === name) };
    const entry = this.codec.value[registry].value.value.value.value.find((e) => e.name.value === name);
    return { id: entry.id.value, tag: { ...entry.element, name: '' } };
  }

  /** Before 1.13, `properties` is the metadata. */
  stateOf(name, properties) {
    const block = this.data.blocksByName[bare(name)];
    if (!block) throw new Error(`Unknown block type '${name}'`);
    if (!this.since('1.13')) return (block.id << 4) | (typeof properties === 'number' ? properties : 0);
    const wanted = { ...this.describe(block.defaultState).properties, ...properties };
    if (Object.keys(wanted).length > block.states.length)
      throw new Error(`${name} lacks one of the properties ${Object.keys(properties)}`);
    const offset = block.states.reduce((sum, state) => {
      const index = valuesOf(state).indexOf(String(wanted[state.name]));
      if (index < 0) throw new Error(`${name} cannot have ${state.name}=${wanted[state.name]}`);
      return sum * state.num_values + index;
    }, 0);
    return block.minStateId + offset;
  }

  describe(state) {
    if (!this.since('1.13'))
      return { name: this.data.blocks[state >> 4].name, properties: { metadata: state & 15 } };
    const block = this.data.blocksByStateId[state];
    const properties = {};
    let rest = state - block.minStateId;
    for (const property of block.states.toReversed()) {
      properties[property.name] = valuesOf(property)[rest % property.num_values];
      rest = Math.floor(rest / property.num_values);
    }
    return { name: block.name, properties };
  }

  /** A stack, with the fields of every version. */
  slot(stack) {
    if (!stack) return { present: false, blockId: -1, itemCount: 0 };
    const { id } = this.data.itemsByName[stack.name];
    return {
      ...{ present: true, blockId: id, itemId: id, itemCount: stack.count, itemDamage: stack.metadata },
      ...{ addedComponentCount: 0, removedComponentCount: 0, components: [], removeComponents: [] },
    };
  }

  stack(slot) {
    if (!slot?.itemCount) return undefined;
    const { name } = this.data.items[slot.itemId ?? slot.blockId];
    return { name, count: slot.itemCount, metadata: slot.itemDamage ?? 0 };
  }
}

function valuesOf({ type, values, num_values: length }) {
  if (type === 'bool') return ['true', 'false'];
  return values?.map(String) ?? Array.from({ length }, (_, index) => String(index));
}
