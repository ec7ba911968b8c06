import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Library } from '../../src/api/library';
import { Draft } from '../../src/permissions/changes/draft';
import { boxWithNoBorder, contains } from '../../src/permissions/zones/geometry';
import { Resolver } from '../../src/permissions/resolving/resolver';
import { CachedPermissions } from '../../src/permissions/resolving/cached-permissions';
import { NearbyPermissions } from '../../src/permissions/resolving/nearby-permissions';
import { offlineUuid } from '../../src/storage/operators';
import { builtInRegistry } from '../../src/storage/shipped-data';
import { anyQuestion, anyServer, fill, modelOf, SEED } from '../support/generated-server';
import { cleanUp } from '../support/processes.mjs';
import { referenceAt } from '../support/reference-resolver.mjs';
import { STORE, workbench } from '../support/workbench';

afterEach(cleanUp);

const WORLD = 'minecraft:overworld';
const NODES = ['shop', 'shop.buy', 'shop.buy.iron', 'shop.sell', 'arena.join'];
const [OWN_GROUPS, PLAYERS] = [
  ['admins', 'members', 'vip'],
  ['Alex', 'Sam', 'Kai'],
];
const pick = (...values) => fc.constantFrom(...values);
const point = ([x, y, z]) => ({ x, y, z });
const triple = (min, max) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min, max })));
const step = (kind, fields) => fc.record({ step: pick(kind), ...fields });

const key = pick(...NODES, 'shop.*', 'shop.buy.*', '*');
const rule = { zone: fc.nat(), key, value: pick('true', 'false', 'false', null) };
const group = { kind: pick('group'), name: pick(...OWN_GROUPS, '_ALL_', '_PLAYERS_', '_GUESTS_') };
const player = { kind: pick('player'), name: pick(...PLAYERS) };
const region = {
  ...{ low: triple(-6, 0), high: triple(0, 6) },
  ...{ shape: pick('BOX', 'CYLINDER', 'ELLIPSOID'), priority: pick(0, 1) },
};
const ofGroup = (setting, value) =>
  step('rule', {
    ...group,
    name: pick(...OWN_GROUPS),
    zone: pick(0),
    key: pick(`fe.internal.group.${setting}`),
    value,
  });

const anyStep = fc.oneof(
  { weight: 4, arbitrary: step('move', { to: anyQuestion }) },
  { weight: 4, arbitrary: step('rule', { ...rule, ...group }) },
  step('rule', { ...rule, ...player }),
  step('rule', {
    ...rule,
    ...player,
    key: pick('fe.internal.player.groups'),
    value: pick(...OWN_GROUPS, null),
  }),
  ofGroup('priority', pick('5', '25', '60')),
  ofGroup('includes', pick(...OWN_GROUPS, null)),
  ofGroup('parents', pick(...OWN_GROUPS, null)),
  step('rehearse', { ...rule, ...group }),
  step('define', { ...region, key }),
  step('redefine', { area: fc.nat(), ...region }),
  step('remove', { area: fc.nat() }),
  step('editByHand', { name: pick(...OWN_GROUPS), key, value: pick('true', 'false') }),
  step('setOperators', { names: fc.subarray(PLAYERS) }),
);

/** One server in both forms. Each step changes the two alike. */
class Twins {
  operators = [];
  place = { world: WORLD, at: [0, 0, 0] };

  constructor(server) {
    this.server = server;
    this.bench = workbench();
    const permissions = new Library(this.bench.workspace, console.error).facade();
    this.sources = [...PLAYERS, 'Stranger'].map((name) => [name, permissions.player(name)]);
  }

  /** Each zone, as the reference has it and as the model does. */
  zones() {
    const { model } = this.bench.store;
    const worlds = Object.entries(this.server.worlds).flatMap(([name, world]) => {
      const zone = model.world(name);
      const areas = zone.areas.all().sort((a, b) => a.id - b.id);
      return [[world, zone], ...world.areas.map((area, index) => [area, areas[index], world.areas])];
    });
    return [[this.server, model.server], ...worlds];
  }

  zone(index, zones = this.zones()) {
    return zones[index % zones.length] ?? [];
  }

  area(index) {
    return this.zone(
      index,
      this.zones().filter(([, zone]) => zone.kind === 'area'),
    );
  }

  edit(work) {
    return this.bench.store.transact(work);
  }

  move({ to }) {
    this.place = to;
  }

  rule({ zone, kind, name, key, value }) {
    const [plain, real] = this.zone(zone);
    const rules = (plain[`${kind}s`][name] ??= {});
    if (value === null) delete rules[key];
    else rules[key] = value;
    return this.edit((draft) => draft.setRule(draft.model.zone(real.id), { kind, name }, key, value));
  }

  /** What is learnt from an edit that is then taken back must be forgotten. */
  rehearse({ zone, kind, name, key, value }) {
    Draft.rehearse(this.bench.store.model, (draft) => {
      draft.setRule(this.zone(zone)[1], { kind, name }, key, value);
      this.answers();
    });
  }

