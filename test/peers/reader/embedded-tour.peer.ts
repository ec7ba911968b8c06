import { StrictReader } from '../../support/strict-reader/strict-reader.mjs';
import { onPacketBytes } from '../../support/strict-reader/watch.mjs';
import { tourOfTheEmbeddedWorld } from '../../support/tour';
import { READERS, startMinestomReader } from './minestom-reader.mjs';
import { judge, MISREADINGS } from './misreadings.mjs';

describe.each(Object.keys(READERS))("Minestom's reader behind a client on %s", (version) => {
  const names = new StrictReader(version);
  const unread = [];
  const samples = new Map();
  const met = new Set();
  let minestom;

  beforeAll(async () => (minestom = await startMinestomReader(version)));
  afterAll(() => minestom.stop());

  describe('in the embedded world', () => {
    afterEach(async () => {
      const faults = new Set();
      for (const packet of unread.splice(0)) {
        const { fault, misreading } = await judge(minestom, version, packet);
        if (fault) faults.add(`${packet.state} ${packet.name}: ${fault}`);
        if (misreading) met.add(misreading);
        samples.set(packet.name, packet);
      }
      expect([...faults]).toEqual([]);
    });

    tourOfTheEmbeddedWorld(version, ({ bot }) =>
      onPacketBytes(bot._client, (state, bytes) =>
        unread.push({ state, name: names.nameOf(state, bytes), bytes: Buffer.from(bytes) }),
      ),
    );
  });

  test('it has made each mistake that is listed for it', () => {
    expect(met).toEqual(new Set(MISREADINGS.filter(({ versions }) => versions.includes(version))));
  });

  test.each([
    'sound_effect',
    'spawn_entity',
    'entity_metadata',
    'map_chunk',
    'tags',
    'respawn',
    'entity_effect',
  ])('it refuses %s with a byte more or less', async (name) => {
    const packet = samples.get(name);
    for (const bytes of [Buffer.concat([packet.bytes, Buffer.of(0)]), packet.bytes.subarray(0, -1)])
      expect(await judge(minestom, version, { ...packet, bytes })).toMatchObject({
        fault: expect.any(String),
      });
  });

  test('it refuses an inline sound whose holder is not zero', async () => {
    const bytes = Buffer.from(samples.get('sound_effect').bytes);
    bytes[1] = 7;
    expect(await minestom.read('play', bytes)).toMatch(/bytes are left over|Exception/);
  });
});
