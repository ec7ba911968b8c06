import fc from 'fast-check';
import { parseCommand } from '../../grammar/parser';
import { COMMAND_TREE, NEEDED_NODES } from '../../grammar/tree';
import { walk } from '../../grammar/walk';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { SEED } from '../support/generated-server';

/** Every line that the tree allows, with the node that it takes. */
function* sentences({ children }, words = [], inherited = undefined) {
  for (const node of children) {
    const word = !node.argument ? node.name : /integer|number/.test(node.argument.kind) ? '5' : 'thing';
    const needs = node.needs ?? inherited;
    if (node.canEnd) yield [[...words, word].join(' '), needs];
    yield* sentences(node, [...words, word], needs);
  }
}

test('the parser takes every line of the tree, and asks for the same node', () => {
  const all = [...sentences(COMMAND_TREE)];
  expect(all.length).toBeGreaterThan(500);
  expect(all.map(([line]) => [line, parseCommand(line)?.needs, parseCommand(line) !== undefined])).toEqual(
    all.map(([line, needs]) => [line, needs, true]),
  );
});

test('every node that a command takes is registered with a default', () => {
  const registry = builtInRegistry();
  const undecided = NEEDED_NODES.filter(
    (node) => (registry.get(node)?.level ?? registry.get(node)?.default) === undefined,
  );
  expect(undecided).toEqual([]);
});

test.each([
  ['P GROUP vip Prefix SET &a[VIP]  x', { kind: 'affix', text: '&a[VIP]  x' }, 'fe.perm.group.fix'],
  ['p group vip prefix clear', { text: null }, 'fe.perm.group.fix'],
  ['p group vip prefix clear skies', { text: 'clear skies' }, 'fe.perm.group.fix'],
  [
    'p user spawn suffix "[x] "',
    { text: '[x] ', target: { kind: 'user', name: 'spawn' } },
    'fe.perm.user.fix',
  ],
  [
    'fep global zone zone false a b',
    { nodes: ['a', 'b'], value: false, target: { name: '_ALL_', zone: 'zone' } },
    'fe.perm.group.perms',
  ],
  ['p user a group set x, y,z', { edit: { how: 'set', groups: ['x', 'y', 'z'] } }, 'fe.perm.user.perms'],
  ['p user a group', { kind: 'membership', edit: undefined }, 'fe.perm.user'],
  ['p group 12 priority set -3', { priority: -3, target: { name: '12' } }, 'fe.perm.group.perms'],
  [
    'p global spawn 1.5 64 -2 the_end',
    { edit: { point: { x: 1.5, y: 64, z: -2 }, world: 'the_end' } },
    'fe.perm.group.spawn',
  ],
  [
    'zone define a CYLINDER 1 2 3 4 5 6',
    { shape: 'cylinder', corners: { to: { x: 4, y: 5, z: 6 } } },
    'fe.perm.zone.define',
  ],
  ['/expandy', { kind: 'expandY' }, 'fe.core.pos.expandy'],
])('%s', (line, command, needs) => {
  expect(parseCommand(line)).toMatchObject({ command, needs });
});

test('random text never throws, and what parses is in the tree', () => {
  const words = [...new Set([...sentences(COMMAND_TREE)].flatMap(([line]) => line.split(' ')))];
  const word = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...words) },
    fc.string({ unit: 'binary' }),
    fc.constant('__proto__'),
  );
  const start = fc.constantFrom('', 'p', 'p user x', 'p group x', 'area');
  fc.assert(
    fc.property(start, fc.array(word, { maxLength: 5 }), (first, rest) => {
      const line = [first, ...rest].join(' ');
      const { stray, next } = walk(COMMAND_TREE, line);
      if (!stray && next.canEnd) expect(parseCommand(line)).toBeDefined();
      // The tree has no lookahead, so it reads the "clear" of "prefix clear skies" as the keyword.
      else if (!/clear/i.test(line)) expect(parseCommand(line)).toBeUndefined();
    }),
    { seed: SEED, numRuns: 5000 },
  );
});
