import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Vec3 } from 'vec3';
import { startGame } from '../support/players.mjs';
import { cleanUp, tempDir, until, zonewarden } from '../support/processes.mjs';
import { writeFiles } from '../support/workbench';

afterAll(cleanUp);

const JAIL = `module.exports = { id: 'jail', async setup(plugin) {
  await plugin.permissions.setValidator({ has: ({ source, node, byRules }) => byRules && !(source.name === 'Prisoner' && node.includes('break')) });
  plugin.onZone(({ player, zone, entered }) => player.tell(zone + ' ' + entered + ' ' + player.has('in.yard')));
  plugin.command({ name: 'boom', run() { throw new Error('planted fault'); } });
} };`;

describe('with plugins', () => {
  let game, admin, guest;
  const items = ({ bot }) => bot.inventory.items().map(({ name }) => name);

  beforeAll(async () => {
    const files = {
      'kits.mjs': readFileSync('examples/kits.mjs'),
      'jail.cjs': JAIL,
      'zonewarden.yaml': 'plugins:\n  - ./kits.mjs\n  - jail.cjs\n',
    };
    game = await startGame({ dir: writeFiles(tempDir(), files) });
    [admin, guest] = [await game.join('Admin'), await game.join('Visitor')];
  });

  test('the command needs its level or its node', async () => {
    await guest.type('/kit starter', 'It takes kits.claim');
    expect([items(guest), guest.offeredCommands().includes('kit')]).toEqual([[], false]);
    await admin.type('/kit builder', 'Here is the builder kit');
    await admin.settle();
    expect(items(admin)).toEqual(['stone', 'glass']);

    await admin.type('/p group _GUESTS_ preset inherit kits:user', 'inherits');
    await until(guest.bot._client, 'packet', () => guest.offeredCommands().includes('kit'));
    expect([await guest.complete('/kit '), await admin.complete('/kit ')]).toEqual([
      ['starter'],
      ['builder', 'reset', 'starter'],
    ]);
    await guest.type('/kit builder', 'Your kits: starter');
    await guest.type('/kit reset', 'It takes kits.reset');
    await guest.type('/kit starter', 'Here is the starter kit');
    await guest.settle();
    expect(items(guest)).toEqual(['bread', 'stone_pickaxe']);
  });

  test('its node completes with its description, and is in the list', async () => {
    expect(await admin.complete('/p global allow kits.kit.s')).toEqual(['kits.kit.starter']);
    expect(JSON.stringify(admin.received('tab_complete').at(-1))).toContain('Take this kit');
    expect(readFileSync(join(game.dir, 'ForgeEssentials/PermissionsList.txt'), 'utf8')).toMatch(
      /^kits.kit.<name> +# \(OP only: true\) Take this kit$/m,
    );
  });

  test('a validator decides who can dig', async () => {
    const [prisoner, at] = [await game.join('Prisoner'), new Vec3(10, 63, 8)];
    await prisoner.dig(at);
    expect(await game.blockAt(at)).toBe('grass_block');
    await guest.dig(at);
    expect(await game.blockAt(at)).toBe('air');
  });

  test('a plugin hears of crossings, checks where the player stands, and cannot crash the gateway', async () => {
    await admin.type('/area define yard 0 0 0 5 99 20', 'Defined');
    await admin.type('/p global zone yard deny in.yard', 'Denied');
    await guest.stepTo(new Vec3(4.5, 64, 8.5));
    await guest.chat.next('yard true false');
    await guest.stepTo(new Vec3(7.5, 64, 8.5));
    await guest.chat.next('yard false true');
    await guest.type('/boom', 'met an error');
    await game.log.next('planted fault');
  });
});

test.each([
  ['./missing.mjs', {}],
  [
    './bad.cjs',
    { 'bad.cjs': "module.exports = { id: 'bad', setup: (plugin) => plugin.register({ id: 'a b' }) };" },
  ],
])('the plugin %s stops the start, with its name', async (name, files) => {
  const dir = writeFiles(tempDir(), { ...files, 'zonewarden.yaml': `plugins: [${name}]` });
  const result = await zonewarden(['start', '--dir', dir, '--port', '0']);
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`The plugin ${name} could not be loaded`),
  });
});
