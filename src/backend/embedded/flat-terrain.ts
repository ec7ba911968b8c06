import loadChunkColumn from 'prismarine-chunk';
import { Vec3 } from 'vec3';
import type { Loose } from './squid';

const BEDROCK_Y = 59;
const GRASS_Y = 63;
/** Above the highest lit section, a client assumes full daylight. */
const LIT_UP_TO_Y = 80;

/** A generator for flying-squid: a meadow that players stand on at y=64. Its own takes ten times as long. */
function flatTerrain({ registry }: Loose): () => Loose {
  const Column = loadChunkColumn(registry) as unknown as new () => Loose;
  const isFlat = registry.supportFeature('theFlattening');
  const stateOf = (name: string): number =>
    isFlat ? registry.blocksByName[name].defaultState : registry.blocksByName[name].id << 4;
  const [bedrock, dirt, grass] = ['bedrock', 'dirt', isFlat ? 'grass_block' : 'grass'].map(stateOf);
  const plains = registry.biomesByName.plains.id;
  return () => {
    const column = new Column();
    const at = new Vec3(0, 0, 0);
    for (at.y = BEDROCK_Y; at.y < LIT_UP_TO_Y; at.y++) {
      for (let cell = 0; cell < 256; cell++) {
        at.x = cell & 15;
        at.z = cell >> 4;
        if (at.y <= GRASS_Y)
          column.setBlockStateId(at, at.y === BEDROCK_Y ? bedrock : at.y === GRASS_Y ? grass : dirt);
        column.setSkyLight(at, 15);
        // A biome is kept for each column, or from 1.15 for each cube of four blocks.
        if (at.y === BEDROCK_Y || (at.x | at.y | at.z) % 4 === 0) column.setBiome(at, plains);
      }
    }
    return column;
  };
}

export = flatTerrain;
