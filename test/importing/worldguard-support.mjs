import fc from 'fast-check';
import { DEEDS, queryOf, regionsAt } from './worldguard-reference.mjs';

export const COMMANDS = ['home', 'home bed', 'msg Sam hi', 'kit'];

const FLAGS = [
  'build',
  'build',
  'passthrough',
  'passthrough',
  'block-break',
  'block-place',
  'pvp',
  'use',
  'interact',
];
const RARER_FLAGS = [
  'chest-access',
  'damage-animals',
  'ride',
  'sleep',
  'vehicle-destroy',
  'tnt',
  'enderpearl',
];

/** Four regions and `__global__`, within 12 blocks. `isPersonal` adds groups, and flags that go by membership. */
export function regionFiles(isPersonal) {
  const at = fc.nat(6);
  const box = fc.tuple(at, at, at, at, fc.nat(1)).map(([x, z, dx, dz, top]) => ({
    ...{ type: 'cuboid', min: { x, y: 0, z }, max: { x: x + dx, y: top, z: z + dz } },
  }));
  const polygon = fc
    .array(fc.record({ x: fc.nat(11), z: fc.nat(11) }), { minLength: 3, maxLength: 5 })
    .filter(([a, b, c]) => (b.x - a.x) * (c.z - a.z) !== (b.z - a.z) * (c.x - a.x))
    .map((points) => ({ type: 'poly2d', 'min-y': 0, 'max-y': 1, points }));
  const wide = fc.constant({ type: 'cuboid', min: { x: 0, y: 0, z: 0 }, max: { x: 11, y: 1, z: 11 } });
  const list = fc.record({
    players: fc.subarray(['ann', 'ben'], { maxLength: 1 }),
    groups: fc.subarray(isPersonal ? ['red', 'blue'] : [], { maxLength: Number(isPersonal) }),
  });
  const state = fc.tuple(
    fc.constantFrom(...FLAGS, ...RARER_FLAGS, ...(isPersonal ? ['entry', 'entry'] : [])),
    fc.constantFrom('allow', 'deny'),
  );
  const commands = fc.tuple(
    fc.constantFrom('blocked-cmds', 'allowed-cmds'),
    fc.subarray(['/home', '/home bed', '/msg'], { minLength: 1 }),
  );
  const groups = isPersonal ? ['MEMBERS', 'NON_MEMBERS', 'OWNERS', 'NON_OWNERS', 'ALL'] : [];
  const group = fc.constantFrom(...groups, ...Array(6).fill(undefined));
  const flag = fc.tuple(isPersonal ? fc.oneof({ arbitrary: state, weight: 9 }, commands) : state, group);
  const flags = fc
    .array(flag, { maxLength: 3 })
    .map((some) =>
      Object.fromEntries(
        some.flatMap(([[key, value], whom]) => [[key, value], ...(whom ? [[`${key}-group`, whom]] : [])]),
      ),
    );
  const region = (...parents) =>
    fc
      .tuple(
        fc.oneof(box, box, polygon, wide),
        fc.record({ priority: fc.nat(2), owners: list, members: list, flags }),
        fc.constantFrom(undefined, undefined, ...parents),
      )
      .map(([shape, rest, parent]) => ({ ...shape, ...rest, ...(parent && { parent }) }));
  const global = fc.record({
    ...{ type: fc.constant('global'), priority: fc.constant(0), flags, owners: fc.constant({}) },
    members: fc.oneof({ arbitrary: fc.constant({}), weight: 4 }, list),
  });
  return fc.record({
    a: region('__global__'),
    b: region('a'),
    c: region('a', 'b'),
    d: region('c'),
    __global__: global,
  });
}

/**
 * Every answer at some points that is not WorldGuard's, and whether the notes list it. `runs` says whether a
 * calculator lets a command through.
 */
export function compare({
  regions,
  notes,
  resolver,
  runs,
  players,
  points,
  commands = COMMANDS,
  ask = queryOf,
}) {
  const result = { asked: 0, differences: [] };
  const seen = new Set();
  for (const point of points) {
    const ids = regionsAt(regions, point);
    const zones = resolver.model.zonesAt({ world: 'overworld', ...point });
    // The same regions and the same zones give the same answers.
    if (seen.size === seen.add(`${ids} ${zones.map(({ id }) => id)}`).size) continue;
    const place = ids.join(' + ') || '__global__';
    for (const player of players) {
      const [query, calculator] = [ask(regions, ids, player), resolver.in(player, zones)];
      const passes = (tail) => calculator.has(`fe.protection.${tail}`) !== (tail === 'zone.knockback');
      const answers = [
        ...Object.entries(DEEDS).map(([deed, [tails, was]]) => [deed, tails.every(passes), was(query)]),
        ...commands.map((line) => [`/${line}`, runs(calculator, line), query.runs(line)]),
      ];
      for (const [deed, now, was] of answers) {
        // One note says, for all places, that operators fight as the trusted do.
        if (player.opLevel && deed === 'pvp') continue;
        result.asked++;
        if (now === (was || Boolean(player.opLevel))) continue;
        const start = `${now ? 'LOOSER' : 'stricter'} than WorldGuard: ${player.opLevel ? 'operators' : ''}`;
        const isListed = notes.some(
          (note) => note.includes(`: ${start}`) && note.split(': ')[0].split(', ').includes(place),
        );
        result.differences.push({ place, point, player, deed, isLooser: now, isListed });
      }
    }
  }
  return result;
}
