import minecraftData from 'minecraft-data';
import { createSerializer, type States } from 'minecraft-protocol';
import { type CompiledTypes, useJavaStringsInNbt } from './nbt-strings';
import { ProtocolError } from './varint';

export const OLDEST_VERSION = '1.12.2';
export const NEWEST_VERSION = '26.1';

/** A packet's fields. Their shape differs by version, and only this folder looks inside. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Fields = Record<string, any>;

export type State = 'handshaking' | 'status' | 'login' | 'configuration' | 'play';
export type Direction = 'toClient' | 'toServer';

interface CompiledProtocol extends CompiledTypes {
  read(buffer: Buffer, offset: number, type: string): { value: Fields; size: number };
  createPacketBuffer(type: string, packet: object): Buffer;
}

/** The packets of one state and direction. */
export class Codec {
  /** By id. */
  readonly names: readonly (string | undefined)[];
  private compiled?: CompiledProtocol;

  constructor(
    private readonly version: GameVersion,
    private readonly state: State,
    private readonly direction: Direction,
  ) {
    const packet = (version.data.protocol as Fields)[state]?.[direction].types.packet;
    const names: string[] = [];
    for (const [id, name] of Object.entries<string>(packet?.[1][0].type[1].mappings ?? {}))
      names[Number(id)] = name;
    this.names = names;
  }

  has(name: string): boolean {
    return this.names.includes(name);
  }

  decode(body: Buffer): Fields {
    return this.read(body, 0, 'packet').value.params;
  }

  /** Reads one value of a named type. */
  read(bytes: Buffer, offset: number, type: string): { value: Fields; size: number } {
    const protocol = this.prepare();
    try {
      return protocol.read(bytes, offset, type);
    } catch (error) {
      throw new ProtocolError(`a packet cannot be read: ${(error as Error).message}`);
    }
  }

  /** Fields that this version does not have are ignored, so one object can serve many versions. */
  encode(name: string, params: Fields): Buffer {
    return this.prepare().createPacketBuffer('packet', { name, params });
  }

  /** Compiling takes a while, so it is best done before a player waits for it. */
  prepare(): CompiledProtocol {
    if (!this.compiled) {
      const isServer = this.direction === 'toClient';
      const options = {
        state: this.state as States,
        isServer,
        version: this.version.name,
        customPackets: {},
      };
      this.compiled = (createSerializer(options) as { proto: CompiledProtocol }).proto;
      useJavaStringsInNbt(this.compiled);
    }
    return this.compiled;
  }
}

export class GameVersion {
  private static readonly loaded = new Map<string, GameVersion>();
  private readonly codecs = new Map<string, Codec>();
  private readonly comparisons = new Map<string, boolean>();

  private constructor(
    readonly name: string,
    readonly data: minecraftData.IndexedData,
  ) {}

  /** Undefined for a version that the gateway does not speak. */
  static named(name: string): GameVersion | undefined {
    const protocol = minecraftData.versionsByMinecraftVersion.pc[name]?.version;
    return protocol === undefined ? undefined : GameVersion.speaking(protocol, name);
  }

  /** Releases that share a protocol number are the same on the wire. */
  static speaking(protocol: number, preferred?: string): GameVersion | undefined {
    const releases = minecraftData.versions.pc
      .filter(
        ({ version, usesNetty, minecraftVersion = '' }) =>
          version === protocol && usesNetty && /^[\d.]+$/.test(minecraftVersion),
      )
      .map(({ minecraftVersion }) => minecraftVersion as string);
    const name = [...releases.filter((release) => release === preferred), ...releases].find(
      (release) => minecraftData(release)?.version.version === protocol,
    );
    if (!name) return undefined;
    const version = GameVersion.loaded.get(name) ?? new GameVersion(name, minecraftData(name));
    GameVersion.loaded.set(name, version);
    return version.since(OLDEST_VERSION) && version.data.version['<='](NEWEST_VERSION) ? version : undefined;
  }

  get protocol(): number {
    return this.data.version.version as number;
  }

  /** Whether this is `release`, the same as it on the wire, or newer. */
  since(release: string): boolean {
    let answer = this.comparisons.get(release);
    if (answer === undefined) {
      answer = this.protocol >= (minecraftData.versionsByMinecraftVersion.pc[release]?.version as number);
      this.comparisons.set(release, answer);
    }
    return answer;
  }

  codec(state: State, direction: Direction): Codec {
    const key = `${state} ${direction}`;
    const codec = this.codecs.get(key) ?? new Codec(this, state, direction);
    this.codecs.set(key, codec);
    return codec;
  }
}
