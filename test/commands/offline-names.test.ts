import { onlyRecordJoins, recordJoin } from '../../src/permissions/subjects/join';
import { offlineUuid } from '../../src/storage/operators';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterEach(cleanUp);

const ACCOUNT = '069a79f4-44e9-4726-a5be-fca90e38aaf5';

const join = (bench, name, uuid = offlineUuid(name)) =>
  bench.store.transact((draft) => recordJoin(draft, uuid, name));

/** Those of `names` whom a rule gives the node, also after the files are read again. */
function holders(bench, names, node) {
  const [now, reread] = [bench, workbench(bench.dir)].map(({ resolver }) =>
    names.filter((name) => resolver.at({ uuid: offlineUuid(name), name }).check(node).cause),
  );
  expect(reread).toEqual(now);
  return now;
}

test('each spelling edits its own player, and another is an error that names the choices', async () => {
  const bench = workbench();
  for (const name of ['Mod', 'MOD']) await join(bench, name);
  await bench.run('p user Mod allow a', 'p user MOD allow b');
  expect(['a', 'b'].map((node) => holders(bench, ['Mod', 'MOD'], node))).toEqual([['Mod'], ['MOD']]);
  await bench.run('area define town 0 0 0 9 9 9', 'area protect town');
  for (const line of ['p user mod allow c', 'p user mOd', 'area trust town mod', 'role list mod'])
    expect(await bench.attempt(line)).toEqual({
      ok: false,
      text: expect.stringContaining('could be Mod or MOD'),
    });
  expect(await bench.run('area trust town Mod', 'area info town')).toContain('Trusted: _OPS_, Mod\n');
  expect(bench.commands.complete(bench.console, 'p user m').suggestions).toEqual([
    { text: 'MOD' },
    { text: 'Mod' },
  ]);
});

test.each(['Mod', 'mod'])('rules that wait for %s do not go to MOD', async (name) => {
  const bench = workbench();
  await bench.run(`p user ${name} allow a`);
  expect(holders(bench, [name, 'MOD'], 'a')).toEqual([name]);
  for (const joiner of ['MOD', name]) {
    await join(bench, joiner);
    expect(holders(bench, [name, 'MOD'], 'a')).toEqual([name]);
  }
});

test('a look-alike who joins first does not get what is meant for another', async () => {
  const bench = workbench();
  await join(bench, 'MOD');
  expect(await bench.run('p user Mod allow a')).toContain('Mod has not joined yet');
  await join(bench, 'Mod');
  expect(holders(bench, ['Mod', 'MOD'], 'a')).toEqual(['Mod']);
});

test('lower case finds the only spelling, and an account is found in any case', async () => {
  const bench = workbench();
  await join(bench, 'Alex');
  await bench.run('p user alex allow a', 'p user NOTCH allow a');
  await join(bench, 'Notch', ACCOUNT);
  expect(holders(bench, ['Alex'], 'a')).toEqual(['Alex']);
  expect(await bench.run('p user nOtCh')).toContain(ACCOUNT);
  expect(bench.resolver.at({ uuid: ACCOUNT }).check('a').cause).not.toBeNull();
});

test('ops.json and --op make no operator of a look-alike', async () => {
  const { operators } = workbench().workspace;
  await operators.setLevel({ name: 'Mod' }, 3);
  operators.forThisRun.add('Boss');
  const levelOf = (name) => operators.levelOf({ uuid: offlineUuid(name), name });
  expect(['Mod', 'MOD', 'Boss', 'boss'].map(levelOf)).toEqual([3, 0, 4, 0]);
  expect(operators.levelOf({ uuid: ACCOUNT, name: 'MOD' })).toBe(3);
});

test('only a join that binds no name leaves the players in the game as they are', async () => {
  const bench = workbench();
  await bench.run('p user Ann allow shop.buy');
  const ruled = await bench.store.transact((draft) => {
    recordJoin(draft, offlineUuid('Kim'), 'Kim');
    draft.setRule(draft.model.server, { kind: 'group', name: '_ALL_' }, 'shop.sell', 'false');
  });
  const saves = [await join(bench, 'Sam'), await join(bench, 'Ann'), ruled];
  expect(saves.map(({ changes }) => onlyRecordJoins(changes))).toEqual([true, false, false]);
});
