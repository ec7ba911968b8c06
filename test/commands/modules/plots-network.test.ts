import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { openNode } from '../../support/network';
import { movableClock, settler } from '../../support/plot-bench';
import { describeWithPostgres, folderOn, TestPostgres } from '../../support/postgres.mjs';
import { cleanUp } from '../../support/processes.mjs';

describeWithPostgres('plots on PostgreSQL', () => {
  afterAll(cleanUp);

  test('two gateways give the same land to one player, and a third lists and deletes it without them', async () => {
    const url = await (await TestPostgres.start()).newStore();
    const gateway = () => {
      const dir = folderOn(url, 'survival');
      appendFileSync(join(dir, 'zonewarden.yaml'), 'modules: [plots]\n');
      return openNode(dir, { watch: false });
    };
    const [first, second] = [await gateway(), await gateway()];
    await first.join(1, 'Alex');
    await second.join(2, 'Sam');
    for (const x of [100, 200, 300]) {
      const answers = await Promise.all([
        first.attempt('plot claim', settler('Alex', x, 100)),
        second.attempt('plot claim', settler('Sam', x + 10, 100)),
      ]);
      expect(answers.map(({ text }) => text.slice(0, 7)).sort()).toEqual(['Claimed', 'That ov']);
    }

    const third = await gateway();
    expect(await third.run('plot list all')).toMatch(/^3 plots\n {2}(Alex|Sam)-1 of \1/);
    expect(third.loaded()).toEqual([]);
    movableClock().ahead = 3 * 86_400_000;
    expect(await third.run('plot away 1d delete')).toContain('Deleted 3 plots');
    expect(await first.run('plot list all')).toBe('No plots');
    await Promise.all([first, second, third].map(({ store }) => store.close()));
  });
});
