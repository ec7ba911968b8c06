import { Editor } from '../../src/editor/editor';
import { holder, importInto, REGIONS, saved } from '../importing/support';
import { EditorClient, linkIn } from '../support/editor-client.mjs';
import { openNode, uuidOf } from '../support/network';
import { describeWithPostgres, folderOn, TestPostgres } from '../support/postgres.mjs';
import { cleanUp, onCleanUp } from '../support/processes.mjs';

describeWithPostgres('the editor and imports on PostgreSQL', () => {
  let postgres;
  beforeAll(async () => void (postgres = await TestPostgres.start()));
  afterAll(cleanUp);

  test('the editor shows players who are not loaded', async () => {
    const url = await postgres.newStore();
    const first = await openNode(folderOn(url, 'lobby'));
    await first.run('area define plot 0 0 0 9 9 9', 'p user Alex zone plot deny a.b', 'area protect plot');
    const { commands, attempt, loaded } = await openNode(folderOn(url, 'lobby'));
    const editor = new Editor(commands, { host: '127.0.0.1', port: 0, url: '', log() {} });
    onCleanUp(() => editor.close());
    commands.services.editor = editor;
    const client = await new EditorClient(linkIn((await attempt('p editor')).text)).open();
    expect(loaded()).toEqual([]);
    const [plot] = await client.ask('areasAt', { at: { world: 'minecraft:overworld', x: 1, y: 1, z: 1 } });
    expect(JSON.stringify(plot.rules)).toContain('Alex');
    expect(JSON.stringify(await client.ask('groups', {}))).not.toContain('_PROTECTED_');
    expect(await client.ask('players', { search: 'le' })).toMatchObject({
      items: [{ name: 'Alex' }],
      total: 1,
    });
  });

  test("imports keep a stored player's deny, and can be undone", async () => {
    const url = await postgres.newStore();
    const first = await openNode(folderOn(url, 'lobby'));
    await first.join(1, 'Alex');
    await first.run('p user Alex deny shop.buy');
    const before = (await first.contents()).sets;
    const node = await openNode(folderOn(url, 'lobby'));
    const users = { [uuidOf(1)]: { username: 'Alex', ...holder('shop.buy', 'shop.sell') } };
    await importInto(node, saved({ groups: { default: holder() }, tracks: {}, users }));
    await importInto(node, REGIONS);
    await first.hold('Alex');
    await first.run('p list groups');
    expect(['shop.buy', 'shop.sell', 'shop.other'].map((each) => first.has('Alex', each))).toEqual([
      false,
      true,
      false,
    ]);
    expect(first.store.model.areas()).not.toEqual([]);
    await first.run('p undo', 'p undo');
    expect((await first.contents()).sets).toEqual(before);
  });

  test('importing again takes a rank from a player who is not loaded', async () => {
    const url = await postgres.newStore();
    const groups = { default: holder(), vip: holder('shop.buy') };
    const users = { [uuidOf(1)]: { username: 'Alex', ...holder('group.vip') } };
    const alexBuys = async (file) => {
      await importInto(await openNode(folderOn(url, 'lobby')), saved(file));
      const node = await openNode(folderOn(url, 'lobby'));
      await node.hold('Alex');
      return node.has('Alex', 'shop.buy');
    };
    expect([await alexBuys({ groups, users }), await alexBuys({ groups })]).toEqual([true, false]);
  });
});
