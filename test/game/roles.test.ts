import { borderScene } from '../support/border-scene';
import { startGame, TestPlayer } from '../support/players.mjs';
import { cleanUp, tempDir, until } from '../support/processes.mjs';
import { VERSIONS } from '../support/versions';
import { writeFiles } from '../support/workbench';

const role = (level, overrides, more) => ({ level, overrides, ...more });

/** The four roles that the Player Roles mod introduces itself with. */
const FIRST_EXAMPLE = {
  admin: role(100, {
    name_decoration: { style: ['red', 'bold'], suffix: { text: '*' } },
    permission_level: 4,
    command_feedback: true,
    commands: { '.*': 'allow' },
  }),
  spectator: role(10, { commands: { 'gamemode (spectator|adventure)': 'allow' } }),
  mute: role(1, { mute: true }),
  everyone: { overrides: { commands: { help: 'allow', '.*': 'deny' } } },
};

const withRoles = (roles, files = {}, dir = tempDir()) =>
  writeFiles(dir, { 'config/roles.json': JSON.stringify(roles, null, 2), ...files });
const eventually = (player, test) => until(player.bot._client, 'packet', test);
const toldLevel = (player) =>
  player
    .received('entity_status')
    .filter(({ entityStatus }) => entityStatus >= 24)
    .at(-1).entityStatus - 24;

