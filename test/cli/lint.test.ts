import { lintReport } from '../../src/cli/lint';
import { box, holder, importInto, regionsFile, saved } from '../importing/support';
import { cleanUp, zonewarden } from '../support/processes.mjs';
import { readFiles, STORE, storeWith, workbench } from '../support/workbench';

afterAll(cleanUp);

const lint = async (dir) => {
  const { status, stdout } = await zonewarden(['lint', '--dir', dir]);
  return { status, lines: stdout.replaceAll(`${STORE}/`, '').split('\n').filter(Boolean) };
};

test('warnings have their line and fix, exit 0, and write nothing', async () => {
  const dir = storeWith({
    'groups/staff.txt': 'fe.internal.group.priority=90\nshop.*=true\n',
    'groups/vip.txt': [
      'fe.internal.group.includes=staff,staf',
      'a=true',
      'A=false',
      'fe.protecton.break.*=false',
      'fe.protection.break.minecraft.stne=false',
      'shop.buy=false',
      'fe.protection.pressureplate=false',
      'fe.commands.home=true',
      'kit.*.use=true',
      'fe.commands.afk=sure',
      ...[
        ...['explosion', 'explode.minecraft.chest', 'fire.spread', 'fire.destroy', 'liquids', 'pistons'],
        ...['trample.minecraft.farmland', 'damageby.*', 'mobspawn.natural.type.hostile'],
      ].map((node) => `fe.protection.${node}=false`),
    ].join('\n'),
  });
  const before = readFiles(dir);
  const { status, lines } = await lint(dir);
  expect(lines).toEqual(
    [
      /:10: .*"sure" allows it/,
      /:1: warning: there is no group called staf\. Did you mean staff\?/,
      /:2: warning: a is set again on line 3/,
      /:6: warning: shop.buy can never win: shop.\*=true of staff/,
      /:4: .*Did you mean fe.protection.break.\*\?/,
      /:5: .*Did you mean fe.protection.break.minecraft.stone\?/,
      /:9: .*can never match/,
      /:7: .*has no effect: a gateway cannot stop/,
      /:8: .*has no effect: Zonewarden does not enforce it/,
    ].map((pattern) => expect.stringMatching(new RegExp(`^groups/vip.txt${pattern.source}`))),
  );
  expect([status, readFiles(dir)]).toEqual([0, before]);
});

test('errors in every file are listed together, and exit 1', async () => {
  const dir = storeWith({
    'groups/a.txt': 'a=flase\nb=ture',
    '../../../ops.json': '[{',
    '../../../zonewarden.yaml': 'port: x',
  });
  const { status, lines } = await lint(dir);
  expect([status, lines.map((line) => line.split(': ')[0])]).toEqual([
    1,
    ['ops.json:1', 'groups/a.txt:1', 'groups/a.txt:2', 'zonewarden.yaml:1'],
  ]);
});

test('what the commands write is clean', async () => {
  const bench = workbench();
  await bench.run(
    'p group vip create',
    'p user Alex group add vip',
    'p group _GUESTS_ denydefault',
    'area define a 0 0 0 5 5 5',
  );
  await bench.run(
    'p global zone a deny fe.protection.allowEdits',
    'p group vip allow fe.protection.interact.minecraft.wooden_door.*',
  );
  expect(await lint(bench.dir)).toEqual({ status: 0, lines: [] });
});

const numbered = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

test('warnings of one cause are counted, every error is shown, and --verbose lists the rest', async () => {
  const dir = storeWith({
    'groups/_ALL_.txt': numbered(40, (i) => `fe.remote.thing${i}=false`),
    'groups/_PLAYERS_.txt': numbered(40, (i) => `fe.remote.thing${i}=true`),
    'groups/vip.txt': numbered(9, (i) => `kit${i}.*.use=true`),
    'groups/bad.txt': numbered(12, (i) => `a${i}=flase`),
  });
  const { lines, summary } = await lintReport(dir);
  expect(lines.filter((line) => !/^[^:]+:\d+: /.test(line))).toEqual([]);
  expect(lines.map((line) => line.includes('warning'))).toEqual([
    ...Array(12).fill(false),
    ...Array(6).fill(true),
  ]);
  expect(lines.slice(-2)).toEqual([
    expect.stringMatching(/can never match.*\(9 like this in all\)$/),
    expect.stringMatching(/does not enforce it.*\(80 like this in all\)$/),
  ]);
  expect(summary).toBe('Errors: 12. Warnings: 89. --verbose lists the other 83.');
  expect((await lintReport(dir, true)).lines).toHaveLength(101);
});

test('a node that nothing asks for is named, also inside a family that is enforced', async () => {
  const idle = [
    'mobspawn.forced.*',
    'mobspawn.forced.zombie',
    'mobspawn.natural.type.passive',
    'damageby.fall',
    'damageby.zombie.*',
    'fire.burn',
  ];
  const working = [
    'mobspawn.*',
    'mobspawn.zombie',
    'mobspawn.natural.type.*',
    'fire.*',
    'fire.spread.*',
    'damageby.*',
    'explosion',
  ];
  const text = [...idle, ...working].map((tail) => `fe.protection.${tail}=false`).join('\n');
  const { lines } = await lintReport(storeWith({ 'groups/_ALL_.txt': text }), true);
  expect(lines.map((line) => /protection\.(\S+) has no effect/.exec(line)?.[1])).toEqual(idle);
});

test("a plugin's short name is not taken for a slip", async () => {
  const text = ['qv.*', 'fx.*', 'shop.*', 'we.*', 'fw.perm.*'].map((node) => `${node}=true`).join('\n');
  const { lines } = await lintReport(storeWith({ 'groups/_ALL_.txt': text }));
  expect(lines).toEqual([expect.stringContaining('fw.perm.* is not a known node. Did you mean fe.perm.*?')]);
});

test("an import's rules get no warning, until they are changed by hand", async () => {
  const bench = workbench();
  await bench.run('p group _PLAYERS_ allow kit.*');
  await importInto(bench, saved({ groups: { default: holder('kit.gold', '-fe.remote.chat') } }));
  await importInto(bench, regionsFile({ town: box(0, 99), garden: box(10, 20, { flags: { pvp: 'deny' } }) }));
  expect((await lintReport(bench.dir)).lines).toEqual([]);
  await bench.run('p group default allow fe.remote.chat');
  expect((await lintReport(bench.dir)).lines).toEqual([
    expect.stringContaining('fe.remote.chat has no effect'),
  ]);
});

test.each([
  ['groups/_GUESTS_.txt', '\nfe.internal.prefix=\xc3\xee\xf1\xf2\xfc'],
  ['../permissions.json', '{"id":1,"groupPermissions":{"_ALL_":\n{"fe.internal.prefix":"\xc3\xee"}}}'],
  ['../../../zonewarden.yaml', '\n# \xc3\xee\xf1\xf2\xfc'],
])('the code page of %s is not guessed in silence', async (path, text) => {
  const dir = storeWith({ [path]: Buffer.from(text, 'latin1') });
  expect((await lintReport(dir)).lines).toEqual([expect.stringMatching(/:2: warning: this is not UTF-8/)]);
  expect(workbench(dir).notices.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('not UTF-8'),
  );
});
