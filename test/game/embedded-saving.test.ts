import minecraftData from 'minecraft-data';
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { embeddedVersions } from '../support/versions';

afterAll(cleanUp);

// Before 1.13 there are not that many blocks.
const versions = embeddedVersions().map((version) => (version === '1.12.2' ? '1.13.2' : version));

describe.each([...new Set(versions)])('the embedded world on %s', (version) => {
  test('keeps a section that outgrows its palette, and sends it whole', async () => {
    const dir = tempDir();
    const { blocksArray } = minecraftData(version);
    const names = blocksArray
      .map(({ name }) => name)
      .filter((name) => !/redstone|repeater|air$/.test(name))
      .slice(0, 300);
    const cell = (index) => new Vec3(index & 15, 96 + (index >> 8), (index >> 4) & 15);
    // It outgrows it after it has been read from the disk, and is then read again.
    for (const [from, to] of [
      [0, 200],
      [200, 300],
      [300, 300],
    ]) {
      const game = await startGame({ version, dir, scripted: false });
      for (let index = from; index < to; index++) await game.setBlock(cell(index), names[index]);
      if (from === to) {
        const { bot } = await game.join('Visitor');
        expect(names.map((_, index) => bot.blockAt(cell(index)).name)).toEqual(names);
      }
      await game.stop();
    }
  });
});
