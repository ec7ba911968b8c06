import { Viewpoint } from '../../src/permissions/viewpoint';
import { rulesOf, SETUP } from '../support/generated-commands';
import { cleanUp, onCleanUp } from '../support/processes.mjs';
import { storeWith, workbench } from '../support/workbench';

afterAll(cleanUp);
afterEach(() => jest.restoreAllMocks());

const MINUTE = 60_000;

function travel(ms) {
  const then = Date.now() + ms;
  jest.spyOn(Date, 'now').mockImplementation(() => then);
}

describe('temporary grants', () => {
  test('end on time, also while nothing runs, and what they covered comes back', async () => {
    const bench = workbench();
    await bench.run(
      'p user Ann deny a.b',
      'p user Ann allow a.b for 2h',
      'p user Ann deny a.b for 10 minutes',
    );
    expect(await bench.run('p explain Ann a.b')).toMatch(
      /a.b=false of player Ann until \S+Z \(\d+m.* left\) \(.*Ann.txt:\d\)/,
    );
    const answers = [9, 2, 108, 2].map(
      (minutes) => (travel(minutes * MINUTE), workbench(bench.dir).has('Ann', 'a.b')),
    );
    expect(answers).toEqual([false, true, true, false]);
    expect(await bench.run('p user Ann perms')).not.toContain('until');
  });

  test('the cached answers follow them, in an area too', async () => {
    const bench = workbench();
    await bench.run(
      'area define plot 0 0 0 9 9 9',
      'p global zone plot deny a.b for 1h',
      'p user Ann deny a.c for 1h',
    );
    const viewpoint = new Viewpoint(
      bench.resolver,
      () => ({ name: 'Ann' }),
      () => {},
    );
    const answers = () =>
      ['a.b', 'a.c', 'a.b', 'a.c'].map((node) =>
        viewpoint.has(node, { world: 'overworld', x: 1, y: 1, z: 1 }),
      );
    expect(answers()).toEqual([false, false, false, false]);
    await bench.run('p global zone plot deny a.b for 1s', 'p user Ann deny a.c for 1s');
    while (answers().includes(false)) await new Promise((woken) => onCleanUp(bench.resolver.onExpiry(woken)));
    expect(answers()).toEqual([true, true, true, true]);
  });

  test('a membership lifts a guest for its time', async () => {
    const bench = workbench();
    await bench.run('p group vip create', 'p group _GUESTS_ deny a.b');
    expect(await bench.run('p user Ann group add vip for 30d')).toMatch(
      /In vip until .* \((30d|29d 23h) left\)/,
    );
    expect([bench.has('Ann', 'a.b'), await bench.run('p group vip users')]).toEqual([
      true,
      expect.stringContaining('Ann'),
    ]);
    travel(30 * 1440 * MINUTE + 1000);
    expect([bench.has('Ann', 'a.b'), await bench.run('p group vip users')]).toEqual([
      false,
      '0 members of group vip',
    ]);
  });

  test('are stored so that ForgeEssentials sees no grant', async () => {
    const bench = workbench();
    await bench.run(
      'p group vip create',
      'p user Ann group add vip for 1d',
      'p user Ann allow a.* for 1d12h',
    );
    const text = bench.files()['players/Ann.txt'];
    const lines = text.split('\n').filter((line) => /^\w/.test(line));
    expect(lines.map((line) => line.split('=')[0]).sort()).toEqual([
      'fe.internal.player.name',
      'fe.internal.temporary.allow.a.*',
      'fe.internal.temporary.group.vip',
    ]);
  });

  test.each([
    ['p user Ann clear a.b', 'p user Ann group remove vip'],
    ['p user Ann deny a.b', 'p user Ann group set _GUESTS_'],
  ])('"%s" and "%s" end them at once', async (...lines) => {
    const bench = workbench();
    await bench.run(
      'p group vip create',
      'p user Ann group add vip for 1d',
      'p user Ann allow a.b for 1d',
      ...lines,
    );
    expect(bench.files()['players/Ann.txt']).not.toContain('temporary');
  });

  test.each([
    ['p user Ann allow a.b for', 'not a length of time'],
    ['p user Ann allow a.b for 2', 'not a length of time'],
    ['p user Ann allow a.b for 1mo', 'not a length of time'],
    ['p user Ann allow a.b for -2h', 'not a length of time'],
    ['p user Ann allow a.b for 0s', 'not a length of time'],
    ['p user Ann allow a.b for 2h c.d', 'not a length of time'],
    ['p user Ann clear a.b for 2h', 'Only allow and deny'],
    ['p user Ann group remove _OPS_ for 2h', 'Only "group add"'],
    ['p user Ann allow fe.internal.zone.hidden for 2h', 'is a setting'],
  ])('"%s" is refused', async (line, reason) => {
    expect(await workbench().attempt(line)).toEqual({ ok: false, text: expect.stringContaining(reason) });
  });

  test.each(['true', 'tomorrow', '2030-02-30', '2030-13-01', '31/01/2030'])(
    'the end "%s" in a file is an error',
    (end) => {
      const dir = storeWith({ 'groups/vip.txt': `a.b=true\nfe.internal.temporary.deny.a.b=${end}\n` });
      expect(() => workbench(dir)).toThrow(/vip.txt:2: .* is not a time/);
    },
  );

  test('complete', () => {
    const { commands, console } = workbench();
    const offered = (line) => commands.complete(console, line).suggestions.map(({ text }) => text);
    expect(offered('p global allow a.b fo')).toEqual(['for']);
    expect(offered('p user Ann group add _OPS_ for 3')).toEqual(['30d', '30m']);
    expect([offered('p global allow fo'), offered('p global clear a.b fo')]).toEqual([[], []]);
  });
});

