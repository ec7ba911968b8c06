import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startGame } from '../support/players.mjs';
import { cleanUp, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';

afterAll(cleanUp);

describe.each(VERSIONS)('commands on %s', (version) => {
  const hasTree = version !== '1.12.2';
  let game, admin, guest;

  beforeAll(async () => {
    game = await startGame({ version });
    admin = await game.join('Admin');
    guest = await game.join('Visitor');
    await admin.type('/p group members create', 'Created');
    await admin.type('/area define market 0 0 0 5 100 5', 'Defined');
  });

  test.each([
    ['/p group _ALL_ allow fe.p', ['fe.perm', 'fe.protection']],
    [
      '/p group _ALL_ allow fe.perm.group.',
      ['*', 'clone', 'fix', 'perms', 'rename', 'spawn'].map((tail) => `fe.perm.group.${tail}`),
    ],
    ['/p group _ALL_ allow fe.protection.br', ['fe.protection.break']],
    [
      '/p group _ALL_ allow shop.buy fe.protection.break.minecraft.bedr',
      ['fe.protection.break.minecraft.bedrock'],
    ],
    ['/p group mem', ['members']],
    ['/p group members preset inherit zonewarden:s', ['zonewarden:staff']],
    ['/p user vis', ['Visitor']],
    ['/p user Visitor zone mar', ['market']],
    ['/fep user Visitor group add members,_O', ['members,_OPS_']],
    ['/zone re', ['redefine', 'rename']],
  ])('%s completes', async (typed, expected) => {
    expect(await admin.complete(typed)).toEqual(expected);
  });

  test('a guest is offered only what a guest can run', async () => {
    expect(await guest.complete('/p ')).toEqual(['help', 'list', 'page', 'test']);
    expect(await guest.complete('/p list ')).toEqual(['perms']);
    expect(await guest.complete('/p group ')).toEqual([]);
    expect(await guest.complete('/a')).toEqual(['/afk']);
    if (!hasTree) return;
    expect(guest.offeredCommands()).toEqual(expect.arrayContaining(['p', 'afk', 'spawn', 'help']));
    expect(guest.offeredCommands().filter((name) => /area|fewand|promote|gamemode/.test(name))).toEqual([]);
    expect(admin.offeredCommands()).toEqual(
      expect.arrayContaining(['area', '/fewand', 'promote', 'gamemode']),
    );
  });

  test('a guest cannot change any rule', async () => {
    const groups = join(game.dir, 'world/FEData/permissions/groups');
    const snapshot = () =>
      readdirSync(groups).map((name) => [name, readFileSync(join(groups, name), 'utf8')]);
    const before = snapshot();
    for (const line of [
      '/p global allow *',
      '/perm user Visitor group add members',
      '/area delete market',
      '/promote Visitor members',
    ]) {
      await guest.type(line, 'You may not use that command');
    }
    expect(snapshot()).toEqual(before);
    await admin.type('/p user Visitor group', 'none');
    await admin.type('/area info market', 'Area market');
  });

  test('a grant shows in the tree at once', async () => {
    await admin.type('/p user Visitor allow fe.perm.zone.list', 'Allowed');
    expect(await guest.complete('/area ')).toEqual(['list']);
    if (hasTree) await until(guest.bot._client, 'packet', () => guest.offeredCommands().includes('area'));
  });

  test('a long reply is coloured and paged, and a click turns the page', async () => {
    for (const half of [0, 10]) {
      await admin.type(
        `/p group members allow ${Array.from({ length: 10 }, (_, i) => `shop.item${half + i + 10}`).join(' ')}`,
        `shop.item${half + 19}`,
      );
    }
    await admin.type('/p group members perms', 'Page 1 of 2');
    expect(admin.messages.at(-1).toMotd()).toContain('§b[next]');
    const click = /"(?:value|command)":"(\/p page \d)"/.exec(JSON.stringify(admin.messages.at(-1).json))[1];
    await admin.type(click, 'shop.item29=true');
    await admin.chat.next('Page 2 of 2');
  });

  test('op and deop at the console take effect in the game', async () => {
    await game.type('op Visitor', 'Made Visitor');
    await until(guest.bot._client, 'packet', () =>
      guest.received('entity_status').some(({ entityStatus }) => entityStatus === 28),
    );
    await guest.type('/p list groups', 'members');
    guest.packets.length = 0;
    await game.type('deop Visitor', 'no longer');
    await until(guest.bot._client, 'packet', () =>
      guest.received('entity_status').some(({ entityStatus }) => entityStatus === 24),
    );
    await guest.type('/p list groups', 'You may not');
  });
});
