import fc from 'fast-check';
import { Draft } from '../../src/permissions/changes/draft';
import { recordJoin } from '../../src/permissions/subjects/join';
import { Model } from '../../src/permissions/model';
import { Resolver } from '../../src/permissions/resolving/resolver';
import { builtInRegistry } from '../../src/storage/shipped-data';
import {
  anyQuestion,
  anyServer,
  contentOf,
  fill,
  modelOf,
  resolvedValue,
  SEED,
} from '../support/generated-server';
import { referenceValue } from '../support/reference-resolver.mjs';

const registry = builtInRegistry();

function resolverWith(groups, options = {}) {
  const model = modelOf({ groups, players: {}, worlds: {} });
  return new Resolver({ model }, options.registry ?? registry, options.unsetAllows);
}

test('agrees with the reference resolver on tangled servers', () => {
  const seen = new Set();
  fc.assert(
    fc.property(anyServer, fc.array(anyQuestion, { minLength: 30, maxLength: 30 }), (server, questions) => {
      const resolver = new Resolver({ model: modelOf(server) }, registry);
      const expected = questions.map((question) => referenceValue(server, question));
      expect(questions.map((question) => resolvedValue(resolver, question))).toEqual(expected);
      expected.forEach((value) => seen.add(value));
    }),
    { seed: SEED, numRuns: 300 },
  );
  expect(seen).toEqual(new Set(['true', 'false', '7', null]));
});

test('a rehearsed edit leaves no trace, and its changes redo it', () => {
  fc.assert(
    fc.property(anyServer, anyServer, (first, second) => {
      const model = modelOf(first);
      const before = contentOf(model);
      const { result: after, changes } = Draft.rehearse(model, (draft) => {
        fill(draft, second);
        model
          .areas()
          .slice(0, 2)
          .forEach((area) => draft.removeArea(area));
        recordJoin(draft, '00000000-0000-4000-8000-000000000001', 'Alex');
        return contentOf(model);
      });
      expect(contentOf(model)).toEqual(before);
      changes.forEach((change) => model.apply(change));
      expect(contentOf(model)).toEqual(after);
    }),
    { seed: SEED, numRuns: 50 },
  );
});

test.each([
  ['a.b.*', 'a.b', false],
  ['a.b', 'a.b.c', true],
  ['A.B.+', 'a.b.C', false],
  ['fe.protection.allowEdits', 'fe.protection.place.minecraft.stone', false],
  ['fe.protection.allowEdits', 'fe.protection.interact.minecraft.lever', true],
  ['fe.protection.allowBlockInteractions', 'fe.protection.interact.minecraft.lever', false],
  ['fe.protection.allowEntityInteractions', 'fe.protection.interact.entity.cow', false],
  ['fe.protection.allowEntityInteractions', 'fe.protection.interact.minecraft.lever', true],
  ['fe.protection.interact.minecraft.wooden_door.*', 'fe.protection.interact.minecraft.oak_door', false],
  ['fe.protection.interact.minecraft.wooden_door.*', 'fe.protection.interact.minecraft.birch_door', true],
  ['fe.protection.place.minecraft.wool.14', 'fe.protection.place.minecraft.red_wool', false],
  ['fe.protection.place.minecraft.wool.14', 'fe.protection.place.minecraft.blue_wool', true],
  ['fe.protection.break.minecraft.stone.*', 'fe.protection.break.minecraft.granite', true],
  ['*', 'fe.protection.inventory.minecraft.stone', true],
  ['fe.protection.*', 'fe.protection.exist.minecraft.stone', true],
  ['fe.protection.exist.*', 'fe.protection.exist.minecraft.stone', false],
])('with %s denied, %s is allowed: %s', (rule, node, allowed) => {
  expect(
    resolverWith({ _GUESTS_: { [rule]: 'FALSE' } })
      .at({})
      .has(node),
  ).toBe(allowed);
});

test('an old name that the game still uses keeps its present meaning', () => {
  const groups = { _ALL_: { 'fe.protection.break.minecraft.grass': 'false' } };
  const node = 'fe.protection.break.minecraft.grass_block';
  expect(resolverWith(groups).at({}).has(node)).toBe(false);
  expect(
    resolverWith(groups, { registry: builtInRegistry((name) => name === 'grass') })
      .at({})
      .has(node),
  ).toBe(true);
});

test('only an exact allow of overrideProtection bypasses protection', () => {
  const check = (grant) =>
    resolverWith({ _GUESTS_: { 'fe.protection.break.*': 'false', [grant]: 'true' } })
      .at({})
      .has('fe.protection.break.minecraft.dirt');
  expect([check('fe.protection.overrideProtection'), check('fe.protection.*')]).toEqual([true, false]);
});

test('operator nodes need their level', () => {
  const resolver = resolverWith({});
  const answers = (node) => [0, 1, 3, 4].map((opLevel) => resolver.at({ opLevel }).has(node));
  expect(answers('fe.perm.group.perms')).toEqual([false, false, false, true]);
  expect(answers('fe.perm.not.registered')).toEqual([false, false, false, true]);
  expect(answers('fe.chat.usecolor')).toEqual([false, true, true, true]);
  expect(answers('fe.perm.test')).toEqual([true, true, true, true]);
});

test('an unset node is allowed, unless the setting says otherwise', () => {
  expect(resolverWith({}).at({}).check('shop.buy')).toMatchObject({ allowed: true, cause: null });
  expect(resolverWith({}, { unsetAllows: false }).at({}).has('shop.buy')).toBe(false);
});

test('something unidentified is denied if any member of its family could be', () => {
  const calculator = resolverWith({ _ALL_: { 'fe.protection.break.minecraft.chest': 'false' } }).at({});
  expect(calculator.checkFamily('fe.protection.break').allowed).toBe(false);
  expect(calculator.checkFamily('fe.protection.place').allowed).toBe(true);
});

describe('joining', () => {
  const [first, second] = ['1', '2'].map((n) => `00000000-0000-4000-8000-00000000000${n}`);
  let model, draft;
  const may = (uuid, name, node = 'shop.buy') =>
    new Resolver({ model }, registry, false).at({ uuid, name }).has(node);

  beforeEach(() => {
    model = new Model();
    draft = new Draft(model);
    draft.setRule(model.server, { kind: 'player', name: 'alex' }, 'shop.buy', 'true');
    recordJoin(draft, first, 'Alex');
  });

  test('binds a player who was named beforehand, and follows a rename', () => {
    expect(recordJoin(draft, first, 'Renamed')).toBe(false);
    expect([may(first, 'Renamed'), may(undefined, 'Alex')]).toEqual([true, false]);
  });

  test('a name that changes hands carries no rights', () => {
    expect(may(second, 'Alex')).toBe(false);
    expect(recordJoin(draft, second, 'Alex')).toBe(true);
    expect([may(second, 'Alex'), may(undefined, 'Alex'), may(first, undefined)]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("rules given to a known player's new name join their old ones", () => {
    draft.setRule(model.server, { kind: 'player', name: 'Renamed' }, 'shop.sell', 'true');
    recordJoin(draft, first, 'Renamed');
    expect([may(first, 'Renamed'), may(first, 'Renamed', 'shop.sell')]).toEqual([true, true]);
    expect([...model.subjects.players()]).toHaveLength(1);
  });
});
