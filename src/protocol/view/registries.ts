import { type NBT, simplify } from 'prismarine-nbt';
import type { WorldShape } from '../packets/sections';
import type { Fields, GameVersion } from '../versions/game-version';

/** How a kind of chat message is shown. */
export interface ChatType {
  readonly translate: string;
  readonly parameters: readonly string[];
  readonly style?: Fields;
}

export interface RegistryEntry {
  readonly name: string;
  readonly value: Fields | undefined;
}

const KEPT = ['minecraft:dimension_type', 'minecraft:chat_type'];

export function chatTypeOf(entry: Fields | undefined): ChatType | undefined {
  const chat = entry?.chat?.decoration ?? entry?.chat;
  if (typeof chat?.translation_key !== 'string' || !Array.isArray(chat.parameters)) return undefined;
  return { translate: chat.translation_key, parameters: chat.parameters, style: chat.style };
}

/** The dimension types and chat types that the backend has declared. */
export class Registries {
  private static readonly vanilla = new WeakMap<GameVersion, Registries>();
  private readonly entries = new Map<string, RegistryEntry[]>();

  constructor(private readonly version: GameVersion) {}

  /** Takes every registry at once, as before 1.20.5. */
  readCodec(codec: NBT): void {
    for (const id of KEPT) {
      const tag = codec.value[id];
      const entries: RegistryEntry[] = [];
      for (const { id: index, name, element } of tag ? simplify(tag).value : [])
        entries[index] = { name, value: element };
      if (tag) this.entries.set(id, entries);
    }
  }

  /** Follows registry_data. */
  read({ codec, id, entries }: Fields): void {
    if (codec) this.readCodec(codec);
    if (!KEPT.includes(id)) return;
    this.entries.set(
      id,
      entries.map(({ key, value }: Fields) => ({ name: key, value: value && simplify(value) })),
    );
  }

  /** `type` is a dimension type's name, its index, or the type itself. */
  worldShape(type: string | number | NBT | undefined, world: string): WorldShape {
    const fields = this.dimensionType(type, world);
    return {
      minY: fields?.min_y ?? 0,
      height: fields?.height ?? 256,
      hasSkyLight: world === 'minecraft:overworld',
      isGuessed: this.version.since('1.17') && typeof fields?.min_y !== 'number',
    };
  }

  /** The vanilla world that a world of this type behaves like, as to liquids, beds and anchors. */
  likeWorld(type: string | number | NBT | undefined, world: string): string {
    const fields = this.dimensionType(type, world);
    if (!fields) return world;
    // From 1.21.11 these are attributes.
    const { ultrawarm, bed_works: bedWorks, attributes = {} } = fields;
    if (ultrawarm || attributes['minecraft:gameplay/water_evaporates']) return 'minecraft:the_nether';
    const bedsExplode =
      bedWorks === 0 || fields.skybox === 'end' || attributes['minecraft:gameplay/bed_rule']?.explodes;
    return bedsExplode ? 'minecraft:the_end' : 'minecraft:overworld';
  }

  chatType(key: string | number): (ChatType & { name: string }) | undefined {
    const entry = this.find('minecraft:chat_type', key);
    const type = chatTypeOf(entry?.value);
    return entry && type && { ...type, name: entry.name };
  }

  private dimensionType(type: string | number | NBT | undefined, world: string): Fields | undefined {
    return typeof type === 'object'
      ? simplify(type)
      : this.find('minecraft:dimension_type', type ?? world)?.value;
  }

  /** A server leaves out the entries that the client's own data pack has, so vanilla's fill the gaps. */
  private find(registry: string, key: string | number): RegistryEntry | undefined {
    const look = (entries: RegistryEntry[] = [], wanted = key): RegistryEntry | undefined =>
      typeof wanted === 'number' ? entries[wanted] : entries.find((entry) => entry?.name === wanted);
    const own = look(this.entries.get(registry));
    return own?.value ? own : look(this.vanilla().entries.get(registry), own?.name);
  }

  private vanilla(): Registries {
    let registries = Registries.vanilla.get(this.version);
    if (!registries) {
      registries = new Registries(this.version);
      const codec = (this.version.data.loginPacket as Fields | undefined)?.dimensionCodec ?? {};
      if (codec.type) registries.readCodec(codec);
      else for (const registry of Object.values<Fields>(codec)) registries.read(registry);
      Registries.vanilla.set(this.version, registries);
    }
    return registries;
  }
}
