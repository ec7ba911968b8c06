import { randomSource } from '../bench/measure.mjs';
import { openNode, uuidOf } from '../support/network';
import { describeWithPostgres, folderOn, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';

/** What every store promises. `newFolder` gives a server folder with an empty store. */
function behavesAsAStore(newFolder) {
  const open = async (dir) => openNode(dir ?? (await newFolder()), { watch: false });

  test('a new store has the system groups, and no one else', async () => {
    const { sets, zones } = await (await open()).contents();
    expect(Object.values(sets).map((rules) => rules['fe.internal.prefix'])).toEqual(
      expect.arrayContaining(['[GUEST]', '[&cOP&f]']),
    );
    expect([Object.keys(sets).length, zones]).toEqual([3, {}]);
  });

  test('text stays text', async () => {
    const node = await open();
    const texts = [`'); DROP TABLE zonewarden_rules; --`, '$1 {a,"b"} \\ NULL', 'NULL', ' é𝄞 %_ ', ''];
    await node.store.transact((draft) =>
      texts.forEach((text, i) => {
        draft.setRule(
          draft.model.server,
          { kind: 'player', uuid: uuidOf(i), name: `o'${i}%` },
          'fe.internal.prefix',
          text,
        );
      }),
    );
    const { sets } = await (await open(node.dir)).contents();
    expect(texts.map((_, i) => sets[`uuid:${uuidOf(i)} o'${i}% #1 server`]['fe.internal.prefix'])).toEqual(
      texts,
    );
  });

  test('an edit that throws, or that could not be read back, leaves nothing', async () => {
    const node = await open();
    const before = await node.contents();
    const edit = (value) => (draft) => {
      draft.setRule(draft.model.server, { kind: 'player', name: 'Alex' }, 'shop.buy', 'false');
      draft.setRule(draft.model.server, draft.model.everyone, 'shop.sell', value());
    };
    await expect(node.store.transact(edit(() => JSON.parse('{')))).rejects.toThrow(/JSON/);
    await expect(node.store.transact(edit(() => 'flase'))).rejects.toThrow('Did you mean false?');
    expect(await node.contents()).toEqual(before);
    expect(await (await open(node.dir)).contents()).toEqual(before);
  });

  test('two writers who edit one list, and make areas, lose nothing', async () => {
    const first = await open();
    const second = await open(first.dir);
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    await first.run(...names.map((name) => `p group ${name} create`));
    await Promise.all(
      names.map((name, i) =>
        [first, second][i % 2].run(`p user Alex group add ${name}`, `area define ${name} 0 0 0 1 1 ${i}`),
      ),
    );
    const { sets, zones } = await (await open(first.dir)).contents();
    expect(sets['player:alex Alex #1 server']['fe.internal.player.groups'].split(',').sort()).toEqual(names);
    expect(
      Object.values(zones)
        .map((zone) => zone.name ?? zone)
        .sort(),
    ).toEqual(['0', ...names]);
  });

  test('a name is bound at the first join, and goes with whoever proves it next', async () => {
    const node = await open();
    await node.run('p user Alex deny shop.buy');
    await (await open(node.dir)).join(1, 'Alex');
    await (await open(node.dir)).join(2, 'alex');
    const later = await open(node.dir);
    await later.hold(uuidOf(1), 'Alex');
    expect([later.has(uuidOf(1), 'shop.buy'), later.has('Alex', 'shop.buy')]).toEqual([false, true]);
  });

  test('the id of a deleted area is not used again', async () => {
    const node = await open();
    await node.run('area define a 0 0 0 1 1 1', 'area delete a');
    expect(await (await open(node.dir)).run('area define b 0 0 0 1 1 1', 'area list')).toContain('#4 b');
  });

  test('the history has each command with its inverse, and can be replaced', async () => {
    const node = await open();
    await node.run('p global deny a.b', 'p list groups', 'p global allow a.b');
    await node.join(1, 'Alex');
    const { store } = await open(node.dir);
    expect(store.history()).toMatchObject([
      { id: 1, by: 'console', command: '/p global deny a.b', inverses: [{ value: null }] },
      { id: 2, changes: [{ value: 'true' }], inverses: [{ value: 'false' }] },
    ]);
    await store.replaceHistory(store.history().slice(1));
    expect((await open(node.dir)).store.history().map(({ id }) => id)).toEqual([2]);
  });

  test('after random commands and joins from two writers, it holds what one writer in files holds', async () => {
    const random = randomSource(9);
    const pick = (...items) => items[random(items.length)];
    const first = await open();
    const [second, reference] = [await open(first.dir), await open(tempDir())];
    let done = 0;
    for (let step = 0; step < 150; step++) {
      const [player, group, area] = [
        pick('Alex', 'alex', 'Bo', 'Cy'),
        pick('vip', 'VIP', 'mod'),
        pick('a', 'b'),
      ];
      const zone = pick('', '', ` zone ${area}`, ' zone the_nether');
      const rule = `${pick('allow', 'deny', 'clear')} ${pick('x.y', 'X.y', 'x.*')}`;
      const line = pick(
        ...[`p user ${player}${zone} ${rule}`, `p group ${group}${zone} ${rule}`],
        ...[`p user ${player}${zone} group ${pick('add', 'add', 'remove')} ${group}`],
        ...[`p group ${group} ${pick('create', 'create', 'delete', `rename ${pick('vip', 'Mod')}`)}`],
        pick(`area define ${area} 0 0 0 5 5 ${step}`, `area priority ${area} ${step}`, `area delete ${area}`),
        pick('p undo', undefined),
      );
      const [writer, id] = [pick(first, second), random(3)];
      const act = async (node) =>
        line ? (await node.attempt(line)).ok : (await node.join(id, player)).result;
      const outcome = await act(reference);
      expect([line, await act(writer)]).toEqual([line, outcome]);
      done += Number(outcome);
    }
    expect(done).toBeGreaterThan(60);
    for (const node of [first, second, await open(first.dir)])
      expect(await node.contents()).toEqual(await reference.contents());
  });
}

describe('files', () => {
  afterAll(cleanUp);
  behavesAsAStore(tempDir);
});

describeWithPostgres('PostgreSQL', () => {
  let postgres;
  beforeAll(async () => void (postgres = await TestPostgres.start()));
  afterAll(cleanUp);
  behavesAsAStore(async () => folderOn(await postgres.newStore(), 'lobby'));
});
