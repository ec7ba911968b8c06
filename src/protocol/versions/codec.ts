import minecraftTypes from 'minecraft-protocol/src/datatypes/compiler-minecraft';
import { addTypesToCompiler } from 'prismarine-nbt';
import { Compiler } from 'protodef';
import { type CompiledTypes, useJavaStringsInNbt } from './nbt-strings';
import { Cursor, ProtocolError } from '../wire/varint';
import type { Definition } from './amendments';

/** A packet's fields. Their shape differs by version, and only this folder looks inside. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Fields = Record<string, any>;

export type State = 'handshaking' | 'status' | 'login' | 'configuration' | 'play';
export type Direction = 'toClient' | 'toServer';

interface CompiledProtocol extends CompiledTypes {
  read(buffer: Buffer, offset: number, type: string): { value: Fields; size: number };
  sizeOf(value: object, type: string): number;
  write(value: object, buffer: Buffer, offset: number, type: string): number;
}

const WHOLE_PACKET = 'packet';

/** The packets of one state and direction. */
export class Codec {
  /** By id. */
  readonly names: readonly (string | undefined)[];
  /** By id. */
  private readonly typesRead: string[] = [];
  private readonly lists = new WeakMap<object, unknown[]>();
  private compiled?: CompiledProtocol;

  constructor(
    private readonly definition: Definition,
    private readonly state: State,
    private readonly direction: Direction,
  ) {
    const packet = definition[state]?.[direction].types.packet;
    const names: string[] = [];
    for (const [id, name] of Object.entries<string>(packet?.[1][0].type[1].mappings ?? {}))
      names[Number(id)] = name;
    this.names = names;
  }

  has(name: string): boolean {
    return this.names.includes(name);
  }

  /** A table that is by packets' names, as a list by their ids, which all connections share. */
  byId<T>(table: Readonly<Record<string, T>>): readonly (T | undefined)[] {
    const list = this.lists.get(table) ?? Array.from(this.names, (name) => (name ? table[name] : undefined));
    this.lists.set(table, list);
    return list as (T | undefined)[];
  }

  /** Reads as much of a packet as anyone needs; see heads.ts. */
  decode(body: Buffer): Fields {
    const cursor = new Cursor(body);
    const id = cursor.varInt();
    const type = (this.typesRead[id] ??= this.typeToRead(id));
    return type === WHOLE_PACKET
      ? this.read(body, 0, type).value.params
      : this.read(body, cursor.offset, type).value;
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
    const [protocol, packet] = [this.prepare(), { name, params }];
    // minecraft-protocol steps over the zero before an inline registry entry, so the buffer has to start clean.
    const body = Buffer.allocUnsafe(protocol.sizeOf(packet, 'packet')).fill(0);
    protocol.write(packet, body, 0, 'packet');
    return body;
  }

  /** Compiling takes a while, so it is best done before a player waits for it. */
  prepare(): CompiledProtocol {
    if (!this.compiled) {
      const compiler = new Compiler.ProtoDefCompiler();
      compiler.addTypes(minecraftTypes);
      compiler.addProtocol(this.definition as never, [this.state, this.direction]);
      addTypesToCompiler('big', compiler);
      this.compiled = compiler.compileProtoDefSync() as unknown as CompiledProtocol;
      useJavaStringsInNbt(this.compiled);
    }
    return this.compiled;
  }

  /** A packet's own type, where it has one, saves a search through all the packets' names. */
  private typeToRead(id: number): string {
    const { readCtx } = this.prepare();
    const name = this.names[id];
    if (name === undefined) throw new ProtocolError(`there is no packet with id ${id}`);
    const own = this.definition[this.state]?.[this.direction].types.packet[1][1].type[1].fields[name];
    return [`head_${name}`, own].find((type) => typeof type === 'string' && type in readCtx) ?? WHOLE_PACKET;
  }
}