  define({ low, high, shape, priority, key }) {
    const [world, zone] = this.zones()[1];
    world.areas.push({ low, high, shape, priority, groups: { _PLAYERS_: { [key]: 'false' } }, players: {} });
    const area = { worldId: zone.id, low: point(low), high: point(high), shape, priority };
    return this.edit((draft) => {
      const added = draft.addArea({ ...area, name: `new${draft.model.maxZoneId}` });
      draft.setRule(added, { kind: 'group', name: '_PLAYERS_' }, key, 'false');
    });
  }

  redefine({ area, low, high, shape, priority }) {
    const [plain, real] = this.area(area);
    if (!plain) return undefined;
    Object.assign(plain, { low, high, shape, priority });
    return this.edit((draft) =>
      draft.changeArea(draft.model.zone(real.id), { low: point(low), high: point(high), shape, priority }),
    );
  }

  remove({ area }) {
    const [plain, real, siblings] = this.area(area);
    siblings?.splice(siblings.indexOf(plain), 1);
    return real && this.edit((draft) => draft.removeArea(draft.model.zone(real.id)));
  }

  editByHand({ name, key, value }) {
    (this.server.groups[name] ??= {})[key] = value;
    const folder = join(this.bench.dir, STORE, 'groups');
    mkdirSync(folder, { recursive: true });
    appendFileSync(join(folder, `${name}.txt`), `${key}=${value}\n`);
    return this.bench.run('p reload');
  }

  setOperators({ names }) {
    this.operators = names;
    const entries = names.map((name) => ({ name, uuid: offlineUuid(name), level: 4 }));
    writeFileSync(join(this.bench.dir, 'ops.json'), JSON.stringify(entries));
    return this.bench.run('p reload');
  }

  /**
   * The same place comes first and last, and twice over, so that the first answers after a step could be
   * remembered ones. Most areas hold the origin.
   */
  ask(answererFor) {
    const origins = Object.keys(this.server.worlds).map((world) => ({ world, at: [0, 0, 0] }));
    return [this.place, ...origins, this.place, this.place].flatMap((place) =>
      this.sources.map(([name, source]) => {
        const has = answererFor(name, source, place);
        return `${name}: ${NODES.map((node) => `${node} ${has(node)}`).join(', ')}`;
      }),
    );
  }

  answers() {
    return this.ask((_, source, { world, at }) => (node) => {
      const place = { world, ...point(at) };
      const allowed = source.has(node, place);
      return allowed === source.check(node, place).allowed ? allowed : 'unlike check';
    });
  }

  expected() {
    return this.ask((player, _, { world, at }) => {
      const reference = referenceAt(this.server, { player, op: this.operators.includes(player), world, at });
      return (node) => reference({ node }) !== 'false';
    });
  }
}

test("`has` and `check` give the reference resolver's answer after any mix of edits, moves and reloads", async () => {
  const mattered = new Set();
  const steps = fc.array(anyStep, { minLength: 25, maxLength: 25 });
  const property = fc.asyncProperty(anyServer, steps, async (server, steps) => {
    const twins = new Twins(JSON.parse(JSON.stringify(server)));
    await twins.edit((draft) => fill(draft, server));
    let before = twins.expected();
    expect(twins.answers()).toEqual(before);
    for (const each of steps) {
      await twins[each.step](each);
      const expected = twins.expected();
      expect(twins.answers()).toEqual(expected);
      if (String(expected) !== String(before)) mattered.add(each.step);
      before = expected;
    }
  });
  await fc.assert(property.afterEach(cleanUp), { seed: SEED, numRuns: 25, endOnFailure: true });
  // A kind of step that never changed an answer could not have shown a stale one.
  expect(mattered).toEqual(
    new Set(['move', 'rule', 'define', 'redefine', 'remove', 'editByHand', 'setOperators']),
  );
}, 180_000);

test("a walker's answers, at their feet and around them, are the reference resolver's, while rules change", async () => {
  const stride = fc.tuple(triple(-6, 6), triple(-12, 12), fc.option(anyStep, { freq: 2 }));
  const shares = { true: 0, false: 0 };
  const walk = async (server, strides) => {
    const twins = new Twins(JSON.parse(JSON.stringify(server)));
    await twins.edit((draft) => fill(draft, server));
    const [walker, actor] = [{ world: WORLD, position: point([0, 0, 0]) }, { name: 'Alex' }];
    const nearby = new NearbyPermissions(twins.bench.workspace.resolver, () => actor, walker);
    const plus = ({ x, y, z }, by) => [x, y, z].map((value, axis) => value + by[axis] / 4);
    for (const [move, look, edit] of strides) {
      if (edit) await twins[edit.step](edit);
      if (edit?.step === 'move') Object.assign(walker, { world: edit.to.world, position: point(edit.to.at) });
      walker.position = point(plus(walker.position, move));
      for (const at of [[0, 0, 0], move, look].map((by) => plus(walker.position, by))) {
        const reference = referenceAt(twins.server, { player: 'Alex', op: false, world: walker.world, at });
        const expected = NODES.map((node) => reference({ node }) !== 'false');
        expect(NODES.map((node) => nearby.has(node, point(at)))).toEqual(expected);
        expect(NODES.map((node) => nearby.at(point(at)).has(node))).toEqual(expected);
        shares[nearby.isNearby(point(at))]++;
      }
    }
  };
  const property = fc.asyncProperty(anyServer, fc.array(stride, { minLength: 30, maxLength: 30 }), walk);
  await fc.assert(property.afterEach(cleanUp), { seed: SEED, numRuns: 12, endOnFailure: true });
  expect(Math.min(shares.true, shares.false)).toBeGreaterThan(100);
});

