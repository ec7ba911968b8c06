import { SETUP } from '../support/generated-commands';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

let bench, dee;

beforeAll(async () => {
  bench = workbench();
  await bench.commands.runAll(bench.console, [
    ...SETUP,
    'p group mod allow fe.perm.*',
    'p group mod deny fe.perm.reload',
    'p user Dee group add mod',
    'p user Peer group add mod',
    'p user Dee allow secret.key for 1h',
    'p group builder allow fe.internal.group.promotion',
    'p group owner create',
    'p group owner priority 25',
    'p group owner zone spawn allow fe.perm.*',
    'p user Olive zone spawn group add owner',
  ]);
  dee = bench.player('Dee');
});
afterAll(cleanUp);

/** What a sender is told for some lines. Nothing is saved. */
function answer(sender, ...lines) {
  const { ok, lines: said } = bench.commands.preview(sender, lines, () => undefined).reply;
  return ok ? 'ok' : said[0].map(({ text }) => text).join('');
}

test.each([
  'p user Ann deny secret.door',
  'p user Ann zone spawn allow secret.door for 1h',
  'p group member allow fe.perm.user',
  'p user Ann group add jailed',
  'p user Ann prefix &a[new]',
  'p group fresh create',
  'p group member clone fresh',
  'area define plot 0 0 0 1 1 1',
])('a delegate may run "%s"', (line) => expect(answer(dee, line)).toBe('ok'));

test.each([
  ['p user Ann allow shop.sell', 'you do not have shop.sell'],
  ['p user Ann allow shop.*', 'you do not have shop.'],
  ['p user Ann allow fe.perm.*', 'would have full rights'],
  ['p user Ann zone spawn allow fe.perm.*', 'you do not have fe.perm.reload'],
  ['p user Ann allow command.op', 'you do not have command.op'],
  ['p user Ann allow shop.buy', 'you do not have shop.buy for good everywhere'],
  ['p user Ann zone spawn allow shop.buy', 'throughout spawn'],
  ['p user Ann allow fe.protection.allowEdits', 'fe.protection.break.*'],
  ['p global allow secret.key', 'secret.key for good'],
  ['p global clear secret.*', 'would lift secret.*=false'],
  ['p user Ann value shop.sell surely', 'you do not have shop.sell'],
  ['p user Ann value fe.internal.player.groups admin', 'would have full rights'],
  ['p user Ann value fe.internal.player.roles staff', 'fe.internal.player.roles'],
  ['p user Ann value fe.internal.player.gamemode creative', 'fe.internal.player.gamemode'],
  ['p user Ann value fe.internal.temporary.allow.shop.sell 2999-01-01', 'you do not have shop.sell'],
  ['p user Ann value roles.permission_level 4', 'would have full rights'],
  ['p global value fe.protection.gamemode creative', 'fe.protection.gamemode=creative'],
  [
    'p group _ALL_ zone spawn value fe.protection.zone.command op @player',
    'fe.protection.zone.command=op @player',
  ],
  ['p group member include add builder', 'shop.sell=true, through builder'],
  ['p group member parent add admin', 'would have full rights'],
  ['p group member priority 31', 'would rank 31, and you rank 30'],
  ['p group builder priority 19', 'through builder'],
  ['p group jailed preset inherit zonewarden:staff', 'You may not do that'],
  ['p group jailed preset copy zonewarden:staff', 'You may not do that'],
  ['p group builder clone fresh', 'you do not have shop.sell'],
  ['p group admin clone fresh', 'would have full rights'],
  ['p user Ann promote ranks', 'through builder'],
  ['promote Ann builder', 'through builder'],
  ['p user Guest group add jailed', 'would lift secret.guest=false, through _GUESTS_'],
  ['p user Ann group add _OPS_', 'would have full rights'],
  ['p user Dee deny a.b', 'Dee would rank 30'],
  ['p user Peer deny a.b', 'Peer would rank 30'],
  ['p group mod deny a.b', 'mod would rank 30'],
  ['p group _OPS_ deny a.b', 'would have full rights'],
  ['area delete vault', 'would lift'],
  ['area redefine vault 0 0 0 1 1 1', 'would lift'],
  ['area redefine spawn -99 0 -99 99 99 99', 'would grant secret.door'],
])('a delegate may not run "%s"', (line, reason) => expect(answer(dee, line)).toContain(reason));

test('undo is no way round, and takes the node of the command that it reverses', async () => {
  await bench.run('p user Ann allow shop.sell', 'p user Ann clear shop.sell', 'p user Ann deny a.b');
  const { id } = bench.store.history().at(-1);
  expect(answer(dee, `p undo ${id - 1}`)).toContain('you do not have shop.sell');
  await bench.run('p user Undoer group add owner', 'p user Undoer allow fe.perm.undo');
  expect(answer(bench.player('Undoer', { at: [99, 64, 99] }), `p undo ${id}`)).toContain(
    'It takes fe.perm.user.perms',
  );
  expect(answer(dee, `p undo ${id}`)).toBe('ok');
});

test('a higher group cannot be shut out through its parent', async () => {
  await bench.run('p group elder create', 'p group elder priority 70', 'p group elder parent add jailed');
  expect(answer(dee, 'p group jailed deny fe.perm.user')).toContain('in elder would lose fe.perm.user');
  await bench.run('p group elder delete');
});

test('rights inside an area manage that area alone, from anywhere', () => {
  for (const at of [
    [5, 64, 5],
    [99, 64, 99],
  ]) {
    const olive = bench.player('Olive', { at });
    expect(answer(olive, 'p user Ann zone spawn deny shop.buy', 'area entry spawn Hello')).toBe('ok');
    for (const line of [
      'p user Ann deny shop.buy',
      'p user Ann zone vault deny shop.buy',
      'p user Ann zone overworld deny shop.buy',
      'p group fresh create',
      'area redefine spawn -99 0 -99 99 99 99',
      'area priority spawn 9',
      'area define plot 0 0 0 1 1 1',
      'area delete vault',
      'p reload',
    ])
      expect([line, answer(olive, line)]).toEqual([
        line,
        expect.stringContaining('You may not use that command'),
      ]);
  }
});
