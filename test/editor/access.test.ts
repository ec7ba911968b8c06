import { addressProblem, originsOf } from '../../src/editor/address';
import { MAX_REQUEST_BYTES } from '../../src/editor/http';
import { editorBench, group, rule, user } from '../support/editor-bench';
import { EditorClient } from '../support/editor-client.mjs';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

const MINUTE = 60_000;
const AT = { world: 'minecraft:overworld', x: 1, y: 64, z: 1 };

afterEach(cleanUp);

describe('links and sessions', () => {
  test('a link works once, and is not itself a session', async () => {
    const first = await editorBench().invite();
    const second = new EditorClient(first.url.href);
    expect((await first.attempt('groups')).status).toBe(401);
    await first.open();
    expect(await second.attempt('open')).toEqual({
      status: 401,
      error: expect.stringContaining('been used'),
    });
    expect((await first.attempt('groups')).status).toBe(200);
  });

  test('a link expires, and a newer one replaces it', async () => {
    const { invite, clock } = editorBench();
    const [replaced, late] = [await invite(), await invite()];
    expect((await replaced.attempt('open')).status).toBe(401);
    clock.now += 5 * MINUTE;
    expect((await late.attempt('open')).status).toBe(401);
  });

  test.each([null, 'Bearer ', 'Bearer wrong'])('the token %j is refused', async (authorization) => {
    const client = await editorBench().open();
    for (const route of ['open', 'pulse', 'groups', 'apply'])
      expect((await client.attempt(route, {}, { authorization })).status).toBe(401);
  });

  test('a session ends when it is idle, after twelve hours, and on signing out', async () => {
    const { open, clock } = editorBench();
    const [idle, busy, closed] = [await open(), await open(), await open()];
    await closed.ask('close');
    expect((await closed.attempt('pulse')).status).toBe(401);
    for (clock.now = 0; clock.now < 720 * MINUTE; clock.now += 14 * MINUTE) {
      await busy.ask('pulse');
      if (clock.now === 28 * MINUTE) expect((await idle.attempt('pulse')).status).toBe(401);
    }
    expect((await busy.attempt('pulse')).status).toBe(401);
  });

  test('it stops listening when no link or page is out, and starts again when asked', async () => {
    const { open, editor, clock } = editorBench();
    const client = await open();
    await editor.sweep();
    await client.ask('pulse');
    clock.now += 15 * MINUTE;
    await editor.sweep();
    await expect(client.ask('pulse')).rejects.toThrow('ECONNREFUSED');
    expect((await (await open()).ask('pulse')).opener).toBe('the console');
  });

  test('a port that is taken gets a clear error', async () => {
    const { url } = await editorBench().invite();
    expect(await editorBench({ port: Number(url.port) }).attempt('p editor')).toEqual({
      ok: false,
      text: `The editor cannot listen on ${url.host}: another program uses that port.`,
    });
  });
});

describe('requests', () => {
  test('another Host or Origin is refused', async () => {
    const client = await editorBench().open();
    const host = `elsewhere.test:${client.url.port}`;
    for (const headers of [{ host }, { origin: `http://${host}` }, { origin: null }, { origin: 'null' }])
      expect((await client.attempt('groups', {}, headers)).status).toBe(403);
    expect((await client.send('GET', '/', undefined, { host })).status).toBe(403);
  });

  test('the page has a strict policy, and no other file is served', async () => {
    const client = await editorBench().open();
    const { status, headers } = await client.send('GET', '/');
    expect(status).toBe(200);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(headers['content-security-policy']).not.toContain('unsafe');
    for (const path of ['/..%2f..%2fpackage.json', '/api/groups'])
      expect((await client.send('GET', path)).status).toBe(404);
    expect((await client.attempt('constructor')).status).toBe(404);
  });

  test('a large or broken body is refused', async () => {
    const client = await editorBench().open();
    expect((await client.attempt('groups', { pad: 'x'.repeat(MAX_REQUEST_BYTES) })).status).toBe(413);
    for (const body of ['{', 'null'])
      expect((await client.send('POST', '/api/groups', body)).status).toBe(400);
    const grid = { ...AT, step: 1, columns: 1000, rows: 1000 };
    expect((await client.attempt('shading', { who: user('Alex'), node: 'a', grid })).error).toMatch(
      'at most',
    );
  });

  test('editor-url gives links their address, and has to be a bare one', () => {
    const address = { host: '0.0.0.0', port: 8100, url: 'https://perms.example.org' };
    expect(originsOf(address)[0].href).toBe('https://perms.example.org/');
    expect(addressProblem(address)).toBeUndefined();
    expect(addressProblem({ ...address, url: '' })).toMatch('set editor-url');
    for (const url of ['perms.example.org', 'https://example.org/perms', 'ftp://example.org'])
      expect(addressProblem({ ...address, url })).toMatch('must be like');
  });
});