test('a box with no border holds its block, and is all inside the region or all outside', () => {
  const box = { low: point([-7, -7, -7]), high: point([7, 7, 7]) };
  const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
  const property = fc.property(fc.record(region), triple(-7, 7), ({ low, high, shape }, block) => {
    const area = { low: point(low), high: point(high), shape };
    const cut = boxWithNoBorder(box, point(block), area);
    const [xs, ys, zs] = ['x', 'y', 'z'].map((axis) => range(cut.low[axis], cut.high[axis]));
    const answers = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => contains(area, x, y, z))));
    expect(contains({ ...cut, shape: 'BOX' }, ...block)).toBe(true);
    expect([...new Set(answers)]).toEqual([contains(area, ...block)]);
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

function emptyWorld() {
  const model = modelOf({
    groups: {},
    players: {},
    worlds: { [WORLD]: { groups: {}, players: {}, areas: [] } },
  });
  const [draft, world] = [new Draft(model), model.world(WORLD)];
  const add = (low, size, shape = 'BOX') => {
    const high = low.map((value, axis) => value + size[axis]);
    const name = `area${model.maxZoneId}`;
    return draft.addArea({ name, worldId: world.id, low: point(low), high: point(high), shape, priority: 0 });
  };
  return { model, draft, index: world.areas, add };
}

test('the index finds what a scan does, as areas of every size come and go', () => {
  const size = fc.oneof(triple(0, 200), triple(0, 3_000), triple(2 ** 31, 2 ** 33));
  const change = fc.tuple(triple(-600, 600), size, pick('BOX', 'CYLINDER'), fc.option(fc.nat(), { freq: 2 }));
  const property = fc.property(fc.array(change, { minLength: 150, maxLength: 150 }), (changes) => {
    const { draft, index, add } = emptyWorld();
    const ids = (zones) =>
      zones
        .map(({ id }) => id)
        .sort()
        .join();
    for (const [low, size, shape, leaver] of changes) {
      const { area } = add(low, size, shape);
      const all = index.all();
      const gone = leaver === null ? [] : [all[leaver % all.length]];
      gone.forEach((zone) => draft.removeArea(zone));
      const past = { ...area.high, x: area.high.x + 1 };
      const points = [area.low, area.high, past, ...gone.map((zone) => zone.area.low)];
      const scanned = points.map(({ x, y, z }) => index.all().filter((zone) => contains(zone.area, x, y, z)));
      expect(points.map(({ x, y, z }) => ids(index.at(x, y, z)))).toEqual(scanned.map(ids));
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 20 });
});

describe('caches stay bounded', () => {
  /** The most entries in any collection that can be reached from an object. */
  function largestIn(root) {
    const seen = new Set([root]);
    let largest = 0;
    for (const object of seen) {
      const isCollection = Symbol.iterator in object;
      const members = isCollection ? [...object] : Object.values(object);
      if (isCollection) largest = Math.max(largest, members.length);
      for (const member of members) if (member && typeof member === 'object') seen.add(member);
    }
    return largest;
  }

  const resolverOf = ({ model }) => new Resolver({ model }, builtInRegistry());
  const place = { world: WORLD, x: 0, y: 0, z: 0 };

  test('however many nodes are asked about', () => {
    const resolver = resolverOf(emptyWorld());
    const [cached, calculator] = [new CachedPermissions(resolver, () => ({})), resolver.at({}, place)];
    for (let i = 0; i < 50_000; i++) [cached, calculator].forEach((each) => each.has(`node${i}`, place));
    expect(largestIn([cached, calculator])).toBeLessThanOrEqual(20_000);
  });

  test('however many kinds of player ask', () => {
    const resolver = resolverOf(emptyWorld());
    for (let i = 0; i < 10_000; i++)
      new CachedPermissions(resolver, () => ({ groups: [`group${i}`] })).has('a', place);
    expect(largestIn(resolver)).toBeLessThanOrEqual(4_096);
  });

  test('however many places and worlds are visited', () => {
    const cached = new CachedPermissions(resolverOf(emptyWorld()), () => ({}));
    for (let x = 0; x < 10_000; x++) cached.has('a', { ...place, x, world: x % 2 ? WORLD : `world${x}` });
    expect(largestIn(cached)).toBeLessThan(1_000);
  });

  test('however many areas have come and gone', () => {
    const { draft, index, add } = emptyWorld();
    add([0, 0, 0], [5, 5, 5]);
    for (let i = 0; i < 5_000; i++) draft.removeArea(add([i * 500, 0, 0], [5, 5, 5]));
    expect(largestIn(index)).toBeLessThan(1_000);
  });
});
