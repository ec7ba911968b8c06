import { join } from 'node:path';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';
import { claim, contents, holder, importInto, node, saved, uuidOf } from './support';

afterAll(cleanUp);

const ENDS = 2_051_222_400;
const EXPORT = {
  groups: {
    default: holder('shop.buy'),
    vip: holder(
      'weight.10',
      'kit.*',
      '-kit.op',
      node('fly.use', { context: { world: 'world_nether' } }),
      node('fly.fast', { context: { gamemode: 'creative' } }),
      'group.default',
      'prefix.5.[V\\.I] ',
    ),
  },
  tracks: { ranks: { groups: ['default', 'vip'] } },
  users: { [uuidOf(1)]: { username: 'Ada', ...holder(node('group.vip', { expiry: ENDS })) } },
};
const VIP = `name: vip
permissions:
- weight.10
- kit.*
- kit.op:
    value: false
- fly.use: {value: true, server: global, world: world_nether}
- permission: fly.fast
  context: {gamemode: [creative]}
parents: [default]
prefixes:
- '[V.I] ':
    priority: 5
meta:
- homes: {value: '3'}
`;
const ADA = `name: Ada\nprimary-group: vip\nparents:\n- vip:\n    expiry: ${ENDS}\n`;
const indented = (text) => text.replace(/^(?=.)/gm, '  ');

test.each([
  [
    'yaml-storage',
    {
      'config.yml': 'storage-method: YML',
      'yaml-storage/groups/default.yml': 'permissions: [shop.buy]',
      'yaml-storage/groups/vip.yml': VIP,
      [`yaml-storage/users/${uuidOf(1)}.yml`]: ADA,
      'yaml-storage/tracks/ranks.yml': 'groups: [default, vip]',
    },
  ],
  [
    'combined yaml-storage',
    {
      'yaml-storage/groups.yml': `default:\n  permissions: [shop.buy]\nvip:\n${indented(VIP)}`,
      'yaml-storage/users.yml': `${uuidOf(1)}:\n${indented(ADA)}`,
      'yaml-storage/tracks.yml': 'ranks: {groups: [default, vip]}',
    },
  ],
  [
    'json-storage',
    {
      'json-storage/groups/default.json':
        '{\n\t"permissions": [{"permission": "shop.buy", "value": true}]\n}',
      'json-storage/groups/vip.json': JSON.stringify({
        permissions: EXPORT.groups.vip.nodes
          .slice(0, 5)
          .map(({ key, value, context }) => ({ permission: key, value, context })),
        parents: [{ group: 'default' }],
        prefixes: [{ prefix: '[V.I] ', priority: 5 }],
      }),
      [`json-storage/users/${uuidOf(1)}.json`]: JSON.stringify({
        name: 'Ada',
        parents: [{ group: 'vip', expiry: ENDS }],
      }),
      'json-storage/tracks/ranks.json': '{"groups": ["default", "vip"]}',
    },
  ],
])("LuckPerms' %s gives what its export gives", async (_, files) => {
  const [bench, other] = [workbench(), workbench()];
  const output = await importInto(bench, writeFiles(tempDir(), files));
  await importInto(other, saved(EXPORT));
  expect(contents(bench)).toEqual(contents(other));
  expect(['kit.gold', 'kit.op'].map((key) => bench.has('Ada', key))).toEqual([true, false]);
  expect(output).toMatch(/-storage\/groups(\/vip)?\.\w+:\d+: group vip: fly.fast=true is left out/);
});

test.each([
  [
    'yaml-storage',
    { 'yaml-storage/groups/vip.yml': 'permissions:\n- a:\n    expires: 5' },
    /vip.yml:3: a has no "expires"/,
  ],
  [
    'yaml-storage',
    { 'yaml-storage/groups/vip.yml': 'permissions:\n- a: {value: flase}' },
    /:2: value must be true or false/,
  ],
  ['yaml-storage', { 'yaml-storage/uuidcache.txt': '' }, /has no groups.*lp export/],
  [
    'yaml-storage/groups/vip.yml',
    { 'yaml-storage/groups/vip.yml': VIP },
    /Give the whole folder, .*yaml-storage\./,
  ],
  [
    '.',
    { 'config.yml': 'storage-method: MySQL', 'yaml-storage/groups/vip.yml': VIP },
    /as mysql here.*lp export/,
  ],
  ['luckperms-h2-v2.mv.db', 'H:2,block:1\0\0', /LuckPerms' H2 database.*lp export/],
  ['data.db', 'SQLite format 3\0', /an SQLite database.*lp export/],
  ['groups.yml', 'groups:\n  Default:\n    info:\n      build: false', /GroupManager's data.*migration/],
  ['users.yml', 'users:\n  Ada:\n    group: Default\n    subgroups: []', /GroupManager's data/],
  ['Towny', { 'Towny/data/towns/a.txt': 'mayor=Ada' }, /Towny's data.*area define/],
  ['permissions.json', '{"groupPermissions": {}}', /ForgeEssentials' data.*copy FEData/],
  ['permissions.yml', '', /Bukkit's own file/],
  ['1.yml', claim(0, 9), /one of GriefPrevention's claims/],
  [
    '.',
    { 'worlds/a/regions.yml': '', 'worlds/b/regions.yml': '' },
    /one at a time: .*a\/regions.yml, .*b\/regions.yml/,
  ],
  ['notes.txt', 'hello', /no format that can be imported\. Zonewarden imports/],
])('%s is refused, with the way on (%#)', async (path, files, message) => {
  const bench = workbench();
  const folder = writeFiles(tempDir(), typeof files === 'string' ? { [path]: files } : files);
  await expect(importInto(bench, join(folder, path))).rejects.toThrow(message);
  expect(bench.files()).toEqual({});
});

test.each([
  [{ 'ClaimData/1.yml': '' }, /^Players may do more.*\n.*1.yml:1: this file is empty/],
  [{ 'groups/default.yml': '' }, /^Players may do more.*\n.*default.yml:1: this is empty/],
])('a file that has lost its content is the first thing in the report (%#)', async (files, message) => {
  expect(await importInto(workbench(), writeFiles(tempDir(), files))).toMatch(message);
});

test.each(['', '# WorldGuard regions file\n'])('a regions.yml of %j has no regions', async (text) => {
  const file = join(writeFiles(tempDir(), { 'regions.yml': text }), 'regions.yml');
  expect(await importInto(workbench(), file)).toContain('Imported 0 regions');
});