describe("the opener's rights", () => {
  test.each([
    ['groups', {}, 'fe.perm.group'],
    ['nodes', { who: group('_ALL_'), search: '', open: [] }, 'fe.perm.group'],
    ['nodes', { who: user('Alex'), search: '', open: [] }, 'fe.perm.user'],
    ['players', { search: '' }, 'fe.perm.user'],
    ['player', { who: user('Alex') }, 'fe.perm.user'],
    ['areas', AT, 'fe.perm.zone.list'],
    ['areasAt', { at: AT }, 'fe.perm.zone.info'],
    ['area', { area: 'spawn' }, 'fe.perm.zone.info'],
    ['explain', { who: user('Alex'), node: 'a', at: AT }, 'fe.perm.user'],
    ['history', { search: '', limit: 5 }, 'fe.perm.log'],
  ])('%s %j takes %s, at each request', async (route, fields, node) => {
    const { staff, open, run } = editorBench();
    const client = await open(await staff('Mod', 'fe.perm.*'));
    await client.ask(route, fields);
    await run(`p user Mod deny ${node}`);
    expect(await client.attempt(route, fields)).toEqual({
      status: 403,
      error: expect.stringContaining(node),
    });
  });

  test('an entry of the history takes fe.perm.log to read, and fe.perm.undo to undo', async () => {
    const { staff, open } = editorBench();
    const client = await open(await staff('Mod'));
    expect((await client.attempt('entry', { id: 1 })).error).toMatch('fe.perm.log');
    expect((await client.attempt('undo', { id: 1 })).error).toMatch('fe.perm.undo');
  });

  test('naming a group does not get round the right to see a player', async () => {
    const { staff, open } = editorBench();
    const client = await open(await staff('Mod', 'fe.perm.group'));
    expect((await client.attempt('player', { who: group('Mod') })).status).toBe(403);
    expect((await client.ask('pulse')).online).toEqual([]);
  });

  test("a role's command rules hold too", async () => {
    const roles = { barred: { level: 99, overrides: { commands: { 'p group': 'deny' } } } };
    const bench = editorBench({}, writeFiles(tempDir(), { 'config/roles.json': JSON.stringify(roles) }));
    await bench.run('p global allow fe.perm.*');
    const client = await bench.open(await bench.staff('Mod'));
    await client.ask('groups');
    await bench.run('role assign Mod barred');
    expect((await client.attempt('groups')).status).toBe(403);
  });

  test('an edit takes its node when it is staged, and again when it is applied', async () => {
    const { staff, open, run, has } = editorBench();
    await run('p group vip create', 'p group vip priority 5');
    const client = await open(await staff('Mod', 'fe.perm.group', 'fe.perm.group.fix'));
    const edit = rule(group('_ALL_'), 'deny', 'shop.buy');
    expect((await client.attempt('stage', { edit })).error).toMatch('fe.perm.group.perms');
    await client.stage({ kind: 'property', who: group('vip'), node: 'fe.internal.prefix', text: 'V' });
    await run('p user Mod deny fe.perm.group.fix');
    expect((await client.apply()).error).toMatch('fe.perm.group.fix');
    expect([has('Alex', 'shop.buy'), await run('p group vip prefix')]).toEqual([
      true,
      'No prefix is set for group vip.',
    ]);
  });

  test('losing the node ends the session for good, and an unused link too', async () => {
    const { staff, open, invite, run } = editorBench();
    const mod = await staff('Mod');
    const [client, unused] = [await open(mod), await invite(mod)];
    await run('p user Mod deny fe.perm.editor');
    expect((await client.attempt('pulse')).error).toBe('Mod no longer has fe.perm.editor.');
    expect((await unused.attempt('open')).status).toBe(401);
    await run('p user Mod allow fe.perm.editor');
    expect((await client.attempt('pulse')).status).toBe(401);
  });

  test("an area's manager sees that area alone, and a delegate's edit is judged by its effect", async () => {
    const bench = editorBench();
    await bench.setUp(
      ...['area define farm 0 0 0 9 99 9', 'area define far 90 0 90 99 9 99', 'p group boss create'],
      ...['p user Alex group add boss', 'p group boss zone farm allow fe.perm.*', 'p global deny shop.buy'],
    );
    await bench.run('p group _GUESTS_ zone farm deny shop.sell');
    const client = await bench.open(await bench.staff('Alex'));
    const asked = { who: group('_ALL_'), node: 'shop.buy', at: AT, search: '', limit: 50, open: [] };
    for (const route of ['groups', 'players', 'nodes', 'explain'])
      expect([route, await client.attempt(route, asked)]).toEqual([
        route,
        { status: 403, error: expect.stringContaining('server-wide') },
      ]);
    expect((await client.ask('areas', AT)).map(({ name }) => name)).toEqual(['farm']);
    expect(JSON.stringify(await client.ask('areasAt', asked))).toContain('shop.sell');
    expect((await client.ask('history', asked)).items.map(({ command }) => command)).toEqual([
      '/p group _GUESTS_ zone farm deny shop.sell',
    ]);
    expect((await client.attempt('entry', { id: 1 })).error).toContain('has no entry');
    const inFarm = (node) => ({ edit: rule(group('_ALL_'), 'deny', node, { zone: 'farm' }) });
    expect((await client.attempt('stage', inFarm('fe.protection.exist.*'))).error).toContain(
      'rank above you',
    );
    expect((await client.attempt('stage', inFarm('fe.protection.pvp'))).status).toBe(200);
  });

  test('hidden areas, and the rules in an area, show only to those who may see them', async () => {
    const { staff, open, run } = editorBench();
    await run('area define vault 0 0 0 9 99 9', 'p global zone vault value fe.internal.zone.hidden true');
    const client = await open(await staff('Mod', 'fe.perm.zone.list'));
    expect(await client.ask('areas', AT)).toEqual([]);
    expect(await client.ask('zones', { search: 'vault' })).toEqual([]);
    await run('p user Mod allow fe.perm.zone.info');
    expect(await client.ask('areasAt', { at: AT })).toMatchObject([{ name: 'vault', rules: [] }]);
    expect(await client.ask('area', { area: 'vault' })).toMatchObject({ name: 'vault' });
    await run('area redefine vault 1 0 1 9 99 9', 'p user Mod zone vault deny fe.perm.zone.info');
    expect([await client.ask('areas', AT), await client.ask('areasAt', { at: AT })]).toEqual([[], []]);
    expect(await client.ask('area', { area: 'vault' })).toBeNull();
  });
});