describe('tracks, renaming and search', () => {
  let bench;
  beforeEach(async () => {
    bench = workbench();
    await bench.commands.runAll(bench.console, SETUP);
  });

  test('a player goes up and down a track, and keeps their other groups', async () => {
    await bench.run('p user Cy group add jailed');
    const said = [];
    for (const verb of [...Array(5).fill('promote'), 'demote'])
      said.push((await bench.attempt(`p user Cy ${verb} ranks`)).text.split('\n')[0]);
    expect(said).toEqual([
      ...['member', 'builder', 'mod', 'admin'].map((group) => `Promoted Cy to ${group}.`),
      'Cy is at the top of ranks already.',
      'Demoted Cy to mod.',
    ]);
    expect(await bench.run('p user Cy group')).toContain(': jailed, mod');
    expect(await bench.run('p user Ann demote ranks')).toBe('Took Ann off the track ranks.');
    expect((await bench.attempt('p user Ann demote ranks')).text).toContain('is not on the track');
    expect((await bench.attempt('p user Bob promote ranks')).text).toContain('only for a time');
    expect((await bench.attempt('p user Bob promote rank')).text).toContain('Did you mean ranks?');
    expect((await bench.attempt('p track t set mod,mod')).text).toContain('only once');
  });

  test.each(['member', 'builder'])('every reference follows when %s is renamed', async (name) => {
    const renamed = rulesOf(bench.store.model).map((line) => line.replaceAll(name, 'folk'));
    await bench.run(`p group ${name} rename folk`);
    expect(rulesOf(workbench(bench.dir).store.model).sort()).toEqual(renamed.sort());
  });

  test("a rename, and its undo, keep the file's comments and order", async () => {
    const text = '# Paying players\nshop.z=false\n\n# Since spring\nshop.a=true\nfe.internal.group=true\n';
    const own = workbench(storeWith({ 'groups/vip.txt': text }));
    await own.run('p group vip rename gold');
    expect(own.files()['groups/gold.txt']).toContain(text);
    await own.run('p undo');
    expect(own.files()['groups/vip.txt']).toContain(text);
    expect(own.files()['groups/gold.txt']).toBeUndefined();
  });

  test('a clone has the rules of every zone, and no members', async () => {
    await bench.run('p group member clone folk', 'p user Cy group add folk');
    expect([bench.has('Cy', 'secret.door', [1, 1, 1]), bench.has('Cy', 'secret.door')]).toEqual([
      true,
      false,
    ]);
    expect(await bench.run('p group folk users')).toBe('1 member of group folk\n  Cy');
    expect((await bench.attempt('p group member clone MOD')).text).toBe('The group mod already exists.');
  });

  test('search shows who sets a node, exactly or by a wildcard', async () => {
    await bench.run('p user Cy deny secret.door for 1h');
    const text = (await bench.run('p search secret.door')).replace(/ until .*| \(.*/g, '');
    expect(text.split('\n').map((line) => line.trim())).toEqual([
      '4 rules on secret.door',
      'secret.door=true of group member in spawn',
      'secret.door=false of player Cy',
      'secret.*=false of group _ALL_',
      'secret.*=true of group admin',
    ]);
    expect(await bench.run('p search secret.*')).toContain('secret.guest=false of group _GUESTS_');
  });
});
