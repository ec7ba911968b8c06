import { readFileSync } from 'node:fs';
import { parseCommand } from '../../grammar/parser';
import { decideCommand } from '../../src/app/questions';
import { respell, underOurName } from '../../src/commands/spelling/respell';
import { cleanUp } from '../support/processes.mjs';
import { workbench } from '../support/workbench';

afterAll(cleanUp);

const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');

describe('docs/everyday.md', () => {
  const [WILD, SPAWN, DEEP, PLOT, ARENA] = [
    [500, 64, 500],
    [5, 64, 5],
    [5, -60, 5],
    [210, 64, 210],
    [120, 64, 0],
  ];
  const STONE = 'break.minecraft.stone';
  let bench;
  const who = (node, at) =>
    ['Sam', 'Alex', 'Kim', 'Op'].filter((name) =>
      bench.has(name, `fe.protection.${node}`, at, name === 'Op' ? 4 : 0),
    );
  const mayRun = (name, line) => decideCommand(bench.workspace, bench.resolver.at({ name }), line).allowed;

  beforeAll(async () => {
    bench = workbench();
    const lines = [...page('everyday').matchAll(/^```\n([^`]*)^```/gm)].flatMap(([, block]) =>
      block.trim().split('\n'),
    );
    const said = [];
    for (const line of lines) said.push(await bench.run(line.slice(1)));
    expect(said.filter((text) => /Warning|not a known node/.test(text))).toEqual([]);
  });

  test('ranks', () => {
    expect(who(STONE, WILD)).toEqual(['Alex', 'Kim', 'Op']);
    expect(['Alex', 'Kim'].map((name) => bench.has(name, 'fe.chat.usecolor'))).toEqual([false, true]);
    expect(bench.resolver.at({ name: 'Kim' }).text('fe.internal.prefix')).toBe('&6[VIP] ');
  });

  test('spawn', () => {
    expect([who(STONE, SPAWN), who(STONE, DEEP), who('pvp', SPAWN)]).toEqual([['Op'], ['Op'], []]);
    expect([who('mobspawn.zombie', SPAWN), who('interact.minecraft.oak_door', SPAWN).length]).toEqual([
      [],
      4,
    ]);
  });

  test('a plot', async () => {
    for (const node of [STONE, 'interact.minecraft.chest', 'damageto.cow'])
      expect(who(node, PLOT)).toEqual(['Sam', 'Alex', 'Op']);
    expect((await bench.attempt('area flag alexplot doors deny', bench.player('Alex'))).ok).toBe(true);
  });

  test('an arena', () => {
    expect([who('pvp', ARENA).length, who('pvp', WILD), who(STONE, ARENA)]).toEqual([4, [], ['Op']]);
  });

  test('banning TNT', () => {
    for (const node of ['place.minecraft.tnt', 'craft.minecraft.tnt', 'place.minecraft.tnt_minecart'])
      expect([who(node, WILD), who(node, PLOT)]).toEqual([['Op'], ['Op']]);
  });

  test('a moderator', () => {
    const lines = ['kick Sam', 'ban Sam', 'tp Sam', 'p why Sam', 'op Sam', 'p user Sam group add mod'];
    expect(lines.filter((line) => mayRun('Robin', line))).toEqual(lines.slice(0, 4));
    expect(lines.filter((line) => mayRun('Alex', line))).toEqual([]);
    expect(bench.has('Robin', `fe.protection.${STONE}`, WILD)).toBe(true);
  });
});

test("the table of LuckPerms' and WorldGuard's commands says what Zonewarden makes of each", () => {
  const { resolver } = workbench();
  const rows = [
    ...page('from-luckperms-and-worldguard').matchAll(/^\| `\/((?:lp|rg) [^`]*)` +\| `\/([^`]*)`/gm),
  ];
  const made = (theirs) => {
    try {
      return [respell(underOurName(theirs), resolver)];
    } catch (error) {
      return error.details.map((line) => line.at(-1).suggest.slice(1));
    }
  };
  expect(rows.length).toBeGreaterThan(30);
  expect(
    rows
      .filter(([, theirs, ours]) => !parseCommand(ours) || !made(theirs).includes(ours))
      .map(([row]) => row),
  ).toEqual([]);
});
