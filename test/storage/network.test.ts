import { openWorkspace } from '../../src/app/workspace';
import { CachedPermissions } from '../../src/permissions/resolving/cached-permissions';
import { openNode, startRelay, uuidOf } from '../support/network';
import { describeWithPostgres, folderOn, PASSWORD, TestPostgres } from '../support/postgres.mjs';
import { cleanUp } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

const INSIDE = [1, 1, 1];

describeWithPostgres('a network on PostgreSQL', () => {
  let postgres, url, nodes;
  const open = async (server, options, address = url) => {
    const node = await openNode(folderOn(address, server), options);
    nodes.push(node);
    return node;
  };
  const pair = () =>
    Promise.all([open('lobby'), open('survival')]).then(async (both) => {
      for (const node of both) await node.run('p list groups');
      return both;
    });
  const behindRelay = async (server) => {
    const relay = await startRelay(postgres.port);
    return [await open(server, {}, relay.in(url)), relay];
  };

  beforeAll(async () => void (postgres = await TestPostgres.start()));
  beforeEach(async () => void ([url, nodes] = [await postgres.newStore(), []]));
  afterEach(() => Promise.all(nodes.map(({ store }) => store.close())));
  afterAll(cleanUp);

  describe('zones', () => {
    test("a server's rule beats the network's, loses to its world's, and holds nowhere else", async () => {
      const [lobby, survival] = await pair();
      await lobby.run('p global deny a b', 'p global zone survival allow a b');
      await survival.run('p global zone overworld deny b');
      const quickly = ({ workspace }, node, place) =>
        new CachedPermissions(
          workspace.resolver,
          () => ({}),
          () => {},
        ).has(node, place);
      const place = { world: 'overworld', x: 1, y: 1, z: 1 };
      const answers = (node) => [
        [node.has('Alex', 'a'), node.has('Alex', 'a', INSIDE), node.has('Alex', 'b', INSIDE)],
        [quickly(node, 'a'), quickly(node, 'a', place), quickly(node, 'b', place)],
      ];
      expect(answers(survival)).toEqual(Array(2).fill([true, true, false]));
      expect(answers(lobby)).toEqual(Array(2).fill([false, false, false]));
      expect(await survival.run('p explain Alex a zone overworld')).toContain(
        'minecraft:overworld, server:survival, server',
      );
      expect((await lobby.attempt('p global zone server:survivl deny a')).text).toContain(
        'no server called "survivl"',
      );
      expect((await lobby.attempt('area define survival 0 0 0 1 1 1')).ok).toBe(false);
    });

    test('areas belong to their server, whatever their name or id', async () => {
      const [lobby, survival] = await pair();
      await lobby.run('area define spawn 0 0 0 5 5 5', 'p global zone spawn deny a');
      expect((await survival.attempt('p global zone 3 allow a')).ok).toBe(false);
      expect(await survival.run('area define spawn 0 0 0 5 5 5', 'area list')).toMatch(
        /^1 area\n {2}#5 spawn/,
      );
      for (const node of [lobby, await open('lobby')]) expect(node.has('Alex', 'a', INSIDE)).toBe(false);
      for (const node of [survival, await open('survival')]) expect(node.has('Alex', 'a', INSIDE)).toBe(true);
    });

    test("an area's fields are kept, even those that this version does not know", async () => {
      const lobby = await open('lobby');
      await lobby.run('area define spawn 0 0 0 5 5 5');
      await lobby.store.transact((draft) => draft.changeArea(draft.model.areas()[0], { later: [{ x: 1 }] }));
      expect((await open('lobby')).store.model.areas()[0].area.later).toEqual([{ x: 1 }]);
    });
  });

  test('one who manages a server has no say on the network or on another server', async () => {
    const [lobby, survival] = await pair();
    await survival.run('p user Mod deny shop.sell', 'p global zone survival deny shop.buy');
    await lobby.run(
      'p group mods create',
      'p user Mod group add mods',
      'p group mods zone lobby allow fe.perm.*',
    );
    const mod = { name: 'Mod', actor: { name: 'Mod' }, pose: { world: 'overworld', x: 0, y: 0, z: 0 } };
    const may = async (line) => (await lobby.attempt(line, mod)).ok;
    expect(await may('p user Alex zone lobby allow shop.buy')).toBe(true);
    expect(await may('p user Alex zone lobby allow shop.sell')).toBe(false);
    expect(await may('p user Alex zone survival deny a')).toBe(false);
    expect(await may('p user Alex deny a')).toBe(false);
  });

  describe('players', () => {
    test('a search finds those who are not loaded, and loads no others', async () => {
      const lobby = await open('lobby');
      await lobby.run(
        'p user Alex deny shop.buy',
        'p user Bo deny shop.*',
        'p user Cy deny shop.buy for 1h',
        'p user Di deny a',
      );
      for (const node of ['shop.buy', 'shop.*']) {
        const survival = await open('survival');
        expect(await survival.run(`p search ${node}`)).toContain('3 rules');
        expect(survival.loaded()).toEqual(['Alex', 'Bo', 'Cy']);
      }
    });

    test('only those who are asked for are loaded, and they follow edits from elsewhere', async () => {
      const lobby = await open('lobby');
      await lobby.run(
        'p user Alex deny a',
        'p user Bo deny a',
        'p group vip create',
        'p user Cy group add vip',
      );
      const survival = await open('survival');
      await survival.run('p group vip deny b');
      expect(survival.loaded()).toEqual([]);
      await survival.hold('alex', 'Newcomer');
      await lobby.run('p user Bo deny b', 'p user Newcomer deny b');
      await survival.sees(() => !survival.has('Newcomer', 'b'));
      expect(survival.loaded()).toEqual(['Alex', 'Newcomer']);
      expect(await survival.run('p group vip users')).toContain('1 member');
      expect(survival.loaded()).toEqual(['Alex', 'Newcomer', 'Cy']);
      expect(await survival.run('p list users')).toContain('4 known players');
    });

    test('those whom no one holds are dropped again', async () => {
      const lobby = await open('lobby');
      await lobby.hold('player7');
      (await lobby.hold('player8'))();
      await lobby.store.transact((draft) => {
        for (let i = 0; i < 2100; i++)
          draft.setRule(
            draft.model.server,
            { kind: 'player', uuid: uuidOf(i), name: `player${i}` },
            'a',
            'false',
          );
      });
      expect(await lobby.run('p list users')).toContain('2100 known players');
      await lobby.run('p list groups');
      expect(lobby.loaded()).toEqual(['player7']);
      expect(await lobby.run('p explain player8 a')).toContain('a is denied');
    });

    test('an area goes with the rules of players who are not loaded', async () => {
      await (await open('lobby')).run('area define plot 0 0 0 5 5 5', 'p user Alex zone plot deny a');
      expect(await (await open('lobby')).run('area info plot')).toContain('Has rules for: Alex');
      await (await open('lobby')).run('area delete plot');
      const later = await open('lobby');
      expect(await later.run('p list users')).toContain('0 known players');
      await later.run('p undo');
      expect(later.has('Alex', 'a', INSIDE)).toBe(false);
    });

    test('a protected area knows the trusted who are not loaded', async () => {
      await (
        await open('lobby')
      ).run('area define plot 0 0 0 5 5 5', 'area protect plot', 'area trust plot Alex');
      expect(await (await open('lobby')).run('area trust plot Bo', 'area untrust plot Bo')).toContain('Alex');
    });

    test('text that the database would mangle is refused', async () => {
      const { store } = await open('lobby');
      for (const text of ['a\0b', 'a\ud800']) {
        const saving = store.transact((draft) =>
          draft.setRule(draft.model.server, draft.model.everyone, 'fe.internal.prefix', text),
        );
        await expect(saving).rejects.toThrow(
          '"fe.internal.prefix" of _ALL_ holds a zero or half a character',
        );
      }
    });
  });

  describe('shared history', () => {
    test.each(['rename gold', 'delete'])(
      'group %s reaches every server and player, and any server can undo it',
      async (edit) => {
        const [lobby, survival] = await pair();
        await lobby.run('p group vip create', 'area define hall 0 0 0 5 5 5', 'p group vip zone hall deny b');
        await survival.run('area define mine 0 0 0 5 5 5', 'p group vip zone mine deny a');
        await survival.run(
          'p user Alex zone mine group add vip',
          'p user Bo group add vip',
          'p user Cy group add vip for 1h',
        );
        const before = await survival.contents();
        await lobby.run(`p group vip ${edit}`);
        expect(JSON.stringify(await survival.contents())).not.toContain('vip');
        for (const name of ['Alex', 'Bo', 'Cy'])
          expect(survival.has(name, 'a', INSIDE)).toBe(edit === 'delete');
        await (await open('creative')).run('p undo');
        expect(await survival.contents()).toEqual(before);
      },
    );

    test.each([
      ['p global zone hall deny a'],
      ['area delete hall'],
      ['area priority hall 5'],
      ['p global zone the_end deny a'],
    ])('%s can be undone only on its own server', async (line) => {
      const [lobby, survival] = await pair();
      await survival.run('p global zone the_end deny b');
      await lobby.run('area define hall 0 0 0 5 5 5', line);
      const before = await lobby.contents();
      expect(await survival.attempt('p undo 3')).toMatchObject({
        ok: false,
        text: expect.stringContaining('lobby'),
      });
      expect(await lobby.contents()).toEqual(before);
      await lobby.run('p undo 3');
      expect(await lobby.contents()).not.toEqual(before);
    });
  });

  test("one server's presets, from its file or a plugin, hold on the others", async () => {
    const survival = await open('survival');
    const dir = writeFiles(folderOn(url, 'lobby'), { 'config/presets.yaml': 'ours:quiet:\n  a: false\n' });
    const lobby = await openNode(dir, { watch: false });
    lobby.workspace.registrar.addPreset('kits:user', [{ node: 'b', value: false, firstRunOnly: false }]);
    await lobby.workspace.registrar.save();
    await lobby.run('p group _ALL_ preset inherit ours:quiet', 'p group _ALL_ preset inherit kits:user');
    await survival.sees(() => !survival.has('Alex', 'a') && !survival.has('Alex', 'b'));
    nodes.push(lobby, await openNode(writeFiles(dir, { 'config/presets.yaml': '' })));
    await survival.sees(() => survival.has('Alex', 'a'));
    expect(survival.has('Alex', 'b')).toBe(false);
  });

  test('a role that is assigned on one server counts on another that defines it', async () => {
    const roles = { 'config/roles.json': '{ "quiet": { "level": 1, "overrides": { "mute": true } } }' };
    for (const server of ['lobby', 'survival'])
      nodes.push(await openNode(writeFiles(folderOn(url, server), roles)));
    const [lobby, survival] = nodes;
    const isQuiet = () =>
      survival.workspace.resolver.at({ name: 'Alex' }).subjects.some(({ name }) => name === 'quiet');
    await survival.hold('Alex');
    expect(isQuiet()).toBe(false);
    await lobby.run('role assign Alex quiet');
    await survival.sees(isQuiet);
  });

  describe('catching up', () => {
    test('a lost notification is made up for', async () => {
      const [[survival, relay], lobby] = [await behindRelay('survival'), await open('lobby')];
      await survival.run('p list groups');
      const { model } = survival.store;
      let dropped = 0;
      relay.toGateway = (chunk) => chunk.toString('latin1', 0, 1) !== 'A' || !++dropped;
      await lobby.run('p global deny a', 'p global deny b');
      await survival.sees(() => !survival.has('Alex', 'b'));
      expect([dropped > 0, survival.has('Alex', 'a'), survival.store.model === model]).toEqual([
        true,
        false,
        true,
      ]);
    });

    test('a gateway that is behind the whole log reads everything, with its players', async () => {
      const [survival, lobby] = [await open('survival', { watch: false }), await open('lobby')];
      await survival.hold('Alex');
      await lobby.run('p user Alex deny a', 'p global deny b');
      await postgres.sql(url, 'DELETE FROM zonewarden_log WHERE seq < (SELECT seq FROM zonewarden_state)');
      survival.store.watch();
      await survival.sees(() => !survival.has('Alex', 'b'));
      expect(survival.has('Alex', 'a')).toBe(false);
    });

    test('so does one whose database has gone another way under the same numbers', async () => {
      const lobby = await open('lobby');
      await lobby.run('p global deny a');
      await postgres.sql(
        url,
        `UPDATE zonewarden_rules SET value = 'true' WHERE key = 'a';
         UPDATE zonewarden_state SET token = 'other'; UPDATE zonewarden_log SET token = 'other'; NOTIFY zonewarden`,
      );
      await lobby.sees(() => lobby.has('Alex', 'a'));
    });
  });

  describe('outages', () => {
    test('what is loaded can be read, all else is refused with the reason, and it recovers', async () => {
      const [[survival, relay], lobby] = [await behindRelay('survival'), await open('lobby')];
      await survival.run('p user Alex deny a');
      relay.isOpen = false;
      relay.cut();
      await survival.notices.next('cannot be reached');
      await lobby.run('p user Alex deny b');
      expect(await survival.run('p explain Alex a')).toContain('a is denied');
      for (const line of ['p global deny c', 'p explain Bo a', 'p list users'])
        expect((await survival.attempt(line)).text).toMatch(
          /^Nothing was changed. The database \S+ cannot be reached/,
        );
      await expect(survival.hold('Alex')).rejects.toThrow('cannot be reached');
      relay.isOpen = true;
      await survival.sees(() => !survival.has('Alex', 'b'));
      expect([survival.has('Alex', 'c'), survival.notices.lines.length]).toEqual([true, 2]);
    });

    test.each([
      ['before the commit arrives', false, true, /^Nothing was changed/],
      ['before its answer arrives', true, true, /^Denied|^Set/i],
      ['before its answer arrives, and stays away', true, false, /^The database .* may or may not be kept/],
    ])('a connection that breaks %s gets a true reply', async (_, isKept, comesBack, reply) => {
      const [lobby, relay] = await behindRelay('lobby');
      let hasWritten = false;
      const breakOnce = () => {
        Object.assign(relay, { toDatabase: () => true, toGateway: () => true, isOpen: comesBack });
        relay.cut();
        return false;
      };
      relay.toDatabase = (chunk) => {
        hasWritten ||= chunk.includes('pg_notify');
        if (!hasWritten || !chunk.includes('COMMIT')) return true;
        relay.toGateway = breakOnce;
        return isKept || breakOnce();
      };
      expect(await lobby.attempt('p global deny a')).toEqual({
        ok: isKept && comesBack,
        text: expect.stringMatching(reply),
      });
      relay.isOpen = true;
      await lobby.sees(() => lobby.has('Alex', 'a') !== isKept);
      expect((await open('lobby')).has('Alex', 'a')).toBe(!isKept);
    });

    test('killed and restarted during edits, it loses no confirmed change, and keeps no refused one', async () => {
      const both = await pair();
      const replies = [];
      for (let round = 0; round < 2; round++) {
        let killing;
        const target = replies.length + 20;
        const write = async (node) => {
          for (let ok = true; ok;) {
            const entry = { name: `player${replies.length}` };
            if (replies.push(entry) === target) killing = postgres.kill();
            ({ ok } = Object.assign(entry, await node.attempt(`p user ${entry.name} deny a b`)));
          }
        };
        await Promise.all(both.map(write));
        await killing;
        for (const { notices } of both) await notices.next('cannot be reached');
        await postgres.run();
        for (const { notices } of both) await notices.next('is back.');
      }
      const fresh = await open('lobby');
      await fresh.hold(...replies.map(({ name }) => name));
      expect(replies.filter(({ ok }) => ok).length).toBeGreaterThan(30);
      for (const { name, ok, text } of replies) {
        const isKept = !fresh.has(name, 'a');
        expect(fresh.has(name, 'b')).toBe(!isKept);
        if (!text.includes('may or may not')) expect([name, isKept]).toEqual([name, ok]);
      }
      await both[0].run('p global deny c');
      await both[1].sees(() => !both[1].has('Alex', 'c'));
      expect(JSON.stringify([replies, both.map(({ notices }) => notices.lines)])).not.toContain(PASSWORD);
    });
  });

  test('tables from a newer version are left alone', async () => {
    await open('lobby');
    await postgres.sql(url, 'INSERT INTO zonewarden_migrations (version) VALUES (99)');
    await expect(openWorkspace(folderOn(url, 'lobby'))).rejects.toThrow('are at version 99');
  });
});
