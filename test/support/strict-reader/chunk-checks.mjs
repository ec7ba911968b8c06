// Written apart from prismarine-chunk, which makes the chunks that these checks read.
import { insist } from './fault.mjs';

const [BLOCKS, BIOMES, LIGHT_BYTES] = [4096, 64, 2048];

const bitsFor = (count) => Math.ceil(Math.log2(count));

class Cursor {
  offset = 0;

  constructor(bytes) {
    this.bytes = bytes;
  }

  take(length) {
    insist(this.offset + length <= this.bytes.length, 'bytes are missing from its data');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  varint() {
    for (let [value, shift] = [0, 0]; ; shift += 7) {
      const [byte] = this.take(1);
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  /** Vanilla overestimates the size of a chunk's data on some versions, and leaves zeros there. */
  finish({ mayBePadded = false } = {}) {
    const rest = this.bytes.subarray(this.offset);
    insist(
      rest.length === 0 || (mayBePadded && rest.every((byte) => byte === 0)),
      `${rest.length} bytes are left over in its data`,
    );
  }
}

/** The distinct values in an array of big-endian longs. From 1.16, no value spans two longs. */
function unpack(ids, cursor, bits, count) {
  const perLong = Math.floor(64 / bits);
  const length = bits === 0 ? 0 : Math.ceil(ids.since('1.16') ? count / perLong : (count * bits) / 64);
  const declared = ids.since('1.21.5') ? length : cursor.varint();
  insist(declared === length, `${count} values of ${bits} bits are in ${declared} longs, not ${length}`);
  if (bits === 0) return new Set([0]);
  const bytes = Buffer.concat([Buffer.from(cursor.take(length * 8)).swap64(), Buffer.alloc(4)]);
  const values = new Set();
  for (let index = 0, isPadded = ids.since('1.16'); index < count; index++) {
    const bit = isPadded ? Math.floor(index / perLong) * 64 + (index % perLong) * bits : index * bits;
    values.add((bytes.readUInt32LE(bit >> 3) >>> (bit & 7)) & ((1 << bits) - 1));
  }
  return values;
}

/** The distinct ids in a paletted container. A client works out the width of global ids by itself. */
function readContainer(ids, cursor, { count, minBits, maxBits, globalBits }) {
  const [bits] = cursor.take(1);
  if (bits > maxBits) {
    if (!ids.since('1.13')) cursor.varint();
    return [...unpack(ids, cursor, globalBits, count)];
  }
  const isSingle = bits === 0 && ids.since('1.18');
  const palette = Array.from({ length: isSingle ? 1 : cursor.varint() }, () => cursor.varint());
  return [...unpack(ids, cursor, isSingle ? 0 : Math.max(bits, minBits), count)].map((index) => {
    insist(index < palette.length, `a palette has no entry ${index}`);
    return palette[index];
  });
}

function checkBiome({ ids, registries }, id) {
  if (ids.since('1.16.2')) registries.entry('worldgen/biome', id);
  else insist(ids.data.biomes[id], `there is no biome ${id}`);
}

function checkSection(client, cursor) {
  const { ids, world } = client;
  const blockCount = ids.since('1.14') ? cursor.take(2).readInt16BE() : undefined;
  // The count of fluids.
  if (ids.since('26.1')) cursor.take(2);
  const globalBits = ids.since('1.13') ? bitsFor(ids.stateCount) : 13;
  for (const state of readContainer(ids, cursor, { count: BLOCKS, minBits: 4, maxBits: 8, globalBits })) {
    ids.checkState(state);
    insist(blockCount !== 0 || ids.isAir(state), 'a section with blocks says that it has none');
  }
  if (!ids.since('1.14')) cursor.take(world.hasSkyLight ? 2 * LIGHT_BYTES : LIGHT_BYTES);
  if (!ids.since('1.18')) return;
  const biomeBits = bitsFor(client.registries.declared.get('worldgen/biome').length);
  for (const id of readContainer(ids, cursor, {
    count: BIOMES,
    minBits: 1,
    maxBits: 3,
    globalBits: biomeBits,
  }))
    checkBiome(client, id);
}

/** How many bits are set in a mask, which is a number or a list of longs in halves. */
function bitCount(mask) {
  return [mask].flat(2).reduce((sum, part) => sum + (part >>> 0).toString(2).replaceAll('0', '').length, 0);
}

function checkChunkData(client, { chunkData, bitMap, groundUp }) {
  const { ids, world } = client;
  const cursor = new Cursor(chunkData);
  for (let left = ids.since('1.18') ? world.height / 16 : bitCount(bitMap); left > 0; left--)
    checkSection(client, cursor);
  const biomeBytes = ids.since('1.13') ? 4 : 1;
  for (let left = groundUp && !ids.since('1.15') ? 256 : 0; left > 0; left--)
    checkBiome(client, cursor.take(biomeBytes).readUIntBE(0, biomeBytes));
  cursor.finish({ mayBePadded: ids.since('1.13') });
}

function checkLight(_, { skyLightMask, blockLightMask, skyLight, blockLight, data }) {
  if (data) {
    const cursor = new Cursor(data);
    for (let left = bitCount([skyLightMask, blockLightMask]); left > 0; left--)
      insist(cursor.take(cursor.varint()).length === LIGHT_BYTES, 'a section of light is not 2048 bytes');
    return cursor.finish();
  }
  for (const [mask, sections] of [
    [skyLightMask, skyLight],
    [blockLightMask, blockLight],
  ]) {
    insist(
      bitCount(mask) === sections.length,
      `a mask names ${bitCount(mask)} sections of light, not ${sections.length}`,
    );
    insist(
      sections.every(({ length }) => length === LIGHT_BYTES),
      'a section of light is not 2048 bytes',
    );
  }
}

export const CHUNK_CHECKS = {
  update_light: checkLight,
  map_chunk(client, packet) {
    const { ids, world, view } = client;
    // Most chunks of a flat world are the same.
    if (!world.lastChunkData?.equals(packet.chunkData)) checkChunkData(client, packet);
    world.lastChunkData = packet.chunkData;
    for (const id of new Set(packet.biomes)) checkBiome(client, id);
    if (ids.since('1.18')) checkLight(client, packet);
    const distance = Math.max(Math.abs(packet.x - view.x), Math.abs(packet.z - view.z));
    insist(
      !ids.since('1.14') || distance <= Math.max(2, view.distance) + 3,
      `chunk ${packet.x},${packet.z} is dropped, since the view is centred on ${view.x},${view.z}`,
    );
    insist(!world.awaits, `chunks come with no ${world.awaits}, so the loading screen stays`);
  },
};
