import { EventEmitter } from 'node:events';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, Transcript, until, zonewarden } from '../support/processes.mjs';
import { STORE, storeWith, workbench } from '../support/workbench';

afterEach(cleanUp);

const VIP = 'groups/vip.txt';
const TEXT = '# the good people\nshop.buy=false\nshop.limit=5\n';

/** A store that is being watched, as under a running gateway. */
function watched(files = {}) {
  const bench = workbench(
    storeWith({
      [VIP]: TEXT,
      'players/Alex.txt': 'fe.internal.player.name=Alex\nfe.internal.player.groups=vip\n',
      ...files,
    }),
  );
  const [events, notices, history] = [new EventEmitter(), new Transcript(), []];
  const value = (node, place) => bench.resolver.at({ name: 'Alex' }, place).text(node);
  const changed = () => {
    history.push(value('shop.buy'));
    events.emit('changed');
  };
  bench.store.listen({ changed, notice: (text) => notices.add(text) });
  bench.store.watch();
  const path = (name) => join(bench.dir, STORE, name);
  return { ...bench, notices, history, value, path, sees: (test) => until(events, 'changed', test) };
}

test('new, renamed and deleted files and folders take effect', async () => {
  const bench = watched();
  bench.write({ 'groups/_ALL_.txt': 'fresh=1' });
  await bench.sees(() => bench.value('fresh') === '1');
  bench.write({
    'End/world.xml': '<properties><entry key="dimId">1</entry></properties>',
    'End/groups/vip.txt': 'far=1',
  });
  await bench.sees(() => bench.value('far', { world: 'the_end' }) === '1');
  renameSync(bench.path('End'), bench.path('Moved'));
  bench.write({ 'Moved/groups/vip.txt': 'far=2' });
  await bench.sees(() => bench.value('far', { world: 'the_end' }) === '2');
  renameSync(bench.path(VIP), bench.path('groups/gold.txt'));
  await bench.sees(() => bench.store.model.subjects.group('gold') && bench.value('shop.buy') === undefined);
  rmSync(bench.path('groups/_ALL_.txt'));
  await bench.sees(() => bench.value('fresh') === undefined);
});

test.each([
  ['empties the file first', (bench) => bench.write({ [VIP]: '' })],
  ['writes half of it first', (bench) => bench.write({ [VIP]: '# the good people\nshop.bu' })],
  ['moves the old file away first', (bench) => renameSync(bench.path(VIP), bench.path(`${VIP}~`))],
])('no rule lapses under an editor that %s', async (_, firstStep) => {
  const bench = watched();
  firstStep(bench);
  // The second step comes only after the store has looked at the first.
  const { mirror } = bench.store;
  const refresh = mirror.refresh.bind(mirror);
  mirror.refresh = (patiently) => {
    const notices = refresh(patiently);
    mirror.refresh = refresh;
    bench.write({ [VIP]: `${TEXT}added=1\n` });
    return notices;
  };
  await bench.sees(() => bench.value('added') === '1');
  expect([bench.history, bench.notices.lines]).toEqual([['false'], []]);
});

test('a broken file keeps its last good rules, is reported, and is never overwritten', async () => {
  const bench = watched();
  const broken = TEXT.replace('false', 'flase');
  bench.write({ [VIP]: broken });
  await bench.notices.next(`${STORE}/${VIP}:2: shop.buy has the value "flase"`);
  expect(bench.value('shop.buy')).toBe('false');
  for (const line of ['p group vip allow x', 'p group vip delete', 'p reload']) {
    expect(await bench.attempt(line)).toMatchObject({
      ok: false,
      text: expect.stringContaining(`${VIP}:2:`),
    });
  }
  await bench.run('p global allow elsewhere');
  expect(bench.files()[VIP]).toBe(broken);

  bench.write({ [VIP]: TEXT.replace('false', 'true') });
  await bench.notices.next('in order again');
  expect(bench.value('shop.buy')).toBe('true');
});

test('rules that move to a broken file stay in force', async () => {
  const bench = watched();
  renameSync(bench.path('players/Alex.txt'), bench.path('players/Alex2.txt'));
  bench.write({ 'players/Alex2.txt': 'fe.internal.player.name=Alex\noops\n' });
  await bench.notices.next('Alex2.txt:2');
  expect(bench.value('shop.buy')).toBe('false');
});

describe('a hand edit and a command on one file', () => {
  test('both survive when they arrive together', async () => {
    const bench = watched();
    bench.write({ [VIP]: `${TEXT}by.hand=1\n` });
    await bench.run('p group vip value by.command 2');
    expect([bench.value('by.hand'), bench.value('by.command')]).toEqual(['1', '2']);
    expect(bench.files()[VIP]).toMatch(/by.hand=1\nby.command=2\n/);
  });

  test('on one key, the command wins, says so, and keeps the other', async () => {
    const bench = watched();
    bench.write({ [VIP]: TEXT.replace('5', '6') });
    expect(await bench.run('p group vip value shop.limit 7')).toMatch(
      /shop.limit had just been edited .* This command won/,
    );
    expect(bench.files()[VIP]).toMatch(/shop.limit=7\n# Overruled by a command: shop.limit=6\n/);
  });

  test('both survive when an editor saves a copy from before the commands, again and again', async () => {
    const bench = watched();
    await bench.run('p group vip deny in.game');
    await zonewarden(['exec', '--dir', bench.dir, 'p group vip clear shop.limit']);
    await bench.sees(() => bench.value('shop.limit') === undefined);
    for (const round of ['1', '2']) {
      bench.write({ [VIP]: `${TEXT}by.hand=${round}\n` });
      await bench.notices.next('in.game=false has been put back');
      await bench.run('p save');
      for (const { resolver } of [bench, workbench(bench.dir)]) {
        expect(
          ['by.hand', 'in.game', 'shop.limit'].map((node) => resolver.at({ name: 'Alex' }).text(node)),
        ).toEqual([round, 'false', undefined]);
      }
    }
  });

  test('on one key, the later hand edit wins, says so, and keeps the other', async () => {
    const bench = watched();
    await bench.run('p group vip value shop.limit 7');
    bench.write({ [VIP]: TEXT.replace('5', '6') });
    await bench.notices.next('shop.limit=6 won over shop.limit=7');
    await bench.run('p save');
    expect(bench.files()[VIP]).toMatch(/shop.limit=6\n# Overruled by a hand edit: shop.limit=7\n/);
  });

  test.each([
    ['removed from the newest copy', (text) => text.replace('in.game=true\n', '')],
    ['reverted to the very file from before', () => TEXT],
    ['left out of a file written anew', () => 'other=true\n'],
  ])('a rule that is %s stays removed', async (_, edit) => {
    const bench = watched();
    await bench.run('p group vip allow in.game');
    bench.write({ [VIP]: edit(bench.files()[VIP]) });
    await bench.run('p reload', 'p save');
    expect(bench.value('in.game')).toBeUndefined();
  });
});
