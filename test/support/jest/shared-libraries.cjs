/* global jest, requireInWorker */

/**
 * The real libraries, loaded once for each worker and not once for each file, so that their tables and compiled
 * codecs are kept. A test must not change them.
 */
const SHARED = [
  ...['minecraft-data', 'minecraft-packets', 'minecraft-protocol', 'mineflayer', 'protodef', 'vec3'],
  ...['prismarine-chat', 'prismarine-chunk', 'prismarine-nbt', 'prismarine-registry'],
  ...['minecraft-protocol/src/datatypes/compiler-minecraft', 'playwright-core', 'typescript'],
  ...['fast-check', 're2js', 'commander'],
];

for (const name of SHARED) jest.doMock(name, () => requireInWorker(name));
