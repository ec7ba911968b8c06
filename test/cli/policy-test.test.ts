import { join } from 'node:path';
import { registryFor } from '../../src/app/game-registry';
import { runPolicyFile } from '../../src/app/policy/run-file';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { cleanUp, tempDir, zonewarden } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';

afterAll(cleanUp);

const version = GameVersion.named('1.20.4');
let bench;
const run = (text) => runPolicyFile(bench.workspace, version, 'policy.yaml', text);

beforeAll(async () => {
  bench = workbench(tempDir(), registryFor(version));
  await bench.run(
    ...['area define spawn 0 0 0 20 99 20', 'area protect spawn', 'area trust spawn Alex'],
    ...['area define vault 8 0 8 12 99 12', 'p global zone vault allow fe.protection.zone.knockback'],
    ...['p group vip create', 'p group vip allow command.tp', 'p group vip prefix [VIP]'],
    'p global zone the_nether deny fe.protection.use.minecraft.tnt fe.protection.damageto.pig',
    'p global zone spawn deny fe.protection.interact.minecraft.chest fe.protection.pvp',
  );
});

test.each([
  'a guest at spawn cannot break stone',
  'a guest at spawn cannot build',
  'a guest at spawn can enter',
  'a guest at vault cannot enter',
  'a vip at spawn cannot open a chest',
  'a vip+operator at spawn cannot fight',
  'an operator at spawn can place oak planks',
  'Alex at 1,64,1 can build',
  'a guest at 1 64 1 in the_nether can break minecraft:stone',
  'a guest in nether cannot place tnt',
  'a guest in nether cannot hit a pig',
  'a member of vip can run /teleport Alex',
  'a guest cannot run /p group vip delete',
  'an operator has fe.perm.user',
  'a vip has fe.internal.prefix = [VIP]',
])('"%s" passes, and its opposite fails', (statement) => {
  const opposite = statement.replace(
    / (cannot|can|has) /,
    (_, word) => ` ${{ cannot: 'can', can: 'cannot', has: 'lacks' }[word]} `,
  );
  expect(run(`- ${statement}\n- ${opposite}\n`)).toMatchObject({
    passed: 1,
    failures: [{ line: 2 }],
    problems: [],
  });
});

test.each([
  ['- a guest at spawn cannot break stoen', 'Did you mean stone?'],
  ['- a guest at spwan cannot build', 'Did you mean spawn?'],
  ['- a vpi cannot build', 'Did you mean vip?'],
  ['- Alxe cannot build', 'Did you mean Alex?'],
  ['- a guest cannot braek stone', 'Did you mean break?'],
  ['- a guest cannot build at spawn', 'a place goes before'],
  ['- a guest lacks fe.perm.usr', 'Did you mean fe.perm.user?'],
  ['- a guest cannot run /p group vip dlete', 'not a whole command'],
  ['- a guest can run /say a: b', 'in quotes'],
  ['# nothing', 'no statements'],
])('%s is an error, not a pass', (text, cause) => {
  expect(run(text)).toMatchObject({
    passed: 0,
    problems: [{ line: 1, message: expect.stringContaining(cause) }],
  });
});

test('the command explains a failure and exits 1, and exits 0 once the rules agree', async () => {
  const text = 'Spawn:\n  - a guest at spawn cannot break stone\n  - a vip at spawn can break stone\n';
  const file = join(writeFiles(tempDir(), { 'policy.yaml': text }), 'policy.yaml');
  const failed = await zonewarden(['test', file, '--dir', bench.dir]);
  expect(failed.status).toBe(1);
  expect(failed.stdout).toMatch(
    /policy\.yaml:3: failed: a vip.*trust spawn group vip.*Decided by fe\.internal\.zone\.flag\.build=false.*\.txt:\d+.*1 passed, 1 failed/s,
  );
  await bench.run('area trust spawn vip');
  expect(await zonewarden(['test', file, '--dir', bench.dir])).toMatchObject({
    status: 0,
    stdout: '2 passed, 0 failed.\n',
  });
});
