import type { Fields, GameVersion } from '../versions/game-version';

/** One green spark that stays where it is put. Its number differs by version, and it takes no extra data. */
export function sparkAt(version: GameVersion, { x, y, z }: { x: number; y: number; z: number }): Fields {
  const { particlesByName } = version.data;
  const particleId = (particlesByName['happy_villager'] ?? particlesByName['happyVillager'])?.id;
  return {
    ...{ x, y, z, offsetX: 0, offsetY: 0, offsetZ: 0, longDistance: true, alwaysShow: true },
    // Until 1.20.4, and from 1.20.5.
    ...{ particleId, particleData: 0, particles: 1 },
    ...{ particle: { type: 'happy_villager' }, velocityOffset: 0, amount: 1 },
  };
}
