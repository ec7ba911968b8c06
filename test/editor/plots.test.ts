import { editorBench } from '../support/editor-bench';
import { OVERWORLD, settler } from '../support/plot-bench';
import { cleanUp } from '../support/processes.mjs';
import { folderWithModules } from '../support/workbench';

afterAll(cleanUp);

test("the map is told each plot's owner", async () => {
  const bench = editorBench({}, folderWithModules(['plots']));
  await bench.attempt('plot claim', { tell() {}, player: settler('Alex', 100, 100) });
  await bench.run('area define town 0 0 0 99 300 9');
  const areas = await (await bench.open()).ask('areas', { world: OVERWORLD });
  expect(areas.map(({ name, plotOwner }) => [name, plotOwner])).toEqual([
    ['Alex-1', 'Alex'],
    ['town', undefined],
  ]);
});
