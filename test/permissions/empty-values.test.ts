import { lintRules } from '../../src/permissions/lint';
import { cleanUp } from '../support/processes.mjs';
import { storeWith, workbench } from '../support/workbench';

afterEach(cleanUp);

const opened = (line) => workbench(storeWith({ 'groups/_GUESTS_.txt': `fe.internal.group=true\n${line}\n` }));

test.each([
  'command.op=',
  'command.kit= ',
  'fe.perm.user.perms=',
  'fe.protection.break.minecraft.tnt=',
  '*=',
  'shop.*=',
])('"%s" is a broken line', (line) => {
  expect(() => opened(line)).toThrow(/_GUESTS_\.txt:2: .* has no value/);
});

test.each(['fe.internal.prefix=', 'fe.protection.zone.command=', 'fe.chat.tagformat=', 'roles.mute='])(
  '"%s" is an empty property',
  (line) => {
    expect(opened(line).resolver.at({}).text(line.slice(0, -1))).toBe('');
  },
);

test("a node that may be a plugin's property stays, and allows nothing", () => {
  const bench = opened('shop.buy=');
  expect(bench.has('Tam', 'shop.buy')).toBe(false);
  expect(lintRules(bench.resolver).map(({ message }) => message)).toEqual([
    expect.stringContaining('has no value'),
  ]);
});
