import protocol from 'minecraft-protocol';
import { CHUNK_CHECKS } from './chunk-checks.mjs';
import { ENTITY_CHECKS } from './entity-checks.mjs';
import { Fault, insist } from './fault.mjs';
import { GameIds } from './game-ids.mjs';
import { Registries } from './registries.mjs';
import { TEXT_CHECKS } from './text-checks.mjs';
import { WORLD_CHECKS } from './world-checks.mjs';

const CHECKS = { ...WORLD_CHECKS, ...CHUNK_CHECKS, ...ENTITY_CHECKS, ...TEXT_CHECKS };
const NEEDS_A_WORLD =
  /^(entity_|spawn_|block_|update_(health|time|view|light)|map_chunk|position|set_slot|window_items|abilities)/;

/** Follows one client's packets, and refuses what mineflayer forgives and a real client does not. */
export class StrictReader {
  #parsers = {};

  /** What a client would know by now. The checks keep it. */
  entities = new Map();
  listed = new Set();
  view = { x: 0, z: 0, distance: 0 };
  world;

  constructor(version) {
    this.ids = new GameIds(version);
    this.registries = new Registries(this.ids);
  }

  /** Gives the packet's name, and its `fault` if it has one. `bytes` start with the packet's id. */
  read(state, bytes) {
    const name = this.nameOf(state, bytes);
    try {
      insist(name, 'there is no such packet');
      insist(this.world || !NEEDS_A_WORLD.test(name), 'it comes before the client has a world');
      const fields = this.#decode(state, bytes);
      for (const [field, value] of Object.entries(fields)) insist(!Number.isNaN(value), `${field} is NaN`);
      CHECKS[name]?.(this, fields);
      return { name };
    } catch (error) {
      return {
        name: name ?? `0x${bytes.toString('hex', 0, 1)}`,
        fault: error instanceof Fault ? error.message : error.stack,
      };
    }
  }

  nameOf(state, bytes) {
    const { mappings } = this.ids.data.protocol[state].toClient.types.packet[1][0].type[1];
    const id = bytes[0] < 128 ? bytes[0] : (bytes[0] & 127) | (bytes[1] << 7);
    return mappings[`0x${id.toString(16).padStart(2, '0')}`];
  }

  #decode(state, bytes) {
    this.#parsers[state] ??= protocol.createDeserializer({ state, version: this.ids.version });
    let parsed;
    try {
      // A copy, since the parser changes the bytes of a list of equipment.
      parsed = this.#parsers[state].parsePacketBuffer(Buffer.from(bytes));
    } catch (error) {
      throw new Fault(error.partialReadError ? 'bytes are missing' : `it cannot be read: ${error.message}`);
    }
    const left = bytes.length - parsed.metadata.size;
    insist(left === 0, left > 0 ? `${left} bytes are left over` : 'bytes are missing');
    return parsed.data.params ?? {};
  }
}
