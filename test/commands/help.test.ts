import { topicsWith } from '../../grammar/help';
import { parseCommand } from '../../grammar/parser';
import { registryFor } from '../../src/app/game-registry';
import { meantBy } from '../../src/commands/unknown-nodes';
import { GameVersion } from '../../src/protocol/versions/game-version';
import { forReadline } from '../../src/cli/console';
import { HANDLERS } from '../../src/commands/handlers';
import { RefusalLog } from '../../src/commands/refusals';
import { reply } from '../../src/commands/reply';
import { completeBackendCommand } from '../../src/gateway/commands/console-completion';
import { nearest } from '../../src/permissions/nodes/nearest';
import { cleanUp, tempDir } from '../support/processes.mjs';
import { workbench, writeFiles } from '../support/workbench';

afterEach(cleanUp);

const TOPICS = topicsWith([]);

describe('help', () => {
  test('has an example of every command', () => {
    const kinds = new Set(TOPICS.map(({ example }) => parseCommand(example)?.command.kind));
    expect([...kinds].sort()).toEqual(Object.keys(HANDLERS).sort());
  });

  test('has examples that all run, as they are written', async () => {
    const bench = workbench(writeFiles(tempDir(), { 'config/roles.json': '{ "moderator": {} }' }));
    const admin = bench.player('Admin', { opLevel: 4 });
    Object.assign(admin.player, {
      heldItem: 'stick',
      worldSpawn: admin.player.pose,
      teleport: async () => {},
    });
    Object.assign(bench.services, {
      game: { players: () => [admin.player], worlds: () => [], broadcast() {} },
      editor: { invite: async () => reply() },
      refusals: new RefusalLog(),
    });
    const failed = [];
    for (const { example } of TOPICS) {
      const { ok, text } = await bench.attempt(example, admin);
      if (!ok || /not a known node|Warning/.test(text)) failed.push(`${example}: ${text}`);
    }
    expect(failed).toEqual([]);
  });

  test('shows a guest only what a guest can run', async () => {
    const bench = workbench();
    const guest = bench.player('Sam');
    expect((await bench.attempt('p help', guest)).text.match(/^\/p help \w+:/gm)).toEqual(['/p help play:']);
    expect((await bench.attempt('area help', guest)).ok).toBe(false);
  });
});

describe('a suggested fix opens no more than was asked', () => {
  const [SNOW, STONE] = ['snow_block', 'stone'].map((name) => `fe.protection.break.minecraft.${name}`);
  const [INSIDE, OUTSIDE] = [
    [5, 64, 5],
    [50, 64, 50],
  ];
  const GUESTS_DENIED = 'p group _GUESTS_ deny fe.protection.break.*';
  const SET_UP = [
    'area define arena 0 0 0 9 99 9',
    'p group vip create',
    'p group jailed create',
    'p group jailed priority 30',
  ];

  test.each([
    [[GUESTS_DENIED], `p global allow ${SNOW}`, [true, true]],
    [[GUESTS_DENIED], `p global zone arena allow ${SNOW}`, [true, false]],
    [
      ['p group _GUESTS_ zone arena deny fe.protection.break.*', GUESTS_DENIED],
      `p global zone arena allow ${SNOW}`,
      [true, false],
    ],
    [['area protect arena', GUESTS_DENIED], `p global zone arena allow ${SNOW}`, [true, false]],
  ])('after %j, for /%s', async (earlier, line, opened) => {
    const bench = workbench();
    const answer = await bench.run(...SET_UP, ...earlier, line);
    expect(bench.has('Sam', SNOW, INSIDE)).toBe(false);
    await bench.run(/To mend it: \/(.*)/.exec(answer)[1]);
    expect([INSIDE, OUTSIDE].map((at) => bench.has('Sam', SNOW, at))).toEqual(opened);
    expect([INSIDE, OUTSIDE].map((at) => bench.has('Sam', STONE, at))).toEqual([false, false]);
  });

  test('and one for a denial closes no more', async () => {
    const answer = await workbench().run(...SET_UP, 'p group vip allow *', `p global deny ${SNOW}`);
    expect(answer.split('\n')).toContain(`  To mend it: /p group vip deny ${SNOW}`);
  });

  test('nor for longer', async () => {
    const answer = await workbench().run(GUESTS_DENIED, `p global allow ${SNOW} for 2h`);
    expect(answer).toMatch(/To mend it: \/p group _GUESTS_ allow \S+ for (2h|1h59m)$/);
  });

  test('nor to other players', async () => {
    const answer = await workbench().run(
      ...[...SET_UP, 'p group jailed deny fe.protection.break.*', 'p user Sam group set vip,jailed'],
      `p group vip allow ${SNOW}`,
    );
    expect(answer).toContain(`For one player: /p user PLAYER allow ${SNOW}`);
    expect(answer).not.toContain('/p group jailed');
  });
});

test.each([
  ['shop.*', undefined],
  ['we.*', undefined],
  ['home.*', undefined],
  ['fe.protection.brake.*', 'fe.protection.break.*'],
  ['comand.*', 'command.*'],
])('the nearest wildcard to %s is %s', (typed, meant) => {
  expect(nearest(typed, workbench().resolver.registry.spellings(true), 4)).toBe(meant);
});

test.each(['1.12.2', '1.20.4', '26.2'])(
  "with no game running, none of %s's nodes is taken for a slip",
  (name) => {
    const { registry } = workbench().resolver;
    const nodes = registryFor(GameVersion.named(name))
      .all()
      .map(({ id }) => id);
    expect(nodes.filter((node) => !registry.knows(node) || meantBy(registry, node))).toEqual([]);
  },
);

describe('completion', () => {
  test.each([
    ['p global deny pvp', 'fe.protection.pvp'],
    ['p global deny protection.bre', 'fe.protection.break.*'],
    ['p explain Alex sleep', 'fe.protection.sleep'],
    ['p global allow /kic', '/kick'],
    ['p help sel', 'select'],
  ])('of "%s" is %s', (line, offer) => {
    const { commands, console } = workbench();
    expect(commands.complete(console, line).suggestions.map(({ text }) => text)).toEqual([offer]);
  });

  test.each([
    ['whitel', ['whitelist']],
    ['ho', ['home']],
    ['op ', ['Alex', 'Sam']],
    ['whitelist add a', ['Alex']],
    ['gamemode s', ['spectator', 'survival']],
    ['gamemode creative S', ['Sam']],
    ['home S', ['Sam']],
    ['seed ', []],
  ])('of the server\'s "%s" in the console is %j', (line, offers) => {
    const table = workbench().resolver.registry.commands;
    const known = { table, syntax: 'brigadier', pluginNames: ['home'], players: ['Sam', 'Alex'] };
    expect(completeBackendCommand(line.split(' '), known)).toEqual(offers);
  });

  test('in the console keeps a word that is found inside its matches', () => {
    expect(forReadline(['fe.a.tnt', 'fe.b.tnt'], 'tnt')[0]).toContain('tnt');
    expect(forReadline(['fe.a.tnt'], 'tnt')[0]).toEqual(['fe.a.tnt']);
  });
});

describe('/p why', () => {
  test('keeps five refusals each for 500 players, and counts repeats', () => {
    const log = new RefusalLog();
    for (let i = 0; i < 501; i++) log.add(`player${i}`, 'No.');
    for (const reason of 'abcdefd') log.add('player1', reason);
    expect(log.of('player0')).toEqual([]);
    expect(log.of('player1').map(({ reason, times }) => reason + times)).toEqual([
      'd2',
      'f1',
      'e1',
      'c1',
      'b1',
    ]);
  });
});
