import fc from 'fast-check';
import { stringify } from 'yaml';
import { groupImporter } from '../../src/importing/luckperms/import';
import { Notes } from '../../src/importing/notes';
import { readPermissionsEx } from '../../src/importing/permissionsex/permissions-file';
import { Draft } from '../../src/permissions/changes/draft';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';
import { contents, importInto, saved, uuidOf } from './support';

afterAll(cleanUp);

const FILE = `groups:
  Settler:
    default: true
    options: {rank: '900', build: false}
    permissions: &basics
    - -kit.gold
    - kit.*
    - warp.(spawn|shop)
  Knight:
    inheritance: [Settler]
    options: {rank: '100', prefix: '[K] '}
    permissions: [kit.gold, minecraft.command.tp, home.*, -home.others, '#own.only']
    worlds:
      world_nether: {permissions: [fly.use]}
  Twin: {permissions: *basics}
worlds:
  world_the_end: {inheritance: [world_nether]}
users:
  ${uuidOf(1)}: {group: [knight], options: {name: Ada}}
  Ada: {permissions: ['*']}
  Bo: {group: [Knight], options: {group-Knight-until: '1600000000'}}
  Cy: {group: [Ghost]}
  Di: {group: [Twin]}
  Ed: {worlds: {world_nether: {group: [Ghost]}}}
schema-version: 1
`;

describe('a permissions.yml', () => {
  let bench, before, output;
  beforeAll(async () => {
    bench = workbench();
    before = contents(bench);
    output = await importInto(bench, saved(FILE), { verbose: true });
  });

  test.each(
    [
      ['guest', 'kit.iron', true],
      ['guest', 'kit.gold', false],
      ['guest', 'warp.shop', true],
      ['guest', 'warp.mine', false],
      ['Ada', 'kit.gold', true],
      ['Ada', 'warp.spawn', true],
      ['Ada', 'warp.mine', false],
      ['Ada', 'home.others', false],
      ['Ada', 'fly.use', false],
      ['Ada', 'fly.use', true, 'the_nether'],
      ['Ada', 'fly.use', true, 'the_end'],
      ['Bo', 'kit.gold', false],
      ['Bo', 'kit.iron', true],
      ['Cy', 'kit.iron', false],
      ['Di', 'kit.iron', true],
      ['Ed', 'kit.iron', true],
      ['Ed', 'kit.iron', false, 'the_nether'],
    ].map(([name, key, has, world = 'overworld']) => [name, key, world, has]),
  )('%s has %s in %s: %s', (name, key, world, expected) =>
    expect(bench.resolver.at({ name }, { world }).has(key)).toBe(expected),
  );

  test('prefixes and ladders come over, and the rest is listed', () => {
    expect(bench.resolver.at({ name: 'Ada' }).text('fe.internal.prefix')).toBe('[K] ');
    expect(bench.files()['groups/_ALL_.txt']).toContain('track.default=settler,knight');
    expect(output).toMatch(
      /may do more.*:4: group settler: "build: false".*may do less.*-home.others now holds/s,
    );
    expect(output).toContain('#own.only is left out');
  });

  test('a second import changes nothing, and undo takes it all back', async () => {
    expect(await importInto(bench, saved(FILE))).toContain('Nothing had to change');
    await bench.run('p undo');
    expect(contents(bench)).toEqual(before);
  });
});

test('a member of both default groups keeps their own order of them', async () => {
  const bench = workbench();
  const groups = {
    a: { default: true, permissions: ['kit.*'] },
    b: { default: true, permissions: ['-kit.op'] },
  };
  await importInto(bench, saved(stringify({ groups, users: { Ada: { group: ['b', 'a'] } } })));
  expect(['Ada', 'guest'].map((name) => bench.has(name, 'kit.op'))).toEqual([false, true]);
});

test('a deny that is not in a list is refused, and not dropped', async () => {
  await expect(importInto(workbench(), saved('groups:\n  a:\n    permissions: -kit.op'))).rejects.toThrow(
    /:3: permissions must be a list/,
  );
});

/** PermissionsEx's way of deciding, as plainly as it can be put. */
function permissionsExAllows({ groups, worlds }, user, key, world) {
  const sections = (entity) => [
    ...[world, ...(worlds[world]?.inheritance ?? [])].map((each) => entity.worlds[each] ?? {}),
    entity,
  ];
  const parentsOf = (entity) => {
    const named = sections(entity).flatMap((each) => each.group ?? each.inheritance ?? []);
    const isDefault = (name) => entity === user && named.length === 0 && groups[name].options.default;
    return [...named, ...Object.keys(groups).filter(isDefault)]
      .map((name) => groups[name])
      .sort((a, b) => a.options.weight - b.options.weight);
  };
  const [lines, seen] = [[], new Set()];
  const visit = (entity) => {
    if (seen.size === seen.add(entity).size) return;
    lines.push(...sections(entity).flatMap((each) => each.permissions ?? []));
    parentsOf(entity).forEach(visit);
  };
  visit(user);
  const pattern = (line) =>
    new RegExp(`^${line.replace(/^-/, '').replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
  return lines.find((line) => pattern(line).test(key))?.startsWith('-') === false;
}

test('no file gives anyone more than PermissionsEx did', () => {
  const keys = ['*', 'a.*', 'a.b', 'a.b.*', 'a.b.c', 'a.d', 'a.(b|d)', 'a.*.c'];
  const permissions = fc.array(fc.constantFrom(...keys, ...keys, ...keys.map((key) => `-${key}`)), {
    maxLength: 3,
  });
  const entity = (field, more = {}) => {
    const section = { permissions, [field]: fc.shuffledSubarray(['x', 'y', 'z'], { maxLength: 2 }) };
    return fc.record({
      ...section,
      ...more,
      worlds: fc.record({ world_nether: fc.record(section) }, { requiredKeys: [] }),
    });
  };
  const group = entity('inheritance', { options: fc.record({ weight: fc.nat(2), default: fc.boolean() }) });
  const { store, resolver } = workbench();
  const tally = { before: 0, after: 0 };
  const property = fc.property(
    fc.record({ x: group, y: group, z: group }),
    entity('group'),
    (groups, user) => {
      const other = { permissions: ['a.other'], options: {} };
      const data = {
        groups: { ...groups, other },
        users: { [uuidOf(1)]: user },
        worlds: { world_the_end: { inheritance: ['world_nether'] } },
      };
      Draft.rehearse(store.model, (draft) => {
        groupImporter(...readPermissionsEx(stringify(data), 'file', new Notes()), {
          levelName: 'world',
        }).write(draft, resolver);
        for (const [uuid, who] of [
          [uuidOf(1), user],
          [uuidOf(2), { worlds: {} }],
        ])
          for (const world of ['world', 'world_nether', 'world_the_end'])
            for (const key of ['a.b', 'a.b.c', 'a.b.z', 'a.d', 'a.z', 'a.z.c']) {
              const [before, after] = [
                permissionsExAllows(data, who, key, world),
                resolver.at({ uuid }, { world }).has(key),
              ];
              if (after && !before) throw new Error(`${uuid} gains ${key} in ${world}`);
              tally.before += Number(before);
              tally.after += Number(after);
            }
      });
    },
  );
  fc.assert(property, { seed: 8, numRuns: Number(process.env.ZONEWARDEN_TEST_RUNS ?? 100) });
  // Denying everything would pass too.
  expect(tally.after / tally.before).toBeGreaterThan(0.6);
});
