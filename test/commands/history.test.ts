import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { anyCommand, rulesOf, SETUP } from '../support/generated-commands';
import { SEED } from '../support/generated-server';
import { cleanUp } from '../support/processes.mjs';
import { STORE, workbench } from '../support/workbench';

afterAll(cleanUp);

const HISTORY = 'world/FEData/zonewarden/history.jsonl';

async function reopened(bench) {
  await bench.store.close();
  return workbench(bench.dir);
}

describe('the log', () => {
  test('says who changed what, and filters by any word', async () => {
    const bench = workbench();
    await bench.run('p group vip create', 'area define spawn 0 0 0 9 9 9', 'p list groups');
    await bench.attempt('p group vip zone spawn deny shop.buy', bench.player('Boss', { opLevel: 4 }));
    const lines = (await bench.run('p log')).split('\n');
    expect(lines[0]).toBe('3 changes, newest first');
    expect(lines[1]).toMatch(
      /^#3 \d{4}-\d\d-\d\d \d\d:\d\d:\d\dZ Boss: \/p group vip zone spawn deny shop.buy$/,
    );
    expect(await bench.run('p log boss')).toMatch(/^1 change,/);
    expect(await bench.run('p log console VIP')).toMatch(/^1 change,.*\n#1 /);
    expect(await bench.run('p log #3')).toContain('group vip in spawn: shop.buy unset -> false');
  });

  test('has hand edits, made while the store is open or closed, and they can be undone', async () => {
    let bench = workbench();
    await bench.run('p group vip create');
    bench.store.watch();
    const file = join(bench.dir, STORE, 'groups/vip.txt');
    appendFileSync(file, 'shop.buy=false\n');
    await new Promise((changed) => bench.store.listen({ changed }));
    await bench.store.close();
    appendFileSync(file, 'shop.sell=false\n');
    bench = workbench(bench.dir);
    const log = await bench.run('p log hand edit');
    expect(log).toMatch(
      /#3 .* hand edit: group vip: shop.sell unset -> false\n#2 .* shop.buy unset -> false$/,
    );
    await bench.run('p undo 2');
    expect(readFileSync(file, 'utf8')).not.toContain('shop.buy');
    expect(readFileSync(file, 'utf8')).toContain('shop.sell=false');
    expect(await (await reopened(bench)).run('p log')).toMatch(/^4 changes/);
  });

  test("another process's command is not taken for a hand edit", async () => {
    const [first, second] = ((one) => [one, workbench(one.dir)])(workbench());
    first.store.watch();
    await first.run('p group a create');
    await second.run('p group b create');
    await first.run('p group c create');
    await second.store.close();
    expect((await reopened(first)).store.history().map(({ id, by }) => `${id} ${by}`)).toEqual([
      '1 console',
      '2 console',
      '3 console',
    ]);
  });

  test('a deleted area folder comes back with undo', async () => {
    let bench = workbench();
    await bench.run('area define spawn 0 0 0 9 9 9', 'p group _ALL_ zone spawn deny a.b');
    const before = rulesOf(bench.store.model);
    await bench.store.close();
    rmSync(
      join(
        bench.dir,
        STORE,
        Object.keys(bench.files()).find((path) => path.endsWith('world.xml')),
        '..',
      ),
      { recursive: true },
    );
    bench = workbench(bench.dir);
    await bench.run('p undo 3');
    expect(rulesOf((await reopened(bench)).store.model)).toEqual(before);
  });

  test('a line that a crash cut short costs only itself', async () => {
    const bench = workbench();
    await bench.run('p group a create');
    appendFileSync(join(bench.dir, HISTORY), '{"format":1,"id":2,"at');
    await bench.run('p group b create');
    expect((await reopened(bench)).store.history().map(({ command }) => command)).toEqual([
      '/p group a create',
      '/p group b create',
    ]);
  });
});

describe('undo', () => {
  test.each([
    'p group member denydefault',
    'area delete spawn',
    'p group member delete',
    'p group member rename folk',
  ])('reverses "%s" after a restart', async (line) => {
    const bench = workbench();
    await bench.run(...SETUP);
    const before = rulesOf(bench.store.model);
    await bench.run(line);
    expect(rulesOf(bench.store.model)).not.toEqual(before);
    const later = await reopened(bench);
    expect(await later.run('p undo')).toContain(line);
    expect(rulesOf((await reopened(later)).store.model)).toEqual(before);
  });

  test.each([
    [['p global deny a.b', 'p global allow a.b'], 'a.b of _ALL_ in server is now true'],
    [['p group g create', 'p group g allow a.b'], 'the group g has been put to use since'],
    [['p group g create', 'p user Ann group add g'], 'the group g has been put to use since'],
    [['area define x 0 0 0 1 1 1', 'p user Ann zone x deny a.b'], 'the area x has been given rules since'],
    [['area define x 0 0 0 1 1 1', 'area priority x 3'], 'the area x has changed since'],
    [
      ['area define x 0 0 0 1 1 1', 'area delete x', 'area define x 5 5 5 6 6 6'],
      'there is another area called x now',
    ],
    [
      ['area define x 0 0 0 1 1 1', 'p user Ann zone x deny a.b', 'area delete x'],
      'its zone no longer exists here',
    ],
    [['p group g create', 'p group g delete', 'p group g create'], 'there is another group called g now'],
    [
      ['p group g create', 'p group g deny a.b', 'p group g clear a.b', 'p group g delete'],
      'the group g no longer exists',
    ],
    [
      ['p group g create', 'p user Ann group add g', 'p user Ann group remove g', 'p group g delete'],
      'the group g no longer exists',
    ],
  ])('refuses the last but one of %j', async (lines, reason) => {
    const bench = workbench();
    await bench.run(...lines);
    const files = bench.files();
    const { ok, text } = await bench.attempt(`p undo ${lines.length - 1}`);
    expect(ok).toBe(false);
    expect(text).toContain(
      `#${lines.length - 1} cannot be undone: ${reason}.\nUndo this first: #${lines.length} `,
    );
    expect(bench.files()).toEqual(files);
    await bench.run(`p undo ${lines.length}`, `p undo ${lines.length - 1}`);
  });

  test('leaves later changes that do not conflict, and can itself be undone', async () => {
    const bench = workbench();
    await bench.run('p user Ann deny a.b', 'p user Ann deny a.c', 'p undo #1');
    expect([bench.has('Ann', 'a.b'), bench.has('Ann', 'a.c')]).toEqual([true, false]);
    expect((await bench.attempt('p undo 1')).text).toBe('#1 has been undone already, by #3.');
    await bench.run('p undo 3');
    expect(bench.has('Ann', 'a.b')).toBe(false);
    expect((await bench.attempt('p undo', bench.player('Boss', { opLevel: 4 }))).text).toContain(
      'no change of your own',
    );
  });

  test('any run of commands, followed by undos, restores the rules exactly', async () => {
    let bench = workbench();
    await bench.run(...SETUP);
    let undone = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(anyCommand, { minLength: 4, maxLength: 12 }), async (lines) => {
        const states = [];
        for (const line of lines) {
          const before = rulesOf(bench.store.model);
          if ((await bench.commands.run(bench.console, line)).changed) states.push(before);
        }
        bench = await reopened(bench);
        for (const before of states.reverse()) {
          await bench.run('p undo');
          expect(rulesOf(bench.store.model)).toEqual(before);
          undone++;
        }
      }),
      { seed: SEED, numRuns: 25, endOnFailure: true },
    );
    expect(undone).toBeGreaterThan(60);
  });
});
