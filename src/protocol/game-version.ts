import minecraftData from 'minecraft-data';
import type { Definition, Edit } from './versions/amendments';
import { Codec, type Direction, type State } from './versions/codec';
import { CORRECTIONS } from './versions/corrections';
import { defineHeads } from './versions/heads';
import { packetIdEdits, readIdTable, withIds } from './versions/id-table';
import { BASE_RELEASE, NEWER_PACKETS, NEWER_RELEASES } from './versions/newer-releases';

export type { Codec, Fields, State } from './versions/codec';

export const OLDEST_VERSION = '1.12.2';
export const NEWEST_VERSION = Object.keys(NEWER_RELEASES).at(-1) ?? BASE_RELEASE;

/** Of every release that has been heard of, spoken or not. */
const PROTOCOLS: ReadonlyMap<string, number> = new Map([
  ...minecraftData.versions.pc.flatMap(({ minecraftVersion = '', version, usesNetty }) =>
    usesNetty && /^[\d.]+$/.test(minecraftVersion) ? [[minecraftVersion, version] as [string, number]] : [],
  ),
  ...Object.entries(NEWER_RELEASES),
]);

export class GameVersion {
  private static readonly loaded = new Map<string, GameVersion>();
  private readonly codecs = new Map<string, Codec>();
  private amended?: Definition;

  private constructor(
    readonly name: string,
    readonly protocol: number,
    /** Blocks, items and entities. For packets, see `definition`. */
    readonly data: minecraftData.IndexedData,
    /** The release that minecraft-data has them under. */
    readonly dataRelease: string,
    private readonly idEdits: readonly Edit[] = [],
  ) {}

  /** Undefined for a version that the gateway does not speak. */
  static named(name: string): GameVersion | undefined {
    const protocol = PROTOCOLS.get(name);
    return protocol === undefined ? undefined : GameVersion.speaking(protocol, name);
  }

  /** Releases that share a protocol number are the same on the wire. */
  static speaking(protocol: number, preferred = ''): GameVersion | undefined {
    const releases = [...PROTOCOLS.keys()].filter((release) => PROTOCOLS.get(release) === protocol);
    const name = releases.includes(preferred) ? preferred : releases[0];
    if (!name || protocol < (PROTOCOLS.get(OLDEST_VERSION) as number)) return undefined;
    const version = GameVersion.loaded.get(name) ?? GameVersion.load(name, protocol, releases);
    if (version) GameVersion.loaded.set(name, version);
    return version;
  }

  private static load(name: string, protocol: number, releases: readonly string[]): GameVersion | undefined {
    const layer = releases.find((release) => release in NEWER_RELEASES);
    if (layer) {
      const table = readIdTable(layer);
      return new GameVersion(
        name,
        protocol,
        withIds(minecraftData(BASE_RELEASE), table),
        BASE_RELEASE,
        packetIdEdits(table),
      );
    }
    // For a release that it has no data of, minecraft-data can give that of another protocol.
    const described = [name, ...releases].find(
      (release) => minecraftData(release)?.version.version === protocol,
    );
    const isChecked = protocol <= (PROTOCOLS.get(BASE_RELEASE) as number);
    return described && isChecked
      ? new GameVersion(name, protocol, minecraftData(described), described)
      : undefined;
  }

  /** The packets as the game has them. minecraft-data's own definition is left as it is. */
  get definition(): Definition {
    if (this.amended) return this.amended;
    const definition = JSON.parse(JSON.stringify(this.data.protocol)) as Definition;
    const amendments = [...CORRECTIONS, ...NEWER_PACKETS].filter(
      ({ releases: [from, before] }) => this.since(from) && !(before && this.since(before)),
    );
    for (const edit of [...amendments.flatMap(({ edits }) => edits), ...this.idEdits]) edit(definition);
    defineHeads(definition);
    return (this.amended = definition);
  }

  /** Whether this is `release`, the same as it on the wire, or newer. */
  since(release: string): boolean {
    return this.protocol >= (PROTOCOLS.get(release) ?? Infinity);
  }

  codec(state: State, direction: Direction): Codec {
    const key = `${state} ${direction}`;
    const codec = this.codecs.get(key) ?? new Codec(this.definition, state, direction);
    this.codecs.set(key, codec);
    return codec;
  }
}
