import { vanillaCommands } from '../../src/backend/vanilla-commands';

const on = (order, isModern) => vanillaCommands({ player: 'Alex', ...order }, () => isModern).join('; ');
const to = { world: 'minecraft:the_nether', x: 1, y: 64, z: -0.5, yaw: 90, pitch: 0 };
const where = '1.000 64.000 -0.500 90.000 0.000';

test.each([
  [{ kind: 'console', line: 'list' }, 'list', 'list'],
  [
    { kind: 'run-as', line: 'time set 0' },
    'execute Alex ~ ~ ~ time set 0',
    'execute as Alex at @s run time set 0',
  ],
  [
    { kind: 'teleport', to },
    `tp Alex ${where}`,
    `execute in minecraft:the_nether run teleport Alex ${where}`,
  ],
  [{ kind: 'game-mode', mode: 'creative' }, 'gamemode creative Alex', 'gamemode creative Alex'],
  [{ kind: 'damage', amount: 1 }, 'effect Alex instant_damage 1 0', 'damage Alex 1.000'],
  [{ kind: 'damage', amount: 12 }, 'effect Alex instant_damage 1 1', 'damage Alex 12.000'],
  [
    { kind: 'effect', effect: 'speed', seconds: 5, amplifier: 1 },
    'effect Alex speed 5 1',
    'effect give Alex speed 5 1',
  ],
  [
    { kind: 'remove-item', item: 'dye', metadata: 4 },
    'clear Alex minecraft:dye 4',
    'clear Alex minecraft:dye',
  ],
  [{ kind: 'remove-item', item: 'mod:gem', metadata: 0 }, 'clear Alex mod:gem 0', 'clear Alex mod:gem'],
  [
    { kind: 'remove-entity', uuid: '1-2-3-4-5' },
    'tp 1-2-3-4-5 ~ -512 ~; kill 1-2-3-4-5',
    'execute as 1-2-3-4-5 at @s run teleport @s ~ -512 ~; kill 1-2-3-4-5',
  ],
])('%j', (order, old, modern) => {
  expect([on(order, false), on(order, true)]).toEqual([old, modern]);
});

test.each([
  { kind: 'game-mode', mode: 'creative', player: '@a' },
  { kind: 'game-mode', mode: 'creative Steve' },
  { kind: 'teleport', to: { ...to, world: 'a run op Alex' } },
  { kind: 'teleport', to: { ...to, x: NaN } },
  { kind: 'damage', amount: 1e21 },
  { kind: 'remove-item', item: '*', metadata: 0 },
  { kind: 'remove-entity', uuid: '@e' },
  { kind: 'disarm', type: 'tnt', uuid: '@e' },
  { kind: 'remove-all', type: '!tnt', beside: '1-2-3-4-5', box: { low: to, high: to } },
])('%j is refused', (order) => {
  expect(() => on(order, true)).toThrow('cannot be part of a command');
});

test('before 1.13, a teleport to another world is refused, since /tp would ignore the world', () => {
  expect(() => on({ kind: 'teleport', to, from: 'minecraft:overworld' }, false)).toThrow('another world');
  expect(on({ kind: 'teleport', to, from: to.world }, false)).toBe(`tp Alex ${where}`);
});
