import loadChunkColumn from 'prismarine-chunk';
import nbt from 'prismarine-nbt';
import { Vec3 } from 'vec3';
import { OVERWORLD } from './game-data.mjs';

export const SPAWN = new Vec3(8.5, 64, 8.5);
const [BEDROCK_Y, GRASS_Y] = [59, 63];

const within = ({ x, y, z }) => new Vec3(x & 15, y, z & 15);

/** The blocks of one dimension: a flat meadow, and the columns that have been changed. */
export class World {
  changed = new Map();

  constructor(game, name) {
    this.game = game;
    this.name = name;
    this.Column = loadChunkColumn(game.version);
    this.meadow = this.generate();
  }

  generate() {
    const { game } = this;
    const isTall = game.since('1.18') && this.name === OVERWORLD;
    const column = new this.Column({ minY: isTall ? -64 : 0, worldHeight: isTall ? 384 : 256 });
    if (this.name !== OVERWORLD) column.skyLightSent = false;
    for (let y = BEDROCK_Y; y <= GRASS_Y; y++) {
      const top = game.since('1.13') ? 'grass_block' : 'grass';
      const state = game.stateOf(y === BEDROCK_Y ? 'bedrock' : y === GRASS_Y ? top : 'dirt');
      for (let cell = 0; cell < 256; cell++) column.setBlockStateId(new Vec3(cell & 15, y, cell >> 4), state);
    }
    return column;
  }

  column(x, z) {
    return this.changed.get(`${x},${z}`) ?? this.meadow;
  }

  get(at) {
    return this.column(at.x >> 4, at.z >> 4).getBlockStateId(within(at)) ?? 0;
  }

  set(at, state) {
    const key = `${at.x >> 4},${at.z >> 4}`;
    if (!this.changed.has(key)) this.changed.set(key, this.generate());
    this.changed.get(key).setBlockStateId(within(at), state);
  }

  chunkPacket(x, z) {
    const column = this.column(x, z);
    // Before 1.18, prismarine-chunk announces a section that has been emptied, and then leaves it out.
    for (const section of column.sections)
      if (section && !this.game.since('1.18')) section.isEmpty = () => false;
    // Before 1.14, it writes a section's sky light even where the world has none.
    for (const section of column.sections)
      if (section && !this.game.since('1.14') && this.name !== OVERWORLD) section.skyLight = null;
    return {
      ...{ x, z, groundUp: true, ignoreOldData: true, trustEdges: true, blockEntities: [] },
      bitMap: column.getMask(),
      biomes: Array(1024).fill(1),
      heightmaps: this.game.since('1.21.5') ? [] : nbt.comp({}),
      chunkData: column === this.meadow ? (this.meadowData ??= column.dump()) : column.dump(),
      ...{ skyLightMask: [], blockLightMask: [], emptySkyLightMask: [], emptyBlockLightMask: [] },
      ...{ skyLight: [], blockLight: [] },
    };
  }
}
