import fc from 'fast-check';
import { Draft } from '../../src/permissions/changes/draft';
import { Model } from '../../src/permissions/model';

export const SEED = 20261220;

const GROUPS = [
  'admins',
  'Mods',
  'members',
  'vip',
  'Zeta',
  '_GUESTS_',
  '_OPS_',
  '_PLAYERS_',
  '_ALL_',
  '_CREATIVE_',
];
const PLAYERS = ['Alex', 'Sam', 'Kai'];
const WORLDS = ['minecraft:overworld', 'minecraft:the_nether'];
const NODES = ['shop', 'shop.buy', 'shop.buy.iron', 'shop.sell', 'arena.join'];

const pick = (values) => fc.constantFrom(...values);
const groupList = fc.uniqueArray(pick(GROUPS), { minLength: 1, maxLength: 3 }).map(String);
const rules = (extra = {}) =>
  fc
    .tuple(
      fc.dictionary(
        pick([...NODES, ...NODES.map((node) => `${node}.*`), '*']),
        pick(['true', 'false', '7']),
        { maxKeys: 3 },
      ),
      fc.record(extra, { requiredKeys: [] }),
    )
    .map(([some, more]) => ({ ...some, ...more }));
const zone = (groupKeys = {}) => ({
  groups: fc.dictionary(pick(GROUPS), rules(groupKeys), { minKeys: 2, maxKeys: 10 }),
  players: fc.dictionary(pick(PLAYERS), rules({ 'fe.internal.player.groups': groupList }), { maxKeys: 3 }),
});
const triple = (min, max) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min, max })));
const area = fc
  .record({
    ...zone(),
    low: triple(-6, 0),
    size: triple(0, 10),
    shape: pick(['BOX', 'CYLINDER', 'ELLIPSOID']),
    priority: pick([0, 0, 1]),
  })
  .map(({ size, ...rest }) => ({ ...rest, high: rest.low.map((value, axis) => value + size[axis]) }));

/** A small, tangled server in the reference resolver's form. */
export const anyServer = fc.record({
  ...zone({
    'fe.internal.group.priority': pick(['1', '10', '20', '30']),
    'fe.internal.group.includes': groupList,
    'fe.internal.group.parents': groupList,
  }),
  worlds: fc.dictionary(pick(WORLDS), fc.record({ ...zone(), areas: fc.array(area, { maxLength: 6 }) }), {
    minKeys: 1,
  }),
});

export const anyQuestion = fc
  .record({
    player: pick([...PLAYERS, 'Stranger']),
    op: fc.boolean(),
    gameMode: pick(['survival', 'creative']),
    world: pick(WORLDS),
    at: triple(-12, 12).map((point) => point.map((value) => value / 2)),
    topic: pick(['node', 'node', 'property']),
    about: pick(NODES),
  })
  .map(({ topic, about, ...rest }) => ({ ...rest, [topic]: about }));

/** Writes a server of the reference resolver's form into a draft. */
export function fill(draft, server) {
  const addRules = (target, { groups, players }) => {
    for (const [kind, subjects] of [
      ['group', groups],
      ['player', players],
    ]) {
      for (const [name, set] of Object.entries(subjects)) {
        for (const [node, value] of Object.entries(set)) draft.setRule(target, { kind, name }, node, value);
      }
    }
  };
  const point = ([x, y, z]) => ({ x, y, z });
  addRules(draft.model.server, server);
  for (const [name, world] of Object.entries(server.worlds)) {
    const worldZone = draft.worldZone(name);
    addRules(worldZone, world);
    for (const { low, high, shape, priority, ...rest } of world.areas) {
      const definition = {
        name: `area${draft.model.maxZoneId}`,
        worldId: worldZone.id,
        low: point(low),
        high: point(high),
        shape,
        priority,
      };
      addRules(draft.addArea(definition), rest);
    }
  }
}

export function modelOf(server) {
  const model = new Model();
  fill(new Draft(model), server);
  return model;
}

export function resolvedValue(resolver, { player, op, gameMode, world, at: [x, y, z], node, property }) {
  const calculator = resolver.at({ name: player, opLevel: op ? 4 : 0, gameMode }, { world, x, y, z });
  return (property ? calculator.property(property) : calculator.check(node).cause)?.rule.value ?? null;
}

/** All that a model holds, in a form that can be compared. */
export function contentOf(model) {
  return model.zones().map((zone) => ({
    id: zone.id,
    shape: zone.area ?? zone.world,
    subjects: Object.fromEntries(
      [...zone.subjects].map((subject) => [
        `${subject.kind} ${subject.name} ${subject.uuid}`,
        Object.fromEntries([...subject.rules.get(zone).values()].map(({ node, value }) => [node, value])),
      ]),
    ),
  }));
}