describe.each(VERSIONS)('the first example on %s', (version) => {
  const hasTree = version !== '1.12.2';
  let game, boss, alex, sam;

  beforeAll(async () => {
    game = await startGame({ version, dir: withRoles(FIRST_EXAMPLE), ops: [] });
    await game.type('role assign Boss admin', 'Assigned');
    [boss, alex, sam] = [await game.join('Boss'), await game.join('Alex'), await game.join('Sam')];
  });
  afterAll(cleanUp);

  test('a player with no role can run /help and no other command', async () => {
    expect(await alex.type('/help', /./)).not.toMatch(/may not/);
    await alex.settle();
    for (const line of ['/me waves', '/afk', '/p test a', '/role list Alex'])
      await alex.type(line, 'You may not use');
    const named = (names) => new Set(names.map((name) => name.replace('/', '').replace('?', 'help')));
    expect(named(await alex.complete('/'))).toEqual(new Set(['help']));
    if (hasTree) expect(named(alex.offeredCommands())).toEqual(new Set(['help']));
  });

  test('a spectator changes to spectator mode only, and is never an operator', async () => {
    await boss.type('/role assign Alex spectator', 'Assigned');
    if (hasTree) await eventually(alex, () => alex.offeredCommands().includes('gamemode'));
    alex.type('/gamemode spectator');
    await eventually(alex, () => alex.bot.game.gameMode === 'spectator');
    await alex.type('/gamemode creative', 'You may not use /gamemode');
    await alex.settle();
    expect([alex.bot.game.gameMode, toldLevel(alex), toldLevel(boss)]).toEqual(['spectator', 0, 4]);
  });

  test('the admin gets command feedback, and others do not', async () => {
    await boss.chat.next(/^\[Alex: .*spectator/i);
    expect(boss.messages.at(-1).toMotd()).toMatch(/§7§o\[Alex/);
    expect(sam.chat.lines.join()).not.toContain('[Alex');
  });

  test("another player sees the admin's name in bold red, with its suffix", async () => {
    boss.type('hello');
    expect(await sam.chat.next('hello')).toBe('[GUEST]<Boss*> hello');
    expect(sam.messages.at(-1).toMotd()).toMatch(/§c§lBoss/);
    expect(sam.bot.players.Boss.displayName.toMotd()).toMatch(/§c§lBoss.*\*/);
    await game.type('role remove Boss admin', 'Removed');
    await eventually(
      sam,
      () => sam.received('player_info').at(-1).data[0].displayName === undefined && toldLevel(boss) === 0,
    );
  });

  test("a muted player reaches no one, and keeps a guest's limits", async () => {
    await game.type('p group _GUESTS_ deny fe.protection.break.*', 'Denied');
    await game.type('p user Sam allow command.msg', 'Allowed');
    await game.type('role assign Sam mute', 'Assigned');
    alex.chat.skip();
    await sam.type('psst', 'You are muted.');
    sam.type('/w Alex psst');
    await sam.dig(sam.bot.entity.position.floored().offset(2, -1, 0));
    await sam.chat.next('You may not break');
    await alex.settle();
    expect(alex.chat.lines.join()).not.toContain('psst');
    expect(game.backend?.commands.filter(({ player }) => player === 'Sam') ?? []).toEqual([]);
  });
});

describe('the other overrides', () => {
  const ROLES = {
    owner: role(90, { permission_level: 4 }),
    moderator: role(50, { commands: { role: 'allow', time: 'hidden' } }),
    helper: role(20, { permission_level: 2 }),
    demoted: role(15, { permission_level: 0 }),
    crier: role(10, { chat_type: 'say_command' }),
    bard: role(10, { chat_type: 'songs:verse' }),
    elder: role(10, { chat_format: '%s says: %s', name_style: '#ff5050' }),
    listed: role(10, {
      name_decoration: { prefix: [{ text: '+', color: 'green' }], style: 'blue', contexts: ['tab_list'] },
    }),
    hovered: role(10, {
      name_decoration: { hover: { action: 'show_item', contents: { id: 'minecraft:stone' } } },
    }),
    caller: role(10, { entity_selectors: true }),
    careful: role(10, { permission_keys: { 'fe.protection.*.grass_block': 'deny' } }, { includes: 'vip' }),
    vip: role(5, { bypass_player_limit: true }),
    blocks: role(
      0,
      { commands: { op: 'deny', 'say secret': 'deny' } },
      { apply: { command_block: true, functions: true } },
    ),
  };
  const verse = {
    chat: { decoration: { translation_key: '%s sings %s', parameters: ['sender', 'content'] } },
  };
  let scene, game, guest, backend, admin;
  const holding = async (name, body) => {
    await game.type(`role assign Visitor ${name}`, 'Assigned');
    await guest.settle();
    await body();
    await game.type(`role remove Visitor ${name}`, 'Removed');
  };

  beforeAll(async () => {
    const files = {
      'zonewarden.yaml': 'max-players: 2',
      'world/datapacks/a/data/songs/chat_type/verse.json': JSON.stringify(verse),
    };
    scene = await borderScene('1.20.4', { dir: withRoles(ROLES, files) });
    ({ game, guest, backend } = scene);
    admin = await game.join('Admin');
  });
  afterAll(cleanUp);

  test('a hidden command runs and is not offered, and a moderator hands out only lower roles', () =>
    holding('moderator', async () => {
      guest.type('/time set day');
      await scene.ordered(/as Visitor .* time set day/);
      expect(guest.offeredCommands()).toContain('role');
      expect(guest.offeredCommands()).not.toContain('time');
      expect(await guest.complete('/role assign Sam ')).not.toContain('moderator');
      for (const name of ['moderator', 'owner'])
        await guest.type(`/role assign Sam ${name}`, 'below your own highest');
      await guest.type('/role assign Sam helper', 'Assigned');
      await guest.type('/role list Sam', 'The roles of Sam: helper');
    }));

  test('permission_level stands in for the operator level, up and down', async () => {
    await holding('helper', async () => {
      guest.type('/gamemode survival');
      await scene.ordered(/as Visitor .* gamemode survival/);
      await guest.type('/op Visitor', 'You may not use /op');
      expect(toldLevel(guest)).toBe(2);
      expect(await guest.type('hi', 'hi')).toBe('[GUEST]<Visitor> hi');
    });
    await game.type('role assign Admin demoted', 'Assigned');
    for (const line of ['/time set day', '/p list groups']) await admin.type(line, 'You may not use');
    await game.type('role remove Admin demoted', 'Removed');
  });

  test.each([
    ['crier', '[[GUEST]Visitor] la'],
    ['bard', '[GUEST]Visitor sings la'],
    ['elder', '[GUEST]Visitor says: la'],
    ['listed', '[GUEST]<Visitor> la'],
  ])('chat of a %s', (name, shown) =>
    holding(name, async () => expect(await guest.type('la', 'la')).toBe(shown)),
  );

  test("a hover reaches the client, and a team's colour wins in the tab list", async () => {
    await holding('hovered', async () => {
      await guest.type('look', 'look');
      expect(JSON.stringify(guest.messages.at(-1).json)).toContain('"action":"show_item"');
    });
    await holding('listed', async () => {
      const shown = () => admin.bot.players.Visitor.displayName.toMotd();
      await eventually(admin, () => /§a\+.*§9Visitor/.test(shown()));
      const text = { type: 'string', value: '' };
      const team = {
        team: 'gold',
        mode: 0,
        name: text,
        prefix: text,
        suffix: text,
        formatting: 6,
        players: ['Visitor'],
      };
      backend.send('Admin', 'teams', {
        ...team,
        friendlyFire: 0,
        nameTagVisibility: 'always',
        collisionRule: 'always',
      });
      await eventually(admin, () => /§6Visitor/.test(shown()));
    });
  });

  test('entity_selectors lets a selector through below level 2', () =>
    holding('caller', async () => {
      guest.type('/msg @a hello');
      await scene.ordered(/as Visitor .* msg @a hello/);
    }));

  test('permission_keys protects blocks', () =>
    holding('careful', async () => {
      expect(
        await scene.reaching('block_dig', () =>
          scene.startDig(guest.bot.entity.position.floored().offset(0, -1, 1)),
        ),
      ).toEqual([]);
    }));

  test('bypass_player_limit, here through an include, opens a full server', async () => {
    expect(await new TestPlayer('Late', game.port, '1.20.4').kicked).toContain('full');
    await game.type('role assign Late careful', 'Assigned');
    await (await game.join('Late')).quit();
  });

  test('apply limits command blocks and the commands of zones', async () => {
    admin.bot._client.write('update_command_block', {
      location: { x: 0, y: 0, z: 0 },
      command: 'op Sam',
      mode: 0,
      flags: 0,
    });
    await admin.chat.next('You may not use /op');
    await game.type(
      'p user Visitor value fe.protection.zone.command say secret',
      'a role for functions denies',
    );
    expect(backend.received.filter(({ name }) => name === 'update_command_block')).toEqual([]);
    expect(backend.rconLines).not.toContain('say secret');
  });

  test('saving the file reloads it, and a broken one leaves the last good roles', async () => {
    withRoles({ everyone: { overrides: { mute: true } } }, {}, game.dir);
    await admin.chat.next('Reloaded the roles.');
    writeFiles(game.dir, { 'config/roles.json': '{\n"everyone": {' });
    await admin.chat.next('config/roles.json:2: not valid JSON: close brace expected');
    await admin.type('/role reload', 'The last good roles stay');
    await guest.type('can I speak', 'You are muted.');
  });
});
