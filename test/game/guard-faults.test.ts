import { join } from 'node:path';
import { Vec3 } from 'vec3';
import { borderScene } from '../support/border-scene';
import { cleanUp, onCleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

afterAll(cleanUp);

test('a bug in a guard denies the action, is logged, and ends nothing', async () => {
  const fault = `require(${JSON.stringify(join(process.cwd(), 'dist/src/gateway/guards/blocks'))}).guardDig = () => { throw new Error('planted fault'); };`;
  const preload = join(writeFiles(tempDir(), { 'fault.cjs': fault }), 'fault.cjs');
  const { NODE_OPTIONS } = process.env;
  process.env.NODE_OPTIONS = `--require ${preload}`;
  onCleanUp(() =>
    NODE_OPTIONS ? (process.env.NODE_OPTIONS = NODE_OPTIONS) : delete process.env.NODE_OPTIONS,
  );

  const { game, guest, reaching, startDig, restored } = await borderScene('1.20.4');
  expect(await reaching('block_dig', () => startDig(new Vec3(7, 63, 7)))).toEqual([]);
  expect(restored()).toContain('7 63 7');
  await game.log.next('planted fault');
  expect(await guest.type('still here', 'still here')).toContain('<Visitor>');
});
