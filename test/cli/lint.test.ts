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
      /:1: warning: there is no group called staf\. Did you mean staff\?/,
      /:2: warning: a is set again on line 3/,
      /:4: .*Did you mean fe.protection.break.\*\?/,
      /:5: .*Did you mean fe.protection.break.minecraft.stone\?/,
      /:6: warning: shop.buy can never win: shop.\*=true of staff/,
      /:7: .*has no effect: a gateway cannot stop/,
      /:8: .*has no effect: Zonewarden does not enforce it/,
      /:9: .*can never match/,
      /:10: .*"sure" allows it/,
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
