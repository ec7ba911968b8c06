import fc from 'fast-check';
import { CachedPermissions } from '../../src/permissions/resolving/cached-permissions';
import { Resolver } from '../../src/permissions/resolving/resolver';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { modelOf, SEED } from '../support/generated-server';
import { referenceAt } from '../support/reference-resolver.mjs';

const WORLD = 'minecraft:overworld';
const under = (...tails) => tails.map((tail) => `fe.protection.${tail}`);
const NODES = under(
  ...['break.minecraft.stone', 'place.minecraft.tnt', 'use.minecraft.bow', 'damageto.cow', 'damageto.zombie'],
  ...['chest', 'lever', 'oak_door', 'crafting_table'].map((name) => `interact.minecraft.${name}`),
  ...['pvp', 'zone.knockback'],
);
const KEYS = [...NODES, '*', ...under('*', 'break.*', 'place.*', 'interact.*', 'damageto.*', 'use.*')];
const FLAGS = ['build', 'containers', 'animals', 'switches', 'doors', 'entry'];

const some = (keys, maxKeys) =>
  fc.dictionary(fc.constantFrom(...keys), fc.constantFrom('true', 'false'), {
    maxKeys,
    noNullPrototype: true,
  });
const merged = (...parts) => fc.tuple(...parts).map((each) => Object.assign({}, ...each));
const rarely = (rules) => fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, rules);
const standing = rarely(some(['fe.internal.zone.trusted', 'fe.internal.zone.owner'], 1));
const member = merged(rarely(some(KEYS, 2)), standing);
const holders = {
  groups: fc.record({
    ...{ _ALL_: rarely(some(KEYS, 3)), _OPS_: member, _GUESTS_: member, vip: member },
    _AREA_TRUSTED_: rarely(rarely(some(KEYS, 3))),
    _AREA_VISITORS_: merged(
      rarely(rarely(some(KEYS, 3))),
      some(
        FLAGS.map((flag) => `fe.internal.zone.flag.${flag}`),
        3,
      ),
      fc.constantFrom({}, { 'fe.internal.zone.protected': 'true' }),
    ),
  }),
  players: fc.record({ Alex: rarely(member), Sam: rarely(member) }),
};
const area = fc
  .record({ ...holders, from: fc.integer({ min: 0, max: 3 }), priority: fc.nat(1) })
  .map(({ from, ...rest }) => ({ ...rest, shape: 'BOX', low: [from, 0, 0], high: [from + 2, 0, 0] }));
const anyServer = fc.record({
  groups: fc.record({ _ALL_: some(KEYS, 3), _GUESTS_: some(KEYS, 3), vip: some(KEYS, 3) }),
  players: fc.constant({ Sam: { 'fe.internal.player.groups': 'vip' } }),
  worlds: fc.record({
    [WORLD]: merged(
      fc.oneof({ weight: 5, arbitrary: fc.constant({ groups: {}, players: {} }) }, fc.record(holders)),
      fc.record({ areas: fc.array(area, { minLength: 1, maxLength: 3 }) }),
    ),
  }),
});

test('in protected areas, the fast path and its slow twin both answer as the reference resolver does', () => {
  const registry = builtInRegistry();
  const decidedBy = new Set();
  for (const server of fc.sample(anyServer, { seed: SEED, numRuns: 150 })) {
    const resolver = new Resolver({ model: modelOf(server) }, registry);
    const wrong = [];
    for (const player of ['Alex', 'Sam', 'Op']) {
      const actor = { name: player, opLevel: player === 'Op' ? 4 : 0 };
      const cached = new CachedPermissions(resolver, () => actor);
      for (let x = 0; x <= 6; x++) {
        const place = { world: WORLD, x, y: 0, z: 0 };
        const valueOf = referenceAt(server, { player, op: player === 'Op', world: WORLD, at: [x, 0, 0] });
        const calculator = resolver.at(actor, place);
        for (const node of NODES) {
          const expected = (valueOf({ node }) ?? String(!node.endsWith('knockback'))) === 'true';
          const { allowed, cause } = calculator.check(node);
          decidedBy.add(cause.protection);
          if (allowed !== expected || cached.has(node, place) !== expected)
            wrong.push({ player, x, node, expected, allowed, server });
        }
      }
    }
    expect(wrong.slice(0, 1)).toEqual([]);
  }
  expect(decidedBy).toEqual(new Set([undefined, 'trust', ...FLAGS]));
});
