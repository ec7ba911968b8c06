import minecraftData from 'minecraft-data';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { sparkAt } from '../../src/protocol/packets/particles';
import { IS_FULL_MATRIX } from '../support/versions';

/** One version for each form of the packet. */
const FORMS = ['1.12.2', '1.13.2', '1.16.5', '1.19.4', '1.20.6', '26.1'];
const versions = IS_FULL_MATRIX
  ? minecraftData.supportedVersions.pc.filter((name) => GameVersion.named(name))
  : FORMS;

test.each(versions)('a spark is written whole on %s', (name) => {
  const version = GameVersion.named(name);
  const codec = version.codec('play', 'toClient');
  const body = codec.encode('world_particles', sparkAt(version, { x: 1.5, y: 64, z: -3 }));
  const { value, size } = codec.read(body, 0, 'packet');
  const { x, y, z, particleId, particle, particles, amount } = value.params;
  expect([size, x, y, z, particles ?? amount]).toEqual([body.length, 1.5, 64, -3, 1]);
  expect(particle?.type ?? version.data.particles[particleId].name).toMatch(/^happy_?villager$/i);
});
